"""A roster's lines held against its inputs: breaches, cover and the figures of the summary."""

from collections import Counter
from dataclasses import dataclass
from functools import cached_property
from itertools import chain
from typing import Self

import solver
from rosters.domain.calendars.lines import Lines, LineText, lines_of
from rosters.domain.evaluation.inputs import Person, RosterInputs
from rosters.domain.evaluation.loading import inputs_of
from rosters.models import Line, Roster
from rosters.models.names import name_key
from solver import checker
from solver.problem import OFF, WORK
from solver.transforms import join_breaches


@dataclass(frozen=True)
class Row:
    person: Person
    worker: solver.Worker
    stored: LineText | None
    letters: str
    pins: str
    score: int
    breaches: list[solver.Breach]
    breaks: list[int]  # Their lengths.
    runs: list[int]  # The lengths of the runs of work.
    weekends: int
    wishes_met: int

    @classmethod
    def of(
        cls, inputs: RosterInputs, person: Person, worker: solver.Worker, line: LineText | None
    ) -> Self:
        problem, letters = inputs.problem, person.letters(line.days if line else None)
        pins = line.pins if line else Line.UNPINNED * problem.days
        runs = _runs(problem, person, worker, letters)
        return cls(
            person=person,
            worker=worker,
            stored=line,
            letters=letters,
            pins=pins,
            score=checker.line_score(problem, worker, letters),
            breaches=checker.line_breaches(
                problem, inputs.with_extra_days(person, worker, line), letters
            )
            + join_breaches(worker, letters, person.future),
            breaks=runs[OFF],
            runs=runs[WORK],
            weekends=_weekends_worked(inputs, worker, letters),
            wishes_met=sum((letters[day] == OFF) == off for day, off in person.wishes.items()),
        )


@dataclass(frozen=True)
class Cover:
    demand: solver.Demand
    counts: list[int]


@dataclass(frozen=True)
class Review:
    inputs: RosterInputs
    rows: list[Row]
    has_later_leave: bool = False  # Leave has taken working days out of the stored lines.

    @classmethod
    def of(cls, inputs: RosterInputs, lines: Lines) -> Self:
        rows = [
            Row.of(inputs, person, worker, lines.get(person.id))
            for person, worker in zip(inputs.people, inputs.problem.workers, strict=True)
        ]
        return cls(inputs, rows)

    @property
    def brief(self) -> RosterInputs:
        """The name that release 1 had for `inputs`."""
        return self.inputs

    def with_lines(self, lines: Lines) -> "Review":
        """The review of other lines. Only those that differ are checked again."""
        rows = [
            row
            if (line := lines.get(row.person.id)) == row.stored
            else Row.of(self.inputs, row.person, row.worker, line)
            for row in self.rows
        ]
        return Review(self.inputs, rows)

    @cached_property
    def lines(self) -> dict[int, LineText]:
        """A line for everyone, as it would be stored now."""
        return {row.person.id: row.person.line(row.stored) for row in self.rows}

    @cached_property
    def covers(self) -> list[Cover]:
        problem, rows = self.inputs.problem, self.rows
        return [
            Cover(need, checker.cover(problem, [r.letters for r in rows if need.counts(r.worker)]))
            for need in sorted(problem.demand, key=lambda need: name_key(need.skill or ""))
        ]

    @cached_property
    def cover_breaches(self) -> list[solver.Breach]:
        problem = self.inputs.problem
        found = (
            b for c in self.covers for b in checker.cover_breaches(problem, c.demand, c.counts)
        )
        return sorted(found, key=lambda breach: breach.days)

    @cached_property
    def breaches(self) -> list[solver.Breach]:
        return self.cover_breaches + [breach for row in self.rows for breach in row.breaches]

    @cached_property
    def score(self) -> int:
        costs = (checker.cover_cost(self.inputs.problem, c.demand, c.counts) for c in self.covers)
        return sum(row.score for row in self.rows) - sum(costs)

    @cached_property
    def break_lengths(self) -> Counter[int]:
        return Counter(chain.from_iterable(row.breaks for row in self.rows))

    @cached_property
    def run_lengths(self) -> Counter[int]:
        return Counter(chain.from_iterable(row.runs for row in self.rows))

    @property
    def long_break_percent(self) -> int | None:
        """The share of breaks that are two days or longer. It says 100 only if all are."""
        total = self.break_lengths.total()
        return 100 * (total - self.break_lengths[1]) // total if total else None

    def bound(self, roster: Roster) -> int | None:
        """The solver's bound, while it still says something about these lines."""
        if roster.bound is None or roster.planned_from != self.inputs.digest or self.breaches:
            return None
        return roster.bound if roster.bound >= self.score and not self.has_later_leave else None


def review_of(roster: Roster) -> Review | None:
    """None until the roster has lines."""
    lines = lines_of(roster)
    return Review.of(inputs_of(roster), lines) if lines else None


def _runs(
    problem: solver.Problem, person: Person, worker: solver.Worker, letters: str
) -> dict[str, list[int]]:
    """Their lengths, by letter. A single day at either end may yet be part of a longer run."""
    lengths: dict[str, list[int]] = {OFF: [], WORK: []}
    for letter, other in ((OFF, WORK), (WORK, OFF)):
        # Days outside employment are neither a break nor work.
        known = person.stored(letters).replace(Line.NOT_ON_TEAM, other) + person.future
        for run in checker.runs(known, worker.history, cyclic=problem.cyclic):
            within = run.start < problem.days and run.start + run.length > 0
            if run.letter == letter and within and (run.closed or run.length > 1):
                lengths[letter].append(run.length)
    return lengths


def _weekends_worked(inputs: RosterInputs, worker: solver.Worker, letters: str) -> int:
    known = worker.history[-1:].rjust(1) + letters
    return sum(any(known[day + 1] == WORK for day in days) for days in inputs.weekends)
