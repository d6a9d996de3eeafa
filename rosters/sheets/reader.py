"""`read`: find what a file holds, and in what shape."""

from dataclasses import replace

from django.utils.translation import gettext as _

from rosters.sheets.days import resolve
from rosters.sheets.demand import grid_demand, listed_demand
from rosters.sheets.files import tables_of
from rosters.sheets.headings import fields_of
from rosters.sheets.lists import Listed, read_leave, read_workers
from rosters.sheets.marks import marks_in_legends, read_marks
from rosters.sheets.reading import KINDS, Kind, Options, Reading, Row, SheetError, Table
from rosters.sheets.rotas import grid_entries, leave_rows, listed_entries, roster_rows
from rosters.sheets.shapes import Shape, bare_names, shape_of
from rosters.sheets.titles import names_two_years, year_in_titles
from rosters.sheets.words import FORMER, WORK, fold

MOST_PEOPLE = 2000


def read(data: bytes, options: Options | None = None) -> Reading:
    """Never raises for a bad file: the reading then has an `error`."""
    reading = Reading()
    try:
        _read(data, options or Options(), reading)
    except SheetError as error:
        reading.error, reading.rows = error, []
    return reading


def _read(data: bytes, options: Options, reading: Reading) -> None:
    tables = tables_of(data, options, reading)
    shapes = _choose_sheets(tables, options, reading)
    if reading.kind != "roster":
        reading.rows = _lists(tables, shapes, options, reading)
    elif options.kind == "leave":
        reading.rows = _leave_chart(tables, shapes, options, reading)
    else:
        reading.rows = _roster(tables, shapes, options, reading)
    if not reading.rows:
        raise SheetError(_("There are headings, but no rows under them."))
    if len({row.get("name") for row in reading.rows}) > MOST_PEOPLE:
        raise SheetError(_("The file names more people than the limit of %d.") % MOST_PEOPLE)


def _choose_sheets(tables: dict[str, Table], options: Options, reading: Reading) -> list[Shape]:
    """Settle the kind of thing to read, and return the sheets that hold it, to be read as one."""
    shapes = _shapes_by_sheet(tables, options)
    reading.kind = _kind_to_read({shape.kind for shape in shapes.values()}, options)
    if reading.kind is None:
        raise _not_understood(tables, options, reading)
    current = {name: shape for name, shape in shapes.items() if not FORMER.search(fold(name))}
    used = _sheets_holding(reading.kind, current) or _sheets_holding(reading.kind, shapes)
    later_kinds = KINDS[KINDS.index(reading.kind) + 1 :]
    reading.other_lists = [name for kind in later_kinds for name in _sheets_holding(kind, current)]
    if len(tables) > 1:
        _note_sheets(tables, used, reading)
    return [shapes[name] for name in used]


def _shapes_by_sheet(tables: dict[str, Table], options: Options) -> dict[str, Shape]:
    """A bare column of names counts only in a file that has nothing else."""
    shapes = {}
    for name, table in tables.items():
        if shape := shape_of(table, options) or (bare_names(table) if len(tables) == 1 else None):
            shapes[name] = shape
    return shapes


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


def _note_sheets(tables: dict[str, Table], used: list[str], reading: Reading) -> None:
    for name in tables:
        text = _("The sheet %s was read.") if name in used else _("The sheet %s was skipped.")
        reading.note(text % name)


def _roster(
    tables: dict[str, Table], shapes: list[Shape], options: Options, reading: Reading
) -> list[Row]:
    entries = [
        e for shape in shapes if shape.records for e in listed_entries(shape.records, reading)
    ]
    blocks = [block for shape in shapes for block in shape.blocks]
    entries += grid_entries(blocks, options, reading, year_in_titles(tables))
    days = [*dict.fromkeys(entry.day for entry in entries)]
    dates = resolve(days, options, reading, year_in_titles(tables, *days[:1]))
    legend = marks_in_legends(tables.values())
    read_marks((entry.mark for entry in entries), legend, options, reading)
    rows = roster_rows(entries, dates, reading)
    if dates:
        ends = {"first": min(dates.values()), "last": max(dates.values())}
        reading.note(_("The days run from %(first)s to %(last)s.") % ends)
    return rows


def _leave_chart(
    tables: dict[str, Table], shapes: list[Shape], options: Options, reading: Reading
) -> list[Row]:
    reading.kind, marks = "leave", {"": WORK} | options.marks
    people = _roster(tables, shapes, replace(options, marks=marks), reading)
    if not (rows := leave_rows(people)) and people:
        raise SheetError(_("None of the marks is known to mean leave. Say which does."), "marks")
    return rows


def _lists(
    tables: dict[str, Table], shapes: list[Shape], options: Options, reading: Reading
) -> list[Row]:
    listed = Listed([row for shape in shapes for row in _list(shape, options, reading).rows])
    yearless = next((day for day in listed.days if not day.year), None)
    if yearless and not options.year and names_two_years(tables):
        raise yearless.cell.fault(_("“%(text)s” needs its year, since the title names two."))
    dates = resolve(listed.days, options, reading, year_in_titles(tables))
    return _once_each(listed.dated(dates), reading)


def _list(shape: Shape, options: Options, reading: Reading) -> Listed:
    if shape.records is None:
        return grid_demand(shape.blocks, options, reading)
    if not any(cell.raw for cell in shape.records.headings):
        reading.note(_("There are no headings, so each row was read as a name."))
    readers = {"workers": read_workers, "leave": read_leave, "demand": listed_demand}
    return readers[reading.kind or ""](shape.records, reading)


def _once_each(rows: list[Row], reading: Reading) -> list[Row]:
    """A repeated row is skipped. Two that differ about the same thing are an error."""
    keys = ("name", "staff_number", "email", "first", "last", "day", "class")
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
                _("%(place)s: %(what)s is also given, differently, at: %(other)s.") % words
            )
        if first is not row:
            reading.note(_("%(place)s was skipped, since it repeats: %(other)s.") % words)
    return list(seen.values())


def _not_understood(tables: dict[str, Table], options: Options, reading: Reading) -> SheetError:
    rows = [row for table in tables.values() for row in table[:20]]
    widest = max(rows, key=lambda row: sum(bool(cell.raw) for cell in row), default=[])
    fields = zip(widest, fields_of(widest, options), strict=True)
    reading.columns = {cell.text: name for cell, name in fields if cell.raw}
    if not reading.columns:
        return SheetError(_("The file is empty."))
    message = _(
        "%(place)s: found neither the headings of a list, such as Name, nor a row of days. "
        "It holds: %(texts)s."
    )
    texts = ", ".join(f"“{text[:30]}”" for text in [*reading.columns][:8])
    return SheetError(message % {"place": widest[0].line, "texts": texts}, "columns")
