"""A grid that has the weekdays once, at the top, and each week's date beside its rows."""

from collections import defaultdict
from dataclasses import replace
from itertools import pairwise

from django.utils.translation import gettext as _

from rosters.sheets.days import LEAP_YEAR, Written
from rosters.sheets.grids import Block
from rosters.sheets.reading import Table
from rosters.sheets.titles import dates_in_titles

MOST_WEEKS = 160


def weeks_apart(blocks: list[Block]) -> list[Block]:
    """Such a grid becomes a block for each week. Any other stays as it is."""
    return [week for block in blocks for week in _weeks_of(block) or [block]]


def _weeks_of(block: Block) -> list[Block]:
    for column in () if block.is_dated else range(min(block.axis)):
        cells = {row[column].raw: row[column] for row in block.body[::-1] if row[column].raw}
        weeks = [*dates_in_titles(sorted(cells.values(), key=lambda cell: cell.at))]
        if 2 * len(weeks) > len(cells) and len(weeks) <= MOST_WEEKS and _are_weekly(weeks):
            return _split(block, column, weeks)
    return []


def _are_weekly(weeks: list[Written]) -> bool:
    """Unlike the days on which people joined."""
    for day_first in (True, False):
        dates = [week.on(LEAP_YEAR, day_first) for week in weeks]
        steps = [bool(a and b and (b - a).days == 7) for a, b in pairwise(dates)]
        if 2 * sum(steps) > len(steps):
            return True
    return False


def _split(block: Block, column: int, weeks: list[Written]) -> list[Block]:
    """A week's date may stand beside its first row alone. It is nobody's name."""
    at_place = {week.cell.at: week for week in weeks}
    by_text = {
        row[column].raw: at_place[row[column].at]
        for row in block.body
        if row[column].at in at_place
    }
    rows: dict[Written, Table] = defaultdict(list)
    week = weeks[0]
    for row in block.body[block.lead :]:
        if (
            row[column].raw
            and row[column].raw not in by_text
            and any(row[n].raw for n in block.axis)
        ):
            raise row[column].fault(_("“%(text)s” is not a date."))
        week = by_text.get(row[column].raw, week)
        rows[week].append([*row[:column], row[column]._replace(raw=""), *row[column + 1 :]])
    return [
        replace(block, body=body, lead=0, week=week, weeks=tuple(weeks))
        for week, body in rows.items()
    ]
