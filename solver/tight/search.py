"""Which task comes next, and what the tasks have found so far."""

from collections.abc import Callable, Iterator
from functools import partial
from math import floor, inf
from time import monotonic

import numpy as np

from solver.budget import Budget
from solver.crew import Task, run_tasks
from solver.incumbent import Incumbent
from solver.tight.branching import Tree
from solver.tight.effort import Effort
from solver.tight.model import Model, Roster
from solver.tight.relax import Relaxation
from solver.tight.styles import Styles
from solver.tight.tasks import Finding, Tasks

FIRST_ARCS = 3_000  # In the first integer program. Each later one may have twice as many.
MOST_DOUBLINGS = 6
HEAD_START = 0.3  # Seconds for the relaxation alone. Most need no more.


class Search:
    """One run of the method: start, relax, round, and then improve and prove in turns."""

    def __init__(
        self,
        model: Model,
        incumbent: Incumbent,
        rng: np.random.Generator,
        *,
        gap: float = 0.0,
        threads: int = 1,
    ) -> None:
        self.model, self.incumbent, self.rng, self.gap = model, incumbent, rng, gap
        self.relaxation = Relaxation.of(model, threads)
        self.best: Roster | None = None
        self.latest: Roster | None = None  # It may miss the demand.
        self.ceiling = inf
        self._stages = ["relax", "round"]  # Those that must end before the improvements begin.
        self._effort, self._styles = Effort(), Styles(rng)
        self._turns = 0  # The tasks begun since those stages. `iterations` limits them.
        self._last_turn, self._began, self._by_clock = inf, inf, True  # `run` sets these.
        self._passes_of: dict[Task[Finding], int] = {}  # The dives and sweeps under way.
        self._prover: Task[Finding] | None = None  # One at a time, since they share the tree.
        self._proofs = 0
        self._tree: Tree | None = None

    @property
    def wanted(self) -> float:
        """The lowest score that would be news."""
        return self.best.merit + self.model.grain if self.best else self.model.floor

    @property
    def goal(self) -> float:
        """A score that is within the gap of the bound."""
        return self.ceiling - self.gap * abs(self.ceiling) if self.ceiling < inf else inf

    @property
    def impossible(self) -> bool:
        return self.ceiling < self.model.floor

    @property
    def finished(self) -> bool:
        return self.impossible or (self.best is not None and self.best.merit >= self.goal)

    def start(self, budget: Budget) -> None:
        with self.incumbent.stage("start"):
            for finding in self.tasks().start(budget):
                self.take(finding)
                if self.finished:
                    break

    def run(self, budget: Budget, *, improve: bool = True) -> None:
        """Go on from where the last call ended."""
        self._last_turn = (
            0 if not improve else inf if budget.iterations is None else budget.iterations
        )
        self._began, self._by_clock = monotonic(), budget.iterations is None
        run_tasks(self, budget)

    def adopt(self, letters: dict[str, str]) -> None:
        """Take a roster that was found elsewhere."""
        self.take(Finding(self.model.roster_of(letters)))

    def take(self, finding: Finding) -> None:
        if roster := finding.roster:
            self.latest = roster
            if roster.feasible and roster.merit >= self.wanted:
                self.best = roster
                self.incumbent.offer(roster.merit, partial(self.model.letters, roster))
                self._call_off_stale_proof()
            if finding.style:
                self._styles.tried.append((roster.merit, finding.style))
        bound = finding.bound
        if finding.relaxation:
            self.relaxation, bound = finding.relaxation, finding.relaxation.priced.bound
        if bound < self.ceiling:
            self.ceiling = float(floor(bound / self.model.grain) * self.model.grain)
            self.incumbent.tighten(self.ceiling)

    def next_task(self, budget: Budget) -> Task[Finding] | None:
        if self._stages and not self._prover:
            relaxing = self._stages[0] == "relax"
            work = partial(self.tasks().relax, 1) if relaxing else self.tasks().round
            self._prover = self._begin(self._stages[0], work)
            return self._prover
        if self._turns >= self._last_turn or (self._stages and not self._by_clock):
            return None
        if self._stages and monotonic() < self._began + HEAD_START:
            return None
        self._turns += 1
        due = self._effort.proof_is_due if self._by_clock else self._turns % 2 == 0
        if due and not self._prover:
            self._prover = self._proof()
            return self._prover
        passes = self._effort.next_passes() if self._stages else self._effort.passes_within(budget)
        task = self._begin("improve", partial(self.tasks().improve, self._styles.draw(), passes))
        self._passes_of[task] = passes
        return task

    def end(self, task: Task[Finding]) -> None:
        self.incumbent.end(task.stage, task.seconds)
        if task is not self._prover:
            self._effort.passes += self._passes_of.pop(task)
            self._effort.searching_seconds += task.seconds
            return
        self._prover = None
        if self._stages:
            self._stages.pop(0)
        else:
            self._effort.proving_seconds += task.seconds

    def tasks(self) -> Tasks:
        return Tasks(self.relaxation, self.best, self.wanted, self.goal, self.rng.spawn(1)[0])

    def _begin(self, stage: str, work: Callable[[Budget], Iterator[Finding]]) -> Task[Finding]:
        self.incumbent.begin(stage)
        return Task(stage, work)

    def _call_off_stale_proof(self) -> None:
        """With a better roster to beat, the integer program shrinks. It is quicker begun anew."""
        prover = self._prover
        if prover and prover.stage == "exact" and self._by_clock and not prover.called_off:
            prover.called_off = True
            self._proofs -= 1

    def _proof(self) -> Task[Finding]:
        """The integer program, branching and the relaxation in turn, with more effort each time."""
        rounds, turn = divmod(self._proofs, 2)
        self._proofs += 1
        effort, tasks = 2 ** min(rounds, MOST_DOUBLINGS), self.tasks()
        if turn == 1 and not self.relaxation.solved:
            return self._begin("relax", partial(tasks.relax, 1 + rounds))
        if turn == 1:
            self._tree = self._tree or Tree(self.relaxation)
            if self._tree.open:
                return self._begin(
                    "branch", partial(tasks.branch, self._tree, 2 * effort, self._styles.draw())
                )
        return self._begin("exact", partial(tasks.exact, FIRST_ARCS * effort))
