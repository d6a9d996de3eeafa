"""The order in which given weeks follow one another best."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import lru_cache
from itertools import permutations

from solver.budget import Budget
from solver.checker import check_line
from solver.rotations.cycles import Crew, Cycle

Order = tuple[Crew, ...]


def in_best_order(cycle: Cycle, weeks: Mapping[str, str], budget: Budget) -> Cycle:
    """A local search, which moves one week at a time. Breaches count before the score."""

    @lru_cache(maxsize=10_000)  # Many people have the same week.
    def faults(line: str) -> tuple[int, int]:
        report = check_line(cycle.problem, cycle.worker, line)
        return sum(max(abs(b.found - b.limit), 1) for b in report.breaches), -report.score

    def faults_of(order: Order) -> tuple[int, int]:
        return faults("".join(weeks[crew[0].id] for crew in order))

    best = cycle.crews
    while True:
        least = faults_of(best)
        better = (each for each in _neighbours(best, budget) if faults_of(each) < least)
        if (found := next(better, None)) is None:
            return replace(cycle, crews=best)
        best = found


def _neighbours(order: Order, budget: Budget) -> Iterator[Order]:
    """With one week moved, or two exchanged."""
    for one, other in permutations(range(len(order)), 2):
        if budget.spent:
            return
        moved, exchanged = [*order], [*order]
        moved.insert(other, moved.pop(one))
        exchanged[one], exchanged[other] = order[other], order[one]
        yield tuple(moved)
        yield tuple(exchanged)
