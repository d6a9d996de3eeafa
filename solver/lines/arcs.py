"""The arcs that lie on nearly-best lines."""

from typing import NamedTuple

import numpy as np

from solver.compiled import Floats, Ints, inner_loop
from solver.lines.multipliers import MULTIPLIER, payment
from solver.lines.network import HEAD, LETTER_BITS, LETTER_MASK, STEP, Network
from solver.lines.paths import Paths, find_paths


class Arcs(NamedTuple):
    """Arcs of one network, in day order."""

    tail: Ints
    head: Ints
    day: Ints
    letter: Ints
    move: Ints
    loss: Floats  # A line that takes this arc earns at least this much less than the ceiling.


def near_arcs(
    network: Network, worth: Floats, memory: Floats, paths: Paths, ceiling: float, most_loss: float
) -> Arcs:
    find_paths(network, worth, memory, paths)
    so_far, through = np.full(network.layers[-1], -np.inf), np.empty(len(network.arcs))
    _best_through(network, worth, memory, paths, so_far, through)
    near = np.flatnonzero(ceiling - through <= most_loss)
    tail = np.searchsorted(network.first, near, side="right") - 1
    day = np.searchsorted(network.layers, tail, side="right") - 1
    head, step = network.arcs[near].T.astype(np.int64)
    return Arcs(tail, head, day, step & LETTER_MASK, step >> LETTER_BITS, ceiling - through[near])


@inner_loop
def _best_through(
    network: Network, worth: Floats, memory: Floats, paths: Paths, so_far: Floats, through: Floats
) -> None:
    so_far[0] = 0.0
    for counter in range(len(network.counters)):
        so_far[0] += payment(network.counters, counter, memory[counter, MULTIPLIER])
    for day in range(worth.shape[1]):
        for node in range(network.layers[day], network.layers[day + 1]):
            for arc in range(network.first[node], network.first[node + 1]):
                head, step = network.arcs[arc, HEAD], network.arcs[arc, STEP]
                earned = so_far[node] + worth[step & LETTER_MASK, day]
                earned -= paths.charges[step >> LETTER_BITS]
                so_far[head] = max(so_far[head], earned)
                through[arc] = earned + paths.values[head]
