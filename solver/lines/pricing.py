"""The best legal line for a worker, given a price for each day worked: a longest path."""

from typing import NamedTuple

import numpy as np

from solver.compiled import RESTS, WORKS, Days, Floats, Ints, compiled
from solver.lines.network import DEAD, RESTED, WEEKENDS, Nodes


class Lines(NamedTuple):
    """Every group's legal lines, and what each line scores."""

    nodes: Nodes
    layers: Ints  # [group, day]: where the layer starts in `nodes`
    base: Floats  # [group]: the score of requests and changes if no day is worked
    gain: Floats  # [group, day]: what working that day adds to it
    weekends_before: Ints  # [group]
    pair: float
    weekend: float


@compiled
def values_to_go(lines: Lines, group: int, prices: Floats, fixed: Days, values: Floats) -> None:
    """Fill `values` with the most that can still be earned from each of the group's nodes."""
    layers = lines.layers[group] - lines.layers[group, 0]
    nodes = lines.nodes[lines.layers[group, 0] :]
    for node in range(layers[-2], layers[-1]):
        weekends = lines.weekends_before[group] + nodes[node, WEEKENDS]
        values[node] = lines.base[group] - lines.weekend * weekends * weekends
    values[layers[-2] + DEAD] = -np.inf
    for day in range(len(fixed) - 1, -1, -1):
        work = -np.inf if fixed[day] == RESTS else lines.gain[group, day] + prices[day]
        rest = -np.inf if fixed[day] == WORKS else 0.0
        after = np.uint64(layers[day + 1])  # Unsigned, to spare a test for a negative index.
        for at in range(np.uint64(layers[day]), after):
            values[at] = max(
                values[after + nodes[at, WORKS]] + work,
                values[after + nodes[at, RESTS]] + rest + lines.pair * nodes[at, RESTED],
            )


@compiled
def best_line(
    lines: Lines, group: int, prices: Floats, fixed: Days, values: Floats, line: Days
) -> float:
    """Write the best line into `line`. Return its score without prices, or -inf if none exists."""
    values_to_go(lines, group, prices, fixed, values)
    layers, first = lines.layers[group], lines.layers[group, 0]
    node = 0
    for start in range(layers[1] - first):
        node = start if values[start] > values[node] else node
    if values[node] == -np.inf:
        return -np.inf
    score = lines.base[group]
    for day in range(len(fixed)):
        row, after = lines.nodes[first + node], layers[day + 1] - first
        work, rest = lines.gain[group, day], lines.pair * row[RESTED]
        if_work = values[after + row[WORKS]] + work + prices[day]
        works = fixed[day] == WORKS or (
            fixed[day] != RESTS and if_work > values[after + row[RESTS]] + rest
        )
        line[day] = works
        score += work if works else rest
        node = after + row[WORKS if works else RESTS]
    weekends = lines.weekends_before[group] + lines.nodes[first + node, WEEKENDS]
    return float(score - lines.weekend * weekends * weekends)


@compiled
def _best_lines(
    lines: Lines,
    groups: Ints,
    prices: Floats,
    fixed: Days,
    values: Floats,
    out: Days,
    scores: Floats,
) -> None:
    for unit, group in enumerate(groups):
        scores[unit] = best_line(lines, group, prices[unit], fixed[unit], values, out[unit])


def best_lines(lines: Lines, groups: Ints, prices: Floats, fixed: Days) -> tuple[Days, Floats]:
    """The best line and its score for each of `groups`, each with its own prices and fixed days."""
    out, scores = np.zeros(fixed.shape, np.int8), np.empty(len(groups))
    _best_lines(lines, groups, prices, fixed, workspace(lines), out, scores)
    return out, scores


def line_scores(lines: Lines, groups: Ints, chosen: Days) -> Floats:
    """The score of given lines; -inf for an illegal one."""
    return best_lines(lines, groups, np.zeros(chosen.shape), chosen)[1]


def workspace(lines: Lines) -> Floats:
    return np.empty(int((lines.layers[:, -1] - lines.layers[:, 0]).max(initial=0)))
