"""The best connected flow.

The relaxation gives a bound, and what each arc would forfeit of it. The integer program is solved
over the cheapest arcs, and then over more of them, until no other arc could be in a better line.
"""

from collections.abc import Sequence
from math import inf

import numpy as np

from solver.budget import Budget
from solver.compiled import Bools, Ints
from solver.incumbent import Incumbent
from solver.lines.packing import OutOfTimeError
from solver.rotations.cycles import Rotation
from solver.rotations.network import Network
from solver.rotations.program import Program

TOLERANCE = 1e-6
FIRST_ARCS, GROWTH = 1500, 3


def is_impossible(rotation: Rotation, incumbent: Incumbent, budget: Budget, gap: float = 0) -> bool:
    """Search, and tell the `incumbent` of each roster and bound. True is a proof of none."""
    try:
        with incumbent.stage("build"):
            networks = [Network.of(cycle.problem, budget) for cycle in rotation.cycles]
            search = _Search(rotation, networks, incumbent, gap)
    except OutOfTimeError:
        return False
    search.run(budget)
    return search.impossible


class _Search:
    """The state of one search."""

    def __init__(
        self, rotation: Rotation, networks: Sequence[Network], incumbent: Incumbent, gap: float
    ) -> None:
        self.rotation, self.incumbent, self.gap = rotation, incumbent, gap
        self.program = Program(rotation, networks)
        self.impossible = False

    @property
    def finished(self) -> bool:
        score, bound = self.incumbent.score, self.incumbent.bound
        if score is None or bound is None:
            return self.impossible
        return bound - score <= self.gap * abs(bound)

    def run(self, budget: Budget) -> None:
        with self.incumbent.stage("relax"):
            relaxed = self.program.relax(budget)
            self._tighten(relaxed.bound)
        losses = relaxed.losses[np.concatenate(self.program.arcs)]
        ranked, size = np.sort(losses), FIRST_ARCS
        while not (self.finished or budget.spent) and relaxed.bound < inf:
            dearest = ranked[size] if size < len(ranked) else inf
            barred = losses > min(dearest, relaxed.bound - self._cutoff) + TOLERANCE
            with self.incumbent.stage("exact"):
                self._solve(barred, relaxed.bound - losses[barred].min(initial=inf), budget)
            size = GROWTH * max(size, int(np.count_nonzero(~barred)))

    @property
    def _cutoff(self) -> float:
        return -inf if self.incumbent.score is None else self.incumbent.score + 0.5

    def _solve(self, barred: Bools, beyond: float, budget: Budget) -> None:
        """`beyond` bounds the lines that take a barred arc."""
        while not (self.finished or budget.spent):
            answer = self.program.solve(barred, budget, self._cutoff)
            is_exact = answer.values is None or self._take(answer.values)
            self._tighten(max(answer.bound, beyond))
            if is_exact:
                return

    def _take(self, values: Ints) -> bool:
        """Returns whether the program was right about this solution. If not, it is put right."""
        is_rough = self.program.refine_costs(values)
        lines = {}
        for number, cycle in enumerate(self.rotation.cycles):
            network, flow = self.program.networks[number], values[self.program.arcs[number]]
            circuits = network.graph.circuits(flow)
            if len(circuits) == 1:
                lines[cycle.worker.id] = network.line(flow)
            for nodes in circuits if len(circuits) > 1 else ():
                self.program.connect(number, nodes)
        if len(lines) < len(self.rotation.cycles):
            return False
        self.incumbent.offer(self.rotation.check(lines).score, lambda: lines)
        return not is_rough

    def _tighten(self, bound: float) -> None:
        bound = max(bound, self._cutoff)
        if bound == -inf:
            self.impossible = True
        elif bound < inf:
            self.incumbent.tighten(bound + min(TOLERANCE * (1 + abs(bound)), 0.25))
