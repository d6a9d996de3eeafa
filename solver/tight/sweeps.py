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
from solver.compiled import FREE, Bools, Days, Floats, Ints, compiled
from solver.lines.pricing import Lines, best_line, workspace
from solver.tight.cover import Cover, move_prices, slope
from solver.tight.model import Model, Roster

NOISE = 0.7  # Of the slack. It breaks ties, and cycles.
PRICE_STEP = 0.4  # Of the slack, for each worker too few or too many.
SLACK_GROWTH = 20.0
COST_PER_CALL = 5_000_000  # Some 15 ms between looks at the clock.
CLOSING_SWEEPS = 12


class _Walk(NamedTuple):
    """The roster now, and the best one passed."""

    lines: Days
    scores: Floats
    counts: Ints
    prices: Floats
    now: Floats  # (merit, workers too few or too many)
    best: Floats
    best_lines: Days
    best_scores: Floats
    unsaved: Bools  # [worker]: their line differs from the best roster's


def sweep(
    model: Model,
    start: Roster,
    prices: Floats,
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
        now=now,
        best=now.copy(),
        best_lines=start.lines.copy(),
        best_scores=start.scores.copy(),
        unsaved=np.zeros(len(start.lines), np.bool_),
    )
    values = workspace(model.lines)

    def run(slacks: Floats) -> bool:
        order, seed = rng.permutation(workers), int(rng.integers(2**31))
        _sweeps(
            model.lines, model.cover, model.member, model.group_of,
            walk, order, slacks, goal, seed, values,
        )  # fmt: skip
        return bool(walk.best[1] == 0 and walk.best[0] >= goal)

    cost = model.sweep_cost * len(workers) // len(start.lines)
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


@compiled
def _sweeps(
    lines: Lines,
    cover: Cover,
    member: Floats,
    group_of: Ints,
    walk: _Walk,
    order: Ints,
    slacks: Floats,
    goal: float,
    seed: int,
    values: Floats,
) -> None:
    np.random.seed(seed)  # noqa: NPY002 (Numba's own generator, private to this thread)
    pools, days = walk.counts.shape
    offers, line, free = np.empty(days), np.empty(days, np.int8), np.full(days, FREE, np.int8)
    steps, counts = np.empty((pools, days)), np.empty((pools, days))
    for slack in slacks:
        for turn in range(len(order)):
            other = turn + int(np.random.random() * (len(order) - turn))  # noqa: NPY002
            order[turn], order[other] = order[other], order[turn]
            worker = order[turn]
            group = group_of[worker]
            _offers(cover, member[group], walk, worker, slack, offers)
            score = best_line(lines, group, offers, free, values, line)
            _move(cover, member[group], walk, worker, line, score)
            if _save_if_best(walk, order) and walk.best[1] == 0 and walk.best[0] >= goal:
                return
        for pool in range(pools):
            for day in range(days):
                steps[pool, day], counts[pool, day] = PRICE_STEP * slack, walk.counts[pool, day]
        move_prices(cover, walk.prices, counts, steps)


@compiled
def _offers(
    cover: Cover, member: Floats, walk: _Walk, worker: int, slack: float, offers: Floats
) -> None:
    for day in range(len(offers)):
        offers[day] = NOISE * slack * (np.random.random() - 0.5)  # noqa: NPY002
    for pool in range(len(member)):
        for day in range(len(offers) if member[pool] else 0):
            others = walk.counts[pool, day] - walk.lines[worker, day]
            price = walk.prices[pool, day]
            offers[day] += min(max(slope(cover, pool, day, others), price - slack), price + slack)


@compiled
def _move(cover: Cover, member: Floats, walk: _Walk, worker: int, line: Days, score: float) -> None:
    walk.now[0] += score - walk.scores[worker]
    walk.scores[worker] = score
    for day in range(len(line)):
        change = line[day] - walk.lines[worker, day]
        if not change:
            continue
        walk.lines[worker, day], walk.unsaved[worker] = line[day], True
        for pool in range(len(member)):
            if member[pool]:
                lower = walk.counts[pool, day] + min(change, 0)
                walk.now[0] += change * slope(cover, pool, day, lower)
                walk.now[1] += change * (lower >= cover.high[pool, day])
                walk.now[1] -= change * (lower < cover.low[pool, day])
                walk.counts[pool, day] += change


@compiled
def _save_if_best(walk: _Walk, workers: Ints) -> bool:
    """Meeting demand comes first, then the score."""
    if (-walk.now[1], walk.now[0]) <= (-walk.best[1], walk.best[0]):
        return False
    walk.best[0], walk.best[1] = walk.now[0], walk.now[1]
    for worker in workers:
        if walk.unsaved[worker]:
            walk.unsaved[worker], walk.best_scores[worker] = False, walk.scores[worker]
            for day in range(walk.lines.shape[1]):
                walk.best_lines[worker, day] = walk.lines[worker, day]
    return True
