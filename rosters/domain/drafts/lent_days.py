"""Covering a day in one roster, for a day off in the published roster that shares its week.

A repair marks such a working day as lent. The day off is chosen anew whenever the draft is shown,
and last when it is approved, which publishes both changes together.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date
from typing import NamedTuple

from django.db.models import Q

from rosters.domain.calendars.lines import Day, Lines, read_lines
from rosters.domain.common.dates import DAY
from rosters.domain.evaluation.contracts import WEEKLY_RULES, rule_of
from rosters.domain.evaluation.joins import (
    have_same_shifts,
    is_up_to_date,
    joined_review,
    review_as_worked,
)
from rosters.domain.evaluation.loading import current_inputs, inputs_of
from rosters.domain.evaluation.review import Review, Row
from rosters.domain.evaluation.what_if import adds_breach, movable, row_with_days
from rosters.models import Roster


@dataclass(frozen=True)
class Return:
    """The day off that a worker gets for a lent day. With none, it becomes an extra day."""

    worker: int
    lent: date
    roster: Roster | None = None
    day_off: date | None = None


class _DayOff(NamedTuple):
    """A day that a worker could have off, and their rows with it."""

    day: date
    joined: Row
    published: Row


class SharedWeek:
    """A week that a draft shares with a published roster, as the draft's `lines` would leave it."""

    def __init__(self, draft: Roster, lines: Lines, other: Roster) -> None:
        self.other, theirs, period = other, read_lines(other), draft.period
        week = period.calendar_week(0 if other.start < draft.start else period.days - 1)
        self.own_days = period.inside(week)
        self._review = joined_review((draft, lines), (other, theirs))
        today = draft.team.company.today()
        self._dates = [
            day for day in period.part(week).dates if day >= today and day in other.period
        ]
        current = current_inputs(other)
        now = review_as_worked(current, theirs).rows_by_worker
        self._published = Review.of(inputs_of(other), theirs)
        if draft.has_shifts != other.has_shifts or not have_same_shifts(
            current, self._published.inputs
        ):
            self._dates = []
        self._may_change = {
            row.person.id
            for row in self._published.rows
            if row.person.id in now and is_up_to_date(now[row.person.id], row)
        }

    def could_be_off(self, worker: int) -> bool:
        return any(self._days_off(worker))

    def give_day_off(self, worker: int) -> date | None:
        """The one that suits them best. It is then no longer spare for anybody else."""
        best = max(self._days_off(worker), key=lambda found: found.joined.score, default=None)
        if best is None:
            return None
        self._review = self._review.with_lines(self._review.lines | {worker: best.joined.line})
        lines = self._published.lines | {worker: best.published.line}
        self._published = self._published.with_lines(lines)
        return best.day

    def _days_off(self, worker: int) -> Iterator[_DayOff]:
        """Judged by today's data and by the data that was published, since both are shown."""
        for day in self._dates if worker in self._may_change else ():
            joined, published = (_off_on(r, worker, day) for r in (self._review, self._published))
            if joined and published:
                yield _DayOff(day, joined, published)


def shared_weeks(draft: Roster, lines: Lines) -> list[SharedWeek]:
    period, beside = draft.period, Q(pk__in=[])
    if not period.starts_week(0):
        beside |= Q(end=draft.start - DAY)
    if not period.starts_week(period.days):
        beside |= Q(start=draft.end + DAY)
    others = draft.team.rosters.filter(beside, status=Roster.Status.PUBLISHED)
    return [SharedWeek(draft, lines, other) for other in others.order_by("start")]


def possible_loans(draft: Roster, lines: Lines) -> dict[int, list[int]]:
    """For each worker who could lend a day, one day of each week in which they could."""
    loans: dict[int, list[int]] = {}
    for week in shared_weeks(draft, lines):
        for worker, line in lines.items():
            days = loans.setdefault(worker, [])
            has_lent = any(day in week.own_days for day in line.lent_days + days)
            if not has_lent and week.could_be_off(worker):
                days.append(week.own_days[0])
    return {worker: days for worker, days in loans.items() if days}


def returns_for(draft: Roster, lines: Lines) -> list[Return]:
    lent = [(worker, day) for worker, line in sorted(lines.items()) for day in line.lent_days]
    weeks, returns = shared_weeks(draft, lines) if lent else [], []
    for worker, day in lent:
        found = Return(worker, draft.period.date_of(day))
        for week in weeks:
            if day in week.own_days and (day_off := week.give_day_off(worker)):
                found = replace(found, roster=week.other, day_off=day_off)
                break
        returns.append(found)
    return returns


def _off_on(review: Review, worker: int, day: date) -> Row | None:
    """None if that would break a rule or leave the day short."""
    row, number = review.rows_by_worker.get(worker), review.inputs.period.number_of(day)
    if not (row and row.line.works(number) and movable(row, number)):
        return None
    new = row_with_days(review, row, {number: Day.OFF})
    return None if adds_breach(review, (_but_for_quota(row), _but_for_quota(new))) else new


def _but_for_quota(row: Row) -> Row:
    return replace(row, breaches=[b for b in row.breaches if rule_of(b) not in WEEKLY_RULES])
