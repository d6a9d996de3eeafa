"""Whether a week's contracts have the hours that its shifts take."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from math import ceil

from rosters.domain.organisation.capacity import (
    Week,
    current_workers,
    holds,
    in_whole_days,
    weeks_by_shift,
)
from rosters.models import Demand, Shift, SkillClass, Team, Worker


@dataclass(frozen=True)
class WeeklyHours:
    """For one class, in minutes."""

    skill: SkillClass | None
    needed: int
    allowed: int | None  # None unless every shift has a limit on every open day.
    available: int
    has_bank_staff: bool  # Anybody on zero hours, who could work what the contracts leave.


@dataclass(frozen=True)
class HoursCapacity:
    classes: list[WeeklyHours]  # Everyone comes first.
    usual_contract: int  # The commonest one's minutes a week.
    fewest_people: int  # If all had that contract.


def hours_capacity(team: Team, cells: Iterable[Demand]) -> HoursCapacity | None:
    """None unless the team has shifts, and somebody has a contract in hours."""
    shifts, workers = team.current_shifts(), list(current_workers(team))
    in_hours = Counter((w.weekly_minutes, w.days_off) for w in workers if w.weekly_minutes)
    if not (shifts and in_hours):
        return None
    by_shift = weeks_by_shift(cells)
    whole_days = in_whole_days(by_shift)
    classes = [_of_class(skill, by_shift, whole_days, shifts, workers) for skill in whole_days]
    (contract, days_off), _count = in_hours.most_common(1)[0]
    days = [cell.least for cell in whole_days[None].values()]
    fewest = max(ceil(classes[0].needed / contract), ceil(sum(days) / (7 - days_off)), *days)
    return HoursCapacity(classes, contract, fewest)


def _of_class(
    skill: SkillClass | None,
    by_shift: dict[Shift | None, Week],
    whole_days: Week,
    shifts: Sequence[Shift],
    workers: Sequence[Worker],
) -> WeeklyHours:
    shortest = min(shift.minutes for shift in shifts)
    on_shifts = {shift: _least(by_shift.get(shift, {}), skill) for shift in shifts}
    days = sum(cell.least for cell in whole_days[skill].values())
    # Those whom a day needs beyond its shifts' own numbers can take the shortest.
    needed = days * shortest + sum(n * (s.minutes - shortest) for s, n in on_shifts.items())
    average = round(needed / days) if days else shortest
    members = [worker for worker in workers if holds(worker, skill)]
    available = sum(w.weekly_minutes or w.working_days * average for w in members)
    closed = {day for day, cell in whole_days[None].items() if cell.closes}
    limits = [
        (by_shift.get(shift, {}).get(skill, {}).get(day, Demand()).most, shift.minutes)
        for shift in shifts
        for day in set(range(7)) - closed
    ]
    has_limits = all(most is not None for most, _minutes in limits)
    allowed = sum((most or 0) * minutes for most, minutes in limits) if has_limits else None
    return WeeklyHours(skill, needed, allowed, available, any(w.has_zero_hours for w in members))


def _least(shift: Week, skill: SkillClass | None) -> int:
    """Over the week. A shift needs as many people as its largest class does."""
    weeks = [week for each, week in shift.items() if skill in (None, each)]
    return sum(max((w[day].least for w in weeks if day in w), default=0) for day in range(7))
