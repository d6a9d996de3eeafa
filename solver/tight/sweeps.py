"""Local search guided by the prices.

In a sweep each worker in turn takes their best line, given everyone else's. What a day is worth
to them is its true effect on the score, but held within `slack` of the cell's price. With little
slack, people follow the prices and pass freely through rosters that miss demand. As the slack
grows, they answer more to each other, and settle. Cells that stay short get dearer meanwhile.
This is an augmented Lagrangian method whose steps are whole lines.
"""

from typing import NamedTuple

import numpy as np

from solver.budget import Budget
from solver.compiled import Bools, Days, Floats, Ints, inner_loop
from solver.lines.packing import Networks, unpacked
from solver.lines.paths import copy_line, line_worth
from solver.lines.pricing import Workspace, best_line
from solver.tight.cover import Cover, moved_price, slope
from solver.tight.model import Model, Roster
from solver.tight.pools import Pools

WIDTH = 8  # Of the beam.
SLACK_GROWTH = 20.0  # From the first sweep to the last.
PRICE_STEP = 0.4  # Of the slack, for each worker too few or too many.
NOISE = 0.7  # Of the slack. It parts workers who would otherwise all make the same move.
COST_PER_CALL = 5_000_000  # Some 15 ms between looks at the clock.
CLOSING_SWEEPS = 12


class _Walk(NamedTuple):
    """The roster now, and the best one passed."""

    lines: Days
    scores: Floats
    counts: Ints
    prices: Floats
    multipliers: Floats
    now: Floats  # (merit, workers too few or too many)
    best: Floats
    best_lines: Days
    best_scores: Floats
    unsaved: Bools  # [worker]: their line differs from the best roster's


def sweep(
    model: Model,
    start: Roster,
    prices: Floats,
    multipliers: Floats,
    *,
    workers: Ints,
    sweeps: int,
    slack: float,
    goal: float,
    rng: np.random.Generator,
    budget: Budget,
) -> Roster:
    """Move `workers` about, and return the best roster passed. Stop early at `goal`."""
    now = np.array([start.merit, model.cover.violation(start.counts).sum()])
    walk = _Walk(
        lines=start.lines.copy(),
        scores=start.scores.copy(),
        counts=start.counts.copy(),
        prices=prices.copy(),
        multipliers=multipliers.copy(),
        now=now,
        best=now.copy(),
        best_lines=start.lines.copy(),
        best_scores=start.scores.copy(),
        unsaved=np.zeros(len(start.lines), np.bool_),
    )
    work = Workspace.for_any_of(model.networks, WIDTH)
    offers, line = np.empty(model.gains.shape[1:]), np.empty(model.days, np.int8)

    def run(slacks: Floats) -> bool:
        order, seed = rng.permutation(workers), int(rng.integers(2**31))
        _sweeps(
            model.networks, model.gains, model.pools, model.cover, model.group_of,
            walk, order, slacks, goal, seed, work, offers, line,
        )  # fmt: skip
        return bool(walk.best[1] == 0 and walk.best[0] >= goal)

    cost = model.pricing_costs[model.group_of[workers]].sum()
    batch = int(np.clip(COST_PER_CALL // max(cost, 1), 1, max(sweeps // 8, 1)))
    for progress in budget.share(0.9).pace(sweeps // batch):
        if run(slack * SLACK_GROWTH ** (progress + np.arange(batch) / sweeps)):
            break
    else:
        # End on the true score, so that the last roster is one that no worker can improve.
        last = max(slack * SLACK_GROWTH, model.cover.penalty)
        for progress in budget.pace(CLOSING_SWEEPS):
            first = slack * SLACK_GROWTH
            if run(np.array([first * (last / first) ** progress])):
                break
    return model.roster(walk.best_lines, walk.best_scores)


@inner_loop
def _sweeps(
    networks: Networks,
    gains: Floats,
    pools: Pools,
    cover: Cover,
    group_of: Ints,
    walk: _Walk,
    order: Ints,
    slacks: Floats,
    goal: float,
    seed: int,
    work: Workspace,
    offers: Floats,
    line: Days,
) -> None:
    np.random.seed(seed)  # noqa: NPY002 (Numba's own generator, private to this thread)
    for slack in slacks:
        for turn in range(len(order)):
            other = turn + int(np.random.random() * (len(order) - turn))  # noqa: NPY002
            order[turn], order[other] = order[other], order[turn]
            worker = order[turn]
            group = group_of[worker]
            copy_line(walk.lines[worker], line)
            _offers(gains[group], pools, cover, group, walk, line, slack, offers)
            cost = line_worth(gains[group], line) - walk.scores[worker]
            network, memory = unpacked(networks, group), walk.multipliers[group]
            cost, _ = best_line(network, offers, memory, work, line, cost)
            _move(pools, cover, group, walk, worker, line, line_worth(gains[group], line) - cost)
            if _save_if_best(walk, order) and walk.best[1] == 0 and walk.best[0] >= goal:
                return
        for pool in range(len(walk.counts)):
            for day in range(len(line)):
                old, count = walk.prices[pool, day], float(walk.counts[pool, day])
                walk.prices[pool, day] = moved_price(
                    cover, pool, day, old, count, PRICE_STEP * slack
                )


@inner_loop
def _offers(
    gains: Floats,
    pools: Pools,
    cover: Cover,
    group: int,
    walk: _Walk,
    line: Days,
    slack: float,
    offers: Floats,
) -> None:
    # The more shifts there are, the more the luckiest of them gains by noise.
    spread = NOISE * slack * min(1.0, 2 / np.sqrt(len(offers)))
    for letter in range(len(offers)):
        for day in range(len(line)):
            noise = spread * (np.random.random() - 0.5) if letter else 0.0  # noqa: NPY002
            offers[letter, day] = gains[letter, day] + noise
        for at in range(pools.first[group, letter], pools.first[group, letter + 1]):
            pool = pools.filled[at]
            for day in range(len(line)):
                others = walk.counts[pool, day] - pools.counted[pool, line[day]]
                price, true = walk.prices[pool, day], slope(cover, pool, day, others)
                offers[letter, day] += min(max(true, price - slack), price + slack)


@inner_loop
def _move(
    pools: Pools, cover: Cover, group: int, walk: _Walk, worker: int, line: Days, score: float
) -> None:
    walk.now[0] += score - walk.scores[worker]
    walk.scores[worker] = score
    for day in range(len(line)):
        old, new = walk.lines[worker, day], line[day]
        if old == new:
            continue
        walk.lines[worker, day], walk.unsaved[worker] = new, True
        for letter, change in ((old, -1), (new, 1)):
            for at in range(pools.first[group, letter], pools.first[group, letter + 1]):
                pool = pools.filled[at]
                lower = walk.counts[pool, day] + min(change, 0)
                walk.now[0] += change * slope(cover, pool, day, lower)
                walk.now[1] += change * (lower >= cover.high[pool, day])
                walk.now[1] -= change * (lower < cover.low[pool, day])
                walk.counts[pool, day] += change


@inner_loop
def _save_if_best(walk: _Walk, workers: Ints) -> bool:
    """Meeting demand comes first, then the score."""
    if (-walk.now[1], walk.now[0]) <= (-walk.best[1], walk.best[0]):
        return False
    walk.best[0], walk.best[1] = walk.now[0], walk.now[1]
    for worker in workers:
        if walk.unsaved[worker]:
            walk.unsaved[worker], walk.best_scores[worker] = False, walk.scores[worker]
            copy_line(walk.lines[worker], walk.best_lines[worker])
    return True
