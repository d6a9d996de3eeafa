"""A worker's network: a graph of their lines, and the counters that did not fit into its state."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from solver.compiled import Floats, Ints, Ints32, compiled
from solver.lines.counting import Tally
from solver.lines.graph import Graph, every_line
from solver.lines.hashing import EMPTY, mixed, new_table

# The columns of `Network.arcs`. A step is a move's number and a letter, in one integer.
HEAD, STEP = 0, 1
LETTER_BITS, LETTER_MASK = 6, 63
# The columns of `Network.counters`. A count of c is OFFSET + UNIT * c away from its target.
LEAST, MOST, OFFSET, UNIT, OVER, UNDER, SPREAD, LARGEST_STEP = range(8)


class Network(NamedTuple):
    """Each path is a line that keeps every rule, except perhaps the `counters`.

    It has no arcs if no line is legal. Arcs that cost the same, and add the same to the counters,
    share a move.
    """

    layers: Ints  # As in a Graph.
    first: Ints32
    arcs: Ints32  # [arc, HEAD or STEP]
    costs: Floats  # [move]
    adds: Ints32  # [move, counter]
    counters: Floats  # [counter, column]
    reach: Ints32  # [counter, day, 0 or 1]: the least and most that the days from there can add


class Costs(NamedTuple):
    """Limits on what a network's rules can charge."""

    line: float  # No line costs more.
    day: float  # Nor does changing one day, roughly.


def network_of(graph: Graph, tallies: Sequence[Tally], letters: int) -> tuple[Network, Costs]:
    """`tallies` are the counts that the graph does not keep. Those that cannot bind are dropped."""
    days = len(graph.layers) - 2
    reaches = [_reach(graph, tally.adds, tally.roles) for tally in tallies if graph.size]
    kept = [(t, reach) for t, reach in zip(tallies, reaches, strict=False) if _binds(t, *reach[0])]
    if any(max(t.least, reach[0, 0]) > min(t.most, reach[0, 1]) for t, reach in kept):
        return network_of(every_line(days, 0), [], letters)
    kinds: dict[tuple[int, ...], int] = {}
    roles = zip(*(tally.roles.tolist() for tally, _ in kept), strict=True) if kept else [()] * days
    day_kinds = np.array([kinds.setdefault(each, len(kinds)) for each in roles])
    arcs, examples, example_days, dearest = _moves(graph, day_kinds, letters)

    adds = np.zeros((len(examples), len(kept)), np.int32)
    counters, reach = np.zeros((len(kept), 8)), np.zeros((len(kept), days + 1, 2), np.int32)
    line_cost, day_cost = dearest.sum(), 2 * np.abs(graph.costs[examples]).max(initial=0)
    for counter, (tally, reach[counter]) in enumerate(kept):
        rule, (fewest, most) = tally.rule, reach[counter, 0]
        adds[:, counter] = tally.adds[tally.roles[example_days], graph.symbols[examples]]
        ends, step = np.array([max(tally.least, fewest), min(tally.most, most)]), tally.adds.max()
        shape = rule.before - rule.target, tally.unit, rule.over, rule.under, rule.spread
        counters[counter] = *ends, *shape, max(step, 1)
        line_cost += tally.cost(ends).max()
        day_cost += np.abs(tally.cost(ends) - tally.cost(ends + np.array([step, -step]))).max()
    network = Network(graph.layers, graph.first, arcs, graph.costs[examples], adds, counters, reach)
    return network, Costs(float(line_cost), float(day_cost))


def _binds(tally: Tally, fewest: int, most: int) -> bool:
    return fewest < tally.least or most > tally.most or tally.rule.has_costs


@compiled
def _reach(graph: Graph, adds: Ints, roles: Ints) -> Ints32:
    reach = np.zeros((len(roles) + 1, 2), np.int32)
    fewest, most = np.zeros(graph.layers[-1], np.int64), np.zeros(graph.layers[-1], np.int64)
    for day in range(len(roles) - 1, -1, -1):
        today, reach[day, 0] = adds[roles[day]], 2**31 - 1
        for node in range(graph.layers[day], graph.layers[day + 1]):
            low, high = 2**31 - 1, 0
            for arc in range(graph.first[node], graph.first[node + 1]):
                low = min(low, fewest[graph.heads[arc]] + today[graph.symbols[arc]])
                high = max(high, most[graph.heads[arc]] + today[graph.symbols[arc]])
            fewest[node], most[node] = low, high
            reach[day, 0], reach[day, 1] = min(reach[day, 0], low), max(reach[day, 1], high)
    return reach


@compiled
def _moves(graph: Graph, kinds: Ints, letters: int) -> tuple[Ints32, Ints, Ints, Floats]:
    """The arcs with their steps, an arc of each move and its day, and each day's highest cost."""
    arcs, table = np.empty((len(graph.heads), 2), np.int32), new_table(len(graph.heads))
    examples, days = np.empty(len(arcs), np.int64), np.empty(len(arcs), np.int64)
    dearest, moves = np.zeros(len(kinds)), 0
    for day, kind in enumerate(kinds):
        for arc in range(graph.first[graph.layers[day]], graph.first[graph.layers[day + 1]]):
            symbol, cost = graph.symbols[arc], graph.costs[arc]
            slot = mixed(int(cost) << 24, kind << 12 | symbol) & (len(table) - 1)
            while table[slot] != EMPTY:
                twin = examples[table[slot]]
                alike = graph.symbols[twin] == symbol and graph.costs[twin] == cost
                if alike and kinds[days[table[slot]]] == kind:
                    break
                slot = (slot + 1) & (len(table) - 1)
            if table[slot] == EMPTY:
                table[slot], examples[moves], days[moves] = moves, arc, day
                moves += 1
            arcs[arc, HEAD] = graph.heads[arc]
            arcs[arc, STEP] = table[slot] << LETTER_BITS | symbol % letters
            dearest[day] = max(dearest[day], cost)
    return arcs, examples[:moves], days[:moves], dearest
