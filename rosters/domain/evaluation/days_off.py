"""The days off that a contract gives in each week or month, in the solver's terms.

A week or a month that two rosters share has one quota. The days that the other roster gives count
toward it. While those are unknown, this roster must only leave the quota possible.
"""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from math import ceil, floor
from typing import Any

import solver
from rosters.domain.calendars.lines import Day, LineText
from rosters.domain.calendars.neighbours import Neighbours
from rosters.domain.evaluation.contracts import BESIDES_HOLIDAYS
from rosters.domain.evaluation.inputs import AWAY_MARKS, OFF_MARKS, WORK_MARKS, Mark
from rosters.domain.evaluation.marks import NOBODY_NEEDED, Marks
from rosters.models import Worker
from rosters.period import Period
from solver.transforms import IN_A_MONTH, IN_A_WEEK, IN_ALL, fewer_days_off

NOT_THERE = AWAY_MARKS | {Mark.NOT_ON_TEAM}
CANNOT_WORK = NOT_THERE | {Mark.CLOSED}
# Days off that are left for later could leave that roster short of people, so lean to sooner.
ROUNDS_UP_FROM = Fraction(1, 4)

Quota = list[int]  # The least and the most days off, leave included.


@dataclass(frozen=True)
class DaysOff:
    """One worker's contract over one period.

    `least_off` is what a week keeps even with averaging or an extra day. Where a month reaches
    past the known days, each day off more or fewer than the roster's part of it costs `pacing`.
    Any days after the first `own_days` only look ahead, and are averaged by themselves.
    With shifts, a contract in hours has only a fewest number of days off.
    In a rotation, a week may have the pattern's days off, the contract's, or any number between.
    """

    worker: Worker
    period: Period
    marks: Marks
    neighbours: Neighbours
    least_off: int
    pacing: int
    own_days: int
    is_repeating: bool = False
    has_shifts: bool = False
    holidays: frozenset[int] = frozenset()  # Public holidays that come on top of the days off.

    def solver_fields(self) -> dict[str, Any]:
        """Those of format version 1, wherever they can say it."""
        contracts = self.worker.contracts_in(self.period)
        is_weekly = any(each.days_off_per_month is None for each in contracts)
        if is_weekly or self.is_repeating or self.marks.pattern_on(range(self.period.days)):
            return self._by_the_week()
        return self._by_the_month()

    def pattern_costs(self, weight: int) -> Iterator[solver.CountRule]:
        """Where a week's days off are free to vary, a day should still be moved and not dropped."""
        for week in self.period.calendar_weeks if weight else ():
            days = self.period.inside(week)
            pattern, marks = self.marks.pattern_on(days), self.marks.on(days)
            if pattern and (self.worker.rule_set.averaged or len({*self._quota_of(week)}) > 1):
                own = [day for day in pattern.days_on_team if marks[day] not in CANNOT_WORK]
                own = [day for day in own if days[day] not in self.holidays]
                yield solver.CountRule(
                    name="pattern_days",
                    of=Day.OFF.value,
                    days=[days[day] for day in own],
                    target=len(own) - pattern.count_worked(own),
                    over=weight,
                    under=weight,
                )

    def holiday_rules(self, weight: int) -> Iterator[solver.CountRule]:
        """The further day off that a week's quota allows must be the holiday itself.

        It is a cost, and no rule, to work on it or to make up for it: the demand comes first.
        """
        for week in self.period.calendar_weeks if self.holidays else ():
            if not (holidays := self._holidays_in(week)):
                continue
            own, (least, most) = self.period.inside(week), self._quota_besides(holidays, week)
            if days := [day for day in own if day in holidays]:
                yield solver.CountRule(
                    name="holiday_off", of=Day.OFF.value, days=days, target=len(days), under=weight
                )
            if days := [day for day in own if day not in holidays]:
                outside = self._outside(week, besides=holidays)
                fixed = outside.off + sum(self.marks.at(day) in OFF_MARKS for day in days)
                yield solver.CountRule(
                    name=BESIDES_HOLIDAYS,
                    of=Day.OFF.value,
                    days=days,
                    before=outside.off,
                    max=None if self.worker.rule_set.averaged else max(most, fixed),
                    target=max(least - outside.unknown, 0),
                    under=weight,
                )

    def most_working_days(self, days: range) -> list[int]:
        """How many of these days they could work in each week, by the contract alone."""
        found = []
        for week in self.period.calendar_weeks:
            own = range(max(week.start, days.start), min(week.stop, days.stop))
            outside = self._outside(week)
            worked = 7 - len(self.period.inside(week)) - outside.off - outside.unknown
            free = sum(mark not in OFF_MARKS for mark in self.marks.on(own)) if own else 0
            found.append(max(min(free, 7 - self._quota_of(week)[0] - worked), 0))
        return found

    def _contract_in(self, window: range) -> Worker:
        is_dated = self.worker.newest.earlier  # Most have one contract, and each week asks.
        return self.worker.during(self.period.part(window)) if is_dated else self.worker

    def _is_in_hours(self, window: range) -> bool:
        return self.has_shifts and self._contract_in(window).hours_per_week is not None

    @property
    def _for_weekly_rest(self) -> int:
        """The days off that each week needs, so that it has a break to give that rest."""
        return int(self.has_shifts and self.worker.rule_set.weekly_rest_hours is not None)

    def _in_a_week(self, week: range) -> int:
        contract = self._contract_in(week)
        days_off = contract.days_off if self._is_in_hours(week) else contract.weekly_days_off
        return max(days_off, self._for_weekly_rest)

    def _holidays_in(self, week: range) -> list[int]:
        """Not those that the worker has off anyway, or must work."""
        if self._is_in_hours(week) or self._contract_in(week).days_off_per_month is not None:
            return []
        return [
            d for d in week if d in self.holidays and self.marks.at(d) in (Mark.NONE, Mark.CLOSED)
        ]

    def _quota_of(self, week: range) -> Quota:
        least, most = self._quota_with(self.marks.on(week), week)
        if holidays := self.holidays and self._holidays_in(week):
            most = max(most, min(self._quota_besides(holidays, week)[1] + len(holidays), 7))
        return [least, most]

    def _quota_besides(self, holidays: Collection[int], week: range) -> Quota:
        """As it would be if these were ordinary days."""
        marks = (Mark.NONE if day in holidays else self.marks.at(day) for day in week)
        return self._quota_with("".join(marks), week)

    def _quota_with(self, marks: str, week: range) -> Quota:
        usual = self.marks.usual_on(week)
        least, most = _weekly_quota(self._in_a_week(week), marks, usual)
        if pattern := self.marks.pattern_on(week):
            own = _pattern_quota(pattern, marks, self._in_a_week(week))
            least, most = min(least, own[0]), max(most, own[1])
        return [least, 7 if self._is_in_hours(week) else most]

    def _by_the_week(self) -> dict[str, Any]:
        weeks = self.period.calendar_weeks
        days_off = self._in_a_week(weeks[0])
        quotas = {week: self._quota_of(week) for week in weeks}
        totals = {}
        for group in self._averaged_together():
            if len(group) > 1:
                ends = zip(*map(quotas.__getitem__, group), strict=True)
                totals[range(group[0].start, group[-1].stop)] = [*map(sum, ends)]
            for week in group:
                least, most = quotas[week]
                quotas[week] = [fewer_days_off(least, keeping=self.least_off), min(most + 1, 7)]
        total = totals.get(range(self.period.days))
        if not self.period.is_whole_weeks or (totals and not total):
            counts = [self._count(IN_A_WEEK, week, *quota) for week, quota in quotas.items()]
            counts += (self._count(IN_ALL, days, *quota) for days, quota in totals.items())
            return {"counts": counts}
        plain = [[min(7, days_off + self.marks.on(week).count(Mark.LEAVE))] * 2 for week in weeks]
        if not total and plain == [*quotas.values()]:
            return {"days_off": days_off}
        return {"days_off_by_week": [*quotas.values()], "total_days_off": total}

    def _averaged_together(self) -> list[list[range]]:
        """A shared week is never averaged, so that neither roster's total depends on the other."""
        weeks = self.period.calendar_weeks
        own = [week for week in weeks if week.start >= 0 and week.stop <= self.own_days]
        further = [week for week in weeks if self.own_days <= week.start <= self.period.days - 7]
        return [own, further] if self.worker.rule_set.averaged and len(own) > 1 else []

    def _in_a_month(self, month: range) -> int:
        own = self._contract_in(month).days_off_per_month
        return (self.worker.days_off_per_month or 0) if own is None else own

    def _by_the_month(self) -> dict[str, Any]:
        months = self.period.calendar_months
        quotas = {m: _monthly_quota(self._in_a_month(m), self.marks.on(m)) for m in months}
        fields: dict[str, Any] = {"counts": []}
        if self.period.is_month:
            fields["total_days_off"] = quotas[months[0]]
        else:
            fields["counts"] += (self._paced(month, quota) for month, quota in quotas.items())
        fewest = max(self.worker.rule_set.min_days_off, self._for_weekly_rest)
        weeks = self.period.calendar_weeks
        if fewest and self.period.is_whole_weeks:
            fields["days_off_by_week"] = [[fewest, 7]] * len(weeks)
        elif fewest:
            fields["counts"] += (self._count(IN_A_WEEK, week, fewest, None) for week in weeks)
        return fields

    def _count(self, name: str, window: range, least: int, most: int | None) -> solver.CountRule:
        days, before = self.period.inside(window), 0
        if days != window:
            outside = self._outside(window)
            before = outside.off
            least = fewer_days_off(least, by=outside.extra, keeping=self.least_off)
            # A breach in the other roster is not this one's, and must not make it impossible.
            least = min(max(least - outside.unknown, 0), before + len(days))
            if most is not None and not self._is_in_hours(window):
                most = fewer_days_off(most, by=outside.extra, keeping=self.least_off)
                most = max(most, before + sum(m in CANNOT_WORK for m in self.marks.on(days)))
        return solver.CountRule(
            name=name, of=Day.OFF.value, days=[*days], before=before, min=least, max=most
        )

    def _paced(self, month: range, quota: Quota) -> solver.CountRule:
        """Or a plan would take all of a month's days off in the part of it that it has."""
        rule = self._count(IN_A_MONTH, month, *quota)
        if not (unknown := self._outside(month).unknown):
            return rule
        marks = self.marks.on(self.period.inside(month))
        fixed, free = rule.before + sum(m in OFF_MARKS for m in marks), marks.count(Mark.NONE)
        part = Fraction(max(quota[0] - fixed, 0) * free, free + unknown)
        target = fixed + floor(part + 1 - ROUNDS_UP_FROM)
        return rule.changed(target=target, over=self.pacing, under=self.pacing)

    def _outside(self, window: range, besides: Collection[int] = ()) -> "_Outside":
        rostered = [*self.neighbours.known(self.worker.pk, self.period, window)]
        is_off = dict(self._fixed(window))
        # Leave comes first, since it may have been granted after the other roster was published.
        is_off |= {n: day.is_off or self.marks.at(n) in NOT_THERE for n, day, _ in rostered}
        return _Outside(
            off=sum(off for day, off in is_off.items() if day not in besides),
            unknown=len(window) - len(self.period.inside(window)) - len(is_off),
            extra=sum(is_extra and not is_off[number] for number, _, is_extra in rostered),
        )

    def _fixed(self, window: range) -> Iterator[tuple[int, bool]]:
        own = self.period.inside(window)
        for day, mark in zip(window, self.marks.on(window), strict=True):
            if day not in own and mark != Mark.NONE:
                yield day, mark in OFF_MARKS


@dataclass(frozen=True)
class _Outside:
    """The days of a week or a month that lie outside the roster, counted."""

    off: int
    unknown: int
    extra: int


def _days_due(working_days: int, week: str, usual: str) -> Fraction:
    """A part of a week is worked pro rata, among the days that they could work at all."""
    if Mark.NOT_ON_TEAM not in week:
        return Fraction(working_days)
    fixed = [day for day in range(7) if usual[day] in WORK_MARKS][:working_days]
    free = [day for day in range(7) if usual[day] == Mark.NONE]
    left = working_days - len(fixed)
    if len(free) < left:  # The days that need people cannot hold the whole contract.
        free += [day for day in range(7) if usual[day] == NOBODY_NEEDED]
    there = {day for day in range(7) if week[day] != Mark.NOT_ON_TEAM}
    share = Fraction(len(there.intersection(free)), len(free) or 1)
    return len(there.intersection(fixed)) + min(left, len(free)) * share


@lru_cache(maxsize=1024)  # Most weeks of most workers are alike.
def _weekly_quota(days_off: int, week: str, usual: str) -> tuple[int, ...]:
    quota = _quota(_days_due(7 - days_off, week, usual), week)
    return tuple(_as_far_as_workable(quota, week) if CANNOT_WORK.intersection(week) else quota)


def _pattern_quota(pattern: LineText, marks: str, days_off: int) -> Quota:
    """Any days of the week that the rotation does not reach are worked pro rata."""
    there = [day for day in range(7) if marks[day] not in NOT_THERE]
    due = Fraction(7 - days_off, 7) * sum(not pattern.is_on_team(day) for day in there)
    most = pattern.count_worked(there) + ceil(due)
    fewest = pattern.count_worked(day for day in there if marks[day] != Mark.CLOSED) + floor(due)
    required = sum(mark in WORK_MARKS for mark in marks)
    return _as_far_as_workable([7 - max(most, required), 7 - fewest], marks)


def _monthly_quota(days_off: int, month: str) -> Quota:
    """Months differ in their weekdays, so fixed weekdays come before the number."""
    employed = Fraction(len(month) - month.count(Mark.NOT_ON_TEAM), len(month))
    quota = _quota((len(month) - days_off) * employed, month)
    most = len(month) - month.count(Mark.ALWAYS_ON)
    return [min(end, most) for end in _as_far_as_workable(quota, month)]


def _quota(due: Fraction, marks: str) -> Quota:
    leave = marks.count(Mark.LEAVE)
    return [len(marks) - max(0, work - leave) for work in (ceil(due), floor(due))]


def _as_far_as_workable(quota: Quota, marks: str) -> Quota:
    """Being away, or closed, can leave fewer days to work than are due, and that is no breach."""
    out = sum(mark in CANNOT_WORK or mark == Mark.ALWAYS_OFF for mark in marks)
    return [max(end, out) for end in quota]
