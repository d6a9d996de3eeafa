"""The days that an absence leaves short."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date

from django.utils import timezone
from django.utils.translation import gettext as _

from rosters.domain.calendars.lines import Day
from rosters.domain.common.errors import ConflictError
from rosters.domain.evaluation.inputs import AWAY_MARKS, Mark
from rosters.domain.evaluation.review import Row
from rosters.domain.evaluation.what_if import adds_breach, row_with_days
from rosters.domain.workflow.quick_changes import LiveRoster, rosters_with
from rosters.models import Request, Roster
from rosters.timetable import ShiftTimes
from solver import Breach


@dataclass(frozen=True)
class Gap:
    """One day, or one shift, with the rows of demand that lack the absent worker."""

    live: LiveRoster
    leave: Request
    day: int
    letter: str
    short: list[Breach]

    @property
    def date(self) -> date:
        return self.live.published.period.date_of(self.day)

    @property
    def shift(self) -> ShiftTimes | None:
        return self.live.review.inputs.shift(self.letter)

    @property
    def shift_id(self) -> int | None:
        return self.shift.id if self.shift else None

    @property
    def classes(self) -> list[str]:
        return sorted({breach.skill for breach in self.short if breach.skill})

    @property
    def is_over(self) -> bool:
        timetable = self.live.review.inputs.timetable
        dated = timetable and timetable.dated(self.date, self.letter)
        return bool(dated and dated.end <= timezone.now())

    def left_short_by(self, row: Row) -> list[Breach]:
        """If this worker took it. One who changes shifts adds nobody to the day as a whole."""
        is_off = row.line.is_off(self.day)
        return [
            breach
            for breach in self.short
            if breach.skill not in (None, *row.classes) or not (is_off or breach.shifts)
        ]

    def is_filled_by(self, row: Row) -> bool:
        """Whether one person fewer is then needed. Two who are missing need not both be nurses."""
        missing = max(breach.limit - breach.found for breach in self.short)
        return all(breach.limit - breach.found < missing for breach in self.left_short_by(row))


def live_rosters(leave: Request, *, with_waiting: bool = False) -> list[LiveRoster]:
    """Those with days of the leave to come. `with_waiting` takes a version that awaits approval."""
    today = leave.worker.team.company.today()
    if not leave.is_granted_leave or leave.last_day < today:
        return []
    return [
        live_roster(each, with_waiting=with_waiting)
        for each in rosters_with(leave)
        if each.end >= today
    ]


def gaps_in(live: LiveRoster, leave: Request) -> Iterator[Gap]:
    row, period = live.review.rows_by_worker.get(leave.worker_id), live.published.period
    if row is None or leave.worker_id not in live.lines:
        return
    for day in period.numbers_of(leave.period):
        if day >= live.today and (gap := _gap_on(live, leave, row, day)) and not gap.is_over:
            yield gap


def days_at_risk(leave: Request) -> list[date]:
    """Those of the week after it that would be short without the worker."""
    week, found = leave.period.following(7), []
    after = Request(worker=leave.worker, first_day=week.start, last_day=week.end)
    for roster in rosters_with(after):
        review = LiveRoster(roster).review
        row = review.rows_by_worker.get(leave.worker_id)
        for day in roster.period.numbers_of(week):
            if row and row.line.works(day):
                # Judged by cover alone, since the worker's own rules are not at stake.
                without = replace(row_with_days(review, row, {day: Day.OFF}), breaches=[])
                found += [roster.period.date_of(day)] * adds_breach(review, (row, without))
    return found


def gap_on(leave: Request, day: date, *, with_waiting: bool = False) -> Gap | None:
    for roster in rosters_with(leave) if leave.is_granted_leave else ():
        if day in roster.period:
            for gap in gaps_in(live_roster(roster, with_waiting=with_waiting), leave):
                if gap.date == day:
                    return gap
    return None


def require_gap(leave: Request, day: date, *, with_waiting: bool = False) -> Gap:
    if (gap := gap_on(leave, day, with_waiting=with_waiting)) is None:
        raise ConflictError(_("This day needs no cover any more."))
    return gap


def live_roster(roster: Roster, *, with_waiting: bool) -> LiveRoster:
    waiting = roster.revisions.filter(status=Roster.Status.SUBMITTED)
    return LiveRoster(roster, waiting.first() if with_waiting else None)


def _gap_on(live: LiveRoster, leave: Request, row: Row, day: int) -> Gap | None:
    line, mark = live.lines[leave.worker_id], row.person.marks[day]
    # A version may have been published with the day off already, and with the day short.
    if mark not in AWAY_MARKS or not (line.works(day) or mark == Mark.LEAVE):
        return None
    short = [
        breach
        for breach in live.review.cover_breaches
        if (breach.rule, breach.days) == ("min", (day,)) and breach.skill in (None, *row.classes)
    ]
    otherwise = next((b.shifts for b in short if b.shifts), row.person.shifts[:1] or Day.WORK.value)
    letter = row.person.letters(line.days)[day] if line.works(day) else otherwise
    short = [breach for breach in short if breach.shifts in (None, letter)]
    return Gap(live, leave, day, letter, short) if short else None
