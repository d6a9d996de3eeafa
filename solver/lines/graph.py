"""A set of lines as the paths through a graph with one layer of nodes for each day.

It starts as every line. Each rule then narrows it: the product with the rule's machine keeps the
paths that the machine accepts, and merging the nodes with equal futures makes it small again.
"""

from typing import NamedTuple

import numpy as np

from solver.compiled import Floats, Ints, Ints32, compiled, inner_loop
from solver.lines.hashing import EMPTY, mixed, new_table, slot_of
from solver.lines.machines import ANY_START, FORBIDDEN, Machine

FIRST_ROOM = 6  # Arcs in a product, for each arc before it.


class Graph(NamedTuple):
    """Node 0 is the source, and the last node the sink. With no arcs, it holds no line."""

    layers: Ints  # The nodes before day d are layers[d] to layers[d + 1].
    first: Ints32  # The arcs from node n are first[n] to first[n + 1].
    heads: Ints32  # [arc]
    symbols: Ints32  # [arc]
    costs: Floats  # [arc]

    @property
    def size(self) -> int:
        return len(self.heads)


def every_line(days: int, letters: int) -> Graph:
    first = np.minimum(np.arange(days + 2, dtype=np.int32), days) * letters
    heads, symbols = np.divmod(np.arange(days * letters, dtype=np.int32), letters)
    return Graph(np.arange(days + 2), first, heads + 1, symbols, np.zeros(len(heads)))


def narrowed(graph: Graph, machine: Machine, most_arcs: int) -> Graph | None:
    """The lines that the machine accepts, with its costs. None if that takes over `most_arcs`."""
    room = FIRST_ROOM * graph.size
    while graph.size:
        product, fits = _product(graph, machine, min(room, most_arcs))
        if fits:
            return _merged(product)
        if room >= most_arcs:
            return None
        room *= FIRST_ROOM
    return graph


@compiled
def _with_room(days: int, nodes: int, arcs: int) -> Graph:
    return Graph(
        np.zeros(days + 2, np.int64),
        np.empty(nodes + 1, np.int32),
        np.empty(arcs, np.int32),
        np.empty(arcs, np.int32),
        np.empty(arcs, np.float64),
    )


@compiled
def _product(graph: Graph, machine: Machine, room: int) -> tuple[Graph, bool]:
    """A node of the product stands for a node, the machine's state, and the state it began in."""
    days, (_, states, symbols) = len(machine.kinds), machine.after.shape
    out, keys = _with_room(days, room + 1, room), np.empty(room + states, np.int64)
    cyclic = machine.start == ANY_START
    starts = states if cyclic else 1
    for start in range(starts):
        keys[start] = start * states + start if cyclic else machine.start
    # All the starts leave from node 0, so `keys` is ahead of the nodes' numbers by `shift`.
    shift, begin, end, arcs = starts - 1, 0, starts, 0
    for day in range(days):
        most = 0
        for place in range(begin, end):
            node = keys[place] // (states * states)
            most += graph.first[node + 1] - graph.first[node]
        if arcs + most > room:
            return out, False
        table, count, kind = new_table(most), end, machine.kinds[day]
        for place in range(begin, end):
            node, pair = divmod(keys[place], states * states)
            start, state = divmod(pair, states)
            out.first[max(place - shift, 0)] = arcs if day else 0
            for arc in range(graph.first[node], graph.first[node + 1]):
                symbol = graph.symbols[arc]
                read = symbol if symbol < symbols else symbol % symbols
                then = machine.after[kind, state, read]
                if then == FORBIDDEN or (cyclic and day == days - 1 and then != start):
                    continue
                key = (graph.heads[arc] * states + start) * states + then
                slot = slot_of(table, keys, key)
                if table[slot] == EMPTY:
                    table[slot], keys[count] = count, key
                    count += 1
                out.heads[arcs], out.symbols[arcs] = (
                    table[slot] - shift,
                    symbol + machine.tags[state],
                )
                out.costs[arcs] = graph.costs[arc] + machine.cost[kind, state, read]
                arcs += 1
        begin, end = end, count
        out.layers[day + 1] = begin - shift
    out.layers[days + 1] = end - shift
    out.first[begin - shift : end - shift + 1] = arcs
    return out, True


@compiled
def _merged(graph: Graph) -> Graph:
    """Drop the dead ends, and merge the nodes of a layer that have the same arcs.

    It works backwards from the last day, and so fills its arrays from the end.
    """
    days, nodes = len(graph.layers) - 2, graph.layers[-1]
    arcs = graph.first[nodes]
    out, numbers = _with_room(days, nodes + 1, arcs), np.full(nodes, EMPTY, np.int32)
    top = nodes  # The lowest number given so far.
    numbers[graph.layers[days] :] = top
    out.first[nodes:], out.layers[days], out.layers[days + 1] = arcs, nodes, nodes + 1
    for day in range(days - 1, -1, -1):
        table = new_table(graph.layers[day + 1] - graph.layers[day])
        for node in range(graph.layers[day + 1] - 1, graph.layers[day] - 1, -1):
            at = out.first[top]
            key = 0
            for arc in range(graph.first[node + 1] - 1, graph.first[node] - 1, -1):
                head = numbers[graph.heads[arc]]
                if head != EMPTY:
                    at -= 1
                    out.heads[at], out.symbols[at] = head, graph.symbols[arc]
                    out.costs[at] = graph.costs[arc]
                    key = mixed(key, (head << 12) + out.symbols[at] + (int(out.costs[at]) << 40))
            if at == out.first[top]:
                continue
            out.first[top - 1], slot = at, key & (len(table) - 1)
            while table[slot] != EMPTY and not _same_arcs(out, table[slot], top - 1):
                slot = (slot + 1) & (len(table) - 1)
            if table[slot] == EMPTY:
                top -= 1
                table[slot] = top
            numbers[node] = table[slot]
        out.layers[day] = top
    return _from_node(out, top)


@inner_loop
def _same_arcs(graph: Graph, one: int, other: int) -> bool:
    apart = graph.first[other] - graph.first[one]
    if graph.first[other + 1] - graph.first[one + 1] != apart:
        return False
    for arc in range(graph.first[one], graph.first[one + 1]):
        if (
            graph.heads[arc] != graph.heads[arc + apart]
            or graph.symbols[arc] != graph.symbols[arc + apart]
            or graph.costs[arc] != graph.costs[arc + apart]
        ):
            return False
    return True


@compiled
def _from_node(graph: Graph, source: int) -> Graph:
    """A copy of what lies from this node on, numbered from 0."""
    skipped = graph.first[source]
    nodes, arcs = graph.layers[-1] - source, len(graph.heads) - skipped
    out = _with_room(len(graph.layers) - 2, nodes, arcs)
    for day in range(len(graph.layers)):
        out.layers[day] = graph.layers[day] - source
    for node in range(nodes + 1):
        out.first[node] = graph.first[source + node] - skipped
    for arc in range(arcs):
        out.heads[arc] = graph.heads[skipped + arc] - source
        out.symbols[arc], out.costs[arc] = graph.symbols[skipped + arc], graph.costs[skipped + arc]
    return out
