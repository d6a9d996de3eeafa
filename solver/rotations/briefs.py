"""From the rules that each person has in one week, to the cycles that they share."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain
from math import ceil, floor
from typing import Any, Self

from pydantic import Field

from solver.problem import MAX_ROTATION_WEEKS, CountRule, Part, Problem, Worker
from solver.rotations.cycles import Cycle, Rotation, windows

ROUNDING = 1e-9


class Average(Part):
    """A count over a whole cycle. Its limits and its target are given for one week.

    The limits are widened by `slack`, once for the cycle. A count of weekends may have a `window`.
    It then holds in any so many weeks in a row, and not just over the cycle.
    """

    count: CountRule
    least: float | None = None
    most: float | None = None
    target: float | None = None
    slack: int = 0
    window: int | None = None

    def rules(self, cycle: Problem) -> list[CountRule]:
        weeks = cycle.days // 7
        if self.window is None or weeks <= self.window:
            return [self._over(weeks)]
        rule, length = self._over(self.window), self.window * len(cycle.weekend_groups) // weeks
        return [rule.changed(days=[*days]) for days in windows(cycle, length)]

    def _over(self, weeks: int) -> CountRule:
        limits: dict[str, int] = {}
        if self.least is not None:
            limits["min"] = max(ceil(self.least * weeks - ROUNDING) - self.slack, 0)
        if self.most is not None:
            limits["max"] = floor(self.most * weeks + ROUNDING) + self.slack
        if self.target is not None:
            limits["target"] = round(self.target * weeks)
        days = self.count.days
        return self.count.changed(**limits, days=days and _each_week(days, weeks))


class Brief(Part):
    """`week` is one cyclic week, with a worker for each person. Their rules hold in every week.

    People with the same rules share a cycle. With `crews`, no cycle has more weeks than that, and
    several people work each week of it together.
    """

    week: Problem
    averages: dict[str, list[Average]] = Field(default_factory=dict)  # By worker.
    crews: int | None = None

    def rotation(self) -> Rotation:
        return Rotation(self._frame, tuple(map(self._cycle, self._groups())))

    def with_more(self, like: Worker, count: int) -> Self:
        """With so many more people who have this one's rules."""
        size = len(self.week.workers)
        others = [like.changed(id=f"{like.id}+{size + each}") for each in range(count)]
        return self.changed(
            week=self.week.with_workers([*self.week.workers, *others]),
            averages=self.averages | {each.id: self.averages.get(like.id, []) for each in others},
        )

    def alone(self, person: Worker, weeks: int) -> Problem:
        """One person's rules over a cycle of so many weeks, with no demand."""
        worker = _repeated(person, weeks)
        weekends = _weekends(self.week.weekend_groups, weeks)
        cycle = self._frame.changed(weeks=weeks, weekends=weekends, demand=[])
        averages = (rule for each in self.averages.get(person.id, ()) for rule in each.rules(cycle))
        return cycle.changed(workers=[worker.changed(counts=[*worker.counts, *averages])])

    def rules_key(self, person: Worker) -> str:
        """Equal for people who have the same rules."""
        rules = person.changed(id="-", classes=[]).model_dump_json()
        return f"{rules}{self.averages.get(person.id, [])}"

    @property
    def _frame(self) -> Problem:
        return self.week.changed(version=2, rotation=True, workers=[])

    def _groups(self) -> Iterator[list[Worker]]:
        """People with the same rules, whom the same rows of demand count."""
        kinds: dict[tuple[object, ...], list[Worker]] = defaultdict(list)
        for person in self.week.workers:
            counted = (row.counts(person) for row in self.week.demand)
            kinds[self.rules_key(person), *counted].append(person)
        for people in kinds.values():
            parts = 1 if self.crews else ceil(len(people) / MAX_ROTATION_WEEKS)
            yield from (people[part::parts] for part in range(parts))

    def _cycle(self, people: Sequence[Worker]) -> Cycle:
        weeks = min(self.crews or len(people), len(people))
        crews = tuple(tuple(people[crew::weeks]) for crew in range(weeks))
        return Cycle(self.alone(people[0], weeks), crews)


def _each_week(days: Iterable[int], weeks: int) -> list[int]:
    return sorted(7 * week + day for day in days for week in range(weeks))


def _weekends(groups: Iterable[list[int]], weeks: int) -> list[list[int]]:
    """One that wraps round the week has its last days in the next."""
    unwrapped = [[day + 7 * (day < days[0]) for day in days] for days in groups]
    return [
        [(7 * week + day) % (7 * weeks) for day in days]
        for week in range(weeks)
        for days in unwrapped
    ]


def _repeated(worker: Worker, weeks: int) -> Worker:
    """With the rules of their one week in each of so many."""

    def days_of(days: list[int] | None) -> list[int] | None:
        return None if days is None or len({*days}) == 7 else _each_week(days, weeks)

    def in_each_week(rule: CountRule) -> list[CountRule]:
        if rule.days is None or len({*rule.days}) == 7:
            return [rule.changed(days=None, weekly=True)]
        return [rule.changed(days=[7 * week + d for d in rule.days]) for week in range(weeks)]

    fields: dict[str, Any] = {
        name: _each_week(getattr(worker, name), weeks) for name in ("must_work", "must_off")
    }
    return worker.changed(
        **fields,
        days_off_by_week=worker.days_off_by_week and worker.days_off_by_week * weeks,
        only=[rule.changed(days=days_of(rule.days)) for rule in worker.only],
        sequences=[rule.changed(days=days_of(rule.days)) for rule in worker.sequences],
        counts=[*chain(*map(in_each_week, worker.counts))],
    )
