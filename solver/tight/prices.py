"""Prices for the cells, and the bound that any prices give.

Pay each worker the price of every cell they fill, and let each cell pay for the head count it
likes best. In a roster the payments cancel. So if all choose freely, their total

    L(p) = sum over workers of max (score + p . line) + sum over cells of max (worth(n) - p n)

is at least the score of every roster, whatever p is.
"""

from dataclasses import dataclass

import numpy as np

from solver.budget import Budget
from solver.compiled import FREE, Days, Floats
from solver.lines.pricing import best_lines
from solver.tight.cover import move_prices
from solver.tight.model import Model

ROUNDING_ERROR = 1e-11  # Relative to the terms of the sum; a float's own is 1e-16.
FIRST_STEP, LAST_STEP, MOMENTUM = 2.0, 0.02, 0.65
PATIENCE, HASTE = 6, 1.5


@dataclass(frozen=True)
class Priced:
    """Each group's best line at some prices."""

    prices: Floats  # [pool, day]
    lines: Days  # [group, day]
    scores: Floats  # [group]: without the prices
    earnings: Floats  # [group]: with them
    bound: float


def price(model: Model, prices: Floats) -> Priced:
    paid = model.member @ prices
    free = np.full(paid.shape, FREE, np.int8)
    lines, scores = best_lines(model.lines, np.arange(len(paid)), paid, free)
    earnings = scores + (paid * lines).sum(axis=1)
    ideal = model.cover.ideal(prices)
    worth, spent = model.cover.at(ideal), prices * ideal
    size = model.group_sizes @ (np.abs(scores) + np.abs(paid).sum(axis=1)) + np.abs(worth).sum()
    bound = model.group_sizes @ earnings + (worth - spent).sum() + ROUNDING_ERROR * (size + 1)
    return Priced(prices, lines, scores, earnings, float(bound))


def warm_up(
    model: Model, start: Floats, *, steps: int, boldness: float, budget: Budget
) -> tuple[Priced, list[Priced]]:
    """Subgradient steps with momentum. Return the best prices, and the last few visited."""
    groups = np.arange(len(model.group_sizes))
    unit = boldness * model.scale / np.maximum(model.cover.sizes, 1)[:, None]
    best = latest = price(model, start)
    counts = model.counts(groups, latest.lines, model.group_sizes)
    recent, mean = [latest], start.copy()
    streak = np.zeros(start.shape)  # Steps that each price has taken in one direction, signed.
    for done, progress in enumerate(budget.pace(steps), 1):
        counts += (1 - MOMENTUM) * (model.counts(groups, latest.lines, model.group_sizes) - counts)
        prices = latest.prices.copy()
        step = FIRST_STEP * (LAST_STEP / FIRST_STEP) ** progress
        # A price that keeps going one way is far from home, and hurries.
        haste = HASTE ** np.clip(np.abs(streak) - PATIENCE, 0, 30)
        move_prices(model.cover, prices, counts, unit * step * haste)
        way = np.sign(prices - latest.prices)
        streak = way + streak * (way * streak > 0)
        mean += (prices - mean) * min(1, 10 / done)
        latest = price(model, prices)
        best = min(best, latest, key=lambda priced: priced.bound)
        recent = [*recent[-24:], latest]
        if best.bound < model.floor:
            return best, recent
    # The steps zigzag round the best prices, so their mean is often better than any of them.
    return min(best, price(model, mean), key=lambda priced: priced.bound), recent
