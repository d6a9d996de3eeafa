"""The longest path through a network, given what each letter is worth on each day."""

from typing import NamedTuple, Self

import numpy as np

from solver.compiled import Days, Floats, Ints32, inner_loop
from solver.lines.multipliers import MULTIPLIER
from solver.lines.network import HEAD, LETTER_BITS, LETTER_MASK, STEP, Network
from solver.lines.packing import Networks


class Paths(NamedTuple):
    """The best way on from each node. One thread uses it for one network after another."""

    charges: Floats  # [move]: its cost, and the multipliers of what it adds
    values: Floats  # [node]: the most that can still be earned
    choices: Ints32  # [node]: the arc that earns it
    line: Days  # The path that was last followed.
    counts: Floats  # [counter]: of that path

    @classmethod
    def for_any_of(cls, networks: Networks) -> Self:
        nodes, days = networks.layers[:, -1].max(), networks.layers.shape[1] - 2
        return cls(
            np.empty(networks.most_moves),
            np.empty(nodes),
            np.empty(nodes, np.int32),
            np.empty(days, np.int8),
            np.empty(networks.adds.shape[1]),
        )


@inner_loop
def find_paths(network: Network, worth: Floats, memory: Floats, paths: Paths) -> None:
    """`worth` is [letter, day]. The longest path's value ends up in `paths.values[0]`."""
    layers, first, arcs = network.layers, network.first, network.arcs
    charges, values = paths.charges, paths.values
    for move in range(len(network.costs)):
        charges[move] = network.costs[move]
        for counter in range(len(network.counters)):
            charges[move] += memory[counter, MULTIPLIER] * network.adds[move, counter]
    values[layers[-2]] = 0.0
    # The indices are unsigned, which spares a test for a negative one.
    for day in range(len(layers) - 3, -1, -1):
        today = worth[:, day]
        for node in range(np.uint64(layers[day]), np.uint64(layers[day + 1])):
            best, choice = -np.inf, np.uint32(first[node])
            for arc in range(np.uint32(first[node]), np.uint32(first[node + np.uint64(1)])):
                step = np.uint32(arcs[arc, STEP])
                value = (
                    today[np.uint32(step & LETTER_MASK)] - charges[np.uint32(step >> LETTER_BITS)]
                )
                value += values[np.uint32(arcs[arc, HEAD])]
                choice = np.uint32(arc) if value > best else choice
                best = max(best, value)
            values[node], paths.choices[node] = best, choice


@inner_loop
def follow(network: Network, paths: Paths) -> float:
    """Fill in the line and the counts of the chosen arcs, and return what the arcs cost."""
    node, cost = 0, 0.0
    paths.counts[:] = 0
    for day in range(len(paths.line)):
        node, step = (
            network.arcs[paths.choices[node], HEAD],
            network.arcs[paths.choices[node], STEP],
        )
        paths.line[day] = step & LETTER_MASK
        cost += network.costs[step >> LETTER_BITS]
        for counter in range(len(network.counters)):
            paths.counts[counter] += network.adds[step >> LETTER_BITS, counter]
    return cost


@inner_loop
def line_worth(worth: Floats, line: Days) -> float:
    total = 0.0
    for day in range(len(line)):
        total += worth[line[day], day]
    return total


@inner_loop
def copy_line(source: Days, target: Days) -> None:
    """A loop, because assigning to a slice may allocate, which an inner loop cannot do."""
    for day in range(len(source)):
        target[day] = source[day]
