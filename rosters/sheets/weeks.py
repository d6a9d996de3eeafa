"""Grids that hold several weeks, each of which has rows of its own."""

import re
from collections import defaultdict
from dataclasses import replace
from itertools import pairwise

from django.utils.translation import gettext as _

from rosters.sheets.days import Written, days_between, parse_day
from rosters.sheets.grids import Block, Week
from rosters.sheets.names import may_be_a_name
from rosters.sheets.reading import Cell, Table
from rosters.sheets.titles import dates_in_titles

MOST_WEEKS = 160


def weeks_apart(blocks: list[Block]) -> list[Block]:
    """Such a grid becomes a block for each week. Any other stays as it is."""
    return [week for b in blocks for week in _side_by_side(b) or _under_each_other(b) or [b]]


def _side_by_side(block: Block) -> list[Block]:
    """Each has the names again, and perhaps in another order."""
    first, of_days = min(block.axis), {*block.day_columns}
    between = [n for n in range(first, max(block.axis)) if n not in of_days]
    for side in block.labels or range(first) if between else ():
        names = [row[side].raw for row in block.body]
        again = {n: [row[n].raw for row in block.body] for n in between}
        again = {n: own for n, own in again.items() if _are_the_same_people(own, names)}
        if any(own != names for own in again.values()):
            ends = pairwise([0, *again, len(block.days_row)])
            return [_cut(block, a, b) for a, b in ends if any(a <= n < b for n in block.axis)]
    return []


def _are_the_same_people(texts: list[str], others: list[str]) -> bool:
    names = {*filter(may_be_a_name, texts)}
    return len(names) > 1 and 2 * len(names & {*others}) >= len(names)


def _cut(block: Block, left: int, right: int) -> Block:
    head, above, body = (
        [row[left:right] for row in t] for t in (block.head, block.above, block.body)
    )
    return replace(
        block,
        axis={n - left: day for n, day in block.axis.items() if left <= n < right},
        days_row=block.days_row[left:right],
        head=head,
        above=above,
        body=body,
        labels=range(1) if left else block.labels,
        width=block.width and min(block.width, right) - left,
    )


def _under_each_other(block: Block) -> list[Block]:
    """The weekdays stand once, at the top, and each week's date beside its rows."""
    sides = [n for n in range(len(block.days_row)) if n not in block.day_columns]
    for column in () if block.is_dated else sides:
        cells = {row[column].raw: row[column] for row in block.body if row[column].raw}
        weeks = {text: day for text, cell in cells.items() if (day := _date_in(cell))}
        if len(cells) / 2 < len(weeks) <= MOST_WEEKS and _are_weekly([*weeks.values()]):
            return _split(block, column, weeks)
    return []


def _date_in(cell: Cell) -> Written | None:
    return parse_day(cell) or next(dates_in_titles([cell]), None)


def _are_weekly(weeks: list[Written]) -> bool:
    """Unlike the days on which people joined. Some may be written with no year."""
    steps = [
        days_between(replace(a, year=a.year or b.year), replace(b, year=b.year or a.year))
        for a, b in pairwise(weeks)
    ]
    return 7 in steps and 2 * sum(step % 7 == 0 for step in steps) >= len(steps)


def _split(block: Block, column: int, weeks: dict[str, Written]) -> list[Block]:
    """`weeks` are by their text, which may stand beside a week's first row alone."""
    rows: dict[Written, Table] = defaultdict(list)
    week = next(iter(weeks.values()))
    for row in block.body[block.lead :]:
        cell = row[column]
        if cell.raw in weeks or not cell.raw:
            week = weeks.get(cell.raw, week)
            rows[week].append(row)
        elif re.search(r"\d", cell.raw) and any(row[n].raw for n in block.axis):
            raise cell.fault(_("“%(text)s” is not a date."))
    return [
        replace(
            block,
            body=[[c._replace(raw="") if n == column else c for n, c in enumerate(r)] for r in own],
            lead=0,
            week=Week(week, (*weeks.values(),), [row[column] for row in own]),
        )
        for week, own in rows.items()
    ]
