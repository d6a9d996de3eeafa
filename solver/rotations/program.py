"""The integer program of a rotation: how many weeks of each cycle take each arc of its graph."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from math import inf

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse

from solver.budget import Budget
from solver.compiled import Bools, Floats, Ints
from solver.integer import Answer, Relaxation, maximise, relax
from solver.problem import Demand
from solver.rotations.cycles import Rotation
from solver.rotations.network import Network
from solver.rules import Count

FIRST_CHORDS = 24  # On each side of a target. Those further out are added when they are needed.
REACH = 14  # Days on each side of an arc.


@dataclass
class Penalty:
    """The convex cost of a total. A variable of its own lies above chords of that curve.

    The excess over the target is `unit` times the total, plus `offset`.
    """

    total: int
    variable: int
    costs: Count | Demand
    unit: int
    offset: int
    chords: set[int] = field(default_factory=set)  # Each is exact at this total and at the next.

    def at(self, total: int) -> int:
        excess, costs = self.unit * total + self.offset, self.costs
        return max(costs.over * excess, -costs.under * excess) + costs.spread * excess**2


class Program:
    """It allows a cycle's flow to fall into separate circuits, until `connect` forbids those."""

    def __init__(self, rotation: Rotation, networks: Sequence[Network]) -> None:
        self.networks, self._penalties = networks, list[Penalty]()
        self._gains, self._most = list[Floats](), list[Floats]()
        self._entries = list[tuple[Ints, Ints, Floats]]()
        self._low, self._high, self._columns = list[float](), list[float](), 0
        weights = [cycle.weight for cycle in rotation.cycles]
        self.arcs = [*map(self._add_flow, networks, weights)]  # Each cycle's variables.
        at_work = [*map(self._add_letters, networks, self.arcs)]
        for row in rotation.week.demand:
            self._add_demand(rotation, row, np.array(at_work))

    def relax(self, budget: Budget) -> Relaxation:
        return relax(*self._arrays(), budget=budget)

    def losses(self, relaxed: Relaxation) -> Floats:
        """For each arc of each cycle in turn: the least that a line forfeits if it takes that."""
        return np.concatenate(
            [
                each.graph.around(relaxed.losses[arcs], min(7 * each.layout.weeks // 2 - 1, REACH))
                for each, arcs in zip(self.networks, self.arcs, strict=True)
            ]
        )

    def solve(self, barred: Bools, budget: Budget, cutoff: float) -> Answer:
        """`barred` has a value for each arc of each cycle in turn."""
        gains, most, *rows = self._arrays()
        most[np.concatenate(self.arcs)[barred]] = 0
        return maximise(gains, most, *rows, budget=budget, cutoff=cutoff)

    def refine_costs(self, values: Ints) -> bool:
        """Make each penalty exact at this solution. Returns whether any was not."""
        rough = [
            each
            for each in self._penalties
            if values[each.variable] < each.at(int(values[each.total]))
            and each.chords.isdisjoint([values[each.total], values[each.total] - 1])
        ]
        for penalty in rough:
            self._add_chords(penalty, [int(values[penalty.total])])
        return bool(rough)

    def connect(self, cycle: int, inside: Bools) -> None:
        """Unless some flow leaves these nodes, all of the cycle's lies on one side of them."""
        network, arcs = self.networks[cycle], self.arcs[cycle]
        graph, weeks = network.graph, network.layout.weeks
        leaves = inside[graph.tails] & ~inside[graph.heads]
        [all_inside] = self._add_variables([0], [1])
        columns = np.append(arcs, all_inside)
        for weekday in range(7):
            within = (network.layers % 7 == weekday) & inside[graph.tails]
            self._add_row(columns, np.append(within - (weeks - 1.0) * leaves, -weeks), -inf, 0)
            self._add_row(columns, np.append(within, -weeks), 0, inf)

    def _add_flow(self, network: Network, weight: int) -> Ints:
        graph, layout = network.graph, network.layout
        arcs = self._add_variables(-weight * graph.costs, layout.uses[network.layers])
        for ends, sign in ((graph.tails, 1.0), (graph.heads, -1.0)):
            self._entries.append((len(self._low) + ends, arcs, np.full(graph.size, sign)))
        self._low += [0] * graph.nodes
        self._high += [0] * graph.nodes
        exits = layout.exits[graph.steps]
        for number, uses in enumerate(layout.exit_uses.tolist()):
            self._add_row(arcs, exits == number, uses, uses)
        for tally in network.totals:
            rule = tally.rule
            total = self._add_total(arcs, network.adds_to(tally), tally.least, tally.most)
            self._add_penalty(total, rule, tally.unit, rule.before - rule.target, weight)
        return arcs

    def _add_letters(self, network: Network, arcs: Ints) -> list[list[int]]:
        """A total for each weekday and letter. Branching on these decides more than on arcs."""
        letters, weeks = network.layout.letters[network.graph.steps], network.layout.weeks
        weekdays = network.layers % 7
        return [
            [
                self._add_total(arcs, (weekdays == weekday) & (letters == letter), 0, weeks)
                for letter in range(len(network.letters))
            ]
            for weekday in range(7)
        ]

    def _add_demand(self, rotation: Rotation, row: Demand, at_work: Ints) -> None:
        """`at_work` has the totals by cycle, weekday and letter."""
        counted = np.isin([*rotation.week.letters], [*rotation.week.spelled_out(row.shifts)])
        heads = np.array([cycle.heads(row) for cycle in rotation.cycles])
        fewest, most = (np.outer(each, counted).ravel() for each in heads.T)
        everyone = int(heads[:, 0] @ [network.layout.weeks for network in self.networks])
        for weekday in range(7):
            columns = at_work[:, weekday].ravel()
            total = self._add_total(columns, fewest, row.min[weekday] if row.min else 0, everyone)
            if row.max:
                self._add_row(columns, most, 0, row.max[weekday])
            if row.target:
                self._add_penalty(total, row, 1, -row.target[weekday], 1)

    def _add_total(self, columns: Ints, factors: ArrayLike, least: int, most: int) -> int:
        [total] = self._add_variables([0], [max(most, 0)])
        self._add_row(np.append(columns, total), np.append(factors, -1), 0, 0)
        if least or most < 0:  # A most below 0 leaves no solution, like a least above it.
            self._add_row(np.array([total]), [1], max(least, most < 0), inf)
        return int(total)

    def _add_penalty(
        self, total: int, costs: Count | Demand, unit: int, offset: int, weight: int
    ) -> None:
        if not (costs.over or costs.under or costs.spread):
            return
        most = int(self._most[-1][-1])  # The total is the newest variable.
        penalty = Penalty(total, self._columns, costs, unit, offset)
        self._add_variables([-weight], [max(penalty.at(0), penalty.at(most))])
        self._penalties.append(penalty)
        target, reach = min(max(-offset // unit, 0), most), FIRST_CHORDS if costs.spread else 1
        steps = [*range(reach + 1), *(2**power for power in range(most.bit_length()) if reach > 1)]
        near = {target + sign * step for step in steps for sign in (-1, 1)}
        self._add_chords(penalty, sorted(at for at in near if 0 <= at <= most))

    def _add_chords(self, penalty: Penalty, totals: Iterable[int]) -> None:
        for at in totals:
            slope, columns = penalty.at(at + 1) - penalty.at(at), [penalty.variable, penalty.total]
            self._add_row(np.array(columns), [1, -slope], penalty.at(at) - slope * at, inf)
            penalty.chords.add(at)

    def _add_variables(self, gains: ArrayLike, most: ArrayLike) -> Ints:
        self._gains.append(np.asarray(gains, float))
        self._most.append(np.asarray(most, float))
        first, self._columns = self._columns, self._columns + len(self._gains[-1])
        return np.arange(first, self._columns)

    def _add_row(self, columns: Ints, factors: ArrayLike, low: float, high: float) -> None:
        used = np.flatnonzero(factors := np.asarray(factors, float))
        self._entries.append((np.full(len(used), len(self._low)), columns[used], factors[used]))
        self._low.append(low)
        self._high.append(high)

    def _arrays(self) -> tuple[Floats, Floats, sparse.csc_array, Floats, Floats]:
        rows, columns, factors = map(np.concatenate, zip(*self._entries, strict=True))
        matrix = sparse.csc_array((factors, (rows, columns)), (len(self._low), self._columns))
        gains, most = np.concatenate(self._gains), np.concatenate(self._most)
        return gains, most, matrix, np.array(self._low, float), np.array(self._high, float)
