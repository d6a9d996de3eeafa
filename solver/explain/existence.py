"""Whether any roster exists, whatever it scores.

With nothing to score, every roster scores 0. So prices whose bound is negative prove that there
is none, and also show where: they are high on the days that are short.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from solver.budget import Budget
from solver.compiled import RESTS, WORKS, Floats
from solver.incumbent import Incumbent
from solver.lines.packing import OutOfTimeError
from solver.problem import Problem, Weights
from solver.tight.model import Groups, Model
from solver.tight.prices import price
from solver.tight.search import Search
from solver.tight.widening import true_bound


@dataclass(frozen=True)
class Proof:
    """No roster exists. Without prices, the proof took an integer program."""

    model: Model
    prices: Floats | None
    simple: bool = False  # The prices mark one day or one week, for one class.


def find_any_roster(
    problem: Problem, rng: np.random.Generator, budget: Budget
) -> dict[str, str] | Proof | None:
    """A roster, or a proof that none exists, or None if the time ran out first."""
    bare = _unscored(problem)
    try:
        model = Model.of(bare, Groups.of(bare, rng), budget)
    except OutOfTimeError:
        return None
    for prices in _suspects(model):
        if budget.spent:
            return None
        if proves(model, prices, budget):
            return Proof(model, prices, simple=True)
    search = Search(model, Incumbent(bare), rng)
    for stage in (search.start, search.relax, search.round, search.improve):
        stage(budget)
        if search.best:
            return model.letters(search.best)
        if search.impossible:
            guesses = (np.rint(search.priced.prices), search.priced.prices)
            return Proof(model, next((p for p in guesses if proves(model, p, budget)), None))
    return None


def proves(model: Model, prices: Floats, budget: Budget) -> bool:
    priced = price(model, prices)
    return priced.bound < 0 and true_bound(model, priced, budget) < 0


def _unscored(problem: Problem) -> Problem:
    workers = [w.model_copy(update={"requests": []}) if w.requests else w for w in problem.workers]
    demand = [row.model_copy(update={"target": None}) for row in problem.demand]
    return problem.model_copy(
        update={"workers": workers, "demand": demand, "weights": Weights(pair=0)}
    )


def _suspects(model: Model) -> Iterator[Floats]:
    """Prices for the commonest conflicts: one day's demand, then one week's."""
    cover, lines = model.cover, model.lines
    # A day is open to a group if any node of that day's layer has a successor that way.
    starts, places = np.unique(lines.layers, return_inverse=True)
    open_to = np.maximum.reduceat(lines.nodes[:, :2], starts[:-1])[places[:, :-2]] > 0
    groups = np.arange(len(model.group_sizes))
    most = model.counts(groups, open_to[..., WORKS], model.group_sizes)
    fewest = model.counts(groups, ~open_to[..., RESTS], model.group_sizes)
    for sign, fails in ((1, most < cover.low), (-1, fewest > cover.high)):
        for day, pool in np.argwhere(fails.T):
            prices = np.zeros(fails.shape)
            prices[pool, day] = sign
            yield prices
    for week in range(model.days // 7):
        days = slice(7 * week, 7 * week + 7)
        for sign, binds in ((1, cover.low > 0), (-1, cover.high < cover.sizes[:, None])):
            for pool in np.flatnonzero(binds[:, days].any(axis=1)):
                prices = np.zeros(binds.shape)
                prices[pool, days] = sign * binds[pool, days]
                yield prices
