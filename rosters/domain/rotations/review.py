"""A rotation held against its team's rules and demand, in the shape of a roster's review.

Its rows are the crews, and its days are the first that they work. Each cycle is checked whole, and
across its own join. A breach is then marked wherever those rows show its days.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from math import gcd
from typing import NamedTuple

import solver
from rosters.domain.calendars.lines import Day, LineText, whole_days, with_known_shifts
from rosters.domain.evaluation.contracts import rule_of
from rosters.domain.evaluation.inputs import Mark, Person, RosterInputs
from rosters.domain.evaluation.review import Row
from rosters.domain.evaluation.shifts.shift_rest import measured
from rosters.domain.rotations.crew_cover import CrewsReview
from rosters.domain.rotations.cycles import days_shown
from rosters.domain.rotations.places import Crew, Places
from rosters.domain.rotations.usual_week import WEEKENDS_IN_FOUR, UsualWeek
from rosters.models import Cycle, Rotation, Worker
from rosters.models.companies import last_on_weekday
from rosters.period import Period
from solver import checker

Spot = tuple[int, int]  # A day of a pattern, and the day of the week that it falls on.
LIMITS_ON_RUNS = ("max_work_run", "max_night_run", "max_weekend_run")


class Fault(NamedTuple):
    """A breach in one cycle. Its days are `spots`."""

    breach: solver.Breach
    spots: tuple[Spot, ...]


@dataclass(frozen=True)
class Figures:
    """Of one cycle. The first three are averages for a week."""

    days_worked: float
    minutes: float
    nights: float
    weekends: int  # Those worked, of its `weeks`.
    weekends_in_a_row: int | None  # The most. None if they never end.
    longest_run: int | None


class RotationReview:
    def __init__(self, rotation: Rotation) -> None:
        self.rotation, self.places = rotation, Places.of(rotation)
        self.week = UsualWeek.of(rotation.team, self.places.day)
        start = last_on_weekday(self.week.inputs.start.weekday(), rotation.anchor)
        self.period = Period.of_days(start, days_shown(self.places.cycles))
        self._brief = self.week.to_check()
        self._rules = {worker.id: worker for worker in self._brief.week.workers}
        self._found: dict[tuple[int, int, str], list[Fault]] = {}

    @cached_property
    def review(self) -> CrewsReview:
        rows = [self._row(number, crew) for number, crew in enumerate(self.places.crews, 1)]
        week = self._brief.week
        problem = week.changed(
            weeks=self.period.weeks,
            cyclic=False,
            weekends=self.period.weekends(self.week.inputs.weekend_days),
            workers=[row.worker for row in rows],
            demand=[_in_every_week(row, self.period.weeks) for row in week.demand],
        )
        inputs = RosterInputs(
            start=self.period.start,
            weekend_days=self.week.inputs.weekend_days,
            people=[row.person for row in rows],
            problem=problem,
            timetable=self.week.inputs.timetable,
        )
        return CrewsReview(inputs, rows, crews=self.places.crews)

    @cached_property
    def breaches(self) -> list[solver.Breach]:
        return [*self.review.cover_breaches, *self.concerned]

    @cached_property
    def concerned(self) -> dict[solver.Breach, list[Worker]]:
        """Each breach of the pattern once, in the row where it begins.

        With it come those whose rule it breaks, unless that is everybody in its cycle.
        """
        once: dict[object, tuple[solver.Breach, list[Worker]]] = {}
        for number, crew in enumerate(self.places.crews, 1):
            columns = self._columns(crew)
            for (breach, spots), people in self._faults(crew).items():
                if spots[0] in columns:
                    key = crew.cycle, replace(breach, days=tuple(position for position, _ in spots))
                    once.setdefault(key, (_in_row(breach, spots, number, columns), people))
        return dict(once.values())

    def figures(self, cycle: Cycle) -> Figures:
        line, timetable = self._line(cycle, 0, 7 * cycle.weeks), self.week.inputs.timetable
        days = whole_days(line)
        weekends = Period.of_weeks(self.period.start, cycle.weeks).weekends(
            self.week.inputs.weekend_days, cyclic=True
        )
        worked = [LineText.unpinned(days).count_worked(weekend) > 0 for weekend in weekends]
        return Figures(
            days_worked=days.count(Day.WORK) / cycle.weeks,
            minutes=self._minutes(line) / cycle.weeks,
            nights=sum(map(line.count, timetable.nights if timetable else "")) / cycle.weeks,
            weekends=sum(worked),
            weekends_in_a_row=_longest("".join(Day.WORK if each else Day.OFF for each in worked)),
            longest_run=_longest(days),
        )

    def _row(self, number: int, crew: Crew) -> Row:
        letters = self._line(crew.cycle, crew.number, self.period.days)
        columns = self._columns(crew)
        classes = {skill.name for worker in crew.people for skill in worker.classes.all()}
        marks, line = Mark.NONE * len(letters), LineText.unpinned(letters)
        breaches = (_in_row(breach, spots, number, columns) for breach, spots in self._faults(crew))
        runs = checker.runs(whole_days(letters))
        return Row(
            person=Person(
                id=number,
                name=f"{crew.label}. {crew.names}".strip(),
                marks=marks,
                wishes={},
                future="",
            ),
            worker=solver.Worker(id=str(number), classes=sorted(classes)),
            stored=line,
            line=line,
            letters=letters,
            score=0,
            breaches=[breach for breach in breaches if breach.days],
            breaks=[],
            runs=[run.length for run in runs if run.letter == Day.WORK],
            weekends=0,
            weekends_in_a_row=0,
            wishes_met=0,
            minutes=self._minutes(letters),
        )

    def _line(self, cycle: Cycle, crew: int, days: int) -> str:
        """Work that is on none of today's shifts is shown as the first of them."""
        timetable = self.week.inputs.timetable
        usual = timetable.most_like(None).letter + timetable.letters if timetable else Day.WORK
        return with_known_shifts(cycle.letters(crew, self.period.start, days), usual)

    def _minutes(self, letters: str) -> int:
        minutes = self._brief.week.minutes
        return sum(minutes[letter] for letter in letters)

    def _spots(self, crew: Crew, days: Iterable[int]) -> Iterator[Spot]:
        first = crew.cycle.position(crew.number, self.period.start)
        return (((first + day) % len(crew.cycle.days), day % 7) for day in days)

    def _columns(self, crew: Crew) -> dict[Spot, list[int]]:
        columns = defaultdict(list)
        for day, spot in enumerate(self._spots(crew, range(self.period.days))):
            columns[spot].append(day)
        return dict(columns)

    def _faults(self, crew: Crew) -> dict[Fault, list[Worker]]:
        """By the rules of everybody in its cycle, since all of them come round to these days."""
        kinds, faults = self._kinds[crew.cycle], defaultdict[Fault, list[Worker]](list)
        for key, people in kinds.items():
            for fault in dict.fromkeys(self._check(crew, key, self._rules[str(people[0].pk)])):
                faults[fault] += people
        everybody = sum(map(len, kinds.values()))
        return {fault: some if len(some) < everybody else [] for fault, some in faults.items()}

    @cached_property
    def _kinds(self) -> dict[Cycle, dict[str, list[Worker]]]:
        """Each cycle's people, by their rules."""
        kinds: dict[Cycle, dict[str, list[Worker]]] = defaultdict(lambda: defaultdict(list))
        for crew in self.places.crews:
            for worker in crew.people:
                if rules := self._rules.get(str(worker.pk)):
                    kinds[crew.cycle][self._brief.rules_key(rules)].append(worker)
        return kinds

    def _check(self, crew: Crew, key: str, rules: solver.Worker) -> list[Fault]:
        """Crews whose days fall on the same weekdays have the same faults."""
        cycle = crew.cycle
        alike = cycle.pk, crew.number * cycle.step % gcd(len(cycle.days), 7), key
        if alike not in self._found:
            problem = self._brief.alone(rules, cycle.weeks)
            [worker], line = problem.workers, self._line(cycle, crew.number, problem.days)
            person = self.week.inputs.person(rules.id)
            self._found[alike] = [
                Fault(
                    _for_anybody(measured(breach, self.week.inputs, person, worker, line)),
                    tuple(self._spots(crew, breach.days)),
                )
                for breach in _widest(checker.line_breaches(problem, worker, line))
            ]
        return self._found[alike]


def _in_every_week(row: solver.Demand, weeks: int) -> solver.Demand:
    lists = {"min": row.min, "max": row.max, "target": row.target}
    return row.changed(**{name: values * weeks for name, values in lists.items() if values})


def _widest(breaches: list[solver.Breach]) -> list[solver.Breach]:
    """Of the breaches of "most weekends in four", those whose days are not part of a worse one."""
    windows = [{*each.days} for each in breaches if each.name == WEEKENDS_IN_FOUR]
    return [
        each
        for each in breaches
        if each.name != WEEKENDS_IN_FOUR or not any({*each.days} < days for days in windows)
    ]


def _for_anybody(breach: solver.Breach) -> solver.Breach:
    """A run that never ends is told as the first day or weekend too many."""
    is_endless = rule_of(breach) in LIMITS_ON_RUNS and breach.found <= breach.limit
    found = breach.limit + 1 if is_endless else breach.found
    return replace(breach, worker=None, position=None, days=(), found=found)


def _in_row(
    breach: solver.Breach, spots: Iterable[Spot], row: int, columns: dict[Spot, list[int]]
) -> solver.Breach:
    days = sorted({day for spot in spots for day in columns.get(spot, ())})
    return replace(breach, worker=str(row), days=tuple(days))


def _longest(days: str) -> int | None:
    if days and Day.OFF not in days:
        return None
    runs = checker.runs(days, cyclic=True) if days else []
    return max((run.length for run in runs if run.letter == Day.WORK), default=0)
