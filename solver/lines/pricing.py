"""The best legal line for a worker, given what each letter is worth on each day."""

from typing import NamedTuple, Self

import numpy as np

from solver.compiled import Days, Floats, Ints, inner_loop
from solver.lines.labels import TIE, Beam, search_labels
from solver.lines.multipliers import (
    MULTIPLIER,
    WATCHED,
    count_cost,
    count_error,
    move_multipliers,
    payment,
)
from solver.lines.network import LARGEST_STEP, LEAST, MOST, OVER, SPREAD, UNDER, Network
from solver.lines.packing import Networks, unpacked
from solver.lines.paths import Paths, copy_line, find_paths, follow, line_worth
from solver.threads import in_parallel

MOST_STEPS = 4  # Of the multipliers, before labels take over.
NEAR = 2  # Labels can mend counts that are out by so many days' worth.
WATCH_FOR = 6  # Searches after a counter was last broken.
ARCS_PER_THREAD = 200_000  # Less work than this is not worth a thread.


class Workspace(NamedTuple):
    """The arrays that one thread works in."""

    paths: Paths
    beam: Beam
    relaxed: Floats  # [counter]: the counts of the longest path

    @classmethod
    def for_any_of(cls, networks: Networks, width: int) -> Self:
        paths = Paths.for_any_of(networks)
        return cls(paths, Beam.for_any_of(networks, width), np.empty(len(paths.counts)))


class Choices(NamedTuple):
    """A line for each of several networks, and what the search for the next should remember."""

    lines: Days  # [network, day]
    costs: Floats  # [network]: what its rules charge, or infinity while it has no legal line
    multipliers: Floats  # [network, counter, column]

    def copy(self) -> "Choices":
        return Choices(self.lines.copy(), self.costs.copy(), self.multipliers.copy())

    def at(self, places: Ints | slice) -> "Choices":
        return Choices(self.lines[places], self.costs[places], self.multipliers[places])


@inner_loop
def best_line(
    network: Network, worth: Floats, memory: Floats, work: Workspace, line: Days, cost: float
) -> tuple[float, float]:
    """Replace `line`, whose rules charge `cost`, if a better legal one is found.

    Return what the line then costs, and the most that any legal line can earn.
    """
    paths, counters = work.paths, network.counters
    held, ceiling = line_worth(worth, line) - cost, np.inf
    for attempt in range(MOST_STEPS):
        find_paths(network, worth, memory, paths)
        found = follow(network, paths) + _counters_cost(network, memory, paths)
        earned = line_worth(worth, paths.line) - found
        if earned > held:
            held, cost = earned, found
            copy_line(paths.line, line)
        relaxed, error = paths.values[0], 0.0
        for counter in range(len(counters)):
            multiplier = memory[counter, MULTIPLIER]
            relaxed += payment(counters, counter, multiplier)
            miss = count_error(counters, counter, multiplier, paths.counts[counter])
            error = max(error, miss / counters[counter, LARGEST_STEP])
        ceiling = min(ceiling, relaxed)
        if not error or ceiling <= held + TIE:
            return cost, max(ceiling, held)
        if error <= NEAR or attempt == MOST_STEPS - 1:
            break
        move_multipliers(counters, memory, paths.counts, _gap(relaxed, held))

    for counter in range(len(counters)):
        work.relaxed[counter] = paths.counts[counter]
    for _ in range(len(counters)):  # Until the line keeps the counters that nobody watched too.
        watched = _choose_watched(network, memory, work.beam)
        better, most = search_labels(network, worth, memory, paths, work.beam, watched, held)
        ceiling = min(ceiling, most)
        if not better:
            break
        found = follow(network, paths) + _counters_cost(network, memory, paths)
        if found < np.inf:
            held, cost = line_worth(worth, paths.line) - found, found
            copy_line(paths.line, line)
            break
        find_paths(network, worth, memory, paths)
    move_multipliers(counters, memory, work.relaxed, _gap(relaxed, held))
    for counter in range(len(counters)):
        memory[counter, WATCHED] -= 1
    return cost, max(ceiling, held)


def best_lines(
    networks: Networks, groups: Ints, worth: Floats, choices: Choices, *, width: int, threads: int
) -> Floats:
    """Improve each of `choices` in place, and return the most that each group's line can earn."""
    ceilings = np.empty(len(groups))
    threads = int(np.clip(networks.arc_counts[groups].sum() // ARCS_PER_THREAD, 1, threads))

    def share(first: int) -> None:
        work = Workspace.for_any_of(networks, width)
        _best_lines(networks, groups, worth, choices, work, ceilings, first, threads)

    in_parallel(share, range(threads), threads)
    return ceilings


@inner_loop
def _best_lines(
    networks: Networks,
    groups: Ints,
    worth: Floats,
    choices: Choices,
    work: Workspace,
    ceilings: Floats,
    first: int,
    stride: int,
) -> None:
    for at in range(first, len(groups), stride):
        network, line = unpacked(networks, groups[at]), choices.lines[at]
        choices.costs[at], ceilings[at] = best_line(
            network, worth[at], choices.multipliers[at], work, line, choices.costs[at]
        )


@inner_loop
def _counters_cost(network: Network, memory: Floats, paths: Paths) -> float:
    """Infinity if the path that was followed breaks a counter, which is then watched."""
    cost = 0.0
    for counter in range(len(network.counters)):
        count = paths.counts[counter]
        cost += count_cost(network.counters, counter, count)
        if not network.counters[counter, LEAST] <= count <= network.counters[counter, MOST]:
            cost, memory[counter, WATCHED] = np.inf, WATCH_FOR
    return cost


@inner_loop
def _gap(relaxed: float, held: float) -> float:
    """With no legal line to aim at, the steps grow, until they prove that there is none."""
    return relaxed - held if held > -np.inf else 0.2 * abs(relaxed) + 1


@inner_loop
def _choose_watched(network: Network, memory: Floats, beam: Beam) -> int:
    """A limit that is free of charge, and was not broken lately, would only part equal labels."""
    watched, counters = 0, network.counters
    for counter in range(len(counters)):
        costs = counters[counter, OVER] + counters[counter, UNDER] + counters[counter, SPREAD]
        if costs or memory[counter, MULTIPLIER] or memory[counter, WATCHED] > 0:
            beam.watched[watched] = counter
            watched += 1
    return watched
