"""Tables with days along one side, and people or classes along the other."""

import re
from collections import Counter
from dataclasses import dataclass
from datetime import date, timedelta
from itertools import pairwise

from django.utils.translation import gettext as _

from rosters.sheets.calendar_words import weekdays_named, weekdays_of
from rosters.sheets.days import Written, is_daily, parse_day
from rosters.sheets.headings import fields_over
from rosters.sheets.reading import Cell, Options, Table
from rosters.sheets.records import NAMES, Record, number_in
from rosters.sheets.titles import about_the_period, dates_in_titles, month_in_title
from rosters.sheets.words import DAY_CODES, MARKS, OFF, fold, is_total, key_of, means

Axis = dict[int, Written | int]  # By column: a date, or a weekday.
HOLIDAY = DAY_CODES.index("holiday")


@dataclass(frozen=True)
class Block:
    """Days across the top, whichever way the sheet has them, and the rows below."""

    axis: Axis
    head: Table  # The rows that hold the days.
    above: Table  # Those since the block before.
    body: Table

    def records(self, options: Options) -> list[Record]:
        """The body, with the fields that say whose row each is."""
        named = zip(*(fields_over(row, self.body, options) for row in self.head), strict=True)
        fields = ["" if n in self.axis else max(found) for n, found in enumerate(named)]
        if not NAMES & set(fields):
            sides = [n for n in range(min(self.axis)) if fields[n] not in ("email", "staff_number")]
            # Names may also stand after the days.
            if sides := sides or [n for n in range(len(fields)) if n > max(self.axis)]:
                fields[max(sides, key=self._likeness_to_names)] = "name"
        return [Record(fields, row) for row in self.body if any(cell.raw for cell in row)]

    def require_every_day_read(self) -> None:
        """A day that could not be read must not drop out in silence."""
        first, last = min(self.axis), max(self.axis)
        around = range(max(first - 1, 0), min(last + 2, len(self.head[0])))
        for column in (column for column in around if column not in self.axis):
            heading = next((row[column] for row in self.head if row[column].raw), None)
            if heading and is_total(heading.text):
                continue
            if heading and re.fullmatch(r"(\w+,? )?\d+[./-]\w+([./-]\d+)?", heading.text):
                raise heading.fault(_("“%(text)s” is not a date."))
            cell = next((row[column] for row in self.body if row[column].raw), None)
            if cell is None or not first < column < last or is_total(cell.text):
                continue
            if heading is None and number_in(cell.text) is None:
                raise cell.fault(_("“%(text)s” stands under no day."))
            if heading and not _follows(self.axis.get(column - 1), self.axis.get(column + 1)):
                raise heading.fault(_("“%(text)s” is not a date."))

    def _likeness_to_names(self, column: int) -> tuple[int, int]:
        texts = [
            t for t in {row[column].text for row in self.body} if fold(t) and number_in(t) is None
        ]
        return len(texts), sum(" " in text for text in texts)


def blocks_of(table: Table) -> list[Block]:
    """A sheet may stack several, such as one for each week."""
    heads: list[tuple[int, int, Axis]] = []  # First row, last row, days.
    for number in range(len(table)):
        if (axis := _axis(table, number)) is None:
            continue
        if heads and heads[-1][1] == number - 1 and (both := _joined(heads[-1][2], axis)):
            heads[-1] = heads[-1][0], number, both
        else:
            heads.append((number, number, axis))
    ends = [first for first, *_ in heads[1:]] + [len(table)]
    starts = [0] + [last + 1 for _, last, _ in heads]
    return [
        Block(axis, table[first : last + 1], table[start:first], table[last + 1 : end])
        for (first, last, axis), start, end in zip(heads, starts, ends, strict=False)
    ]


def transposed(table: Table) -> Table:
    return [list(column) for column in zip(*table, strict=True)]


def dated_from(start: date | None, block: Block) -> dict[int, Written]:
    """For a block that has only weekdays."""
    weekdays = {n: day for n, day in block.axis.items() if isinstance(day, int)}
    first = block.head[0][min(weekdays)]
    if start is None:
        raise first.fault(_("“%(text)s” has no date. Give the roster's first day."), "start")
    dated, seen = {}, Counter[int]()
    for column, weekday in weekdays.items():
        day = start + timedelta((weekday - start.weekday()) % 7 + 7 * seen[weekday])
        dated[column] = Written(block.head[0][column], day.day, day.month, day.year)
        seen[weekday] += 1
    return dated


def _axis(table: Table, number: int) -> Axis | None:
    filled = {n: cell for n, cell in enumerate(table[number]) if cell.raw}
    days = {n: day for n, cell in filled.items() if (day := parse_day(cell))}
    if not all(day.cell.raw.isdigit() for day in days.values()):  # Then 40.000 is no serial date.
        days = {n: day for n, day in days.items() if not day.cell.raw.isdigit()}
    written = list(days.values())
    whole = all(day.year and not day.cell.raw.isdigit() for day in written)
    if _is_a_run_of_days(written, filled) or (
        whole and len(days) > 1 and 2 * len(days) >= len(filled)
    ):
        return {**days}
    return _days_of_month(table, number, filled) or _weekdays(filled)


def _is_a_run_of_days(days: list[Written], row: dict[int, Cell]) -> bool:
    """Shifts such as 9-5 look like dates, but repeat, and stand beside marks such as "off"."""
    if len(days) < 3 or not (is_daily(days, day_first=True) or is_daily(days, day_first=False)):
        return False
    different = len({(day.day, day.month) for day in days})
    if different < 5 and all(re.fullmatch(r"\d\d?-\d\d?", day.cell.raw) for day in days):
        return False
    repeats = 2 * different < len(days)
    marks = (MARKS.get(key_of(cell.raw)) for cell in row.values() if len(cell.raw) > 2)
    return not repeats and OFF not in marks


def _weekdays(filled: dict[int, Cell]) -> Axis | None:
    words = {n: fold(cell.raw) for n, cell in filled.items()}
    named = [n for n, word in words.items() if weekdays_named(word) and word != "frei"]
    letters = [n for n, word in words.items() if len(word) < 3 and word.isalpha()]
    for columns in (named, letters):
        days = weekdays_of([words[n] for n in columns]) or []
        steps = [(b - a) % 7 == 1 for a, b in pairwise(days)]
        is_week = 2 * sum(steps) > len(steps) or len(set(days)) == len(days) > 4
        if is_week and len(days) > 2 and 2 * len(days) >= len(filled):
            holidays = {n: HOLIDAY for n in filled if means(filled[n].raw, "holiday")}
            return {**dict(zip(columns, days, strict=True)), **holidays}
    return None


def _days_of_month(table: Table, number: int, filled: dict[int, Cell]) -> Axis | None:
    """Bare numbers, under a title or a row that names their month."""
    found = {
        n: (int(match[2]), weekdays_named(match[1] or match[3] or ""))
        for n, cell in filled.items()
        if (match := re.fullmatch(r"(?:([a-z]+) ?)?([0-9]{1,2})(?: ?([a-z]+))?", fold(cell.raw)))
    }
    steps = [b == a + 1 or (b == 1 and a > 27) for (a, _), (b, _) in pairwise(found.values())]
    if len(found) < 5 or not all(steps):
        return None
    rows = table[max(number - 4, 0) : number + 1][::-1]
    near = about_the_period([cell for row in rows for cell in row])
    if (named := month_in_title([*(cell.text for cell in near), near[0].sheet])) is None:
        return None
    led_in = _leads_in([day for day, _weekdays in found.values()], near)
    axis: Axis = {}
    month, year = named[0] - 1 - (led_in and not named[2]), named[1]
    for column, (day, weekdays) in found.items():
        month += bool(axis) and day == 1
        axis[column] = Written(
            filled[column], day, month % 12 + 1, year and year + month // 12, True, weekdays
        )
    return axis


def _leads_in(numbers: list[int], titles: list[Cell]) -> bool:
    """Whether the first days lie before the month that the title names."""
    if 1 not in numbers[1:]:
        return False
    turn = numbers.index(1, 1)
    for title in dates_in_titles(titles):  # Such as "Week ending 2 May".
        if title.ordered and numbers.count(title.day) == 1:
            return numbers.index(title.day) >= turn
    return 2 * turn <= len(numbers) < 43


def _joined(one: Axis, other: Axis) -> Axis | None:
    """A row of dates with the row of their weekdays."""
    for dates, weekdays in ((one, other), (other, one)):
        names = {n: frozenset([day]) for n, day in weekdays.items() if isinstance(day, int)}
        if names and (dated := {n: day for n, day in dates.items() if isinstance(day, Written)}):
            return {n: day.beside(names.get(n, frozenset())) for n, day in dated.items()}
    return None


def _follows(day: Written | int | None, other: Written | int | None) -> bool:
    if isinstance(day, Written) and isinstance(other, Written):
        return is_daily([day, other], True) or is_daily([day, other], False)
    return not (isinstance(day, int) and isinstance(other, int)) or (other - day) % 7 == 1
