"""Who could come in on a day without breaking a rule."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from functools import partial

from rosters.domain.calendars.lines import Day
from rosters.domain.evaluation.inputs import Person
from rosters.domain.evaluation.review import Review, Row
from rosters.domain.evaluation.what_if import MOST_DAYS_APART, adds_breach, movable, row_with_days


@dataclass(frozen=True)
class StandIn:
    """Somebody who could come in on a day, and what that would mean for them."""

    person: Person
    classes: list[str]
    fills: int  # How many of the day's short classes they hold.
    gain: int  # To their own score.
    instead: date | None = None  # The day off that they would have in its place.
    extra: bool = False


def stand_ins(review: Review, day: int, skill: str | None, *, past: int) -> list[StandIn]:
    """Each person's best way to come in. First come those who fill the most gaps."""
    found = []
    for row in review.rows:
        fits = skill is None or skill in row.worker.classes
        if fits and row.line.is_off(day) and movable(row, day):
            found += sorted(_ways(review, row, day, past), key=_rank)[:1]
    return sorted(found, key=_rank)


def _rank(way: StandIn) -> tuple[int, bool, bool, int]:
    return -way.fills, way.extra, way.instead is not None, -way.gain


def _ways(review: Review, row: Row, day: int, past: int) -> Iterator[StandIn]:
    short = {b.skill for b in review.cover_breaches if b.rule == "min" and b.days == (day,)}
    way = partial(StandIn, row.person, row.worker.classes, len(short & {*row.worker.classes}))
    for extra in (False,) if row.line.extra_days else (False, True):
        new = row_with_days(review, row, {day: Day.WORK}, extra=extra)
        if not adds_breach(review, (row, new)):
            yield way(new.score - row.score, extra=extra)
    for other in range(
        max(day - MOST_DAYS_APART, past), min(day + MOST_DAYS_APART + 1, len(row.letters))
    ):
        if row.line.works(other) and movable(row, other):
            new = row_with_days(review, row, {day: Day.WORK, other: Day.OFF})
            if not adds_breach(review, (row, new)):
                yield way(new.score - row.score, review.inputs.dates[other])
