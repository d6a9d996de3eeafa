"""Whether a week's contracts can cover its demand, seen before any planning."""

from collections import Counter
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from itertools import combinations
from typing import NamedTuple

from django.db.models import QuerySet

import solver
from rosters.models import Demand, SkillClass, Team, Worker

# The whole week first, since that is the plainest way to say it; then the fewest days.
DAY_SETS = [frozenset(days) for size in (7, *range(1, 7)) for days in combinations(range(7), size)]


class Contract(NamedTuple):
    """What one worker's contract says about any week. Days are weekday numbers."""

    working_days: int
    always_off: frozenset[int]
    always_on: frozenset[int]

    def most_among(self, days: frozenset[int]) -> int:
        elsewhere = len(self.always_on - days)
        return min(self.working_days - elsewhere, len(days - self.always_off))

    def fewest_among(self, days: frozenset[int]) -> int:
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


@dataclass(frozen=True)
class PeopleNeeded:
    """How many workers the demand takes: at the fewest, and with their days off together."""

    days_off: int
    fewest: int
    together: int | None  # None if the closed days rule it out.


def weekly_capacities(team: Team, cells: Iterable[Demand]) -> list[WeeklyCapacity]:
    """For everyone and for each class. Exact for one of them alone, but blind to rest rules."""
    by_class: dict[SkillClass | None, dict[int, Demand]] = {None: {}}
    for cell in cells:
        if cell.weekday is not None:
            by_class.setdefault(cell.skill_class, {})[cell.weekday] = cell
    closed = {day for day, cell in by_class[None].items() if cell.closes}
    by_class = dict(sorted(by_class.items(), key=lambda item: item[0].name_key if item[0] else ""))
    workers = list(current_workers(team))
    contracts = {worker: _contract(worker, by_class) for worker in workers}
    capacities = []
    for skill, week in by_class.items():
        by_contract = Counter(contracts[worker] for worker in workers if _holds(worker, skill))
        least = [week[day].least if day in week and day not in closed else 0 for day in range(7)]
        most = {day: cell.most for day, cell in week.items() if cell.most is not None}
        for day in (day for day, cell in week.items() if cell.everyone and day not in closed):
            least[day] = max(
                least[day], sum(n for c, n in by_contract.items() if day in c.always_on)
            )
        available = sum(count * contract.working_days for contract, count in by_contract.items())
        mismatch = _mismatch(by_contract, least, most | dict.fromkeys(closed, 0))
        capacities.append(
            WeeklyCapacity(skill, by_contract.total(), sum(least), available, mismatch)
        )
    return capacities


def people_needed(team: Team, cells: Iterable[Demand]) -> PeopleNeeded | None:
    """The fewest people for the week, if all had the team's commonest contract."""
    week = {cell.weekday: cell for cell in cells if cell.skill_class is None}
    if not any(demand := [week.get(day, Demand()).least for day in range(7)]):
        return None
    contracts = Counter(worker.weekly_days_off for worker in current_workers(team))
    days_off = contracts.most_common(1)[0][0] if contracts else 2
    closed = [day for day in range(7) if day in week and week[day].closes]
    count, together = partial(solver.headcount, demand, days_off=days_off, closed=closed), None
    with suppress(solver.ProblemError):
        together = count(together=True).workers
    return PeopleNeeded(days_off, count().workers, together)


def current_workers(team: Team) -> QuerySet[Worker]:
    """Those who have not left. People yet to start are among them."""
    workers = team.workers.filter(archived_on=None).exclude(last_day__lt=team.company.today())
    return workers.prefetch_related("classes")


def _holds(worker: Worker, skill: SkillClass | None) -> bool:
    return skill is None or skill in worker.classes.all()


def _contract(worker: Worker, by_class: dict[SkillClass | None, dict[int, Demand]]) -> Contract:
    off = frozenset(worker.always_off)
    called_in = {
        day
        for skill, week in by_class.items()
        for day, cell in week.items()
        if cell.everyone and _holds(worker, skill)
    }
    return Contract(worker.working_days, off, frozenset(worker.always_on) | (called_in - off))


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
