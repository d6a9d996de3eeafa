"""Prices for the cells, and the bound that any prices give.

Pay each worker the price of every cell they fill, and let each cell pay for the head count it
likes best. In a roster the payments cancel. So if all choose freely, their total

    L(p) = sum over workers of max (score + p . line) + sum over cells of max (worth(n) - p n)

is at least the score of every roster, whatever p is.
"""

from dataclasses import dataclass

import numpy as np

from solver.compiled import Floats
from solver.lines.pricing import Choices, best_lines
from solver.tight.model import Model

ROUNDING_ERROR = 1e-11  # Relative to the terms of the sum; a float's own is 1e-16.
# A wide beam proves more lines best. Over a few weeks it seldom fills up, and so costs little.
MOST_LABELS, NARROWEST, WIDEST = 8_000_000, 60, 4_000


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
    worth, choices, sizes = model.pools.paid(prices), start.copy(), model.group_sizes
    worth += model.gains
    width = width or min(max(MOST_LABELS // choices.lines.size, NARROWEST), WIDEST)
    ceilings = best_lines(
        model.networks, model.groups, worth, choices, width=width, threads=threads
    )
    scores = model.along(model.gains, model.groups, choices.lines) - choices.costs
    ideal = model.cover.ideal(prices)
    cover, spent = model.cover.at(ideal), prices * ideal
    size = sizes @ np.abs(scores) + model.cover.sizes @ np.abs(prices).sum(axis=1)
    error = ROUNDING_ERROR * (size + np.abs(cover).sum() + 1)
    bound = sizes @ ceilings + (cover - spent).sum() + error
    return Priced(prices, choices, scores, ceilings, float(bound))
