"""Tables with days along one side, and people or classes along the other."""

import re
from collections import Counter
from dataclasses import dataclass
from datetime import date, timedelta
from itertools import pairwise

from django.utils.translation import gettext as _

from rosters.sheets.days import Written, is_daily, parse_day
from rosters.sheets.reading import Cell, Options, Table
from rosters.sheets.records import NAMES, Record, fields_of, number_in
from rosters.sheets.words import DAY_CODES, fold, means, month_named, weekdays_named, weekdays_of

Axis = dict[int, Written | int]  # By column: a date, or a weekday.
HOLIDAY = DAY_CODES.index("holiday")
DATE_IN_TITLE = re.compile(
    r"""(?=\b(
        \d{4}-\d\d-\d\d | \d\d?[./-]\d\d?(?:[./-]\d{2,4})?
        | \d\d?\w{0,2}\.?\ [^\W\d]{3,}\.?(?:\ \d{4})?  # 4th January 2027
        | [^\W\d]{3,}\.?\ \d\d?\w{0,2}\b(?:,?\ \d{4})?  # January 4, 2027
    ))""",
    re.VERBOSE,
)


@dataclass(frozen=True)
class Block:
    """Days across the top, whichever way the sheet has them, and the rows below."""

    axis: Axis
    head: Table  # The rows that hold the days.
    above: Table  # Those since the block before.
    body: Table

    def records(self, options: Options) -> list[Record]:
        """The body, with the fields that say whose row each is."""
        named = zip(*(fields_of(row, options) for row in self.head), strict=True)
        fields = ["" if n in self.axis else max(found) for n, found in enumerate(named)]
        if not NAMES & set(fields):
            sides = [n for n in range(min(self.axis)) if fields[n] not in ("email", "staff_number")]
            # Names may also stand after the days.
            if sides := sides or [n for n, cell in enumerate(self.head[0]) if n > max(self.axis)]:
                fields[max(sides, key=self._different_words)] = "name"
        return [Record(fields, row) for row in self.body if any(cell.raw for cell in row)]

    def _different_words(self, column: int) -> int:
        texts = {row[column].text for row in self.body}
        return sum(bool(fold(text)) and number_in(text) is None for text in texts)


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


def dated_axis(block: Block, follows: date | None) -> dict[int, Written]:
    """Where there are only weekdays, a title gives the first date, or else `follows` does."""
    dated = {n: day for n, day in block.axis.items() if isinstance(day, Written)}
    if dated:
        return dated
    weekdays = {n: day for n, day in block.axis.items() if isinstance(day, int)}
    first = block.head[0][min(weekdays)]
    if follows is None:
        raise first.fault(_("“%(text)s” has no date. Give the roster's first day."), "start")
    seen = Counter[int]()
    for column, weekday in weekdays.items():
        day = follows + timedelta((weekday - follows.weekday()) % 7 + 7 * seen[weekday])
        dated[column] = Written(block.head[0][column], day.day, day.month, day.year)
        seen[weekday] += 1
    return dated


def date_in_title(block: Block) -> Written | None:
    """As in "Week commencing 4 Jan 2027"."""
    titles = [row for row in block.above if sum(bool(cell.raw) for cell in row) in (1, 2)]
    for cell in (cell for row in [*block.head, *titles[::-1][:2]] for cell in row):
        for text in DATE_IN_TITLE.findall(cell.text):
            if written := parse_day(cell._replace(raw=text)):
                return written
    return None


def _axis(table: Table, number: int) -> Axis | None:
    filled = {n: cell for n, cell in enumerate(table[number]) if cell.raw}
    days = {n: day for n, cell in filled.items() if (day := parse_day(cell))}
    if not all(day.cell.raw.isdigit() for day in days.values()):  # Then 40.000 is no serial date.
        days = {n: day for n, day in days.items() if not day.cell.raw.isdigit()}
    written = list(days.values())
    # Shifts such as 9-5 look like dates, but do not follow each other as days do.
    daily = len(days) > 2 and (is_daily(written, True) or is_daily(written, False))
    whole = all(day.year and not day.cell.raw.isdigit() for day in written)
    if daily or (whole and len(days) > 1 and 2 * len(days) >= len(filled)):
        return {**days}
    return _days_of_month(table, number, filled) or _weekdays(filled)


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
    near = [cell for row in table[max(number - 4, 0) : number + 1][::-1] for cell in row]
    texts = [fold(cell.raw) for cell in near] + [fold(near[0].sheet)]
    months = (
        month_named(w) for text in texts for w in text.split() if not weekdays_named(w) or w != text
    )
    if (month := next(filter(None, months), None)) is None:
        return None
    axis: Axis = {}
    for column, (day, weekdays) in found.items():
        month = month % 12 + 1 if axis and day == 1 else month
        axis[column] = Written(filled[column], day, month, weekdays=weekdays)
    return axis


def _joined(one: Axis, other: Axis) -> Axis | None:
    """A row of dates with the row of their weekdays."""
    for dates, weekdays in ((one, other), (other, one)):
        names = {n: frozenset([day]) for n, day in weekdays.items() if isinstance(day, int)}
        if names and (dated := {n: day for n, day in dates.items() if isinstance(day, Written)}):
            return {n: day.beside(names.get(n, frozenset())) for n, day in dated.items()}
    return None
