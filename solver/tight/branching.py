"""Branch and bound on head counts.

The relaxation may leave a day half a person short, where a roster must be a whole person short
or not at all. With steep costs that is most of the gap, and sweeps keep making the same choice.
Solving both cases finds the other rosters, and lowers the bound.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from math import floor, inf

import numpy as np

from solver.budget import Budget
from solver.tight.columns import ColumnPool
from solver.tight.model import Model
from solver.tight.prices import Priced, warm_up
from solver.tight.relax import generate_columns

STEPS, BOLDNESS = 80, 0.3
LEAST_FRACTION = 0.05


@dataclass(frozen=True)
class Case:
    """The problem with tighter limits on some cells, and its relaxation."""

    model: Model
    priced: Priced
    columns: ColumnPool
    bound: float


class Tree:
    """The cases that branch and bound has yet to rule out."""

    def __init__(self, root: Case) -> None:
        self.open = [root]
        self.unsplit = -inf  # The best bound among cases whose head counts are all whole.

    @property
    def bound(self) -> float:
        return max([self.unsplit, *(case.bound for case in self.open)])

    def split(self, wanted: float, budget: Budget) -> list[Case]:
        """Split the most promising case, and return the halves that could score `wanted`."""
        case = self.open.pop(max(range(len(self.open)), key=lambda place: self.open[place].bound))
        halves = [_relaxed(model, case, wanted, budget) for model in _halves(case)]
        if not halves:
            self.unsplit = max(self.unsplit, case.bound)
        self.open = [case for case in self.open + halves if case.bound >= wanted]
        return [case for case in halves if case.bound >= wanted]


def _halves(case: Case) -> Iterator[Model]:
    """At most and at least, in the cell whose fraction of a worker is worth the most."""
    model, columns = case.model, case.columns
    counts = model.counts(columns.groups, columns.lines, columns.weights)
    fraction = np.abs(counts - np.rint(counts))
    inside = (counts > model.cover.low) & (counts < model.cover.high) & (fraction > LEAST_FRACTION)
    stakes = inside * fraction * (np.abs(case.priced.prices) + 1e-3 * model.grain)
    if stakes.any():
        pool, day = divmod(int(stakes.argmax()), model.days)
        whole = floor(counts[pool, day])
        for limits in ((0, whole), (whole + 1, int(model.cover.sizes[pool]))):
            yield replace(model, cover=model.cover.limited(pool, day, *limits))


def _relaxed(model: Model, parent: Case, wanted: float, budget: Budget) -> Case:
    priced, recent = warm_up(
        model, parent.priced.prices, steps=STEPS, boldness=BOLDNESS, budget=budget
    )
    columns = ColumnPool.of(model, recent)
    rounds = generate_columns(model, priced, columns, budget)
    while priced.bound >= wanted and (latest := next(rounds, None)):
        priced, columns = latest
    return Case(model, priced, columns, min(priced.bound, parent.bound))
