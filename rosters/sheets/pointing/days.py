"""The days of a row that the user has pointed at. Its words need not be known."""

import re
from dataclasses import replace
from itertools import pairwise, takewhile
from typing import TypeGuard

from django.utils.translation import gettext as _

from rosters.sheets.axes import Axis, Day, Numbered, axis_of, follows, numbered, once_each
from rosters.sheets.days import Written, are_close, parse_day
from rosters.sheets.grids import Block, blocks_at
from rosters.sheets.pointing.areas import Area
from rosters.sheets.reading import Cell, Table
from rosters.sheets.words import fold

TWO_DAYS = re.compile(r"\d ?(?:[^\W\d]+|[&+,]) ?\d\d?[./-]\d")  # 4 and 5/7
WEEKS = (5, 6, 7)  # How many days a rota may show of each.


def blocks_under(table: Table, dates: Area, cells: Area) -> list[Block]:
    """The pointed block, and each one below it whose days are written in the same way."""
    left = dates.columns.start
    top = max(dates.rows, key=lambda row: _worth(table[row], left))
    width = max(dates.columns.stop, cells.columns.stop)
    if len({cell.raw for cell in table[top][left:width]} - {""}) < 2:  # Only the first day.
        width = len(table[top])
    if not (days := days_from(table[top][:width], left)):
        raise table[top][left].fault(_("This should be the first date, but is empty."), "pointing")
    heads = {top: days}
    for number in range(cells.rows.start + 1, len(table)):
        if _begins_a_block(found := days_from(table[number][:width], left), days):
            heads[number] = days = found
    first, *others = (replace(block, width=width) for block in blocks_at(heads, table))
    lead = cells.rows.start - len(first.above) - len(first.head)
    return [replace(first, lead=max(lead, 0)), *others]


def _worth(row: list[Cell], left: int) -> tuple[bool, int]:
    """Of several rows, such as the months, the numbers and the weekdays, the numbers say most."""
    days = days_from(row, left)
    return len(days) > 2 and form_of(days) in ("date", "number"), len(days)


def days_from(row: list[Cell], left: int) -> Axis:
    """From this column on, as far as they are written alike."""
    filled = {left + n: cell for n, cell in once_each(row[left:]).items()}
    if left not in filled:
        return {}
    if (known := axis_of(row[left:])) and 0 in known:
        return {left + n: day for n, day in known.items()}
    days = {n: day for n, cell in filled.items() if (day := _day(cell))}
    if left not in days:
        return _named_days(filled)
    days = {n: day for n, day in days.items() if type(day) is type(days[left])}
    if isinstance(days[left], Numbered):  # Up to the first that does not follow, such as a sum.
        steps = takewhile(lambda pair: follows(days[pair[0]], days[pair[1]]), pairwise(days))
        return {n: days[n] for n in [left, *(second for _first, second in steps)]}
    return days


def _begins_a_block(days: Axis, before: Axis) -> bool:
    """Whether these are days as those `before` are, and not somebody's marks."""
    if not days or form_of(days) != form_of(before):
        return False
    first, last = next(iter(days.values())), [*before.values()][-1]
    if isinstance(first, int) or (isinstance(first, Numbered) and first.is_counted):
        return len(days) > 2
    if isinstance(first, Written) and not are_close([*filter(_is_written, days.values())]):
        return len(days) == 1 and follows(last, first)
    return len(days) >= min(len(before), 5) or follows(last, first)


def form_of(days: Axis) -> str:
    """How the first day is written. Another week of the same sheet has the same form."""
    first = next(iter(days.values()))
    if isinstance(first, int):
        return "weekday"
    if isinstance(first, Numbered) and first.is_counted:
        return fold(first.cell.raw)
    return "date" if isinstance(first, Written) else "number"


def without_words(cell: Cell) -> Cell:
    """If its numbers alone make a date, and its words are in the way."""
    if TWO_DAYS.search(cell.raw):
        return cell
    numbers = cell._replace(
        raw=("." if "." in cell.raw else "/").join(re.findall(r"\d+", cell.raw))
    )
    return numbers if not parse_day(cell) and parse_day(numbers) else cell


def _is_written(day: Day) -> TypeGuard[Written]:
    return isinstance(day, Written)


def _day(cell: Cell) -> Day | None:
    if written := parse_day(without_words(cell)):
        return replace(written, cell=cell)
    small = re.search(r"(?<!\d)0?([1-9]\d?)(?!\d)", cell.raw)
    return numbered(cell) or (Numbered(cell, int(small[1])) if small else None)


def _named_days(filled: dict[int, Cell]) -> Axis:
    """Weekdays, which come round after a week or after its working days."""
    words = [fold(cell.raw) for cell in filled.values()]
    length = next((n for n in WEEKS if words[n : n + 2] == words[:2]), WEEKS[-1])
    days: Axis = {}
    for place, (column, cell) in enumerate(filled.items()):
        week, weekday = divmod(place, length)
        if words[place] != words[weekday]:
            break
        days[column] = Numbered(cell, 7 * week + weekday + 1, is_counted=True)
    return days
