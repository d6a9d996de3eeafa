"""A first-order method for the relaxation, which is quick at any size.

Each group holds a blend of a few lines. A cell's price is its centre price, plus a step for each
worker that the blends leave it short. In a pass, each group in turn takes in its best line at these
prices, and shifts weight from its worst lines to its best. Then the centres follow the prices.
This is the method of multipliers, with pairwise Frank-Wolfe steps for its inner problem.
"""

from collections.abc import Callable
from typing import NamedTuple, Self

import numpy as np

from solver.compiled import Days, Floats, Ints, inner_loop
from solver.lines.labels import TIE
from solver.lines.packing import Networks, unpacked
from solver.lines.paths import copy_line, line_worth
from solver.lines.pricing import Choices, Workspace, best_line
from solver.tight.columns import ColumnPool
from solver.tight.cover import Cover, moved_price
from solver.tight.model import Model
from solver.tight.pools import Pools, pay

FEWEST_PLACES, MOST_PLACES = 12, 32  # For the lines of one blend.
WIDTH = 6  # Of the beam. It may be narrow, since no bound rests on these lines.
SHIFTS_OF_WEIGHT = 8  # For each blend, in each pass.
LARGE_POOL = 200
# After so many moves one way a price is far from home, and its step grows with each further one.
PATIENCE, HASTE, MOST_HASTE = 4, 1.2, 30


class Blends(NamedTuple):
    """Each blend's lines and their weights, and the prices that answer to them."""

    groups: Ints  # [blend]
    lines: Days  # [blend, place, day]
    costs: Floats  # [blend, place]: what the rules charge, or infinity for an empty place
    weights: Floats  # [blend, place]
    multipliers: Floats
    counts: Floats  # [pool, day]
    centres: Floats
    prices: Floats
    steps: Floats
    streaks: Floats  # The passes for which each centre has moved one way, with their sign.

    @classmethod
    def of(cls, model: Model) -> Self:
        """One blend for each group, with all its weight on one line."""
        groups, choices = len(model.group_sizes), model.first_choices
        # At a vertex of the relaxation there is one line in use for each group and each cell.
        places = int(np.clip(4 * model.cover.low.size // groups, FEWEST_PLACES, MOST_PLACES))
        lines, weights = np.zeros((groups, places, model.days), np.int8), np.zeros((groups, places))
        costs = np.full((groups, places), np.inf)
        lines[:, 0], costs[:, 0], weights[:, 0] = choices.lines, choices.costs, model.group_sizes
        counts = model.pools.head_counts(model.groups, choices.lines, model.group_sizes)
        cells = (np.zeros(counts.shape) for _ in range(4))
        return cls(model.groups, lines, costs, weights, choices.multipliers.copy(), counts, *cells)

    def centred_on(self, prices: Floats) -> "Blends":
        copy = Blends._make(each.copy() for each in self)
        copy.centres[:], copy.prices[:], copy.streaks[:] = prices, prices, 0
        return copy

    def for_each_worker(self, model: Model) -> "Blends":
        own = model.group_of
        shares = self.weights[own] / model.group_sizes[own, None]
        return Blends(
            own, self.lines[own], self.costs[own], shares, self.multipliers[own], *self[5:]
        )

    def heaviest(self) -> Choices:
        at = np.arange(len(self.lines)), self.weights.argmax(axis=1)
        return Choices(self.lines[at], self.costs[at], self.multipliers)

    def columns(self, model: Model) -> ColumnPool:
        blends, places = np.nonzero(np.isfinite(self.costs))
        groups, lines = self.groups[blends], self.lines[blends, places]
        scores = model.along(model.gains, groups, lines) - self.costs[blends, places]
        return ColumnPool(groups, lines, scores, self.weights[blends, places]).merged()


def passes(
    model: Model, blends: Blends, rng: np.random.Generator
) -> Callable[[float, float], None]:
    """A function that makes one pass, given the price step and the pull.

    The pull rewards each blend for the letters that it already holds, until it is one line.
    """
    scratch = Scratch.of(model, blends, WIDTH)
    # A large pool's head count is out by more, at prices that are equally wrong.
    by_size = np.minimum(1.0, LARGE_POOL / np.maximum(model.cover.sizes, 1))

    def one_pass(step: float, pull: float) -> None:
        _move_centres(model.cover, blends, step * by_size)
        order = rng.permutation(len(blends.groups))
        _blend(model.networks, model.gains, model.pools, model.cover, blends, order, scratch, pull)

    return one_pass


class Scratch(NamedTuple):
    worth: Floats  # [letter, day]
    earnings: Floats  # [place]
    line: Days
    changes: Floats  # [letter]
    work: Workspace

    @classmethod
    def of(cls, model: Model, blends: Blends, width: int) -> Self:
        worth, work = np.empty(model.gains.shape[1:]), Workspace.for_any_of(model.networks, width)
        earnings = np.empty(blends.costs.shape[1])
        return cls(worth, earnings, np.empty(model.days, np.int8), np.empty(len(worth)), work)


@inner_loop
def _blend(
    networks: Networks,
    gains: Floats,
    pools: Pools,
    cover: Cover,
    blends: Blends,
    order: Ints,
    scratch: Scratch,
    pull: float,
) -> None:
    for blend in order:
        _appraise(gains, pools, blends, blend, scratch, pull)
        _take_in_best_line(networks, pools, cover, blends, blend, scratch)
        _rebalance(pools, cover, blends, blend, scratch)


@inner_loop
def _appraise(
    gains: Floats, pools: Pools, blends: Blends, blend: int, scratch: Scratch, pull: float
) -> None:
    """Work out what each letter is worth to a blend, and what each of its lines earns."""
    group, worth = blends.groups[blend], scratch.worth
    lines, costs, weights = blends.lines[blend], blends.costs[blend], blends.weights[blend]
    for letter in range(len(worth)):
        for day in range(worth.shape[1]):
            worth[letter, day] = gains[group, letter, day]
    pay(pools, group, blends.prices, worth)
    for place in range(len(costs) if pull else 0):
        for day in range(worth.shape[1] if weights[place] else 0):
            worth[lines[place, day], day] += pull * weights[place]
    for place in range(len(costs)):
        known = costs[place] < np.inf
        scratch.earnings[place] = (
            line_worth(worth, lines[place]) - costs[place] if known else -np.inf
        )


@inner_loop
def _take_in_best_line(
    networks: Networks, pools: Pools, cover: Cover, blends: Blends, blend: int, scratch: Scratch
) -> None:
    """A line that earns more than all of the blend's takes the place of the lightest."""
    worth, earnings, line = scratch.worth, scratch.earnings, scratch.line
    lines, costs, weights = blends.lines[blend], blends.costs[blend], blends.weights[blend]
    best, spare = 0, 0
    for place in range(len(costs)):
        if earnings[place] > earnings[best]:
            best = place
        if (weights[place], earnings[place]) < (weights[spare], earnings[spare]):
            spare = place
    copy_line(lines[best], line)
    network, memory = unpacked(networks, blends.groups[blend]), blends.multipliers[blend]
    cost, _ = best_line(network, worth, memory, scratch.work, line, costs[best])
    if line_worth(worth, line) - cost > earnings[best] + TIE and spare != best:
        if weights[spare]:
            _shift(pools, cover, blends, blend, spare, best, weights[spare], scratch)
        copy_line(line, lines[spare])
        costs[spare], earnings[spare] = cost, line_worth(worth, line) - cost


@inner_loop
def _rebalance(pools: Pools, cover: Cover, blends: Blends, blend: int, scratch: Scratch) -> None:
    """Shift weight from the worst line to the best, until the prices make them earn the same."""
    earnings, weights = scratch.earnings, blends.weights[blend]
    for _ in range(SHIFTS_OF_WEIGHT):
        best, worst = 0, -1
        for place in range(len(weights)):
            if earnings[place] > earnings[best]:
                best = place
            if weights[place] and (worst < 0 or earnings[place] < earnings[worst]):
                worst = place
        gain = earnings[best] - earnings[worst]
        if gain <= TIE:
            return
        weight = min(weights[worst], gain / _curvature(pools, blends, blend, worst, best))
        _shift(pools, cover, blends, blend, worst, best, weight, scratch)


@inner_loop
def _curvature(pools: Pools, blends: Blends, blend: int, source: int, target: int) -> float:
    """The most that the gain can fall for each worker who moves between two lines."""
    total, first = 1e-300, pools.first[blends.groups[blend]]
    for day in range(blends.lines.shape[2]):
        one, other = blends.lines[blend, source, day], blends.lines[blend, target, day]
        for _ in range(2 if one != other else 0):
            for at in range(first[one], first[one + 1]):
                if not pools.counted[pools.filled[at], other]:
                    total += blends.steps[pools.filled[at], day]
            one, other = other, one
    return total


@inner_loop
def _shift(
    pools: Pools,
    cover: Cover,
    blends: Blends,
    blend: int,
    source: int,
    target: int,
    weight: float,
    scratch: Scratch,
) -> None:
    """Move weight between two lines, and bring the prices and the earnings up to date."""
    lines, first, changes = blends.lines[blend], pools.first[blends.groups[blend]], scratch.changes
    blends.weights[blend, source] -= weight
    blends.weights[blend, target] += weight
    for day in range(lines.shape[1]):
        one, other = lines[source, day], lines[target, day]
        if one == other:
            continue
        changes[:] = 0.0
        for added in (-weight, weight):
            for at in range(first[one], first[one + 1]):
                pool = pools.filled[at]
                if not pools.counted[pool, other]:
                    blends.counts[pool, day] += added
                    old = blends.prices[pool, day]
                    _reprice(cover, blends, pool, day)
                    for letter in range(len(changes)):
                        changes[letter] += pools.counted[pool, letter] * (
                            blends.prices[pool, day] - old
                        )
            one, other = other, one
        for letter in range(len(changes)):
            scratch.worth[letter, day] += changes[letter]
        for place in range(len(lines)):
            scratch.earnings[place] += changes[lines[place, day]]


@inner_loop
def _reprice(cover: Cover, blends: Blends, pool: int, day: int) -> None:
    centre, count, step = (
        blends.centres[pool, day],
        blends.counts[pool, day],
        blends.steps[pool, day],
    )
    blends.prices[pool, day] = moved_price(cover, pool, day, centre, count, step)


@inner_loop
def _move_centres(cover: Cover, blends: Blends, steps: Floats) -> None:
    for pool in range(len(steps)):
        for day in range(blends.prices.shape[1]):
            move, streak = (
                blends.prices[pool, day] - blends.centres[pool, day],
                blends.streaks[pool, day],
            )
            blends.centres[pool, day] += move
            streak = np.sign(move) + streak * (move * streak > 0)
            blends.streaks[pool, day] = streak
            blends.steps[pool, day] = steps[pool] * HASTE ** min(
                max(abs(streak) - PATIENCE, 0), MOST_HASTE
            )
            _reprice(cover, blends, pool, day)
