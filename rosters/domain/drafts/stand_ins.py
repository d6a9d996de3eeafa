"""Who could come in on a day without breaking a rule."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date
from functools import partial

from rosters.domain.calendars.lines import Day
from rosters.domain.evaluation.inputs import Person
from rosters.domain.evaluation.review import Review, Row
from rosters.domain.evaluation.what_if import (
    MOST_DAYS_APART,
    adds_breach,
    is_worse,
    movable,
    row_with_days,
)
from rosters.timetable import ShiftTimes
from solver import Breach

MOST_NEAREST = 5


@dataclass(frozen=True)
class StandIn:
    """Somebody who could come in on a day, and what that would mean for them."""

    person: Person
    classes: list[str]
    fills: int  # How many of the day's short classes and shifts they would help.
    gain: int  # To their own score.
    instead: date | None = None  # The day off that they would have in its place.
    extra: bool = False
    shift: ShiftTimes | None = None
    moves_from: ShiftTimes | None = None  # The shift that they have on that day now.
    balance: int | None = None  # The minutes that they are over their contract now.
    breaks: tuple[Breach, ...] = ()


def stand_ins(
    review: Review, day: int, skill: str | None, *, past: int, shift: str | None = None
) -> list[StandIn]:
    """Each person's best way to come in. First come those who fill the most gaps.

    With the letter of a `shift`, those who could move to it from another are among them.
    """
    found, timetable = [], review.inputs.timetable
    letters = (
        [each.letter for each in timetable.offered or timetable.shifts]
        if timetable
        else [Day.WORK.value]
    )
    letters = [letter for letter in letters if shift in (None, letter)]
    for row in review.rows:
        fits = skill is None or skill in row.classes
        is_free = row.line.is_off(day) or (shift and row.line.letter(day) != shift)
        if fits and is_free and movable(row, day):
            ways = (w for each in letters for w in ways_to_come_in(review, row, day, each, past))
            found += sorted(ways, key=_rank)[:1]
    return sorted(found, key=_rank)


def nearest_stand_ins(review: Review, day: int, skill: str | None, shift: str) -> list[StandIn]:
    """For when nobody can come in: those who are off, and would break the fewest rules."""
    found = []
    for row in review.rows:
        if skill in (None, *row.classes) and row.line.is_off(day) and movable(row, day):
            new = row_with_days(review, row, {day: shift})
            if breaks := tuple(each for each in new.breaches if is_worse(row.breaches, [each])):
                way = StandIn(row.person, row.classes, 0, new.score - row.score, breaks=breaks)
                found.append(replace(way, shift=review.inputs.shift(shift), balance=row.balance))
    return sorted(found, key=_rank_of_nearest)[:MOST_NEAREST]


def _rank(way: StandIn) -> tuple[int, bool, bool, int]:
    return -way.fills, way.extra, way.instead is not None, -way.gain


def _rank_of_nearest(way: StandIn) -> tuple[bool, int, int]:
    """Nobody can work two shifts that overlap, whatever a manager accepts."""
    return any(each.found < 0 for each in way.breaks), len(way.breaks), -way.gain


def ways_to_come_in(
    review: Review, row: Row, day: int, letter: str, past: int, *, any_extra_days: bool = False
) -> Iterator[StandIn]:
    """Those that keep all their other days come first. As a rule they get one extra day at most."""
    fills = sum(
        (b.skill or b.shifts) is not None
        and b.skill in (None, *row.classes)
        and b.shifts in (None, letter)
        for b in review.cover_breaches
        if b.rule == "min" and b.days == (day,)
    )
    shifts = review.inputs.shift(letter), review.inputs.shift(row.line.letter(day))
    way = partial(StandIn, row.person, row.classes, fills, balance=row.balance)
    way = partial(way, shift=shifts[0], moves_from=shifts[1])
    is_off = row.line.is_off(day)
    for extra in (
        (False, True) if is_off and (any_extra_days or not row.line.extra_days) else (False,)
    ):
        new = row_with_days(review, row, {day: letter}, extra=extra)
        if not adds_breach(review, (row, new)):
            yield way(new.score - row.score, extra=extra)
    near = range(max(day - MOST_DAYS_APART, past), min(day + MOST_DAYS_APART + 1, len(row.letters)))
    for other in near if is_off else ():
        if row.line.works(other) and movable(row, other):
            new = row_with_days(review, row, {day: letter, other: Day.OFF})
            if not adds_breach(review, (row, new)):
                yield way(new.score - row.score, review.inputs.dates[other])
