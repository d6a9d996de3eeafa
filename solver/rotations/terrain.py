"""A rotation as flat arrays, for the compiled loops of the annealing."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple, Self

import numpy as np
from scipy import sparse

from solver.compiled import Floats, Ints
from solver.problem import MAX_NUMBER, Demand
from solver.rotations.cycles import Rotation
from solver.rotations.network import Network
from solver.rules import Count

LEAST, MOST, STRIDE, UNIT, OFFSET, OVER, UNDER, SPREAD = range(8)  # The columns of `totals`.


class Terrain(NamedTuple):
    """The days of all cycles lie one after another, and each takes one arc of its *link*.

    A link is the arcs from one layer to another. Those of its arcs that add the same to every total
    share a *symbol*. A total is a count over a cycle, or the cover of one weekday.
    """

    starts: Ints  # [cycle]: its first day, and last of all the number of days
    cycles: Ints  # [day]
    links: Ints  # [day]
    arcs_from: Ints  # [link]: its first arc
    symbols_from: Ints  # [link]: its first symbol
    tails: Ints  # [arc]: a node, numbered within its layer
    heads: Ints
    costs: Floats  # [arc]
    symbols: Ints  # [arc]
    letters: Ints  # [symbol]
    adds_from: Ints  # [symbol]: its first entry in the next two
    adds_to: Ints
    adds: Floats
    totals: Floats

    @classmethod
    def of(cls, rotation: Rotation, networks: Sequence[Network]) -> Self:
        cycles = [*map(_Cycle.of, networks)]
        link_starts = np.cumsum([0, *(each.link_count for each in cycles)])
        symbol_starts = np.cumsum([0, *(len(each.examples) for each in cycles)])
        weights = [cycle.weight for cycle in rotation.cycles]

        def joined(arrays: Iterator[Ints], starts: Ints) -> Ints:
            return np.concatenate([each + at for each, at in zip(arrays, starts, strict=False)])

        arc_links = joined((each.arc_links for each in cycles), link_starts)
        symbol_links = joined((each.arc_links[each.examples] for each in cycles), link_starts)
        every_link = np.arange(link_starts[-1] + 1)
        columns, totals = zip(*_totals(rotation, cycles, symbol_starts), strict=True)
        adds = sparse.csr_array(sparse.vstack(columns).T)
        return cls(
            starts=np.cumsum([0, *(len(each.day_links) for each in cycles)]),
            cycles=np.repeat(range(len(cycles)), [len(each.day_links) for each in cycles]),
            links=joined((each.day_links for each in cycles), link_starts),
            arcs_from=np.searchsorted(arc_links, every_link),
            symbols_from=np.searchsorted(symbol_links, every_link),
            tails=np.concatenate([each.nodes[each.network.graph.tails] for each in cycles]),
            heads=np.concatenate([each.nodes[each.network.graph.heads] for each in cycles]),
            costs=np.concatenate(
                [w * each.network.graph.costs for w, each in zip(weights, cycles, strict=True)]
            ),
            symbols=joined((each.symbols for each in cycles), symbol_starts),
            letters=np.concatenate([each.letters for each in cycles]),
            adds_from=adds.indptr.astype(np.int64),
            adds_to=adds.indices.astype(np.int64),
            adds=adds.data.astype(np.float64),
            totals=np.array(totals, np.float64),
        )

    @property
    def width(self) -> int:
        """The most nodes in a layer."""
        return int(self.tails.max()) + 1


class _Cycle(NamedTuple):
    """One network, with its arcs in the order of their links."""

    network: Network
    arc_links: Ints
    day_links: Ints
    nodes: Ints  # [node]: its number within its layer
    symbols: Ints  # [arc]
    examples: Ints  # [symbol]: one of its arcs

    @classmethod
    def of(cls, network: Network) -> Self:
        layout, letters = network.layout, len(network.letters)
        graph = network.graph.part(np.lexsort((network.graph.tags, network.graph.steps)))
        network = Network(layout, graph, network.totals, network.letters)
        layers = np.zeros(graph.nodes, np.int64)
        layers[graph.tails] = network.layers
        nodes, order = np.zeros_like(layers), np.argsort(layers, kind="stable")
        nodes[order] = np.arange(graph.nodes) - np.searchsorted(layers[order], layers[order])
        is_new = np.append(True, (np.diff(graph.steps) != 0) | (np.diff(graph.tags) != 0))
        ends = zip(layout.sources[::letters], layout.targets[::letters], strict=True)
        links = {each: number for number, each in enumerate(ends)}
        days = np.arange(7 * layout.weeks)
        of_day = 7 * (np.searchsorted(layout.days[::7], days, side="right") - 1) + days % 7
        day_links = np.array(
            [links[each] for each in zip(of_day, np.roll(of_day, -1), strict=True)]
        )
        symbols, examples = is_new.cumsum() - 1, np.flatnonzero(is_new)
        return cls(network, graph.steps // letters, day_links, nodes, symbols, examples)

    @property
    def link_count(self) -> int:
        return len(self.network.layout.letters) // len(self.network.letters)

    @property
    def letters(self) -> Ints:
        return self.network.layout.letters[self.network.graph.steps[self.examples]]


def _totals(
    rotation: Rotation, cycles: Sequence[_Cycle], starts: Ints
) -> Iterator[tuple[sparse.csr_array, list[float]]]:
    """What each symbol adds to each total, and that total's row."""

    def total(
        adds: Ints, limits: tuple[int, int], unit: int, offset: int, costs: Count | Demand, by: int
    ) -> tuple[sparse.csr_array, list[float]]:
        prices = by * costs.over, by * costs.under, by * costs.spread
        return sparse.csr_array(adds[None]), [*limits, max(adds.max(), 1), unit, offset, *prices]

    yield total(np.zeros(starts[-1], np.int64), (0, 0), 1, 0, Demand(), 0)  # So there is one.
    for cycle, own, first in zip(rotation.cycles, cycles, starts, strict=False):
        for tally in own.network.totals:
            adds, rule = np.zeros(starts[-1], np.int64), tally.rule
            adds[first : first + len(own.examples)] = own.network.adds_to(tally)[own.examples]
            limits = tally.least, tally.most
            yield total(adds, limits, tally.unit, rule.before - rule.target, rule, cycle.weight)
    weekdays = np.concatenate([each.network.layers[each.examples] % 7 for each in cycles])
    letters = np.concatenate([each.letters for each in cycles])
    for row in rotation.week.demand:
        counted = np.isin([*rotation.week.letters], [*rotation.week.spelled_out(row.shifts)])
        heads = np.repeat([cycle.heads(row) for cycle in rotation.cycles], np.diff(starts), axis=0)
        for day in range(7):
            fewest, most = heads.T * (counted[letters] & (weekdays == day))
            least, target = (values[day] if values else 0 for values in (row.min, row.target))
            yield total(fewest, (least, MAX_NUMBER), 1, -target, row, bool(row.target))
            if row.max:
                yield total(most, (0, row.max[day]), 1, 0, row, 0)
