"""What the search for a rotation is given, and what makes its lines right.

The problem format gives every worker the same number of weeks, and one person in each. A team needs
more: cycles of different lengths, and crews. So each cycle here is a problem of its own.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Self

from solver import checker
from solver.problem import Demand, Problem, Worker

Crew = tuple[Worker, ...]  # People who work the same week of a cycle together.


@dataclass(frozen=True)
class Cycle:
    """One line to find. `problem` is a rotation with one worker, and no demand.

    Each of its weeks is worked by one of the `crews`. They move on by a week together.
    """

    problem: Problem
    crews: tuple[Crew, ...]

    @property
    def worker(self) -> Worker:
        return self.problem.workers[0]

    @property
    def weight(self) -> int:
        """How many times its line counts in the score."""
        return min(map(len, self.crews))

    def heads(self, row: Demand) -> tuple[int, int]:
        """The fewest and the most people that a crew at work adds to this row."""
        counted = [sum(map(row.counts, crew)) for crew in self.crews]
        return min(counted), max(counted)


@dataclass(frozen=True)
class Rotation:
    """Cycles, and a `week`: a rotation of one week with no workers, which holds their demand.

    Every crew comes round to every week. So a least and a target are held against the smallest
    crew, and a most against the largest.
    """

    week: Problem
    cycles: tuple[Cycle, ...]

    @classmethod
    def of(cls, problem: Problem) -> Self:
        alone = problem.changed(workers=[], demand=[])
        cycles = (
            Cycle(alone.with_workers([worker]), ((worker,),) * problem.people_per_worker)
            for worker in problem.workers
        )
        return cls(alone.changed(weeks=1, weekends=None, demand=problem.demand), tuple(cycles))

    @property
    def people(self) -> list[Worker]:
        return [person for cycle in self.cycles for crew in cycle.crews for person in crew]

    def cover(self, row: Demand, lines: Mapping[str, str]) -> tuple[list[int], list[int]]:
        """The fewest and the most at work on each weekday."""
        fewest, most = (
            checker.cover(
                self.week,
                (lines[cycle.worker.id] * cycle.heads(row)[end] for cycle in self.cycles),
                row.shifts,
            )
            for end in (0, 1)
        )
        return fewest, most

    def check(self, lines: Mapping[str, str]) -> checker.Report:
        """As `solver.check` does for a problem."""
        score, pairs, breaches = 0, 0, []
        for cycle in self.cycles:
            report = checker.check(cycle.problem, lines)
            score, pairs = score + cycle.weight * report.score, pairs + report.pairs
            breaches += report.breaches
        for row in self.week.demand:
            fewest, most = self.cover(row, lines)
            breaches += checker.cover_breaches(self.week, row.changed(max=None), fewest)
            breaches += checker.cover_breaches(self.week, row.changed(min=None), most)
            score -= checker.cover_cost(self.week, row, fewest)
        return checker.Report(score, pairs, breaches)


def windows(problem: Problem, length: int) -> Iterator[tuple[int, ...]]:
    """The days of each `length` weekends in a row, round the cycle."""
    weekends = sorted(problem.weekend_groups, key=min)
    twice = 2 * weekends
    for first in range(len(weekends)):
        yield tuple(sorted(day for days in twice[first : first + length] for day in days))
