"""The best connected flow.

The relaxation gives a bound, and what each arc would forfeit of it. The integer program is solved
over the cheapest arcs, and then over more of them, until no other arc could be in a better line.
Where that is slow, annealing gives it good lines to beat.
"""

from collections.abc import Iterator, Sequence
from math import inf

import numpy as np

from solver.budget import Budget
from solver.compiled import Bools, Ints
from solver.incumbent import Incumbent
from solver.integer import Relaxation
from solver.lines.packing import OutOfTimeError
from solver.rotations.annealing import annealed
from solver.rotations.cycles import Rotation
from solver.rotations.network import Network
from solver.rotations.program import Program

TOLERANCE = 1e-6
FIRST_ARCS, GROWTH = 1500, 3
RELAXING_SHARE, PROVING_SHARE = 0.7, 0.8
# The first turns of the program and of the annealing. The program is slow over several cycles.
SECONDS_FOR_ONE, SECONDS_FOR_SEVERAL = (5.0, 1.0), (0.5, 1.0)


def is_impossible(
    rotation: Rotation, incumbent: Incumbent, budget: Budget, gap: float = 0, seed: int = 0
) -> bool:
    """Search, and tell the `incumbent` of each roster and bound. True is a proof of none."""
    try:
        with incumbent.stage("build"):
            networks = [Network.of(cycle.problem, budget) for cycle in rotation.cycles]
            search = _Search(rotation, networks, incumbent, gap)
    except OutOfTimeError:
        return False
    search.run(budget, np.random.default_rng(seed))
    return search.impossible


def relaxed_bound(rotation: Rotation, budget: Budget) -> float:
    """It is far quicker than a search. -inf is a proof that there is no rotation."""
    try:
        networks = [Network.of(cycle.problem, budget) for cycle in rotation.cycles]
    except OutOfTimeError:
        return inf
    return Program(rotation, networks).relax(budget).bound


class _Search:
    """The state of one search."""

    def __init__(
        self, rotation: Rotation, networks: Sequence[Network], incumbent: Incumbent, gap: float
    ) -> None:
        self.rotation, self.incumbent, self.gap = rotation, incumbent, gap
        self.program = Program(rotation, networks)
        self.impossible = False
        self.size = FIRST_ARCS

    @property
    def finished(self) -> bool:
        score, bound = self.incumbent.score, self.incumbent.bound
        if score is None or bound is None:
            return self.impossible
        return bound - score <= self.gap * abs(bound)

    def run(self, budget: Budget, rng: np.random.Generator) -> None:
        with self.incumbent.stage("relax"):
            relaxed = self.program.relax(budget.share(RELAXING_SHARE))
            self._tighten(relaxed.bound)
        spells = annealed(self.rotation, self.program.networks, rng)
        proving, annealing = SECONDS_FOR_SEVERAL if self.rotation.cycles[1:] else SECONDS_FOR_ONE
        while not (self.finished or budget.spent):
            self._widen(relaxed, budget.share(PROVING_SHARE, at_most=proving))
            if not self._anneal(spells, budget.share(1, at_most=annealing)):
                self._widen(relaxed, budget)
                return
            proving, annealing = 2 * proving, 2 * annealing

    def _anneal(self, spells: Iterator[dict[str, str] | None], budget: Budget) -> bool:
        """Returns whether there is any use in more of it."""
        if self.finished or budget.spent:
            return not self.finished
        with self.incumbent.stage("improve"):
            for lines in spells:
                if lines:
                    self._offer(lines)
                if self.finished or budget.spent:
                    return True
        return False

    def _widen(self, relaxed: Relaxation, budget: Budget) -> None:
        """Solve over more and more arcs. A second call goes on where the first ran out of time."""
        losses = self.program.losses(relaxed)
        ranked = np.sort(losses)
        while not (self.finished or budget.spent) and relaxed.bound < inf:
            dearest = ranked[self.size] if self.size < len(ranked) else inf
            barred = losses > min(dearest, relaxed.bound - self._cutoff) + TOLERANCE
            with self.incumbent.stage("exact"):
                self._solve(barred, relaxed.bound - losses[barred].min(initial=inf), budget)
            if not budget.spent:
                self.size = GROWTH * max(self.size, int(np.count_nonzero(~barred)))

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
        self._offer(lines)
        return not is_rough

    def _offer(self, lines: dict[str, str]) -> None:
        self.incumbent.offer(self.rotation.check(lines).score, lambda: lines)

    def _tighten(self, bound: float) -> None:
        bound = max(bound, self._cutoff)
        if bound == -inf:
            self.impossible = True
        elif bound < inf:
            self.incumbent.tighten(bound + min(TOLERANCE * (1 + abs(bound)), 0.25))
