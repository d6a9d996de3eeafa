"""The networks of a whole team, packed into one array that fits in memory."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from solver.budget import Budget
from solver.compiled import Bools, Ints
from solver.lines.network import Corridor, Network, Nodes, build_network
from solver.lines.rules import Calendar, Rules
from solver.problem import ProblemError

# Nodes visited while building, of which about half are dead ends and are dropped.
MOST_VISITS, VISITS_PER_SECOND = 200_000_000, 4_000_000
SMALLEST_ALLOWANCE, LARGEST_ALLOWANCE = 60_000, 3_000_000
MAX_NODES = 120_000_000  # About 1 GB.
MAX_NODES_EACH = 20_000_000
REACHES = (None, 14, 8, 4, 2, 1)


class OutOfTimeError(Exception):
    """The budget ended before the networks were built."""


class NoLineError(Exception):
    """A worker's own rules cannot all hold."""

    def __init__(self, group: int) -> None:
        self.group = group


class Packed(NamedTuple):
    """The network of each group of equal workers, in arrays that compiled code can read."""

    nodes: Nodes
    layers: Ints  # [group, day]
    narrowed: Bools  # [group]: its network lacks some legal lines


def pack_networks(
    rules: Sequence[Rules], calendar: Calendar, weekend_share: float, budget: Budget
) -> Packed:
    visits = min(MOST_VISITS, budget.affords(VISITS_PER_SECOND))
    allowance = int(np.clip(visits / len(rules), SMALLEST_ALLOWANCE, LARGEST_ALLOWANCE))
    nodes = np.empty((0, 4), np.uint16)
    built: dict[Rules, tuple[Ints, bool]] = {}
    levels: dict[object, int] = {}
    for group, own in enumerate(rules):
        if own in built:
            continue
        if budget.spent:
            raise OutOfTimeError
        # The corridor of the last worker with this contract is a good guess at this one's.
        contract = own.runs._replace(history=""), own.max_weekends, own.total and own.total[0] // 20
        network, level = _fit(own, calendar, weekend_share, allowance, levels.get(contract, 0))
        levels[contract] = level
        if network.empty:
            raise NoLineError(group)
        if (size := len(nodes)) + len(network.nodes) > MAX_NODES:
            raise _too_large()
        # Grown in place, since joining the parts at the end would need twice the memory.
        nodes.resize((size + len(network.nodes), 4), refcheck=False)
        nodes[size:] = network.nodes
        built[own] = network.layers + size, level > 0
    layers, narrowed = zip(*(built[own] for own in rules), strict=True)
    return Packed(nodes, np.array(layers), np.array(narrowed))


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
