"""Which of one worker's rules keep them from doing more, or from having any line at all."""

from collections.abc import Sequence
from functools import lru_cache
from math import floor, inf

import numpy as np

from solver.budget import Budget
from solver.compiled import Floats
from solver.explain.clauses import Clause, smallest
from solver.lines.building import Recipe
from solver.lines.calendar import Calendar
from solver.lines.existence import WIDTHS, no_choices
from solver.lines.packing import builder_for, packed
from solver.lines.pricing import best_lines
from solver.problem import Problem, ProblemError, Worker

TOLERANCE = 1e-6
NEARBY = 7  # Days.


class Examiner:
    """Tries subsets of a worker's rules. Those of equal workers are tried only once."""

    def __init__(self, problem: Problem, budget: Budget) -> None:
        self.budget, self.calendar = budget, Calendar.of(problem)
        self._builder = builder_for(self.calendar, networks=1)
        self._held_down = lru_cache(maxsize=100_000)(self._search)

    def own_conflict(self, worker: Worker, clauses: Sequence[Clause]) -> list[Clause]:
        """A few of the clauses that leave the worker no line, or none if that is not proved."""
        unpaid = np.zeros((len(self.calendar.letters), self.calendar.days))
        if not self._proves(worker, clauses, unpaid, -1.0):
            return []
        return smallest(clauses, lambda kept: self._proves(worker, kept, unpaid, -1.0))

    def holding_down(
        self, worker: Worker, clauses: Sequence[Clause], paid: Floats, earnings: float
    ) -> list[Clause]:
        """A few of the clauses that keep the worker from earning over `earnings`."""

        def enough(kept: list[Clause]) -> bool:
            return self._proves(worker, kept, paid, earnings)

        if not len(days := np.flatnonzero(paid.any(axis=0))):
            return []
        first, last = days[0] - NEARBY, days[-1] + NEARBY
        nearby = [c for c in clauses if not c.days or (c.days[0] <= last and c.days[-1] >= first)]
        return smallest(
            nearby if len(nearby) < len(clauses) and enough(nearby) else clauses, enough
        )

    def _proves(self, worker: Worker, clauses: Sequence[Clause], paid: Floats, most: float) -> bool:
        history = worker.history if any(clause.field == "history" for clause in clauses) else ""
        recipe = Recipe.of((c.rule for c in clauses if c.rule), history, self.calendar)
        return not self.budget.spent and self._held_down(recipe, paid.tobytes(), most)

    def _search(self, recipe: Recipe, prices: bytes, most: float) -> bool:
        """Whether it is proved that no line earns more than `most`."""
        paid = np.frombuffer(prices).reshape(1, -1, self.calendar.days).copy()
        try:
            network, _ = self._builder.build(recipe)
        except ProblemError:
            return False
        if not len(network.arcs):
            return True
        networks = packed([network], [0])
        choices, whole = no_choices(networks), (paid == np.rint(paid)).all()
        for width in WIDTHS:
            [ceiling] = best_lines(
                networks, np.zeros(1, np.int64), paid, choices, width=width, threads=1
            )
            if (
                floor(ceiling + TOLERANCE) if whole and ceiling > -inf else ceiling
            ) <= most + TOLERANCE:
                return True
            earned = (
                paid[0, choices.lines[0], np.arange(self.calendar.days)].sum() - choices.costs[0]
            )
            if earned > most + TOLERANCE or self.budget.spent:
                break
        return False
