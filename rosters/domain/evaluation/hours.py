"""A contract in hours, as counts of minutes.

Shifts seldom add up to exactly what is due. So a roster may miss that by one longest shift, and
the next one aims to make up the difference.
"""

from collections.abc import Iterator
from statistics import median_low

import solver
from rosters.domain.evaluation.days_off import DaysOff
from rosters.domain.evaluation.inputs import Hours, Mark
from rosters.domain.evaluation.team_shifts import WorkerShifts
from rosters.domain.evaluation.weights import MINUTE_SHORT
from rosters.models import Worker
from rosters.timetable import HOUR
from solver.problem import ANY_SHIFT
from solver.transforms import CONTRACT_HOURS


def hours_of(worker: Worker, marks: str, carried: int = 0) -> Hours | None:
    """For the days that have these marks. None unless the contract is in hours."""
    if not (weekly := worker.weekly_minutes):
        return None
    employed = weekly * (len(marks) - marks.count(Mark.NOT_ON_TEAM)) / 7
    leave_day = weekly / worker.working_days
    due = max(round(employed - leave_day * marks.count(Mark.LEAVE)), 0)
    return Hours(due, carried, round(leave_day))


def hours_rules(
    contract: DaysOff, shifts: WorkerShifts, carried: int, *, is_revision: bool
) -> Iterator[solver.CountRule]:
    """One for the roster's own days, and one for any that only look ahead.

    The days round a join have no own ones, and no rule: hours are for each roster by itself.
    """
    own, further = range(contract.own_days), range(contract.own_days, contract.period.days)
    if own and shifts.allowed and contract.worker.weekly_minutes:
        yield _rule(contract, shifts, own, carried, is_revision)
        if further:
            yield _rule(contract, shifts, further, 0, is_revision)


def _rule(
    contract: DaysOff, shifts: WorkerShifts, days: range, carried: int, is_revision: bool
) -> solver.CountRule:
    hours = hours_of(contract.worker, contract.marks.on(days))
    assert hours is not None
    lengths = [shift.minutes for shift in shifts.allowed]
    longest, usual = max(lengths), median_low(lengths)
    aim = hours.due - min(max(carried, -longest), longest)
    # Both this roster and the running total stay within one shift. But a new version may keep
    # either, since a repair of the roster before can have changed what is carried.
    low, high = sorted([hours.due, aim], reverse=not is_revision)
    # Closed days, a shared week or a legal limit can leave fewer hours than are due.
    limit = contract.worker.rule_set.max_hours_per_week or 7 * 24
    reach = sum(min(n * usual, int(HOUR * limit)) for n in contract.most_working_days(days))
    return solver.CountRule(
        name=CONTRACT_HOURS,
        of=ANY_SHIFT,
        unit="minutes",
        days=[*days],
        min=max(min(low, reach) - longest, 0),
        max=max(high + longest, 0),
        # Days off earn points, so a plan works no more than it must. This rounds to the nearest.
        target=max(aim - usual // 2, 0),
        under=MINUTE_SHORT,
    )
