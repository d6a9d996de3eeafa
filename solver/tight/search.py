"""The stages of the method, and the state that they share."""

from functools import partial
from itertools import count, islice
from math import floor, inf

import numpy as np

from solver.budget import Budget
from solver.checker import check
from solver.compiled import Ints
from solver.incumbent import Incumbent
from solver.tight.branching import Case, Tree
from solver.tight.columns import ColumnPool
from solver.tight.exact import solve_exactly
from solver.tight.model import Model, Roster
from solver.tight.prices import Priced, price, warm_up
from solver.tight.relax import generate_columns
from solver.tight.rounding import round_columns
from solver.tight.sweeps import sweep
from solver.tight.widening import true_bound

FIRST_STEPS, FURTHER_STEPS = 50, 250
FIRST_SWEEPS, ROUNDING_SWEEPS, MOST_SWEEPS = 16, 120, 4_000
MOST_SWEPT = 5_000
FIRST_ARCS, ARCS_PER_SECOND, MOST_DOUBLINGS = 3_000, 2_000, 6


class Search:
    """One run of the method. It holds the best roster, the prices and the columns so far."""

    def __init__(self, model: Model, incumbent: Incumbent, rng: np.random.Generator) -> None:
        self.model, self.incumbent, self.rng = model, incumbent, rng
        self.best: Roster | None = None
        # The bound over the networks as built. It is the true bound unless some were narrowed.
        self.ceiling = inf
        self.priced = price(model, np.zeros(model.cover.low.shape))
        self.columns = ColumnPool.of(model, [self.priced])
        self.slack = 0.015 * max(model.lines.pair, model.grain)

    @property
    def finished(self) -> bool:
        return self.ceiling < self.wanted

    @property
    def impossible(self) -> bool:
        return self.incumbent.bound is not None and self.incumbent.bound < self.model.floor

    @property
    def wanted(self) -> float:
        """The lowest score that would be news."""
        return self.best.merit + self.model.grain if self.best else self.model.floor

    def start(self, budget: Budget) -> None:
        """Rough prices and a quick roster, so that there is something to show."""
        with self.incumbent.stage("start"):
            self._warm_up(FIRST_STEPS, 1.0, budget.share(0.3))
            if self.finished:
                return
            roster, unsettled = round_columns(self.model, self.columns)
            self._sweep(
                roster, self._sample(unsettled), FIRST_SWEEPS, 10 * self.slack, budget.share(0.5)
            )

    def relax(self, budget: Budget) -> None:
        with self.incumbent.stage("relax"):
            if self.model.days > 7:
                self._warm_up(FURTHER_STEPS, 0.3, budget.share(0.2))
            columns = self.columns.with_roster(self.model, self.best) if self.best else self.columns
            for priced, generated in generate_columns(
                self.model, self.priced, columns, budget.share(0.2)
            ):
                self.columns = generated
                self._use_prices(priced)
                if self.finished:
                    break
            if self.model.narrowed.any():
                self.incumbent.tighten(true_bound(self.model, self.priced, budget.share(0.5)))

    def round(self, budget: Budget) -> None:
        """Round the relaxation. Place the workers in doubt first, and only then move the rest."""
        with self.incumbent.stage("round"):
            roster, unsettled = round_columns(self.model, self.columns)
            self.offer(roster)
            for workers in (unsettled, self._sample(unsettled)):
                if not self.finished:
                    roster = self._sweep(
                        roster, workers, ROUNDING_SWEEPS, self.slack, budget.share(0.3)
                    )

    def improve(self, budget: Budget) -> None:
        """Sweeps, an integer program and branching in turn, with more effort each time round."""
        tree = Tree(Case(self.model, self.priced, self.columns, self.priced.bound))
        for turn in islice(count(), budget.iterations):
            if self.finished or budget.spent:
                return
            effort = 2 ** min(turn // 4, MOST_DOUBLINGS)
            if turn % 4 == 1:
                arcs = FIRST_ARCS * effort
                self._exact(arcs, budget.share(0.25, at_most=arcs / ARCS_PER_SECOND))
            elif turn % 4 == 3 and tree.open:
                self._branch(tree, 2 * effort, budget.share(0.4))
            else:
                self._sweep_again(min(2 * ROUNDING_SWEEPS * effort, MOST_SWEEPS), budget)

    def offer(self, roster: Roster) -> None:
        if roster.feasible and roster.merit >= self.wanted:
            self.best = roster
            self.incumbent.offer(roster.merit, partial(self.model.letters, roster))

    def adopt(self, letters: dict[str, str]) -> None:
        """Take a roster found elsewhere. It may use lines that a narrowed network lacks."""
        self.incumbent.offer(check(self.model.problem, letters).score, lambda: letters)
        self.offer(self.model.roster_of(letters))

    def _sample(self, *also: Ints) -> Ints:
        """Everyone, unless they are so many that a part of them gives all the freedom needed."""
        drawn = self.rng.permutation(len(self.model.workers))[:MOST_SWEPT]
        return np.unique(np.concatenate([drawn, *also]))

    def _warm_up(self, steps: int, boldness: float, budget: Budget) -> None:
        best, recent = warm_up(
            self.model, self.priced.prices, steps=steps, boldness=boldness, budget=budget
        )
        self.columns = ColumnPool.of(self.model, recent)
        self._use_prices(best)

    def _sweep(
        self,
        start: Roster,
        workers: Ints,
        sweeps: int,
        slack: float,
        budget: Budget,
        case: Case | None = None,
    ) -> Roster:
        roster = sweep(
            (case or self).model,
            start,
            (case or self).priced.prices,
            workers=workers,
            sweeps=sweeps,
            slack=slack,
            goal=self.ceiling,
            rng=self.rng,
            budget=budget,
        )
        # A roster that misses a case's own limits may still be a good one.
        self.offer(self.model.roster(roster.lines, roster.scores))
        return roster

    def _sweep_again(self, sweeps: int, budget: Budget) -> None:
        with self.incumbent.stage("improve"):
            # No one slack suits all weights, so try others, and lean toward any that pays.
            wanted, slack = self.wanted, self.slack * self.rng.lognormal(0.5, 1.0)
            start = self.best or round_columns(self.model, self.columns)[0]
            self._sweep(start, self._sample(), sweeps, slack, budget)
            if self.wanted > wanted:
                self.slack = (self.slack * slack) ** 0.5

    def _branch(self, tree: Tree, splits: int, budget: Budget) -> None:
        with self.incumbent.stage("improve"):
            for _ in range(splits):
                if self.finished or budget.spent or not tree.open:
                    return
                for case in tree.split(self.wanted, budget):
                    start = round_columns(case.model, case.columns)[0]
                    self._sweep(start, self._sample(), ROUNDING_SWEEPS, self.slack, budget, case)
                self._tighten(max(tree.bound, self.wanted - self.model.grain))

    def _exact(self, arcs: int, budget: Budget) -> None:
        with self.incumbent.stage("exact"):
            verdict = solve_exactly(
                self.model, self.priced, self.wanted, most_arcs=arcs, budget=budget
            )
            if verdict.roster:
                self.offer(verdict.roster)
            self._tighten(verdict.bound)

    def _use_prices(self, priced: Priced) -> None:
        self.priced = priced
        self._tighten(priced.bound)

    def _tighten(self, bound: float) -> None:
        if bound < self.ceiling:
            self.ceiling = float(floor(bound / self.model.grain) * self.model.grain)
            if not self.model.narrowed.any():
                self.incumbent.tighten(self.ceiling)
