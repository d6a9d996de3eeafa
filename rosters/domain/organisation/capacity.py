"""Whether a week's contracts can cover its demand, seen before any planning."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from itertools import combinations
from math import ceil
from typing import NamedTuple

from django.db.models import QuerySet

import solver
from rosters.domain.calendars.daily_demand import added_up
from rosters.models import Demand, Shift, SkillClass, Team, Worker

# The whole week first, since that is the plainest way to say it; then the fewest days.
DAY_SETS = [frozenset(days) for size in (7, *range(1, 7)) for days in combinations(range(7), size)]

Week = dict[SkillClass | None, dict[int, Demand]]  # By class and weekday.


class Contract(NamedTuple):
    """What one worker's contract says about any week. Days are weekday numbers."""

    working_days: int
    always_off: frozenset[int]
    always_on: frozenset[int]
    is_upper_limit: bool = False  # In hours, or for one shift, they may work fewer.

    def most_among(self, days: frozenset[int]) -> int:
        elsewhere = len(self.always_on - days)
        return min(self.working_days - elsewhere, len(days - self.always_off))

    def fewest_among(self, days: frozenset[int]) -> int:
        if self.is_upper_limit:
            return 0
        return self.working_days - self.most_among(frozenset(range(7)) - days)


@dataclass(frozen=True)
class Mismatch:
    """On these weekdays, demand asks for `asked` working days, and contracts give `given`."""

    weekdays: frozenset[int]
    asked: int
    given: int


@dataclass(frozen=True)
class WeeklyCapacity:
    """The working days that a week needs of one class, beside those that its contracts give."""

    skill: SkillClass | None
    people: int
    needed: int
    available: int
    mismatch: Mismatch | None
    shift: Shift | None = None  # None for whole days.


@dataclass(frozen=True)
class PeopleNeeded:
    """How many workers the demand takes: at the fewest, and with their days off together."""

    days_off: int
    fewest: int
    together: int | None  # None if the closed days rule it out.


def weekly_capacities(team: Team, cells: Iterable[Demand]) -> list[WeeklyCapacity]:
    """For everyone and for each class, and then the same for each shift.

    Each is exact by itself, but blind to the others and to rest rules.
    """
    by_shift, workers = weeks_by_shift(cells), list(current_workers(team))
    whole_days = in_whole_days(by_shift)
    closed = {day for day, cell in whole_days[None].items() if cell.closes}
    shortest = min((shift.minutes for shift in team.current_shifts()), default=0)
    contracts = {worker: _contract(worker, whole_days, shortest) for worker in workers}
    capacities = _capacities(whole_days, contracts, closed, None)
    for shift, week in by_shift.items():
        if shift is not None:
            own = {worker: _on_shift(worker, each, shift) for worker, each in contracts.items()}
            capacities += _capacities(week, own, closed, shift)
    return capacities


def weeks_by_shift(cells: Iterable[Demand]) -> dict[Shift | None, Week]:
    """Everyone for the whole day comes first, and is always there. Closed days have no other."""
    weeks: dict[Shift | None, Week] = defaultdict(dict, {None: {None: {}}})
    cells = sorted(cells, key=lambda cell: cell.skill_class.name_key if cell.skill_class else "")
    closed = {cell.weekday for cell in cells if cell.closes}
    for cell in cells:
        if cell.weekday is not None and not (cell.shift and cell.weekday in closed):
            weeks[cell.shift].setdefault(cell.skill_class, {})[cell.weekday] = cell
    return weeks


def in_whole_days(by_shift: dict[Shift | None, Week]) -> Week:
    stated, *shifts = by_shift.values()

    def on(day: int, skill: SkillClass | None) -> Demand | None:
        parts = [
            [week[day] for each, week in shift.items() if skill in (None, each) and day in week]
            for shift in shifts
        ]
        return added_up(stated.get(skill, {}).get(day), parts)

    skills = dict.fromkeys(skill for week in by_shift.values() for skill in week)
    return {each: {day: cell for day in range(7) if (cell := on(day, each))} for each in skills}


def _capacities(
    by_class: Week, contracts: dict[Worker, Contract], closed: set[int], shift: Shift | None
) -> list[WeeklyCapacity]:
    capacities = []
    for skill, week in by_class.items():
        by_contract = Counter(each for worker, each in contracts.items() if holds(worker, skill))
        least = [week[day].least if day in week and day not in closed else 0 for day in range(7)]
        most = {day: cell.most for day, cell in week.items() if cell.most is not None}
        for day in (day for day, cell in week.items() if cell.everyone and day not in closed):
            least[day] = max(
                least[day], sum(n for c, n in by_contract.items() if day in c.always_on)
            )
        available = sum(count * contract.working_days for contract, count in by_contract.items())
        mismatch = _mismatch(by_contract, least, most | dict.fromkeys(closed, 0))
        capacities.append(
            WeeklyCapacity(skill, by_contract.total(), sum(least), available, mismatch, shift)
        )
    return capacities


def people_needed(team: Team, cells: Iterable[Demand]) -> PeopleNeeded | None:
    """The fewest people for the week, if all had the team's commonest contract."""
    week = in_whole_days(weeks_by_shift(cells))[None]
    if not any(demand := [week.get(day, Demand()).least for day in range(7)]):
        return None
    contracts = Counter(w.weekly_days_off for w in current_workers(team) if w.working_days)
    days_off = contracts.most_common(1)[0][0] if contracts else 2
    closed = [day for day in range(7) if day in week and week[day].closes]
    count, together = partial(solver.headcount, demand, days_off=days_off, closed=closed), None
    with suppress(solver.ProblemError):
        together = count(together=True).workers
    return PeopleNeeded(days_off, count().workers, together)


def current_workers(team: Team) -> QuerySet[Worker]:
    """Those who have not left. People yet to start are among them."""
    workers = team.workers.filter(archived_on=None).exclude(last_day__lt=team.company.today())
    return workers.prefetch_related("classes", "shifts")


def holds(worker: Worker, skill: SkillClass | None) -> bool:
    return worker.holds(skill.name if skill else None)


def _contract(worker: Worker, by_class: Week, shortest_shift: int) -> Contract:
    off = frozenset(worker.always_off)
    called_in = {
        day
        for skill, week in by_class.items()
        for day, cell in week.items()
        if cell.everyone and holds(worker, skill)
    }
    on = frozenset(worker.always_on) | (called_in - off)
    if worker.has_zero_hours:
        return Contract(7 - worker.days_off, off, on, is_upper_limit=True)
    if not (worker.weekly_minutes and shortest_shift):
        return Contract(worker.working_days, off, on)
    most = min(ceil(worker.weekly_minutes / shortest_shift), 7 - worker.days_off)
    return Contract(most, off, on, is_upper_limit=True)


def _on_shift(worker: Worker, contract: Contract, shift: Shift) -> Contract:
    barred = {day for day in range(7) if (ids := worker.shifts_on(day)) and shift.pk not in ids}
    off = contract.always_off | barred
    return contract._replace(always_off=off, is_upper_limit=True)


def _mismatch(
    by_contract: Counter[Contract], least: Sequence[int], most: dict[int, int]
) -> Mismatch | None:
    """A week can be filled exactly if every set of its days can (Hall's theorem)."""
    for days in DAY_SETS:
        asked = sum(least[day] for day in days)
        if (given := sum(n * each.most_among(days) for each, n in by_contract.items())) < asked:
            return Mismatch(days, asked, given)
        if days <= most.keys():
            asked = sum(most[day] for day in days)
            if (
                given := sum(n * each.fewest_among(days) for each, n in by_contract.items())
            ) > asked:
                return Mismatch(days, asked, given)
    return None
