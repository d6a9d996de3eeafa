"""Staff lists and lists of leave."""

import re
from dataclasses import dataclass

from django.utils.translation import gettext as _

from rosters.sheets.calendar_words import weekdays_listed
from rosters.sheets.days import Dates, Written, days_in, parse_day, require_day
from rosters.sheets.headings import TICK
from rosters.sheets.reading import Cell, Reading, Row
from rosters.sheets.records import NAMES, Record, Records, number_in, skipped, whole_number
from rosters.sheets.words import REFUSED, fold, is_tick

PERSON = NAMES | {"email", "staff_number"}
CONTRACT = {"classes", TICK, "days_off", "work_days", "fte", "rule_set", "always_off", "always_on"}
WORKER_FIELDS = PERSON | CONTRACT | {"days_off_per_month", "first", "last"}
LEAVE_FIELDS = PERSON | {"first", "last", "date", "note", "mark"}
FULL_WEEK = 5
NOTHING = {"", "none", "n a", "na"}


@dataclass(frozen=True)
class Listed:
    """Rows whose dates are still as they were written."""

    rows: list[Row]

    @property
    def days(self) -> list[Written]:
        return [value for row in self.rows for value in row.values() if isinstance(value, Written)]

    def dated(self, dates: Dates) -> list[Row]:
        rows = []
        for row in self.rows:
            rows.append({key: dates[v] if isinstance(v, Written) else v for key, v in row.items()})
            for first, last in (("first", "last"), ("first_day", "last_day")):
                if first in row and last in row and rows[-1][first] > rows[-1][last]:
                    raise row[last].cell.fault(_("“%(text)s” is before the first day."))
        return rows


def read_workers(records: Records, reading: Reading) -> Listed:
    rows = []
    ticks = [
        re.sub(r"[\s?]*(\(.*\))?[\s?]*$", "", heading.text) or heading.text
        for heading in Record(records.fields, records.headings).all(TICK)
    ]
    for record in records.read(reading, WORKER_FIELDS):
        if not _is_named(record):
            continue
        row = record.person() | {"place": record.cells[0].line}
        row |= _days_off(record) or _days_off_by_share(record, reading)
        if records.has("days_off_per_month"):
            monthly = record.get("days_off_per_month")
            is_given = monthly and fold(monthly.raw) not in NOTHING
            row["days_off_per_month"] = (
                whole_number(monthly, 0, 27) if monthly and is_given else None
            )
        if records.has("classes", TICK):
            names = [name for cell in record.all("classes") for name in _classes(cell)]
            held = zip(ticks, record.all(TICK), strict=True)
            names += [name for name, cell in held if is_tick(cell.raw)]
            row["classes"] = list(dict.fromkeys(names))
        for field in filter(records.has, ("always_off", "always_on")):
            row[field] = _weekdays(record.all(field)[0]) or row.get(field, [])
        for field in ("first", "last"):
            if (cell := record.get(field)) and fold(cell.raw) not in NOTHING:
                row[f"{field}_day"] = require_day(cell)
        if name := record.text("rule_set"):
            row["rule_set"] = name
        rows.append(row)
    if lacking := sum(map(lacks_days_off, rows)):
        reading.note(_("Rows that give no days off: %d.") % lacking)
    return Listed(rows)


def lacks_days_off(row: Row) -> bool:
    return "days_off" not in row and row.get("days_off_per_month") is None


def read_leave(records: Records, reading: Reading) -> Listed:
    rows = []
    found = list(records.read(reading, LEAVE_FIELDS))
    ticked = any(is_tick(record.text("mark")) for record in found)
    for record in found:
        spans, status = _spans(record), fold(record.text("mark"))
        filled = [cell for cell in record.cells if cell.raw]
        refused = REFUSED.search(status) or (ticked and not record.get("mark"))
        if refused or (not filled[1:] and not spans[0][0].raw):
            skipped(reading, record.get("mark") or filled[0])
        elif _is_named(record):
            note = "; ".join(cell.text for cell in record.all("note") if cell.raw)
            for first, last in spans:
                days = _days(record, first, last, reading)
                ends = dict(zip(("first", "last"), days, strict=True))
                rows.append(record.person() | ends | {"note": note, "place": first.line})
    return Listed(rows)


def _spans(record: Record) -> list[tuple[Cell, Cell | None]]:
    """Each last day goes with the nearest first day before it. A row may hold several."""
    firsts = record.all("first") or record.all("date")
    spans: dict[Cell, Cell | None] = {}
    for last in record.all("last"):
        before = [first for first in firsts if first.column < last.column]
        spans.setdefault(before[-1] if before else firsts[0], last)
    given = [(first, last) for first, last in spans.items() if first.raw or (last and last.raw)]
    return given or [*spans.items()][:1] or [(firsts[0], None)]


def _days(record: Record, first: Cell, last: Cell | None, reading: Reading) -> list[Written]:
    if last and last.raw:
        return [require_day(first), require_day(last)]
    if len(ends := days_in(first)) == 2:
        return ends
    others = [cell for name, cell in zip(record.fields, record.cells, strict=True) if not name]
    for cell in () if last else others:
        if parse_day(cell) or (number_in(cell.text) or 0) > 1:
            cause = _(
                "“%(text)s” may say when this leave ends. A column with its last day is needed."
            )
            raise cell.fault(cause, "columns")
    reading.note(_("%s has no last day, and was read as one day.") % first.line)
    return [require_day(first)] * 2


def _is_named(record: Record) -> bool:
    if not record.name and any(map(record.get, set(record.fields) - {"", "staff_number"})):
        cell = next(cell for field in NAMES for cell in record.all(field))
        raise cell.fault(_("The name is missing."))
    return bool(record.name)


def _days_off(record: Record) -> Row:
    off, worked = record.get("days_off"), record.get("work_days")
    found: Row = {}
    if worked and (named := _named(worked)):
        found = {"days_off": 7 - len(named), "always_off": sorted({*range(7)} - {*named})}
    elif worked:
        found = {"days_off": 7 - whole_number(worked, 1, 7)}
    if off and (named := _named(off)):
        return {"days_off": len(named), "always_off": named} | found
    if off and found.setdefault("days_off", number := whole_number(off, 0, 6)) != number:
        raise off.fault(_("The days off and the working days do not add up to 7."))
    return found


def _days_off_by_share(record: Record, reading: Reading) -> Row:
    """From a share of full time, such as 0.8 or 80%."""
    if (cell := record.get("fte")) is None:
        return {}
    share = number_in(re.sub(r"^(?=[.,])", "0", cell.text)) or 0
    share /= 100 if share >= 10 else 1
    if not 0 < share <= 1.2:
        raise cell.fault(_("“%(text)s” should be a share of full time, such as 0.8 or 80%."))
    days = max(int(FULL_WEEK * share + 0.5), 1)
    text = _("The share %(share)s of full time was read as working days a week: %(days)d.")
    reading.note(text % {"share": cell.text, "days": days})
    return {"days_off": 7 - days}


def _weekdays(cell: Cell) -> list[int]:
    days = [] if fold(cell.raw) in NOTHING else _named(cell)
    if days is None:
        raise cell.fault(_("“%(text)s” should be weekdays, such as Sat, Sun."))
    return days


def _named(cell: Cell) -> list[int] | None:
    return None if re.search(r"\d", cell.raw) else weekdays_listed(cell.raw)


def _classes(cell: Cell) -> list[str]:
    parts = (" ".join(part.split()) for part in re.split(r"[,;|\n]", cell.raw))
    return [part for part in parts if fold(part) not in NOTHING]
