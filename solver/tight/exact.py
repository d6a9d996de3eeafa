"""An integer program over the only lines and head counts that a better roster could use.

A roster scores the bound L(p), less what each worker and each cell loses against their own best
choice at the prices p. So a roster within `gap` of the bound takes no step that loses more than
`gap`. What is left is small, and is solved as a flow of workers through their networks.
"""

from collections import defaultdict
from dataclasses import dataclass
from math import inf

import numpy as np
from scipy import sparse

from solver.budget import Budget
from solver.compiled import Days, Floats, Ints
from solver.integer import maximise
from solver.lines.arcs import Arcs, near_arcs
from solver.lines.pricing import line_scores
from solver.tight.model import Model, Roster
from solver.tight.prices import Priced

TOLERANCE = 1e-6


@dataclass(frozen=True)
class Verdict:
    """A better roster if the integer program found one, and the bound that it proved."""

    roster: Roster | None
    bound: float


def solve_exactly(
    model: Model, priced: Priced, wanted: float, *, most_arcs: int, budget: Budget
) -> Verdict:
    """Look for a roster that scores `wanted` or more, among as many steps as fit."""
    if (found := _nearest_arcs(model, priced, priced.bound - wanted, most_arcs, budget)) is None:
        return Verdict(None, inf)
    arcs, gap = found
    # Whatever was left out scores less than this.
    outside = wanted - model.grain / 2 if gap == priced.bound - wanted else priced.bound - gap
    if (cells := _cells(model, priced.prices, _padded(model, gap))) is None:
        return Verdict(None, outside)
    flows, sources = _flow_rows(model, arcs)
    matrix = sparse.block_array([[flows, None], [_cover_rows(model, arcs), -cells.matrix]])
    sides = np.concatenate([sources, cells.least])
    sizes = [np.full(len(own.day), size) for own, size in zip(arcs, model.group_sizes, strict=True)]
    answer = maximise(
        np.concatenate([*(own.score for own in arcs), cells.slopes]),
        np.concatenate([*sizes, cells.widths]),
        matrix,
        sides,
        sides,
        budget=budget,
        cutoff=wanted - cells.worth - model.grain / 2,
        most_nodes=None if budget.iterations is None else most_arcs // 20,
    )
    inside = answer.bound + cells.worth + TOLERANCE * (1 + min(abs(answer.bound), 1e5))
    if answer.values is None:
        return Verdict(None, max(inside, outside))
    lines = _trace_lines(model, arcs, answer.values)
    roster = model.roster(lines, line_scores(model.lines, model.group_of, lines))
    return Verdict(roster, max(inside, outside, roster.merit))


def _padded(model: Model, gap: float) -> float:
    return gap + TOLERANCE * model.scale


def _nearest_arcs(
    model: Model, priced: Priced, gap: float, most_arcs: int, budget: Budget
) -> tuple[list[Arcs], float] | None:
    """Each group's steps within the gap, which shrinks until they are few enough."""
    paid, found = model.member @ priced.prices, []
    # A group with one line has a step for each day, but presolve removes those.
    most_arcs += paid.size
    count = 0
    for group in range(len(paid)):
        if budget.spent:
            return None
        found.append(near_arcs(model.lines, group, paid[group], _padded(model, gap)))
        if (count := count + len(found[-1].day)) > most_arcs:
            losses = np.concatenate([own.loss for own in found])
            first_out = np.partition(losses, most_arcs)[most_arcs]
            # Rounding errors must not part the steps of one line.
            if (gap := first_out - 3 * TOLERANCE * model.scale) < 0:
                return None
            found = [_within(own, _padded(model, gap)) for own in found]
            count = sum(len(own.day) for own in found)
    return found, gap


def _within(arcs: Arcs, most_loss: float) -> Arcs:
    keep = arcs.loss <= most_loss
    return Arcs._make(column[keep] for column in arcs)


def _flow_rows(model: Model, arcs: list[Arcs]) -> tuple[sparse.sparray, Floats]:
    """Each group leaves the first day in full, and whoever enters a node leaves it."""
    blocks, sides = [], []
    for own, size in zip(arcs, model.group_sizes, strict=True):
        inner = np.flatnonzero(own.day < model.days - 1)
        nodes = np.concatenate([np.where(own.day == 0, -1, own.tail), own.head[inner]])
        names, rows = np.unique(nodes, return_inverse=True)
        columns = np.concatenate([np.arange(len(own.day)), inner])
        signs = np.concatenate([np.ones(len(own.day)), -np.ones(len(inner))])
        blocks.append(sparse.coo_array((signs, (rows, columns))))
        sides.append((names == -1) * float(size))
    return sparse.block_diag(blocks), np.concatenate(sides)


def _cover_rows(model: Model, arcs: list[Arcs]) -> sparse.sparray:
    groups = np.repeat(np.arange(len(arcs)), [len(own.day) for own in arcs])
    day, works = np.hstack([(own.day, own.works) for own in arcs])
    columns, pools = np.nonzero(model.member[groups] * works[:, None])
    entries = np.ones(len(columns)), (pools * model.days + day[columns], columns)
    return sparse.coo_array(entries, shape=(model.cover.low.size, len(groups)))


@dataclass(frozen=True)
class _Cells:
    """Each cell's head count is its least, plus straight pieces of its worth."""

    least: Ints
    worth: float
    slopes: Floats
    widths: Ints
    matrix: sparse.sparray


def _cells(model: Model, prices: Floats, most_loss: float) -> _Cells | None:
    cover = model.cover
    least, owners, slopes, widths = [], [], [], []
    for cell, (pool, day) in enumerate(np.ndindex(prices.shape)):
        counts = np.arange(int(cover.sizes[pool]) + 1)
        worth = cover.worth[day, cover.offsets[pool] + counts]
        net = worth - prices[pool, day] * counts
        allowed = (counts >= cover.low[pool, day]) & (counts <= cover.high[pool, day])
        if not len(counts := counts[allowed & (net >= net.max() - most_loss)]):
            return None
        own_slopes, own_widths = np.unique(np.diff(worth[counts]), return_counts=True)
        least.append(counts[0])
        owners += [cell] * len(own_slopes)
        slopes.append(own_slopes)
        widths.append(own_widths)
    entries = np.ones(len(owners)), (np.array(owners, np.int64), np.arange(len(owners)))
    return _Cells(
        np.array(least),
        float(cover.at(np.reshape(least, prices.shape)).sum()),
        np.concatenate(slopes),
        np.concatenate(widths),
        sparse.coo_array(entries, shape=(prices.size, len(owners))),
    )


def _trace_lines(model: Model, arcs: list[Arcs], flows: Ints) -> Days:
    """Split each group's flow into one line for each of its workers."""
    lines = np.zeros((len(model.workers), model.days), np.int8)
    worker = start = 0
    for own, size in zip(arcs, model.group_sizes, strict=True):
        flow = flows[start : (start := start + len(own.day))]
        leaving: dict[int, list[int]] = defaultdict(list)
        for arc in np.flatnonzero(flow).tolist():
            leaving[own.tail[arc] if own.day[arc] else -1].append(arc)
        end = worker + size
        while worker < end:
            path, node = [], -1
            for _ in range(model.days):
                path.append(next(arc for arc in leaving[node] if flow[arc]))
                node = own.head[path[-1]]
            together = flow[path].min()
            flow[path] -= together
            lines[worker : (worker := worker + together)] = own.works[path]
    return lines
