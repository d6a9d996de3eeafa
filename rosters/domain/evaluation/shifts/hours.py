"""A contract in hours, as counts of minutes.

Shifts seldom add up to exactly what is due. So a roster may miss that by one longest shift, and
the next one aims to make up the difference.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from statistics import median_low

import solver
from rosters.domain.calendars.weekends import Weekends
from rosters.domain.evaluation.days_off import CANNOT_WORK, DaysOff
from rosters.domain.evaluation.inputs import OFF_MARKS, Hours, Mark
from rosters.domain.evaluation.marks import Marks
from rosters.domain.evaluation.shifts.team_shifts import WorkerShifts
from rosters.domain.evaluation.weights import MINUTE_SHORT
from rosters.models import Worker
from rosters.timetable import HOUR
from solver.problem import ANY_SHIFT
from solver.transforms import CONTRACT_HOURS


def hours_of(
    worker: Worker, marks: Marks, weekends: Weekends, days: range, carried: int = 0
) -> Hours | None:
    """For these days of a roster. None unless the contract is in hours."""
    period = weekends.period
    contracts = worker.contracts_in(period)
    if not (newest := next((each for each in reversed(contracts) if each.weekly_minutes), None)):
        return None
    lost = [*_lost_days(worker, marks, weekends)]
    if len(contracts) == 1:
        due = _minutes_due(worker, marks, days, lost)
    else:
        due = sum(
            _minutes_due(worker.during(period.part(week)), marks, part, lost)
            for week in period.calendar_weeks
            if (part := range(max(week.start, days.start), min(week.stop, days.stop)))
        )
    return Hours(round(due), carried, round(newest.average_day))


def _minutes_due(contract: Worker, marks: Marks, days: range, lost: list[int]) -> float:
    own = marks.on(days)
    # The weeks before or after a contract in hours count as so many usual shifts.
    weekly = contract.weekly_minutes or contract.average_day * contract.working_days
    employed = weekly * (len(own) - own.count(Mark.NOT_ON_TEAM)) / 7
    return employed - contract.average_day * (own.count(Mark.LEAVE) + sum(d in days for d in lost))


def _lost_days(worker: Worker, marks: Marks, weekends: Weekends) -> Iterator[int]:
    """A week with more closed days than days off is a shorter week, as for a contract in days."""
    period = weekends.period
    for week in period.calendar_weeks:
        usual, days_off = marks.usual_on(week), worker.during(period.part(week)).weekly_days_off
        lost = usual.count(Mark.CLOSED) + usual.count(Mark.ALWAYS_OFF) - days_off
        closed = [day for day, mark in zip(week, usual, strict=True) if mark == Mark.CLOSED]
        closed.sort(key=lambda day: period.date_of(day).weekday() in weekends.weekend_days)
        yield from (day for day in closed[: max(lost, 0)] if marks.at(day) != Mark.NOT_ON_TEAM)


@dataclass(frozen=True)
class ContractHours:
    """One worker's contract over one period. `is_revision` is for a new version of a roster."""

    contract: DaysOff
    shifts: WorkerShifts
    weekends: Weekends
    is_revision: bool

    def rules(self, carried: int) -> Iterator[solver.CountRule]:
        """One for the roster's own days, and one for any that only look ahead.

        The days round a join have no own ones, and no rule: hours are for each roster by itself.
        """
        own_days, period = self.contract.own_days, self.contract.period
        is_in_hours = any(each.weekly_minutes for each in self.contract.worker.contracts_in(period))
        if own_days and self.shifts.allowed and is_in_hours:
            yield self._rule(range(own_days), carried)
            if own_days < period.days:
                yield self._rule(range(own_days, period.days), 0)

    def _rule(self, days: range, carried: int) -> solver.CountRule:
        hours = hours_of(self.contract.worker, self.contract.marks, self.weekends, days)
        assert hours is not None
        lengths = [shift.minutes for shift in self.shifts.allowed]
        longest, usual = max(lengths), median_low(lengths)
        due = hours.due - self.shifts.retimed_within(days)
        aim = due - min(max(carried, -longest), longest)
        # Hours that are owed raise only the aim, since the rules may not allow any more.
        least, most = min(due, self._reach(days, usual)) - longest, min(due, aim) + longest
        if self.is_revision:
            # A repair of the roster before can have changed what is carried. And nobody makes up
            # for a sick day whose shift was longer than its credit.
            leave = self.contract.marks.on(days).count(Mark.LEAVE)
            least = min(least, aim - longest) - leave * max(longest - hours.leave_day, 0)
            most = max(due, aim) + longest
        if (by_pattern := self._by_pattern(days, due, usual)) is not None:
            # A rotation evens hours out over its whole cycle, and not over one roster.
            least, most = min(least, by_pattern - longest), max(most, by_pattern + longest)
        return solver.CountRule(
            name=CONTRACT_HOURS,
            of=ANY_SHIFT,
            unit="minutes",
            days=[*days],
            min=max(least, 0),
            max=max(most, 0),
            # Days off earn points, so a plan works no more than it must. This rounds to nearest.
            target=max(aim - usual // 2, 0),
            under=MINUTE_SHORT,
        )

    def _by_pattern(self, days: range, due: int, usual: int) -> int | None:
        """The minutes that a rotation gives them, with those due on the days that it leaves."""
        if (pattern := self.contract.marks.pattern_on(days)) is None:
            return None
        shifts, marks = self.shifts.timetable.by_letter, self.contract.marks.on(days)
        worked = (
            pattern.letter(day)
            for day, mark in enumerate(marks)
            if pattern.works(day) and mark not in CANNOT_WORK
        )
        minutes = sum(shifts[letter].minutes if letter in shifts else usual for letter in worked)
        return minutes + due * (len(days) - len(pattern.days_on_team)) // len(days)

    def _reach(self, days: range, length: int) -> int:
        """About the most minutes that their days off and their rest rules leave them."""
        rules, weeks = self.contract.worker.rule_set, self.contract.period.calendar_weeks
        limit = round(HOUR * (rules.max_hours_per_week or 7 * 24))
        shifts = sum(
            max(min(most, (limit - self.shifts.minutes_elsewhere(week)) // length), 0)
            for week, most in zip(weeks, self.contract.most_working_days(days), strict=True)
        )
        if rules.max_night_run is not None and all(s.is_night for s in self.shifts.allowed):
            run, off = rules.max_night_run, max(rules.days_off_after_nights or 1, rules.min_off_run)
            free = sum(mark not in OFF_MARKS for mark in self.contract.marks.on(days))
            shifts = min(shifts, free * run // (run + off))
        return shifts * length
