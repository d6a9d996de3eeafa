"""What one thread does at a time: relax, round, search for a better roster, or prove a bound."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from math import inf

import numpy as np

from solver.budget import Budget
from solver.compiled import Ints
from solver.tight.branching import Tree
from solver.tight.diving import dive
from solver.tight.exact import solve_exactly
from solver.tight.model import Model, Roster
from solver.tight.relax import Relaxation, blend, generate_columns, with_wider_beams
from solver.tight.rounding import round_columns
from solver.tight.styles import Style
from solver.tight.sweeps import sweep

FIRST_PASSES, FIRST_SWEEPS = 24, 16  # Few, so that there is a roster to show at once.
RELAXING_PASSES, ROUNDING_PASSES = 150, 120
# Price steps and slack: the coarse ones are of the model's scale, and the fine ones of its detail.
COARSE_STEP, MIDDLE_STEP, FINE_STEP = 0.2, 0.05, 0.3
SLACK = 0.15
MOST_SWEPT = 5_000  # Workers. In a larger team the others keep their rounded lines.


@dataclass(frozen=True)
class Finding:
    """Whatever a task has to report."""

    roster: Roster | None = None
    style: Style | None = None  # That found the roster.
    relaxation: Relaxation | None = None
    bound: float = inf


@dataclass(frozen=True)
class Tasks:
    """What the search knew when a task began, and the tasks that can start from there."""

    relaxation: Relaxation
    best: Roster | None
    wanted: float  # The lowest score that would be news.
    goal: float  # A score that would end the search.
    rng: np.random.Generator

    @property
    def model(self) -> Model:
        return self.relaxation.model

    def start(self, budget: Budget) -> Iterator[Finding]:
        """Rough prices and a quick roster, so that there is something to show."""
        steps = COARSE_STEP * self.model.scale, 3 * FINE_STEP * self.model.detail
        rough = blend(
            self.relaxation,
            most_passes=FIRST_PASSES,
            steps=steps,
            rng=self.rng,
            budget=budget.share(0.3),
        )
        yield Finding(relaxation=rough)
        roster, unsettled = round_columns(self.model, rough.columns)
        workers = self._sample(unsettled)
        yield Finding(self._sweep(rough, roster, workers, FIRST_SWEEPS, 10, budget.share(0.5)))

    def relax(self, effort: int, budget: Budget) -> Iterator[Finding]:
        model, most = self.model, RELAXING_PASSES * effort
        steps = MIDDLE_STEP * model.scale / effort**2, FINE_STEP * model.detail / effort
        near = self.relaxation
        if model.days > 7:
            near = with_wider_beams(near, self.wanted, budget.share(0.03))
            yield Finding(relaxation=near)
            near = blend(
                near, most_passes=most, steps=steps, rng=self.rng, budget=budget.share(0.25)
            )
            near = with_wider_beams(near, self.wanted, budget.share(0.1))
            yield Finding(relaxation=near)
        if self.best:
            near = replace(near, columns=near.columns.with_roster(model, self.best))
        for solved in generate_columns(near, budget.share(0.15)):
            yield Finding(relaxation=solved)

    def round(self, budget: Budget) -> Iterator[Finding]:
        """Round the relaxation. Sweep over the workers who are left in doubt, and then dive."""
        relaxation = self.relaxation
        roster, unsettled = round_columns(self.model, relaxation.columns)
        yield Finding(roster)
        # Sweeps need exact prices, or few workers to place, to do as well as a dive.
        if relaxation.solved or 2 * len(unsettled) < len(roster.lines):
            roster = self._sweep(
                relaxation, roster, unsettled, ROUNDING_PASSES, 0.5, budget.share(0.3)
            )
            yield Finding(roster)
        style = Style(dives=self.model.days > 7)
        yield Finding(self._search(relaxation, roster, style, ROUNDING_PASSES, budget.share(0.3)))

    def improve(self, style: Style, passes: int, budget: Budget) -> Iterator[Finding]:
        yield Finding(self._search(self.relaxation, self.best, style, passes, budget), style)

    def exact(self, most_arcs: int, budget: Budget) -> Iterator[Finding]:
        priced, budget = self.relaxation.priced, budget.share(0.5)
        verdict = solve_exactly(self.model, priced, self.wanted, most_arcs=most_arcs, budget=budget)
        yield Finding(verdict.roster, bound=verdict.bound)

    def branch(self, tree: Tree, splits: int, style: Style, budget: Budget) -> Iterator[Finding]:
        wanted, budget = self.wanted, budget.share(0.4)
        for _ in range(splits):
            if budget.spent or not tree.open:
                return
            for case in tree.split(wanted, self.rng, budget):
                found = self._search(case, None, style, ROUNDING_PASSES, budget)
                # A roster that misses a case's own limits may still be a good one.
                roster = self.model.roster(found.lines, found.scores)
                wanted = max(wanted, roster.merit + self.model.grain) if roster.feasible else wanted
                yield Finding(roster)
            yield Finding(bound=max(tree.bound, wanted - self.model.grain))

    def _search(
        self, case: Relaxation, start: Roster | None, style: Style, passes: int, budget: Budget
    ) -> Roster:
        if style.dives and len(self.model.workers) <= MOST_SWEPT:
            step = style.boldness * FINE_STEP * self.model.detail
            return dive(
                case, most_passes=passes, step=step, goal=self.goal, rng=self.rng, budget=budget
            )
        start = start or round_columns(case.model, case.columns)[0]
        return self._sweep(case, start, self._sample(), passes, style.boldness, budget)

    def _sample(self, *also: Ints) -> Ints:
        """Everyone, unless they are so many that a part of them gives all the freedom needed."""
        drawn = self.rng.permutation(len(self.model.workers))[:MOST_SWEPT]
        return np.unique(np.concatenate([drawn, *also]))

    def _sweep(
        self,
        case: Relaxation,
        start: Roster,
        workers: Ints,
        sweeps: int,
        boldness: float,
        budget: Budget,
    ) -> Roster:
        return sweep(
            case.model,
            start,
            case.priced.prices,
            case.priced.choices.multipliers,
            workers=workers,
            sweeps=sweeps,
            slack=boldness * SLACK * self.model.detail,
            goal=self.goal,
            rng=self.rng,
            budget=budget,
        )
