"""Demand as one concave function of each cell's head count.

Hard bounds enter as a steep penalty, so the relaxation always has a solution, and its bound holds
for the true problem too.
"""

from typing import NamedTuple

import numpy as np

from solver.compiled import Floats, Ints, inner_loop
from solver.problem import Demand, Problem

PENALTY_FACTOR = 20


class Cover(NamedTuple):
    """What each head count is worth."""

    worth: Floats  # [offsets[pool] + n, day]: the score of having n of the pool at work
    offsets: Ints
    sizes: Ints  # [pool]
    low: Ints  # [pool, day]
    high: Ints
    penalty: float

    def at(self, counts: Ints) -> Floats:
        """The worth of each cell. `counts` is [pool, day], or a stack of those."""
        return np.asarray(self.worth[self.offsets[:, None] + counts, np.arange(counts.shape[-1])])

    def limited(self, pool: int, day: int, least: int, most: int) -> "Cover":
        """A copy with further limits on one cell."""
        worth, low, high = self.worth.copy(), self.low.copy(), self.high.copy()
        low[pool, day], high[pool, day] = max(low[pool, day], least), min(high[pool, day], most)
        counts = np.arange(self.sizes[pool] + 1)
        worth[self.offsets[pool] + counts, day] -= self.penalty * _outside(counts, least, most)
        return self._replace(worth=worth, low=low, high=high)

    def violation(self, counts: Floats | Ints) -> Floats:
        return _outside(counts, self.low, self.high)

    def ideal(self, prices: Floats) -> Ints:
        """The head count that each cell would choose if it paid its price for each worker."""
        counts = np.empty(prices.shape, np.int64)
        _ideal(self, prices, counts)
        return counts


def _outside(counts: Floats | Ints, least: Ints | int, most: Ints | int) -> Floats:
    return np.maximum(least - counts, 0.0) + np.maximum(counts - most, 0.0)


def build_cover(problem: Problem, pools: list[list[Demand]], sizes: Ints, swing: float) -> Cover:
    """`swing` is the most that one changed day can alter a line's score."""
    offsets = np.cumsum(sizes + 1) - (sizes + 1)
    low = np.zeros((len(pools), problem.days), np.int64)
    high = np.repeat(sizes[:, None], problem.days, axis=1)
    tables = [np.zeros((problem.days, size + 1)) for size in sizes]
    for pool, (rows, table) in enumerate(zip(pools, tables, strict=True)):
        for row in rows:
            if row.min:
                low[pool] = np.maximum(low[pool], problem.daily(row.min))
            if row.max:
                high[pool] = np.minimum(high[pool], problem.daily(row.max))
            if row.target:
                excess = np.arange(sizes[pool] + 1.0) - np.c_[problem.daily(row.target)]
                table -= np.maximum(row.over * excess, -row.under * excess) + row.spread * excess**2
    steepest = sum(np.abs(np.diff(table)).max(initial=0) for table in tables)
    penalty = max(1.0, PENALTY_FACTOR * float(swing + steepest))
    for least, most, table in zip(low, high, tables, strict=True):
        table -= penalty * _outside(np.arange(table.shape[1]), least[:, None], most[:, None])
    return Cover(np.ascontiguousarray(np.hstack(tables).T), offsets, sizes, low, high, penalty)


@inner_loop
def slope(cover: Cover, pool: int, day: int, count: int) -> float:
    """What one more worker adds to a cell that has `count`."""
    place = cover.offsets[pool] + count
    return float(cover.worth[place + 1, day] - cover.worth[place, day])


@inner_loop
def _crossing(cover: Cover, pool: int, day: int, price: float, rise: float) -> int:
    """The first count at which one more worker adds no more than `price + rise * count`."""
    least, most = 0, cover.sizes[pool]
    while least < most:
        middle = (least + most) // 2
        if slope(cover, pool, day, middle) > price + rise * middle:
            least = middle + 1
        else:
            most = middle
    return least


@inner_loop
def _ideal(cover: Cover, prices: Floats, counts: Ints) -> None:
    for pool in range(prices.shape[0]):
        for day in range(prices.shape[1]):
            counts[pool, day] = _crossing(cover, pool, day, prices[pool, day], 0.0)


@inner_loop
def moved_price(cover: Cover, pool: int, day: int, old: float, count: float, step: float) -> float:
    """A proximal step, which raises the price of a short cell and lowers that of a crowded one.

    The new price p solves p = old + step * (ideal(p) - count), so it never overshoots a kink.
    """
    ideal = _crossing(cover, pool, day, old - step * count, step)
    price = old + step * (ideal - count)
    return min(price, slope(cover, pool, day, ideal - 1)) if ideal else price
