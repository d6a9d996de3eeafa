"""An integer program over the only lines and head counts that a better roster could use.

A roster scores the bound L(p), less what each worker and each cell loses against their own best
choice at the prices p. So a roster within `gap` of the bound takes no arc that loses more than
`gap`. What is left is small, and is solved as a flow of workers through their networks.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from math import inf
from typing import NamedTuple

import numpy as np
from scipy import sparse

from solver.budget import Budget
from solver.compiled import Days, Floats, Ints
from solver.integer import maximise
from solver.lines.arcs import Arcs, near_arcs
from solver.lines.network import LEAST, MOST, OFFSET, OVER, SPREAD, UNDER, UNIT, Network
from solver.lines.paths import Paths
from solver.tight.model import Model, Roster
from solver.tight.prices import Priced

TOLERANCE = 1e-6
ARCS_PER_SECOND = 2_000
PATIENCE = 5  # A program that leaves nothing out may end the search, and gets more time.


@dataclass(frozen=True)
class Verdict:
    """A better roster if the integer program found one, and the bound that it proved."""

    roster: Roster | None
    bound: float


class _Flow(NamedTuple):
    """Workers who flow through one network together. Where it has counters, each goes alone."""

    group: int
    size: int
    network: Network
    arcs: Arcs


class _Total(NamedTuple):
    """A head count, or a counter: the values that it may have, and what each is worth."""

    least: int
    worth: Floats


def solve_exactly(
    model: Model, priced: Priced, wanted: float, *, most_arcs: int, budget: Budget
) -> Verdict:
    """Look for a roster that scores `wanted` or more, among as many arcs as fit."""
    if (found := _nearest_flows(model, priced, priced.bound - wanted, most_arcs, budget)) is None:
        return Verdict(None, inf)
    flows, gap = found
    whole = gap == priced.bound - wanted
    budget = budget.share(1, at_most=most_arcs / ARCS_PER_SECOND * (PATIENCE if whole else 1))
    # Whatever was left out scores less than this.
    outside = wanted - model.grain / 2 if whole else priced.bound - gap
    totals = [*_head_counts(model, priced.prices, _padded(model, gap)), *_counters(flows)]
    if not all(len(total.worth) for total in totals) or not all(len(f.arcs.day) for f in flows):
        return Verdict(None, outside)
    # Each total is its least value, plus straight pieces of its worth.
    pieces = [np.unique(np.diff(total.worth), return_counts=True) for total in totals]
    owners = np.repeat(np.arange(len(totals)), [len(slopes) for slopes, _ in pieces])
    entries = -np.ones(len(owners)), (owners, np.arange(len(owners)))
    by_piece = sparse.coo_array(entries, shape=(len(totals), len(owners)))
    by_arc = sparse.vstack([_cover_rows(model, flows), _counter_rows(flows)])
    conservation, sources = _conservation_rows(model, flows)
    sides = np.concatenate([sources, [total.least for total in totals]])
    base = sum(total.worth[0] for total in totals)
    answer = maximise(
        np.concatenate([*(_scores(model, flow) for flow in flows), *(each[0] for each in pieces)]),
        np.concatenate(
            [*(np.full(len(f.arcs.day), f.size) for f in flows), *(p[1] for p in pieces)]
        ),
        sparse.block_array([[conservation, None], [by_arc, by_piece]]),
        sides,
        sides,
        budget=budget,
        cutoff=wanted - base - model.grain / 2,
        most_nodes=None if budget.iterations is None else most_arcs // 20,
    )
    inside = answer.bound + base + TOLERANCE * (1 + min(abs(answer.bound), 1e5))
    if answer.values is None:
        return Verdict(None, max(inside, outside))
    roster = model.scored(_trace_lines(model, flows, answer.values))
    return Verdict(roster, max(inside, outside, roster.merit))


def _padded(model: Model, gap: float) -> float:
    return gap + TOLERANCE * model.scale


def _nearest_flows(
    model: Model, priced: Priced, gap: float, most_arcs: int, budget: Budget
) -> tuple[list[_Flow], float] | None:
    """Each group's arcs within the gap, which shrinks until they are few enough."""
    worth, paths = model.worth(priced.prices), Paths.for_any_of(model.networks)
    # A group with one line has an arc for each day, but presolve removes those.
    most_arcs += len(worth) * model.days
    flows: list[_Flow] = []
    count = 0
    for group, size in enumerate(model.group_sizes.tolist()):
        if budget.spent:
            return None
        network, memory = model.network(group), priced.choices.multipliers[group]
        ceiling = priced.ceilings[group]
        arcs = near_arcs(network, worth[group], memory, paths, ceiling, _padded(model, gap))
        copies = size if len(network.counters) else 1
        flows += [_Flow(group, size // copies, network, arcs)] * copies
        if (count := count + copies * len(arcs.day)) > most_arcs:
            losses = np.concatenate([flow.arcs.loss for flow in flows])
            first_out = np.partition(losses, most_arcs)[most_arcs]
            # Rounding errors must not part the arcs of one line.
            if (gap := first_out - 3 * TOLERANCE * model.scale) < 0:
                return None
            flows = [_within(flow, _padded(model, gap)) for flow in flows]
            count = sum(len(flow.arcs.day) for flow in flows)
    return flows, gap


def _within(flow: _Flow, most_loss: float) -> _Flow:
    keep = flow.arcs.loss <= most_loss
    return flow._replace(arcs=Arcs._make(column[keep] for column in flow.arcs))


def _scores(model: Model, flow: _Flow) -> Floats:
    arcs = flow.arcs
    return np.asarray(
        model.gains[flow.group, arcs.letter, arcs.day] - flow.network.costs[arcs.move]
    )


def _conservation_rows(model: Model, flows: list[_Flow]) -> tuple[sparse.sparray, Floats]:
    """Each flow leaves the source in full, and whoever enters a node leaves it."""
    blocks, sides = [], []
    for _, size, _, arcs in flows:
        inner = np.flatnonzero(arcs.day < model.days - 1)
        nodes, rows = np.unique(
            np.concatenate([[0], arcs.tail, arcs.head[inner]]), return_inverse=True
        )
        columns = np.concatenate([np.arange(len(arcs.day)), inner])
        signs = np.concatenate([np.ones(len(arcs.day)), -np.ones(len(inner))])
        blocks.append(sparse.coo_array((signs, (rows[1:], columns))))
        sides.append((nodes == 0) * float(size))
    return sparse.block_diag(blocks), np.concatenate(sides)


def _cover_rows(model: Model, flows: list[_Flow]) -> sparse.sparray:
    groups = np.repeat([flow.group for flow in flows], [len(flow.arcs.day) for flow in flows])
    days, letters = np.hstack([(flow.arcs.day, flow.arcs.letter) for flow in flows])
    columns, pools = model.pools.entries(groups, letters)
    entries = np.ones(len(columns)), (pools * model.days + days[columns], columns)
    return sparse.coo_array(entries, shape=(model.cover.low.size, len(groups)))


def _counter_rows(flows: list[_Flow]) -> sparse.sparray:
    adds = (flow.network.adds[flow.arcs.move, : len(flow.network.counters)] for flow in flows)
    return sparse.block_diag([sparse.coo_array(each.T.astype(float)) for each in adds])


def _head_counts(model: Model, prices: Floats, most_loss: float) -> Iterator[_Total]:
    cover = model.cover
    for pool, day in np.ndindex(prices.shape):
        counts = np.arange(int(cover.sizes[pool]) + 1)
        worth = cover.worth[cover.offsets[pool] + counts, day]
        net = worth - prices[pool, day] * counts
        allowed = (counts >= cover.low[pool, day]) & (counts <= cover.high[pool, day])
        allowed &= net >= net.max() - most_loss
        yield _Total(int(allowed.argmax()), worth[allowed])


def _counters(flows: list[_Flow]) -> Iterator[_Total]:
    for flow in flows:
        for row in flow.network.counters:
            excess = row[OFFSET] + row[UNIT] * np.arange(row[LEAST], row[MOST] + 1)
            cost = np.maximum(row[OVER] * excess, -row[UNDER] * excess) + row[SPREAD] * excess**2
            yield _Total(int(row[LEAST]), -cost)


def _trace_lines(model: Model, flows: list[_Flow], values: Ints) -> Days:
    """Split each flow into one line for each of its workers."""
    lines = np.zeros((len(model.workers), model.days), np.int8)
    worker = start = 0
    for _, size, _, arcs in flows:
        left = values[start : (start := start + len(arcs.day))]
        leaving: dict[int, list[int]] = defaultdict(list)
        for arc in np.flatnonzero(left).tolist():
            leaving[arcs.tail[arc]].append(arc)
        end = worker + size
        while worker < end:
            path, node = [], 0
            for _ in range(model.days):
                path.append(next(arc for arc in leaving[node] if left[arc]))
                node = arcs.head[path[-1]]
            together = left[path].min()
            left[path] -= together
            lines[worker : (worker := worker + together)] = arcs.letter[path]
    return lines
