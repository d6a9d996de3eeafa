"""A roster's lines held against its inputs: breaches, cover and the figures of the summary."""

from collections import Counter
from dataclasses import dataclass
from functools import cached_property
from itertools import chain
from operator import add
from typing import Self

import solver
from rosters.domain.calendars.lines import Day, Lines, LineText, read_lines, whole_days
from rosters.domain.evaluation.inputs import Person, RosterInputs
from rosters.domain.evaluation.loading import inputs_of
from rosters.domain.evaluation.shifts.kept_apart import pair_in
from rosters.domain.evaluation.shifts.shift_rest import measured
from rosters.models import Roster
from rosters.models.names import name_key
from rosters.timetable import ShiftTimes
from solver import checker
from solver.transforms import join_breaches


@dataclass(frozen=True)
class Row:
    """One worker's line, checked against their rules."""

    person: Person
    worker: solver.Worker
    stored: LineText | None  # As it is in the database, which may be out of date or have none.
    line: LineText  # As it is shown: with the days on which they are on the team today.
    letters: str  # As the solver reads it.
    score: int
    breaches: list[solver.Breach]
    breaks: list[int]  # Their lengths.
    runs: list[int]  # The lengths of the runs of work.
    weekends: int
    weekends_in_a_row: int  # The most, with those worked just before the roster.
    wishes_met: int
    minutes: int = 0  # As a plan counts them, and with those of extra days.
    extra_minutes: int = 0

    @classmethod
    def of(
        cls, inputs: RosterInputs, person: Person, worker: solver.Worker, stored: LineText | None
    ) -> Self:
        problem, letters = inputs.problem, person.letters(stored.days if stored else None)
        days = person.stored(letters)
        line = LineText(days, stored.pins) if stored else LineText.unpinned(days)
        contract = inputs.with_extra_days(person, worker, line)
        report = checker.check_line(problem, contract, letters)
        breaches = report.breaches + join_breaches(worker, letters, person.future, problem)
        return cls(
            person=person,
            worker=worker,
            stored=stored,
            line=line,
            letters=letters,
            score=report.score,
            breaches=[measured(each, inputs, person, worker, letters) for each in breaches],
            breaks=_run_lengths(problem, worker.history, line, person.future, Day.OFF),
            runs=_run_lengths(problem, worker.history, line, person.future, Day.WORK),
            weekends=_weekends_worked(inputs, worker.history, line),
            weekends_in_a_row=_weekends_in_a_row(inputs, person, worker.history, line),
            wishes_met=sum(person.gets_wish(line, day) for day in person.wishes),
            minutes=inputs.minutes_on(letters, range(len(letters))),
            extra_minutes=inputs.minutes_on(letters, line.extra_days),
        )

    @property
    def classes(self) -> list[str]:
        """Their skill classes. The solver's worker may have others, which keep two people apart."""
        return [name for name in self.worker.classes if not pair_in(name)]

    @property
    def minutes_over(self) -> int | None:
        """What this roster alone has over a contract in hours. Extra days are on top of that."""
        hours = self.person.hours
        return self.minutes - self.extra_minutes - hours.due if hours else None

    @property
    def balance(self) -> int | None:
        """The minutes over or under that are carried into the next roster."""
        hours, own = self.person.hours, self.minutes_over
        return hours.carried + own if hours and own is not None else None

    def count_of(self, shifts: str) -> int:
        return sum(map(self.letters.count, shifts))

    @property
    def longest_run(self) -> int:
        return max(self.runs) if self.runs else int(any(self.line.due))

    @property
    def pins(self) -> str:
        return self.line.pins


@dataclass(frozen=True)
class Cover:
    """How many are at work on each day, of those whom one row of demand counts.

    Outside cover is among them.
    """

    demand: solver.Demand
    counts: list[int]
    shift: ShiftTimes | None = None  # None for the whole day.


@dataclass(frozen=True)
class Review:
    """A roster's lines, checked against its inputs. Pages, exports and approval all read this."""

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
    def rows_by_worker(self) -> dict[int, Row]:
        return {row.person.id: row for row in self.rows}

    @cached_property
    def lines(self) -> dict[int, LineText]:
        """A line for everyone, as it would be stored now."""
        return {row.person.id: row.person.line(row.stored) for row in self.rows}

    @cached_property
    def covers(self) -> list[Cover]:
        problem = self.inputs.problem

        def place(need: solver.Demand) -> tuple[int, str]:
            return problem.letters.find(need.shifts or ""), name_key(need.skill or "")

        return [
            Cover(need, self._at_work(need), self.inputs.shift(need.shifts))
            for need in sorted(problem.demand, key=place)
        ]

    def _at_work(self, need: solver.Demand) -> list[int]:
        lines = [row.letters for row in self.rows if need.counts(row.worker)]
        own = checker.cover(self.inputs.problem, lines, need.shifts)
        return [*map(add, own, self.inputs.outside_cover(need))]

    @cached_property
    def shown_covers(self) -> list[Cover]:
        """With shifts, only the rows that say something, and those of the shifts first."""
        if self.inputs.timetable is None:
            return self.covers

        def says_something(cover: Cover) -> bool:
            if cover.shift:
                return not cover.shift.is_removed or any(cover.counts)
            is_broken = any(b.rule == "max" and not b.shifts for b in self.cover_breaches)
            return is_broken or any(cover.demand.min or ()) or bool(cover.demand.target)

        real = (cover for cover in self.covers if not pair_in(cover.demand.skill))
        return sorted(filter(says_something, real), key=lambda cover: cover.shift is None)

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
    lines = read_lines(roster)
    return Review.of(inputs_of(roster), lines) if lines else None


def _run_lengths(
    problem: solver.Problem, history: str, line: LineText, future: str, of: Day
) -> list[int]:
    """A single day at either end is left out, since it may yet be part of a longer run."""
    # Days outside employment are neither a break nor work, so they end both.
    known = line.days.replace(Day.NOT_ON_TEAM, Day.OFF if of.works else Day.WORK) + future
    known, history = whole_days(known), whole_days(history)
    return [
        run.length
        for run in checker.runs(known, history, cyclic=problem.cyclic)
        if run.letter == of
        and -run.length < run.start < problem.days
        and (run.closed or run.length > 1)
    ]


def _weekends_worked(inputs: RosterInputs, history: str, line: LineText) -> int:
    def works(day: int) -> bool:
        return line.works(day) if day >= 0 else bool(history) and Day.of(history[day]).works

    return sum(any(map(works, days)) for days in inputs.weekends)


def _weekends_in_a_row(inputs: RosterInputs, person: Person, history: str, line: LineText) -> int:
    weekends = inputs.weekend_calendar
    return weekends.longest_streak(person.streak or weekends.streak_before(history), line.days)
