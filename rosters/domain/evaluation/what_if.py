"""Trying out a small change without saving it: would it break a rule that holds now?"""

from collections.abc import Mapping
from dataclasses import replace

from rosters.domain.calendars.lines import LineText
from rosters.domain.evaluation.inputs import Mark
from rosters.domain.evaluation.review import Review, Row
from rosters.models import Line
from solver import Breach, checker

MOST_DAYS_APART = 13  # Days between the day off given up and the one had for it.


def movable(row: Row, day: int) -> bool:
    return row.person.marks[day] == Mark.NONE and not row.line.is_pinned(day)


def row_with_days(review: Review, row: Row, days: Mapping[int, str], *, extra: bool = False) -> Row:
    """The row with these letters. With `extra`, new working days are on top."""
    line = line_with_days(row.person.line(row.stored), days, extra=extra)
    return Row.of(review.inputs, row.person, row.worker, line)


def line_with_days(line: LineText, days: Mapping[int, str], *, extra: bool) -> LineText:
    for number, letter in days.items():
        line = line.with_letter(number, letter)
        if extra and line.works(number):
            line = line.with_cell(number, letter, Line.EXTRA)
    return line


def adds_breach(review: Review, *changes: tuple[Row, Row]) -> bool:
    """Whether these rows, each before and after, bring a breach or deepen one."""
    if any(is_worse(old.breaches, new.breaches) for old, new in changes):
        return True
    problem, breaches = review.inputs.problem, list[Breach]()
    for cover in review.covers:
        counts, counted = list(cover.counts), problem.spelled_out(cover.demand.shifts)
        for old, new in changes:
            if cover.demand.counts(old.worker):
                for day in new.line.days_differing_from(old.line):
                    counts[day] += (new.letters[day] in counted) - (old.letters[day] in counted)
        breaches += checker.cover_breaches(problem, cover.demand, counts)
    return is_worse(review.cover_breaches, breaches)


def is_worse(before: list[Breach], after: list[Breach]) -> bool:
    depth = {_place(breach): abs(breach.found - breach.limit) for breach in before}
    return any(abs(b.found - b.limit) > depth.get(_place(b), -1) for b in after)


def in_any_position(breach: Breach) -> Breach:
    """For comparing two versions: a rule's position in its list may have moved."""
    return replace(breach, position=None)


def _place(breach: Breach) -> Breach:
    """Which rule is broken and where, but not by how much."""
    return replace(breach, found=0, limit=0)
