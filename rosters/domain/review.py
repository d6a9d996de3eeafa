"""A roster's lines held against its brief: breaches, cover and the figures of the summary."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import solver
from rosters.domain.brief import Brief, Mark, Person
from rosters.domain.briefing import brief_of
from rosters.domain.joins import join_breaches
from rosters.models import Line, Roster
from solver import checker
from solver.problem import OFF, WORK


@dataclass(frozen=True)
class Row:
    person: Person
    worker: solver.Worker
    letters: str
    pins: str
    score: int
    breaches: list[solver.Breach]
    breaks: list[int]  # Their lengths.
    weekends: int
    wishes_met: int

    @classmethod
    def of(
        cls, problem: solver.Problem, person: Person, worker: solver.Worker, line: Line | None
    ) -> Self:
        letters = person.letters(line.days if line else None)
        return cls(
            person=person,
            worker=worker,
            letters=letters,
            pins=line.pins if line else Line.LOOSE * problem.days,
            score=checker.line_score(problem, worker, letters),
            breaches=checker.line_breaches(problem, worker, letters)
            + join_breaches(worker, letters, person.future),
            breaks=_breaks(problem, person, worker, letters),
            weekends=len(checker.weekends_worked(problem, letters)),
            wishes_met=sum((letters[day] == OFF) == off for day, off in person.wishes.items()),
        )


@dataclass(frozen=True)
class Cover:
    demand: solver.Demand
    counts: list[int]


@dataclass(frozen=True)
class Review:
    brief: Brief
    rows: list[Row]
    covers: list[Cover]

    @classmethod
    def of(cls, brief: Brief, lines: Mapping[int, Line]) -> Self:
        problem = brief.problem
        rows = [
            Row.of(problem, person, worker, lines.get(person.id))
            for person, worker in zip(brief.people, problem.workers, strict=True)
        ]
        covers = [
            Cover(
                demand, checker.cover(problem, (r.letters for r in rows if demand.counts(r.worker)))
            )
            for demand in problem.demand
        ]
        return cls(brief, rows, covers)

    @cached_property
    def cover_breaches(self) -> list[solver.Breach]:
        problem = self.brief.problem
        found = (
            b for c in self.covers for b in checker.cover_breaches(problem, c.demand, c.counts)
        )
        return sorted(found, key=lambda breach: breach.days)

    @cached_property
    def breaches(self) -> list[solver.Breach]:
        return self.cover_breaches + [breach for row in self.rows for breach in row.breaches]

    @cached_property
    def score(self) -> int:
        costs = (checker.cover_cost(self.brief.problem, c.demand, c.counts) for c in self.covers)
        return sum(row.score for row in self.rows) - sum(costs)

    @cached_property
    def break_lengths(self) -> Counter[int]:
        return Counter(length for row in self.rows for length in row.breaks)

    @property
    def long_break_percent(self) -> int | None:
        """The share of breaks that are two days or longer. It says 100 only if all are."""
        total = self.break_lengths.total()
        return 100 * (total - self.break_lengths[1]) // total if total else None

    def bound(self, roster: Roster) -> int | None:
        """The solver's bound, while it still says something about these lines."""
        if roster.bound is None or roster.planned_from != self.brief.digest or self.breaches:
            return None
        return roster.bound if roster.bound >= self.score else None


def lines_of(roster: Roster) -> dict[int, Line]:
    return {line.worker_id: line for line in roster.lines.all()}


def review_of(roster: Roster) -> Review | None:
    """None until the roster has lines."""
    lines = lines_of(roster)
    return Review.of(brief_of(roster), lines) if lines else None


def _breaks(
    problem: solver.Problem, person: Person, worker: solver.Worker, letters: str
) -> list[int]:
    """Days outside employment are no break, and a last day off may yet become a longer one."""
    if Mark.ABSENT in person.marks:
        letters = person.stored(letters).replace(Line.ABSENT, WORK)
    return [
        run.length
        for run in checker.runs(letters + person.future, worker.history, cyclic=problem.cyclic)
        if run.letter == OFF
        and run.start < problem.days
        and run.start + run.length > 0
        and (run.closed or run.length > 1)
    ]
