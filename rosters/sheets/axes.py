"""Finding the row of a grid that holds its days."""

import re
from collections import Counter
from dataclasses import dataclass, replace
from itertools import pairwise

from rosters.sheets.calendar_words import weekdays_named, weekdays_of
from rosters.sheets.days import Written, are_close, is_daily, parse_day
from rosters.sheets.reading import Cell
from rosters.sheets.words import DAY_CODES, MARKS, OFF, fold, key_of, means

HOLIDAY = DAY_CODES.index("holiday")
NUMBERED = re.compile(r"(?:([^\W\d]+) ?)?([0-9]{1,3})(?:st|nd|rd|th|er)?(?: ?([^\W\d]+))?")
SHORTEST_RUN = 5  # Fewer numbers in a row may well be chance.


@dataclass(frozen=True)
class Numbered:
    """A day that has only its number. Its month has to be found elsewhere."""

    cell: Cell
    number: int
    weekdays: frozenset[int] = frozenset()
    is_counted: bool = False  # It counts from the roster's first day, and not from the month's.

    def beside(self, weekdays: frozenset[int]) -> "Numbered":
        return replace(self, weekdays=self.weekdays or weekdays)


Day = Written | Numbered | int  # The last is a weekday.
Axis = dict[int, Day]  # By the first of the day's columns.


def axis_of(row: list[Cell], before: Axis | None = None) -> Axis | None:
    """`before` has the days of the block above, which a few more may continue."""
    filled = once_each(row)
    found = _without_title(_dates(filled)) or _numbers(filled) or _weekdays(filled)
    return found or (_continuation(filled, before) if before else None)


def once_each(row: list[Cell]) -> dict[int, Cell]:
    """The filled cells. One that is merged over several columns counts at the first."""
    filled = {n: cell for n, cell in enumerate(row) if cell.raw}
    if all(len(cell.raw) == 1 and cell.raw.isalpha() for cell in [*filled.values()][1:]):
        return filled  # Saturday and Sunday are both S.
    return {n: cell for n, cell in filled.items() if n == 0 or row[n - 1].raw != cell.raw}


def numbered(cell: Cell) -> Numbered | None:
    if (
        match := NUMBERED.fullmatch(fold(re.sub(r"(?<=\d) ?[日일]", " ", cell.raw)))
    ) is None or not int(match[2]):
        return None
    is_counted = match[1] == "day"
    return Numbered(cell, int(match[2]), weekdays_named(match[1] or match[3] or ""), is_counted)


def follows(day: Day | None, other: Day | None) -> bool:
    if isinstance(day, Written) and isinstance(other, Written):
        return is_daily([day, other], True) or is_daily([day, other], False)
    if isinstance(day, Numbered) and isinstance(other, Numbered):
        return other.number == day.number + 1 or (other.number == 1 and day.number > 27)
    return not (isinstance(day, int) and isinstance(other, int)) or (other - day) % 7 == 1


def with_weekdays(days: Axis, row: list[Cell]) -> Axis | None:
    """If this row has the weekdays of these dates."""
    dated = {n: day for n, day in days.items() if not isinstance(day, int)}
    words = {n: row[n].raw for n in dated if row[n].raw}
    if (
        len(known := {n: w for n, w in words.items() if weekdays_named(fold(w))})
        == len(words) - 1
        > 3
    ):
        words = known  # One is misspelt.
    if len(words) > 7:  # A holiday may have a sign in place of its weekday.
        common = [word for word, _count in Counter(map(fold, words.values())).most_common(7)]
        words = {n: word for n, word in words.items() if fold(word) in common}
    if not words or 2 * len(words) < len(dated):
        return None
    if (found := weekdays_of([*words.values()])) is None:
        return None
    if len({*found}) < min(len(found), 4):  # A week of "DO" is somebody's days off.
        return None
    named = {n: frozenset([day]) for n, day in zip(words, found, strict=True)}
    return {n: day.beside(named.get(n, frozenset())) for n, day in dated.items()}


def columns_of(axis: Axis, row: list[Cell]) -> dict[int, range]:
    """A day may have several, such as its start and its end. `row` is the one with the days."""
    gaps = [b - a for a, b in pairwise(axis)]
    usual = Counter(gaps).most_common(1)[0][0] if gaps else 1
    columns = {}
    for first, following in pairwise([*axis, len(row)]):
        stop = first + 1
        while stop < following and (
            row[stop].raw == row[first].raw or (not row[stop].raw and stop < first + usual)
        ):
            stop += 1
        columns[first] = range(first, stop)
    return columns


def _dates(filled: dict[int, Cell]) -> Axis | None:
    days = {n: day for n, cell in filled.items() if (day := parse_day(cell))}
    if not all(day.cell.raw.isdigit() for day in days.values()):  # Then 40.000 is no serial date.
        days = {n: day for n, day in days.items() if not day.cell.raw.isdigit()}
    written = list(days.values())
    whole = all(day.year and not day.cell.raw.isdigit() for day in written)
    if _is_a_run_of_days(written, filled) or (
        whole and 2 * len(days) >= len(filled) and are_close(written)
    ):
        return _first_table({**days}, filled)
    return None


def _first_table(days: Axis, filled: dict[int, Cell]) -> Axis:
    """After a heading, dates that go back belong to another table."""
    for before, after in pairwise(days):
        has_heading = after - before > 1 and any(before < n < after for n in filled)
        if (
            has_heading
            and _is_far(days[before], days[after])
            and sum(n <= before for n in days) > 6
        ):
            return {n: day for n, day in days.items() if n <= before}
    return days


def _without_title(days: Axis | None) -> Axis | None:
    """The corner may have the month or the week as a date, just before the first day."""
    if not days or len(days) < 4:
        return days
    first, second, third, *_others = days
    title, day, usual = days[first], days[second], third - second
    rest, stands_apart = {n: days[n] for n in days if n != first}, second - first > usual
    if _is_far(title, day) and (stands_apart or first == 0):
        return rest
    if stands_apart and first == 0:  # It is the first day's date, and so counted as one with it.
        return {second - usual: title} | rest
    return days


def _is_far(one: Day, other: Day) -> bool:
    return isinstance(one, Written) and isinstance(other, Written) and not are_close([one, other])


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


def _numbers(filled: dict[int, Cell]) -> Axis | None:
    """The longest run. A weekend may be left out of it."""
    found = [(n, day) for n, cell in filled.items() if (day := numbered(cell))]
    runs = [found[:1]]
    for (_column, before), (column, day) in pairwise(found):
        is_next = follows(before, day) or (len(runs[-1]) > 1 and _skips_a_weekend(before, day))
        runs += [] if is_next else [[]]
        runs[-1].append((column, day))
    run = max(runs, key=len)
    return dict(run) if len(run) >= SHORTEST_RUN and 3 * len(run) > 2 * len(found) else None


def _skips_a_weekend(before: Numbered, day: Numbered) -> bool:
    return 1 < day.number - before.number <= 3 or (before.number > 27 and day.number <= 3)


def _weekdays(filled: dict[int, Cell]) -> Axis | None:
    words = {n: _weekday_in(cell) for n, cell in filled.items()}
    named = [n for n, word in words.items() if weekdays_named(word) and word != "frei"]
    letters = [n for n, word in words.items() if len(word) < 3 and word.isalpha()]
    for columns in (named, named[1:], letters):  # The first may be a heading such as "No".
        if len(columns) < 3 or 2 * len(columns) < len(filled):
            continue
        days = weekdays_of([words[n] for n in columns]) or []
        steps = [(b - a) % 7 == 1 for a, b in pairwise(days)]
        if 2 * sum(steps) > len(steps) or len(set(days)) == len(days) > 4:
            holidays = {n: HOLIDAY for n in filled if means(filled[n].raw, "holiday")}
            return {**dict(zip(columns, days, strict=True)), **holidays}
    return None


def _weekday_in(cell: Cell) -> str:
    """A weekday in full may have a remark after it."""
    first = (words := fold(cell.raw)).partition(" ")[0]
    return first if len(first) > 5 and weekdays_named(first) and not numbered(cell) else words


def _continuation(filled: dict[int, Cell], before: Axis) -> Axis | None:
    """The last block of a month may have too few days to be known by itself."""
    last = [*before.values()][-1]
    if isinstance(last, int):
        return None
    read = parse_day if isinstance(last, Written) else numbered
    columns = [n for n in before if n in filled]
    days = [day for n in columns if (day := read(filled[n]))]
    is_short = 0 < len(days) == len(columns) < len(before) and columns == [*before][: len(days)]
    if is_short and all(follows(a, b) for a, b in pairwise([last, *days])):
        return dict(zip(columns, days, strict=True))
    return None
