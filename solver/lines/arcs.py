"""The steps that lie on nearly-best lines."""

from typing import NamedTuple

import numpy as np

from solver.compiled import FREE, RESTS, WORKS, Floats, Ints, compiled
from solver.lines.network import RESTED, WEEKENDS
from solver.lines.pricing import Lines, values_to_go


class Arcs(NamedTuple):
    """Steps from one day to the next, in day order. Nodes are numbered within the group."""

    tail: Ints
    head: Ints
    day: Ints
    works: Ints
    score: Floats  # The last day's steps carry the score that belongs to the whole line.
    loss: Floats  # The best line through this step earns this much less than the best of all.


def near_arcs(lines: Lines, group: int, paid: Floats, most_loss: float) -> Arcs:
    layers = lines.layers[group] - lines.layers[group, 0]
    nodes = lines.nodes[lines.layers[group, 0] :]
    values, losses = np.empty(layers[-1]), np.full((layers[-1], 2), np.inf)
    values_to_go(lines, group, paid, np.full(len(paid), FREE, np.int8), values)
    so_far = np.full(layers[-1], -np.inf)
    so_far[: layers[1]] = -values[: layers[1]].max()
    _losses(lines, group, paid, values, so_far, losses)

    tail, works = np.nonzero(losses <= most_loss)
    day = np.searchsorted(layers, tail, side="right") - 1
    head = layers[day + 1] + nodes[tail, works]
    score = np.where(works, lines.gain[group, day], lines.pair * nodes[tail, RESTED])
    weekends = lines.weekends_before[group] + nodes[head, WEEKENDS]
    score += (day == len(paid) - 1) * (lines.base[group] - lines.weekend * weekends**2)
    return Arcs(tail, head, day, works, score, losses[tail, works])


@compiled
def _losses(
    lines: Lines, group: int, paid: Floats, values: Floats, so_far: Floats, losses: Floats
) -> None:
    first = lines.layers[group, 0]
    for day in range(len(paid)):
        after = lines.layers[group, day + 1] - first
        for node in range(lines.layers[group, day] - first + 1, after):
            for choice in (RESTS, WORKS):
                head = after + lines.nodes[first + node, choice]
                if choice == WORKS:
                    earned = so_far[node] + lines.gain[group, day] + paid[day]
                else:
                    earned = so_far[node] + lines.pair * lines.nodes[first + node, RESTED]
                so_far[head] = max(so_far[head], earned)
                losses[node, choice] = -(earned + values[head])
