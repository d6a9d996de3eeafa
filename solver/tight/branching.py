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
from solver.tight.model import Model
from solver.tight.prices import price
from solver.tight.relax import Relaxation, blend, generate_columns

PASSES = 80
FIRST_STEP, LAST_STEP = 0.05, 0.3  # Of the model's scale, and of its detail.
LEAST_FRACTION = 0.05


@dataclass(frozen=True)
class Case:
    """The problem with tighter limits on some cells."""

    relaxation: Relaxation
    bound: float


class Tree:
    """The cases that branch and bound has yet to rule out."""

    def __init__(self, root: Relaxation) -> None:
        self.open = [Case(root, root.priced.bound)]
        self.unsplit = -inf  # The best bound among cases whose head counts are all whole.

    @property
    def bound(self) -> float:
        return max([self.unsplit, *(case.bound for case in self.open)])

    def split(self, wanted: float, rng: np.random.Generator, budget: Budget) -> list[Relaxation]:
        """Split the most promising case, and return the halves that could score `wanted`."""
        case = self.open.pop(max(range(len(self.open)), key=lambda place: self.open[place].bound))
        halves = [_relaxed(model, case, wanted, rng, budget) for model in _halves(case.relaxation)]
        if not halves:
            self.unsplit = max(self.unsplit, case.bound)
        self.open = [case for case in self.open + halves if case.bound >= wanted]
        return [case.relaxation for case in halves if case.bound >= wanted]


def _halves(relaxation: Relaxation) -> Iterator[Model]:
    """At most and at least, in the cell whose fraction of a worker is worth the most."""
    model, columns = relaxation.model, relaxation.columns
    counts = model.pools.head_counts(columns.groups, columns.lines, columns.weights)
    fraction = np.abs(counts - np.rint(counts))
    inside = (counts > model.cover.low) & (counts < model.cover.high) & (fraction > LEAST_FRACTION)
    stakes = inside * fraction * (np.abs(relaxation.priced.prices) + 1e-3 * model.grain)
    if stakes.any():
        pool, day = divmod(int(stakes.argmax()), model.days)
        whole = floor(counts[pool, day])
        for limits in ((0, whole), (whole + 1, int(model.cover.sizes[pool]))):
            yield replace(model, cover=model.cover.limited(pool, day, *limits))


def _relaxed(
    model: Model, parent: Case, wanted: float, rng: np.random.Generator, budget: Budget
) -> Case:
    known = parent.relaxation.priced
    start = replace(
        parent.relaxation, model=model, priced=price(model, known.prices, known.choices)
    )
    steps = FIRST_STEP * model.scale, LAST_STEP * model.detail
    relaxation = blend(start, most_passes=PASSES, steps=steps, rng=rng, budget=budget)
    rounds = generate_columns(relaxation, budget)
    while relaxation.priced.bound >= wanted and (latest := next(rounds, None)):
        relaxation = latest
    return Case(relaxation, min(relaxation.priced.bound, parent.bound))
