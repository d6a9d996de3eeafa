"""The networks of a whole team, packed into arrays that compiled code can read."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from solver.budget import Budget
from solver.compiled import Floats, Ints, Ints32, inner_loop
from solver.lines.building import Builder, Recipe, too_large
from solver.lines.calendar import Calendar
from solver.lines.network import Costs, Network
from solver.threads import in_parallel

# A larger network takes longer to search than labels take to keep a counter.
ARCS_PER_DAY = 500
ARCS_IN_ALL = 25_000_000
MAX_ARCS = 100_000_000  # About 1 GB.
BATCH = 8  # Networks for each thread, between looks at the clock.

# The columns of `Networks.places`: where a group's part of each array begins and ends.
_NODES, _ARCS, _MOVES, _COUNTERS = range(4)


class OutOfTimeError(Exception):
    """The budget ended before the networks were built."""


class Networks(NamedTuple):
    """The fields of each group's Network, end to end."""

    places: Ints  # [group, column, 0 or 1]
    layers: Ints  # [group, day]
    first: Ints32
    arcs: Ints32
    costs: Floats
    adds: Ints32
    counters: Floats
    reach: Ints32

    @property
    def arc_counts(self) -> Ints:
        return np.diff(self.places[:, _ARCS]).ravel()

    @property
    def counter_counts(self) -> Ints:
        return np.diff(self.places[:, _COUNTERS]).ravel()

    @property
    def most_moves(self) -> int:
        return int(np.diff(self.places[:, _MOVES]).max())


def builder_for(calendar: Calendar, networks: int) -> Builder:
    return Builder(calendar, min(ARCS_PER_DAY * calendar.days, ARCS_IN_ALL // networks))


def build_networks(
    recipes: Sequence[Recipe], calendar: Calendar, budget: Budget
) -> tuple[Networks, list[Costs]]:
    numbers: dict[Recipe, int] = {}
    chosen = [numbers.setdefault(recipe, len(numbers)) for recipe in recipes]
    distinct, builder = list(numbers), builder_for(calendar, len(numbers))
    built: list[tuple[Network, Costs]] = []
    arcs = 0
    while batch := distinct[len(built) : len(built) + BATCH * budget.threads]:
        if budget.spent:
            raise OutOfTimeError
        # Small networks are mostly Python's work, which threads would only slow down.
        threads = budget.threads if arcs > 10_000 * len(built) else 1
        built += (new := in_parallel(builder.build, batch, threads))
        if (arcs := arcs + sum(len(network.arcs) for network, _ in new)) > MAX_ARCS:
            raise too_large()
    return packed([network for network, _ in built], chosen), [built[each][1] for each in chosen]


def packed(networks: Sequence[Network], chosen: Sequence[int]) -> Networks:
    """`chosen` has the number of each group's network."""
    sizes = np.array([(len(n.first), len(n.arcs), len(n.costs), len(n.counters)) for n in networks])
    ends = sizes.cumsum(axis=0)
    places = np.stack([ends - sizes, ends], axis=2)
    adds = np.zeros((ends[-1, _MOVES], sizes[:, _COUNTERS].max()), np.int32)
    for network, (begin, end) in zip(networks, places[:, _MOVES], strict=True):
        adds[begin:end, : len(network.counters)] = network.adds
    layers, first, arcs, costs, _, counters, reach = zip(*networks, strict=True)
    return Networks(
        places[chosen],
        np.array(layers)[chosen],
        np.concatenate(first),
        np.concatenate(arcs),
        np.concatenate(costs),
        adds,
        np.concatenate(counters),
        np.concatenate(reach),
    )


def network_at(networks: Networks, group: int) -> Network:
    place = networks.places[group]
    moves = slice(place[_MOVES, 0], place[_MOVES, 1])
    counters = slice(place[_COUNTERS, 0], place[_COUNTERS, 1])
    return Network(
        networks.layers[group],
        networks.first[place[_NODES, 0] : place[_NODES, 1]],
        networks.arcs[place[_ARCS, 0] : place[_ARCS, 1]],
        networks.costs[moves],
        networks.adds[moves],
        networks.counters[counters],
        networks.reach[counters],
    )


unpacked = inner_loop(network_at)  # The same, for compiled code.
