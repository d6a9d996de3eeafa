"""Demand: a number for each day, class and shift."""

import re
from collections.abc import Sequence

from django.utils.translation import gettext as _

from rosters.sheets.axes import HOLIDAY, Numbered
from rosters.sheets.calendar_words import weekdays_listed, weekdays_named, weekdays_of
from rosters.sheets.days import Written, require_day
from rosters.sheets.grids import Block
from rosters.sheets.headings import field_of
from rosters.sheets.lists.staff import Listed
from rosters.sheets.reading import Cell, Options, Reading, Row, SheetShift
from rosters.sheets.records import Record, Records, times_of, whole_number
from rosters.sheets.times import Times, spells_in, times_in
from rosters.sheets.titles import month_near
from rosters.sheets.words import DAY_CODES, fold, is_shift_word, means

DEMAND_FIELDS = {"date", "weekday", "classes", "min", "ideal", "max", "everyone", "mark"}
DEMAND_FIELDS |= {"start_time", "end_time", "break_minutes"}
LABELS = ("", "classes", "name")  # The fields in which a shift may stand.
MOST = 10_000
NO_NUMBER = ("", "-", "–")
SUM_OF_SHIFTS = "\0"  # In place of a class, for a row that adds up the shifts.
TOTALS = ("total", "totals", "grand total", "sum", "summe", "gesamt", "totale")
# "Sales" is a figure, where "Sales assistant" and "Out of hours" are people.
NOT_PEOPLE = re.compile(
    r"\b((?<!out of )hours|stunden|sales( target)?$|forecast|budget|cost|revenue|notes?|remarks?)\b"
)


def is_everyone(label: str) -> bool:
    return not label or means(label, "everyone") or field_of(label) == "min"


def listed_demand(records: Records, options: Options, reading: Reading) -> Listed:
    found = list(records.read(reading, DEMAND_FIELDS, options))
    cells = [(r.get("date") or r.get("weekday") or r.cells[0]) for r in found]
    words = [c for c in cells if not re.search(r"\d", c.raw) and not means(c.raw, "holiday")]
    named = dict(zip(words, weekdays_of([cell.raw for cell in words]) or (), strict=False))
    rows = []
    for record, cell in zip(found, cells, strict=True):
        more: Row = {"everyone": True} if means(record.text("everyone"), "yes") else {}
        for field in ("ideal", "max"):
            if number := record.get(field):
                more[field] = whole_number(number, 0, MOST)
        label, shift = _class_and_shift(record, options, reading, but=cell)
        if label == SUM_OF_SHIFTS:
            record.skip(reading)
            continue
        for day in [named[cell]] if cell in named else _days(cell, record.text("weekday")):
            rows.append(_row(day, label, record.all("min")[0]) | more | shift)
    return Listed(rows)


def _class_and_shift(
    record: Record, options: Options, reading: Reading, *, but: Cell | None = None
) -> tuple[str, Row]:
    """A shift has a column of its own, or stands where a class would."""
    label = record.text("classes") or record.name
    beside = (
        c for f, c in zip(record.fields, record.cells, strict=True) if f in LABELS and c != but
    )
    cell = record.get("mark") or next((c for c in beside if _is_a_shift(c.text, options)), None)
    if cell is None and (times := times_of(record)):
        return label, _shift(str(times), times, options, reading)
    if cell is None:
        return label, {}
    others = (record.text("classes"), record.name)
    label = next((text for text in others if text and text != cell.text), "")
    if fold(cell.text) in TOTALS:
        return SUM_OF_SHIFTS, {}
    reading.use([cell], "detail")
    found = _shift(cell.text, times_of(record), options, reading)
    reading.shifts[found["shift"]].code = "".join(each.text for each in record.all("mark")[1:2])
    return label, found


def _is_a_shift(text: str, options: Options) -> bool:
    is_timed = bool(spells_in(text)[0]) and not re.fullmatch(r"\d-\d", text)
    return is_shift_word(text) or is_timed or text.casefold() in options.known_shifts


def _shift(text: str, times: Times | None, options: Options, reading: Reading) -> Row:
    within, name = times_in(text)
    label = name or str(within)
    shift = reading.shifts.setdefault(label, SheetShift())
    shift.times = options.times.get(label.casefold()) or times or within or shift.times
    return {"shift": label}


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
    reading.use((row[n] for row in block.headings for n in block.day_columns), "date")
    records = [r for r in block.records(options) if any(r.cells[n].raw for n in block.day_columns)]
    labels = [_class_and_shift(_labels_of(record, block), options, reading) for record in records]
    has_everyone = any(is_everyone(label) for label, _shift in labels)
    rows: list[Row] = []
    above: dict[int, Row] = {}  # By column: what a row of ideal or most numbers is about.
    for record, (label, shift) in zip(records, labels, strict=True):
        cells = {n: c for n in block.day_columns if (c := record.cells[n]).raw not in NO_NUMBER}
        is_total = fold(label) in TOTALS
        if label == SUM_OF_SHIFTS or NOT_PEOPLE.search(fold(label)) or (is_total and has_everyone):
            continue
        reading.use(
            [*cells.values(), *filter(None, map(record.get, ("classes", "name")))], "detail"
        )
        if (field := field_of(label)) in ("ideal", "max") and above:
            _add_numbers(above, field, cells)
            continue
        above = {
            n: _row(_day_of(block, n), "" if is_total else label, cell)
            | (_shift_over(block, n, options, reading) or shift)
            for n, cell in cells.items()
        }
        rows += above.values()
    return rows


def _labels_of(record: Record, block: Block) -> Record:
    first = min(block.axis)
    return Record(record.fields[:first], record.cells[:first]) if first else record


def _day_of(block: Block, column: int) -> Written | int:
    day = block.axis[max(n for n in block.axis if n <= column)]
    if not isinstance(day, Numbered):
        return day
    if (month := month_near([*block.above[-4:], *block.head])) is None:
        raise day.cell.fault(_("“%(text)s” is not a date."))
    return Written(day.cell, day.number, *month[:2], weekdays=day.weekdays)


def _shift_over(block: Block, column: int, options: Options, reading: Reading) -> Row:
    over = block.subheadings[column].text if block.subheadings else ""
    return _shift(over, None, options, reading) if over else {}


def _add_numbers(above: dict[int, Row], field: str, cells: dict[int, Cell]) -> None:
    for column, cell in cells.items():
        if column not in above:
            raise cell.fault(_("“%(text)s” needs an “at least” number in a row above it."))
        above[column][field] = whole_number(cell, 0, MOST)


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
