"""Whether any roster exists, whatever it scores.

With nothing to score, every roster scores 0. So prices whose bound is negative prove that there
is none, and also show where: they are high on the days that are short.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from solver.budget import Budget
from solver.compiled import Bools, Floats
from solver.incumbent import Incumbent
from solver.lines.packing import OutOfTimeError
from solver.problem import Problem
from solver.tight.groups import Groups
from solver.tight.model import Model
from solver.tight.prices import Priced, price
from solver.tight.search import Search
from solver.transforms.costs import unscored

TOLERANCE = 1e-6
REFINEMENTS = 8  # Of the multipliers, for one set of prices.
MARGIN = 1e-3  # Of a proof, so that rounding errors cannot decide it.


@dataclass(frozen=True)
class Proof:
    """No roster exists. Without prices, the proof took an integer program."""

    model: Model
    priced: Priced | None = None
    simple: bool = False  # The prices mark a day, a week or the whole roster, for one class.
    counts: Floats | None = None  # The head counts of a roster, or a blend, that came near.


def find_any_roster(
    problem: Problem, rng: np.random.Generator, budget: Budget
) -> dict[str, str] | Proof | None:
    """A roster, or a proof that none exists, or None if the time ran out first."""
    bare = unscored(problem)
    try:
        model = Model.of(bare, Groups.of(bare, rng), budget)
    except OutOfTimeError:
        return None
    search = Search(model, Incumbent(bare), rng)
    search.start(budget)
    if not search.best:
        near = search.latest or search.relaxation.blends
        counts = near.counts.astype(float)
        if proof := next(simple_proofs(model, counts, budget.share(0.5)), None):
            return proof
        search.run(budget)
    if search.best:
        return model.letters(search.best)
    if not search.impossible:
        return None
    prices = search.relaxation.priced.prices
    guesses = (_proving(model, each) for each in (np.rint(prices), prices))
    return Proof(model, next(filter(None, guesses), None))


def simple_proofs(model: Model, counts: Floats | None, budget: Budget) -> Iterator[Proof]:
    """Proofs of the commonest conflicts, no two of which share a cell.

    Demand that these `counts` meet, in all, needs no trial. Nor does any that they miss by less
    than one, since the most that the workers can give is a whole number.
    """
    used = np.zeros(model.cover.low.shape, np.bool_)
    for sign, cells in _suspects(model):
        limits = model.cover.low if sign > 0 else model.cover.high
        if not cells.any() or used[cells].any():
            continue
        if counts is not None and sign * (counts - limits)[cells].sum() > MARGIN - 1:
            continue
        if budget.spent:
            return
        if priced := _proving(model, sign * cells.astype(float)):
            used |= cells
            yield Proof(model, priced, simple=True, counts=counts)


def _proving(model: Model, prices: Floats) -> Priced | None:
    """The best lines at these prices, if they earn less than the demand would have to pay."""
    choices, sizes, paid = model.first_choices, model.group_sizes, model.pools.paid(prices)
    # Not taken from the bound, which also falls for an impossible cell that has no price.
    owed = (prices * np.where(prices > 0, model.cover.low, model.cover.high)).sum()
    whole = (prices == np.rint(prices)).all()  # Then every line earns a whole number.
    for _ in range(REFINEMENTS):
        priced = price(model, prices, choices)
        choices = priced.choices
        ceilings = np.floor(priced.ceilings + TOLERANCE) if whole else priced.ceilings
        if sizes @ ceilings < owed - MARGIN:
            return replace(priced, ceilings=ceilings)
        if sizes @ model.along(paid, model.groups, choices.lines) >= owed - MARGIN:
            break
    return None


def _suspects(model: Model) -> Iterator[tuple[int, Bools]]:
    """Too few or too many: on one day, then in one week, then in all.

    Each time, first for one pool, and then for a class's shifts together.
    """
    cover, keys = model.cover, model.pool_keys
    weeks = [slice(week.start, week.stop) for week in _weeks(model.problem)]
    for spans in [slice(day, day + 1) for day in range(model.days)], weeks, [slice(None)]:
        for sign, binds in ((1, cover.low > 0), (-1, cover.high < cover.sizes[:, None])):
            pools = np.flatnonzero(binds.any(axis=1)).tolist()
            by_class: dict[str | None, list[int]] = {}
            for pool in sorted(pools, key=lambda pool: len(keys[pool][1])):
                others = by_class.setdefault(keys[pool][0], [])
                if not any(set(keys[pool][1]) & set(keys[other][1]) for other in others):
                    others.append(pool)
            for chosen in [*([pool] for pool in pools), *(p for p in by_class.values() if p[1:])]:
                for days in spans:
                    cells = np.zeros(binds.shape, np.bool_)
                    cells[chosen, days] = binds[chosen, days]
                    yield from ((sign, part) for part in _stretches_and_whole(cells))


def _weeks(problem: Problem) -> list[range]:
    """Counts may have weeks of their own, as in a month that begins on a Friday."""
    listed = {tuple(rule.days) for w in problem.workers for rule in w.counts if rule.days}
    spans = {range(days[0], days[0] + 7) for days in listed}
    own = sorted((week for week in spans if tuple(week) in listed), key=min)
    return [*dict.fromkeys([*own, *problem.week_windows])]


def _stretches_and_whole(cells: Bools) -> Iterator[Bools]:
    """Days that lie apart may be separate conflicts, so each stretch of them is tried first."""
    days = np.flatnonzero(cells.any(axis=0))
    stretches = np.split(days, np.flatnonzero(np.diff(days) > 1) + 1)
    for stretch in stretches if len(stretches) > 1 else ():
        if len(stretch) > 1:  # Single days have been tried already.
            yield cells & np.isin(np.arange(cells.shape[1]), stretch)
    yield cells
