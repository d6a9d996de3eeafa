"""Prices for the cells, and the bound that any prices give.

Pay each worker the price of every cell they fill, and let each cell pay for the head count it
likes best. In a roster the payments cancel. So if all choose freely, their total

    L(p) = sum over workers of max (score + p . line) + sum over cells of max (worth(n) - p n)

is at least the score of every roster, whatever p is.
"""

from dataclasses import dataclass

import numpy as np

from solver.budget import Budget
from solver.compiled import Floats
from solver.lines.pricing import Choices, best_lines
from solver.tight.model import Model

ROUNDING_ERROR = 1e-11  # Relative to the terms of the sum; a float's own is 1e-16.
# A wide beam proves more lines best. Over a few weeks it seldom fills up, and so costs little.
MOST_LABELS, NARROWEST, WIDEST = 8_000_000, 60, 4_000
WIDENING = 4
MOST_LABELS_EACH = 2_500_000  # Over all days. A search cannot be stopped, so it must stay short.
FEWEST_DAYS = 28  # Over fewer days, the labels of a single day would take too much memory.
DOUBT = 0.2  # The part of a gap that unproved lines may account for.
TOLERANCE = 1e-6


@dataclass(frozen=True)
class Priced:
    """Each group's best line at some prices."""

    prices: Floats  # [pool, day]
    choices: Choices
    scores: Floats  # [group]: without the prices
    ceilings: Floats  # [group]: no line earns more with them
    bound: float


def price(
    model: Model, prices: Floats, start: Choices, *, threads: int = 1, width: int | None = None
) -> Priced:
    """The search for each group's line begins at its line and its multipliers in `start`."""
    worth, choices = model.worth(prices), start.copy()
    width = width or _usual_width(model)
    ceilings = best_lines(
        model.networks, model.groups, worth, choices, width=width, threads=threads
    )
    return _summed(model, prices, choices, ceilings)


def sharpened(model: Model, priced: Priced, floor: float, budget: Budget) -> Priced:
    """A tighter bound at the same prices, from wider beams for the lines that are not proved best.

    That is dear, so it goes on only while their doubt is a large part of the gap above `floor`.
    """
    worth, width = model.worth(priced.prices), _usual_width(model)
    while (width := width * WIDENING) <= MOST_LABELS_EACH // max(model.days, FEWEST_DAYS):
        earned = model.along(worth, model.groups, priced.choices.lines) - priced.choices.costs
        doubts = model.group_sizes * (priced.ceilings - earned)
        if budget.spent or doubts.sum() <= max(DOUBT * (priced.bound - floor), model.grain / 2):
            break
        choices, ceilings = priced.choices.copy(), priced.ceilings.copy()
        for group in np.argsort(-doubts, kind="stable"):
            if budget.spent or doubts[group] <= TOLERANCE:
                break
            own = slice(group, group + 1)  # Views, so the search writes its line into `choices`.
            [ceiling] = best_lines(
                model.networks,
                model.groups[own],
                worth[own],
                choices.at(own),
                width=width,
                threads=1,
            )
            ceilings[group] = min(ceilings[group], ceiling)
        priced = _summed(model, priced.prices, choices, ceilings)
    return priced


def _usual_width(model: Model) -> int:
    return min(max(MOST_LABELS // (len(model.groups) * model.days), NARROWEST), WIDEST)


def _summed(model: Model, prices: Floats, choices: Choices, ceilings: Floats) -> Priced:
    sizes = model.group_sizes
    scores = model.along(model.gains, model.groups, choices.lines) - choices.costs
    ideal = model.cover.ideal(prices)
    cover, spent = model.cover.at(ideal), prices * ideal
    size = sizes @ np.abs(scores) + model.cover.sizes @ np.abs(prices).sum(axis=1)
    error = ROUNDING_ERROR * (size + np.abs(cover).sum() + 1)
    bound = sizes @ ceilings + (cover - spent).sum() + error
    return Priced(prices, choices, scores, ceilings, float(bound))
