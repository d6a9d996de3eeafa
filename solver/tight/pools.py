"""Whom and what each head count counts.

A pool is a class of workers on a set of shifts, and a cell is a pool on one day.
"""

from typing import NamedTuple, Self

import numpy as np

from solver.compiled import Bools, Days, Floats, Ints, inner_loop
from solver.problem import Demand, Problem, Worker

PoolKey = tuple[str | None, str]  # The class, and the letters.


class Pools(NamedTuple):
    """The pools that each group's workers fill by taking each letter."""

    member: Bools  # [group, pool]
    counted: Bools  # [pool, letter]
    first: Ints  # [group, letter]: its pools are filled[first[g, l] : first[g, l + 1]]
    filled: Ints

    @classmethod
    def of(cls, keys: list[PoolKey], workers: list[Worker], letters: str) -> Self:
        member = np.array([[c is None or c in w.classes for c, _ in keys] for w in workers])
        counted = np.array([[letter in shifts for letter in letters] for _, shifts in keys])
        kinds, kind_of = np.unique(member, axis=0, return_inverse=True)
        fills = kinds[:, None] & counted.T
        ends = np.append(0, fills.sum(axis=2).cumsum())
        first = ends[kind_of.reshape(-1, 1) * len(letters) + np.arange(len(letters) + 1)]
        return cls(member, counted, first, np.ascontiguousarray(np.nonzero(fills)[2]))

    def paid(self, prices: Floats) -> Floats:
        """[group, letter, day]: the prices of the cells that each letter fills."""
        paid = np.zeros((len(self.member), self.counted.shape[1], prices.shape[1]))
        _pay_all(self, prices, paid)
        return paid

    def head_counts(self, groups: Ints, lines: Days, weights: Floats | Ints) -> Floats:
        """[pool, day], if `weights[i]` workers of `groups[i]` take `lines[i]`."""
        counts = np.zeros((len(self.counted), lines.shape[1]))
        _count(self, groups, lines, weights.astype(float), counts)
        return counts

    def entries(self, groups: Ints, letters: Ints | Days) -> tuple[Ints, Ints]:
        """Each place i in the arguments, once for each pool that it fills, and that pool."""
        begin = self.first[groups, letters]
        lengths = self.first[groups, letters + 1] - begin
        places = np.repeat(np.arange(len(begin)), lengths)
        return places, self.filled[
            np.arange(len(places)) + (begin + lengths - lengths.cumsum())[places]
        ]


def pool_key(problem: Problem, row: Demand) -> PoolKey:
    return row.skill, problem.spelled_out(row.shifts)


def rows_by_pool(problem: Problem) -> dict[PoolKey, list[Demand]]:
    rows: dict[PoolKey, list[Demand]] = {}
    for row in problem.demand or [Demand()]:
        rows.setdefault(pool_key(problem, row), []).append(row)
    return rows


@inner_loop
def pay(pools: Pools, group: int, prices: Floats, worth: Floats) -> None:
    """Add the group's prices to `worth`, which is [letter, day]."""
    for letter in range(len(worth)):
        for at in range(pools.first[group, letter], pools.first[group, letter + 1]):
            source, target = prices[pools.filled[at]], worth[letter]
            for day in range(len(target)):
                target[day] += source[day]


@inner_loop
def _pay_all(pools: Pools, prices: Floats, paid: Floats) -> None:
    for group in range(len(paid)):
        pay(pools, group, prices, paid[group])


@inner_loop
def _count(pools: Pools, groups: Ints, lines: Days, weights: Floats, counts: Floats) -> None:
    for place in range(len(groups)):
        first = pools.first[groups[place]]
        for day in range(lines.shape[1]):
            for at in range(first[lines[place, day]], first[lines[place, day] + 1]):
                counts[pools.filled[at], day] += weights[place]
