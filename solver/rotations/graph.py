"""Graphs over a cycle's layers, whose closed walks are its legal lines."""

from typing import NamedTuple, Self

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from solver.compiled import Bools, Floats, Ints
from solver.lines.building import too_large
from solver.lines.machines import FORBIDDEN, Machine
from solver.rotations.layout import Layout

MOST_ARCS = 5_000_000


class Graph(NamedTuple):
    """Each field has a value for each arc. A node is a layer, with the state of some rules."""

    tails: Ints
    heads: Ints
    steps: Ints  # Of the layout.
    tags: Ints  # With the step's letter, this gives the symbol that counts of weekends read.
    costs: Floats

    @classmethod
    def of(cls, machine: Machine, layout: Layout) -> Self:
        """The lines that one machine accepts."""
        size, kinds = machine.after.shape[1], machine.kinds[layout.days[layout.sources]]
        if size * len(kinds) > MOST_ARCS:
            raise too_large()
        after = machine.after[kinds, :, layout.letters]
        steps, states = np.nonzero(after != FORBIDDEN)
        return cls(
            size * layout.sources[steps] + states,
            size * layout.targets[steps] + after[steps, states],
            steps,
            machine.tags[states],
            machine.cost[kinds[steps], states, layout.letters[steps]],
        ).reduced()

    @property
    def size(self) -> int:
        return len(self.tails)

    @property
    def nodes(self) -> int:
        return int(max(self.tails.max(initial=-1), self.heads.max(initial=-1))) + 1

    def part(self, arcs: Ints | Bools) -> Self:
        tails, heads, steps, tags, costs = self
        return type(self)(tails[arcs], heads[arcs], steps[arcs], tags[arcs], costs[arcs])

    def components(self) -> Ints:
        """[node]: its strongly connected component."""
        links = sparse.coo_array((np.ones(self.size), self[:2]), shape=(self.nodes,) * 2)
        return np.asarray(connected_components(links, connection="strong")[1])

    def circuits(self, flow: Ints) -> list[Bools]:
        """For each connected part of a flow: whether each node is in it."""
        used = self.part(flow > 0)
        parts = used.components()[used.tails]
        return [np.isin(range(self.nodes), used.tails[parts == each]) for each in np.unique(parts)]

    def on_closed_walks(self) -> Bools:
        """[arc]: whether any closed walk takes it."""
        component = self.components() if self.size else self.tails
        return np.asarray(component[self.tails] == component[self.heads])

    def around(self, losses: Floats, reach: int) -> Floats:
        """[arc]: its loss, with the least that so many arcs before it and after it can add."""
        total = losses.copy()
        for near, far in (self[:2], (self.heads, self.tails)):
            least = np.zeros(self.nodes)
            for _ in range(reach):
                further = np.full(self.nodes, np.inf)
                np.minimum.at(further, near, losses + least[far])
                least = further
            total += least[far]
        return total

    def joined(self, other: Self) -> Self:
        """The lines that both accept, at the costs of both."""
        order = np.argsort(other.steps, kind="stable")
        first = np.searchsorted(other.steps[order], self.steps)
        stop = np.searchsorted(other.steps[order], self.steps, side="right")
        if (stop - first).sum() > MOST_ARCS:
            raise too_large()
        mine = np.repeat(np.arange(self.size), stop - first)
        one = self.part(mine)
        two = other.part(order[first[mine] + np.arange(len(mine)) - np.searchsorted(mine, mine)])
        return type(self)(
            one.tails * other.nodes + two.tails,
            one.heads * other.nodes + two.heads,
            one.steps,
            one.tags + two.tags,
            one.costs + two.costs,
        ).reduced()

    def reduced(self) -> Self:
        """With no arc that a closed walk cannot take, and no two nodes with the same future."""
        graph = self._renumbered()
        graph = graph.part(graph.on_closed_walks())._renumbered()
        if not graph.size:
            return graph
        classes = graph._equal_futures()
        is_first = np.zeros(graph.nodes, np.bool_)
        is_first[np.unique(classes, return_index=True)[1]] = True
        graph = graph.part(is_first[graph.tails])
        return graph._replace(tails=classes[graph.tails], heads=classes[graph.heads])

    def _renumbered(self) -> Self:
        numbers = np.unique(np.concatenate(self[:2]), return_inverse=True)[1]
        return self._replace(tails=numbers[: self.size], heads=numbers[self.size :])

    def _equal_futures(self) -> Ints:
        """[node]: its class, by Moore's refinement. A node has at most one arc for each step."""
        graph = self.part(np.lexsort((self.steps, self.tails)))
        places = np.arange(graph.size) - np.searchsorted(graph.tails, graph.tails)
        prices = np.unique(graph.costs, return_inverse=True)[1]
        labels = _numbered(np.column_stack([graph.steps, graph.tags, prices]))
        classes = np.zeros(self.nodes, np.int64)
        futures = np.full((self.nodes, places.max() + 1), -1)
        while True:
            futures[graph.tails, places] = labels * len(classes) + classes[graph.heads]
            if (finer := _numbered(futures)).max() == classes.max():
                return finer
            classes = finer


def _numbered(rows: Ints) -> Ints:
    """Equal rows get equal numbers, from 0. It is several times as fast as `np.unique`."""
    order = np.lexsort(rows.T)
    numbers = np.zeros(len(rows), np.int64)
    numbers[order[1:]] = np.diff(rows[order], axis=0).any(axis=1).cumsum()
    return numbers
