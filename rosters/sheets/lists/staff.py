"""Staff lists, and what all lists share."""

import re
from dataclasses import dataclass
from datetime import timedelta

from django.utils.translation import gettext as _

from rosters.sheets.calendar_words import weekdays_listed
from rosters.sheets.days import Dates, Written, require_day
from rosters.sheets.headings import TICK
from rosters.sheets.reading import Cell, Options, Reading, Row
from rosters.sheets.records import NAMES, NOTHING, Record, Records, number_in, whole_number
from rosters.sheets.words import fold, is_tick
from rosters.sheets.writing import as_number

PERSON = NAMES | {"email", "staff_number"}
CONTRACT = {"classes", TICK, "days_off", "work_days", "fte", "rule_set", "always_off", "always_on"}
WORKER_FIELDS = PERSON | CONTRACT | {"days_off_per_month", "first", "last"}
WORKER_FIELDS |= {"hours", "allowance", "shifts"}
MOST_HOURS = 84  # In a week. More are those of a month.
MOST_LEAVE = 70  # Days in a year. More are hours.
FULL_WEEK = 5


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
            if "length" in row:  # In place of a last day.
                rows[-1]["last"] = dates[row["first"]] + timedelta(row["length"] - 1)
                del rows[-1]["length"]
            for first, last in (("first", "last"), ("first_day", "last_day")):
                if first in row and last in row and rows[-1][first] > rows[-1][last]:
                    raise row[last].cell.fault(_("“%(text)s” is before the first day."))
        return rows


def read_workers(records: Records, options: Options, reading: Reading) -> Listed:
    rows = []
    ticks = [
        re.sub(r"[\s?]*(\(.*\))?[\s?]*$", "", heading.text) or heading.text
        for heading in Record(records.fields, records.headings).all(TICK)
    ]
    for record in records.read(reading, WORKER_FIELDS, options):
        if not is_named(record):
            record.skip(reading)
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
            names = [name for cell in record.all("classes") for name in classes_in(cell)]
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
        if records.has("shifts"):
            row["shifts"] = classes_in(record.all("shifts")[0])
        rows.append(row | _amounts(record, reading))
    if lacking := sum(map(lacks_days_off, rows)):
        reading.note(_("Rows that give no days off: %d.") % lacking)
    return Listed(rows)


def hours_in(cell: Cell) -> float | None:
    """Those of a week, as in "37.5" or "37:30". Bank staff have none."""
    if re.fullmatch(r"bank|casual|agency|relief|zero(.hours?)?", fold(cell.raw)):
        return 0
    clock = re.fullmatch(r"(\d\d?):([0-5]\d)(:00)?", cell.text)
    hours = round(int(clock[1]) + int(clock[2]) / 60, 2) if clock else number_in(cell.text)
    return as_number(hours) if hours is not None and 0 <= hours <= MOST_HOURS else None


def _amounts(record: Record, reading: Reading) -> Row:
    """The hours and the allowance. What is no such number is skipped, and pointed out."""
    amounts = {}
    for field, read in (("hours", hours_in), ("allowance", _allowance_in)):
        if (cell := record.get(field)) is None or fold(cell.raw) in NOTHING:
            continue
        if (number := read(cell)) is None:
            del reading.uses[cell.at]
            text = _(
                "Some cells could not be read as hours a week or days of leave, and were skipped."
            )
            reading.suspect(text)
        else:
            amounts[field] = number
    return amounts


def _allowance_in(cell: Cell) -> float | None:
    days = number_in(cell.text)
    is_in_hours = re.search(r"(?i)\d ?h", cell.text) or (days or 0) > MOST_LEAVE
    return None if days is None or days < 0 or is_in_hours else as_number(days)


def lacks_days_off(row: Row) -> bool:
    return "days_off" not in row and row.get("days_off_per_month") is None


def is_named(record: Record) -> bool:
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


def classes_in(cell: Cell) -> list[str]:
    parts = (" ".join(part.split()) for part in re.split(r"[,;|\n]", cell.raw))
    return [part for part in parts if fold(part) not in NOTHING]
