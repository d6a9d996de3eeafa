"""`read`: find what a file holds, read it, and check that the reading can be trusted."""

from django.utils.translation import gettext as _

from rosters.sheets.accounting import note_the_skipped
from rosters.sheets.days import resolve
from rosters.sheets.formats.files import tables_of
from rosters.sheets.headings import fields_of
from rosters.sheets.lists.demand import grid_demand, listed_demand
from rosters.sheets.lists.leave import check_leave, read_leave
from rosters.sheets.lists.staff import Listed, read_workers
from rosters.sheets.names import check_names
from rosters.sheets.pointing.choosing import as_before, as_pointed
from rosters.sheets.reading import (
    KINDS,
    Kind,
    Options,
    Reading,
    Row,
    SheetError,
    quoted,
    size_of,
)
from rosters.sheets.rotas.checks import check_dates
from rosters.sheets.rotas.roster import read_leave_chart, read_roster
from rosters.sheets.shapes import Shape, shapes_by_sheet
from rosters.sheets.titles import names_two_years, year_in_titles
from rosters.sheets.words import FORMER, fold


def read(data: bytes, options: Options | None = None) -> Reading:
    """Never raises for a bad file: the reading then has an `error`."""
    reading = Reading()
    try:
        _read(data, options or Options(), reading)
    except SheetError as error:
        reading.error, reading.rows = error, []
        if not error.asks and len({sheet for sheet, _row, _column in reading.uses}) > 1:
            hint = _("Several sheets were read together. You can choose one.")
            reading.error = SheetError(f"{error} {hint}")
    return reading


def _read(data: bytes, options: Options, reading: Reading) -> None:
    reading.tables = tables_of(data, options, reading)
    if not any(map(size_of, reading.tables.values())):
        raise SheetError(_("The file is empty."))
    shapes = (
        as_before(options, reading) or as_pointed(options, reading) or _guessed(options, reading)
    )
    lists = [shape.records for shape in shapes if shape.records]
    blocks = [block for shape in shapes for block in shape.blocks]
    if reading.kind != "roster":
        reading.rows = _lists(shapes, options, reading)
    elif options.kind == "leave":
        reading.rows = read_leave_chart(blocks, options, reading)
    else:
        reading.rows = read_roster(lists, blocks, options, reading)
    if not reading.rows:
        raise SheetError(_("There are headings, but no rows under them."))
    note_the_skipped(reading)
    if options.strict and (doubts := [s for s in reading.suspicions if s not in options.accepted]):
        raise SheetError(" ".join(doubts), "check")


def _guessed(options: Options, reading: Reading) -> list[Shape]:
    """Settle the kind of thing to read, and return the sheets that hold it, to be read as one."""
    shapes = shapes_by_sheet(reading.tables, options)
    reading.kind = _kind_to_read({shape.kind for shape in shapes.values()}, options)
    if reading.kind is None:
        raise _not_understood(options, reading)
    current = {name: shape for name, shape in shapes.items() if not FORMER.search(fold(name))}
    used = _sheets_holding(reading.kind, current) or _sheets_holding(reading.kind, shapes)
    later_kinds = KINDS[KINDS.index(reading.kind) + 1 :]
    reading.other_lists = [name for kind in later_kinds for name in _sheets_holding(kind, current)]
    return [shapes[name] for name in used]


def _kind_to_read(found: set[Kind | None], options: Options) -> Kind | None:
    """The kind that the user asked for, or else the first in `KINDS` that the file holds."""
    for kind in KINDS:
        if kind in found and options.kind in (None, kind):
            return kind
    if options.kind == "leave" and "roster" in found:
        return "roster"  # A chart of leave is laid out as one.
    if None in found:
        raise SheetError(_("These numbers could be a roster, or demand. Say which."), "kind")
    return None


def _sheets_holding(kind: Kind, shapes: dict[str, Shape]) -> list[str]:
    return [name for name, shape in shapes.items() if shape.kind == kind]


def _lists(shapes: list[Shape], options: Options, reading: Reading) -> list[Row]:
    listed = Listed([row for shape in shapes for row in _list(shape, options, reading).rows])
    yearless = next((day for day in listed.days if not day.year), None)
    if yearless and not options.year and names_two_years(reading.tables):
        cause = _("“%(text)s” needs its year, since the title names two.")
        raise yearless.cell.fault(cause, "year")
    dates = resolve(listed.days, options, reading, year_in_titles(reading.tables))
    rows = _once_each(listed.dated(dates), reading)
    check_names((row["name"] for row in rows if "name" in row), options, reading)
    if reading.kind == "leave":
        check_dates([*dates.values()], options, reading)
        check_leave(rows, [shape.records for shape in shapes if shape.records], options, reading)
    return rows


def _list(shape: Shape, options: Options, reading: Reading) -> Listed:
    if shape.records is None:
        return grid_demand(shape.blocks, options, reading)
    if not any(cell.raw for cell in shape.records.headings):
        reading.note(_("There are no headings, so each row was read as a name."))
    readers = {"workers": read_workers, "leave": read_leave, "demand": listed_demand}
    return readers[reading.kind or ""](shape.records, options, reading)


def _once_each(rows: list[Row], reading: Reading) -> list[Row]:
    """A repeated row is skipped. Two that differ about the same thing are an error."""
    keys = (
        "name",
        "staff_number",
        "email",
        "first",
        "last",
        "type",
        "half",
        "day",
        "class",
        "shift",
    )
    seen: dict[tuple[str, ...], Row] = {}
    for row in rows:
        first = seen.setdefault(tuple(str(row.get(key)).casefold() for key in keys), row)
        words = {
            "place": row["place"],
            "other": first["place"],
            "what": row.get("name", row.get("day")),
        }
        if first | {"place": "", "note": ""} != row | {"place": "", "note": ""}:
            raise SheetError(
                _(
                    "%(place)s: %(what)s is listed twice, with different details. The other "
                    "entry is at: %(other)s."
                )
                % words
            )
        if first is not row:
            reading.note(_("%(place)s was skipped, since it repeats: %(other)s.") % words)
    return list(seen.values())


def _not_understood(options: Options, reading: Reading) -> SheetError:
    rows = [row for table in reading.tables.values() for row in table[:20]]
    widest = max(rows, key=lambda row: sum(bool(cell.raw) for cell in row))
    fields = zip(widest, fields_of(widest, options), strict=True)
    reading.columns = {cell.text: name for cell, name in fields if cell.raw}
    message = _(
        "%(place)s: found neither the headings of a list, such as Name, nor a row of days. "
        "It holds: %(texts)s."
    )
    texts = quoted(reading.columns, most=8)
    return SheetError(message % {"place": widest[0].line, "texts": texts}, "pointing")
