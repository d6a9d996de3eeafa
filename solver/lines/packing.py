"""The networks of a whole team, packed into one array that fits in memory."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from solver.budget import Budget
from solver.compiled import Bools, Ints
from solver.lines.network import Corridor, Network, Nodes, build_network
from solver.lines.rules import Calendar, Rules
from solver.problem import ProblemError

COMFORTABLE_NODES = 30_000_000  # Pricing these takes some 60 ms.
SMALLEST_ALLOWANCE = 60_000
LARGEST_ALLOWANCE = 3_000_000
MAX_NODES = 120_000_000  # About 1 GB.
MAX_NODES_EACH = 20_000_000
REACHES = (None, 6, 3, 2, 1)


class OutOfTimeError(Exception):
    """The budget ended before the networks were built."""


class NoLineError(Exception):
    """A worker's own rules cannot all hold."""

    def __init__(self, group: int) -> None:
        self.group = group


class Packed(NamedTuple):
    nodes: Nodes
    layers: Ints  # [group, day]
    narrowed: Bools  # [group]: its network lacks some legal lines


def pack_networks(
    rules: Sequence[Rules], calendar: Calendar, weekend_share: float, budget: Budget
) -> Packed:
    # Most of the nodes that a build visits are dead ends, and are dropped.
    allowance = min(max(2 * COMFORTABLE_NODES // len(rules), SMALLEST_ALLOWANCE), LARGEST_ALLOWANCE)
    places: dict[Rules, int] = {}
    networks: list[Network] = []
    narrowed: list[bool] = []
    level = size = 0
    for group, own in enumerate(rules):
        if own in places:
            continue
        if budget.spent:
            raise OutOfTimeError
        # The last worker's corridor is a good guess at this one's.
        network, level = _fit(own, calendar, weekend_share, allowance, level)
        if network.empty:
            raise NoLineError(group)
        if (size := size + len(network.nodes)) > MAX_NODES:
            raise _too_large()
        places[own] = len(networks)
        networks.append(network)
        narrowed.append(level > 0)

    nodes, layers = np.empty((size, 4), np.uint16), []
    while networks:  # Each is freed as it is copied.
        network = networks.pop()
        size -= len(network.nodes)
        nodes[size : size + len(network.nodes)] = network.nodes
        layers.append(network.layers + size)
    order = [places[own] for own in rules]
    return Packed(nodes, np.array(layers[::-1])[order], np.array(narrowed)[order])


def whole_network(rules: Rules, calendar: Calendar) -> Network:
    if (network := build_network(rules, calendar, most_nodes=MAX_NODES_EACH)) is None:
        raise _too_large()
    return network


def _fit(
    rules: Rules, calendar: Calendar, weekend_share: float, allowance: int, level: int
) -> tuple[Network, int]:
    """The widest network within the allowance, or a wider one if that holds no line."""

    def build(level: int, most_nodes: int) -> Network | None:
        corridor = Corridor(reach, weekend_share) if (reach := REACHES[level]) else None
        return build_network(rules, calendar, most_nodes=most_nodes, corridor=corridor)

    narrowest = len(REACHES) - 1
    while (network := build(level, allowance if level < narrowest else MAX_NODES_EACH)) is None:
        if level == narrowest:
            raise _too_large()
        level += 1
    while network.empty and level > 0:
        level -= 1
        if (network := build(level, MAX_NODES_EACH)) is None:
            raise _too_large()
    return network, level


def _too_large() -> ProblemError:
    return ProblemError(
        "weeks: these workers' rules are too many to plan over so long a period; "
        "plan fewer weeks at a time"
    )
