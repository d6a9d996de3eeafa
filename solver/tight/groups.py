"""Workers that the problem cannot tell apart. The search prices each such group only once."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from solver.compiled import Floats
from solver.lines.building import Recipe
from solver.lines.calendar import Calendar
from solver.problem import OFF, Problem, Worker
from solver.rules import Pattern, Source, rules_of


@dataclass(frozen=True)
class Groups:
    """The groups are in an order that favours nobody."""

    calendar: Calendar
    workers: list[list[Worker]]
    recipes: list[Recipe]

    @classmethod
    def of(cls, problem: Problem, rng: np.random.Generator) -> Self:
        calendar, skills = Calendar.of(problem), frozenset(row.skill for row in problem.demand)
        pairs = Pattern(Source("pair"), (OFF, OFF), range(problem.days), -problem.weights.pair)
        alike: dict[bytes, list[Worker]] = {}
        for index in rng.permutation(len(problem.workers)).tolist():
            alike.setdefault(problem.workers[index].likeness(), []).append(problem.workers[index])
        groups: dict[tuple[Recipe, object], list[Worker]] = {}
        for workers in alike.values():
            worker, rules = workers[0], rules_of(problem, workers[0])
            recipe = Recipe.of([pairs, *rules] if pairs.weight else rules, worker.history, calendar)
            preferences = (
                skills.intersection(worker.classes),
                worker.current if problem.weights.change else None,
                tuple(worker.requests),
            )
            groups.setdefault((recipe, preferences), []).extend(workers)
        return cls(calendar, list(groups.values()), [recipe for recipe, _ in groups])

    def gains(self, problem: Problem) -> Floats:
        """[group, letter, day]: minus what that letter loses by requests and changes."""
        letters = np.array(list(problem.letters))
        gains = np.zeros((len(self.workers), len(letters), problem.days))
        for own, (worker, *_) in zip(gains, self.workers, strict=True):
            if worker.current:
                own -= problem.weights.change * (letters[:, None] != np.array(list(worker.current)))
            for wish in worker.requests:
                named = problem.spelled_out(wish.shift)
                unmet = [(letter in named) == wish.off for letter in problem.letters]
                own[unmet, wish.day] -= wish.weight
        return gains
