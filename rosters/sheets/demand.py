"""Demand: a number for each day and class."""

import re
from collections.abc import Sequence

from django.utils.translation import gettext as _

from rosters.sheets.calendar_words import weekdays_listed, weekdays_named, weekdays_of
from rosters.sheets.days import Written, require_day
from rosters.sheets.grids import HOLIDAY, Block
from rosters.sheets.headings import field_of
from rosters.sheets.lists import Listed
from rosters.sheets.reading import Cell, Options, Reading, Row, SheetError
from rosters.sheets.records import Record, Records, skipped, whole_number
from rosters.sheets.words import DAY_CODES, SHIFT, fold, means

DEMAND_FIELDS = {"date", "weekday", "classes", "min", "ideal", "max", "everyone"}
DayCell = tuple[Written | int, Cell]  # A date or a weekday, and the cell that stands under it.
MOST = 10_000
NO_NUMBER = ("", "-", "–")
SHIFT_HEADINGS = ("shift", "schicht", "dienst", "tura", "turno")
TOTALS = ("total", "totals", "grand total", "sum", "summe", "gesamt", "totale")
# "Sales" is a figure, where "Sales assistant" and "Out of hours" are people.
NOT_PEOPLE = re.compile(
    r"\b((?<!out of )hours|stunden|sales( target)?$|forecast|budget|cost|revenue|notes?|remarks?)\b"
)


def is_everyone(label: str) -> bool:
    return not label or means(label, "everyone") or field_of(label) == "min"


def listed_demand(records: Records, reading: Reading) -> Listed:
    found = list(records.read(reading, DEMAND_FIELDS))
    cells = [(r.get("date") or r.get("weekday") or r.cells[0]) for r in found]
    words = [c for c in cells if not re.search(r"\d", c.raw) and not means(c.raw, "holiday")]
    named = dict(zip(words, weekdays_of([cell.raw for cell in words]) or (), strict=False))
    shift_columns = {each.column for each in records.headings if fold(each.raw) in SHIFT_HEADINGS}
    rows = []
    for record, cell in zip(found, cells, strict=True):
        for other in record.cells:
            is_named = other.raw and other.column in shift_columns
            if other != cell and (is_named or SHIFT.fullmatch(fold(other.raw))):
                raise _by_shift(other)
        more: Row = {"everyone": True} if means(record.text("everyone"), "yes") else {}
        for field in ("ideal", "max"):
            if number := record.get(field):
                more[field] = whole_number(number, 0, MOST)
        for day in [named[cell]] if cell in named else _days(cell, record.text("weekday")):
            rows.append(_row(day, record.text("classes"), record.all("min")[0]) | more)
    return Listed(rows)


def _days(cell: Cell, weekday: str) -> Sequence[Written | int]:
    if means(cell.raw, "holiday"):
        return [HOLIDAY]
    return weekdays_listed(cell.raw) or [require_day(cell).beside(weekdays_named(fold(weekday)))]


def grid_demand(blocks: list[Block], options: Options, reading: Reading) -> Listed:
    """Demand with the days along one side, and a row of numbers for each class."""
    rows = [row for block in blocks for row in _block_demand(block, options, reading)]
    if classes := dict.fromkeys(row["class"] for row in rows if row["class"]):
        reading.note(_("Read as skill classes: %s.") % ", ".join(classes))
    return Listed(rows)


def _block_demand(block: Block, options: Options, reading: Reading) -> list[Row]:
    block.require_every_day_read()
    records = [r for r in block.records(options) if any(r.cells[n].raw for n in block.axis)]
    has_everyone = any(is_everyone(_label(record)) for record in records)
    rows: list[Row] = []
    above: dict[Written | int, Row] = {}  # What a row of ideal or most numbers is about.
    for record in records:
        label, cells = _label(record), _numbers_by_day(block, record)
        first, is_total = next(cell for cell in record.cells if cell.raw), fold(label) in TOTALS
        if SHIFT.fullmatch(fold(record.name)):
            raise _by_shift(record.get("name") or first)
        if NOT_PEOPLE.search(fold(label)) or (is_total and has_everyone):
            skipped(reading, first)
        elif (field := field_of(label)) in ("ideal", "max") and above:
            _add_numbers(above, field, cells)
        else:
            new = [(day, _row(day, "" if is_total else label, cell)) for day, cell in cells]
            rows += [row for _day, row in new]
            above = dict(new)
    return rows


def _label(record: Record) -> str:
    return record.text("classes") or record.name


def _numbers_by_day(block: Block, record: Record) -> list[DayCell]:
    cells = ((day, record.cells[column]) for column, day in block.axis.items())
    return [(day, cell) for day, cell in cells if cell.raw not in NO_NUMBER]


def _add_numbers(above: dict[Written | int, Row], field: str, cells: list[DayCell]) -> None:
    for day, cell in cells:
        if day not in above:
            raise cell.fault(_("“%(text)s” has no least number above it."))
        above[day][field] = whole_number(cell, 0, MOST)


def _by_shift(cell: Cell) -> SheetError:
    return cell.fault(
        _("“%(text)s” is a shift. Sheets are read as whole days: type demand by shift on its page.")
    )


def _row(day: Written | int, label: str, cell: Cell) -> Row:
    row: Row = {
        "day": day if isinstance(day, Written) else DAY_CODES[day],
        "class": None if is_everyone(label) else label,
        "place": cell.place,
    }
    if means(cell.raw, "closed"):
        return row | {"min": 0, "max": 0}
    if means(cell.raw, "everyone"):
        return row | {"min": 0, "everyone": True}
    ends = re.split(r"(?<=\d) ?[-–] ?", cell.text, maxsplit=1)
    numbers = (whole_number(cell._replace(raw=end), 0, MOST) for end in ends)
    return row | dict(zip(("min", "max"), numbers, strict=False))
