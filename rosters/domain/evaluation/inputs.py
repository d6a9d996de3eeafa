"""Everything that a roster is planned from and judged by, as plain data."""

from collections import Counter
from collections.abc import Collection, Iterable
from datetime import date, datetime
from enum import StrEnum
from functools import cached_property
from typing import Any, NamedTuple

from pydantic import BaseModel, ConfigDict

import solver
from rosters.domain.calendars.lines import Day, Lines, LineText, with_known_shifts
from rosters.domain.calendars.weekends import Streak, Weekends
from rosters.domain.evaluation.digest import inputs_digest
from rosters.period import Period
from rosters.timetable import ShiftTimes, Timetable
from solver import transforms


class Mark(StrEnum):
    """Why a day is fixed. Snapshots store these letters, so they never change."""

    NONE = "."
    NOT_ON_TEAM = "-"  # Not employed, or published in another team's roster.
    LEAVE = "L"
    OFF_DURING_LEAVE = "A"  # Not charged: it is one of the week's ordinary days off.
    CLOSED = "C"  # Nobody may work.
    ALWAYS_OFF = "S"
    MUST_OFF = "F"
    ALWAYS_ON = "N"
    MUST_WORK = "R"
    CLASS_MUST_WORK = "E"
    MORNING_OFF = "M"  # Half a day of leave. They count as at work.
    AFTERNOON_OFF = "P"

    # The names that release 1 had.
    ABSENT, AWAY, CALLED_IN = NOT_ON_TEAM, OFF_DURING_LEAVE, CLASS_MUST_WORK


AWAY_MARKS = frozenset({Mark.LEAVE, Mark.OFF_DURING_LEAVE})
OFF_MARKS = AWAY_MARKS | {Mark.NOT_ON_TEAM, Mark.CLOSED, Mark.ALWAYS_OFF, Mark.MUST_OFF}
HALF_DAY_MARKS = frozenset({Mark.MORNING_OFF, Mark.AFTERNOON_OFF})
WORK_MARKS = HALF_DAY_MARKS | {Mark.ALWAYS_ON, Mark.MUST_WORK, Mark.CLASS_MUST_WORK}


class Hours(NamedTuple):
    """What a contract in hours asks of one roster, in minutes."""

    due: int  # Less their credits. A month of leave can leave it a little below 0.
    carried: int  # What earlier rosters have left over. Negative if they have left it under.
    leave_day: int  # The credit for a day of leave: their average working day.


class Outsider(NamedTuple):
    """Outside cover on one day. It counts toward demand, and has no line."""

    day: int
    shift: str | None  # Its letter.
    classes: tuple[str, ...]
    name: str

    def counts_toward(self, row: solver.Demand) -> bool:
        return row.skill in (None, *self.classes) and row.shifts in (None, self.shift)


class Person(BaseModel):
    """What the pages need to know of one worker in a roster, beside the solver's `Worker`.

    It also converts between their stored line and the solver's letters. The solver knows nothing
    of employment, so it has the days on which they are not on the team as days off.
    """

    model_config = ConfigDict(frozen=True)

    id: int
    name: str
    marks: str  # A `Mark` for each day.
    wishes: dict[int, bool]  # Day, and whether the wish is to be off.
    future: str  # The published days just after the roster.
    least_off: int = 1  # The days off that a week keeps, even with an extra working day.
    streak: Streak | None = None  # The weekends in a row before the roster. Release 1 stored none.
    # What a rotation gives them, as a line. W is any shift, and a day that it does not reach reads
    # as not on the team. Blank if it reaches none.
    pattern: str = ""

    # The rest is for a roster with shifts.
    shifts: str = ""  # All its letters. The first is theirs where nothing says which.
    wished_shifts: dict[int, str] = {}  # The letter, for each of `wishes` that is about a shift.
    hours: Hours | None = None
    limits: dict[str, float] = {}  # Their rule set's `SHIFT_RULES`, by field.
    # The start and end of each shift that another roster gives them near these days, by day.
    other_shifts: dict[int, tuple[datetime, datetime]] = {}

    def days_marked(self, marks: Collection[Mark]) -> list[int]:
        return [day for day, mark in enumerate(self.marks) if mark in marks]

    def with_marks(self, marks: str, *, without_wishes_on: Collection[int]) -> "Person":
        wishes = {day: off for day, off in self.wishes.items() if day not in without_wishes_on}
        hours = self.hours
        if hours:
            more_leave = marks.count(Mark.LEAVE) - self.marks.count(Mark.LEAVE)
            hours = hours._replace(due=hours.due - more_leave * hours.leave_day)
        return Person(**vars(self) | {"marks": marks, "wishes": wishes, "hours": hours})

    def with_carried(self, minutes: int) -> "Person":
        hours = self.hours and self.hours._replace(carried=minutes)
        return Person(**vars(self) | {"hours": hours})

    def gets_wish(self, line: LineText, day: int) -> bool:
        shift = self.wished_shifts.get(day)
        return (line.letter(day) == shift if shift else line.works(day)) != self.wishes[day]

    @property
    def pattern_days(self) -> list[int]:
        """Those that a rotation gives them, and that nothing else has fixed."""
        days = LineText.unpinned(self.pattern).days_on_team
        return [day for day in days if self.marks[day] not in OFF_MARKS]

    def days_off_pattern(self, line: LineText) -> list[int]:
        def differs(day: int) -> bool:
            is_any_shift = self.pattern[day] == Day.WORK
            return not line.works(day) if is_any_shift else line.letter(day) != self.pattern[day]

        return [*filter(differs, self.pattern_days)]

    def letters(self, days: str | None) -> str:
        """A stored line as the solver reads it. With none, it is a blank one."""
        if days is None:
            return self.with_fixed_days((Day.OFF if self.shifts else Day.WORK) * len(self.marks))
        letters = self.stored(days).replace(Day.NOT_ON_TEAM, Day.OFF)
        return with_known_shifts(letters, self.shifts or Day.WORK)

    def stored(self, letters: str) -> str:
        """The solver's letters as they are stored. Any past the roster's last day are dropped."""
        if Mark.NOT_ON_TEAM not in self.marks:
            return letters[: len(self.marks)]
        return "".join(
            Day.NOT_ON_TEAM if mark == Mark.NOT_ON_TEAM else letter
            for mark, letter in zip(self.marks, letters, strict=False)
        )

    def with_fixed_days(self, letters: str) -> str:
        def fixed(mark: str, letter: str) -> str:
            is_called_in = mark in WORK_MARKS and not Day.of(letter).works
            return Day.OFF if mark in OFF_MARKS else Day.WORK if is_called_in else letter

        days = "".join(fixed(*each) for each in zip(self.marks, letters, strict=True))
        return with_known_shifts(days, self.shifts or Day.WORK)

    def line(self, line: LineText | None) -> LineText:
        """A stored line, or a blank one, brought up to date with when they are employed."""
        days = self.stored(self.letters(line.days if line else None))
        return line.with_days(days) if line else LineText.unpinned(days)


class RosterInputs(BaseModel):
    """A roster's problem for the solver, with what that leaves out: dates, names and causes.

    A draft loads it afresh each time. A published roster and a job keep a snapshot of it.
    """

    model_config = ConfigDict(frozen=True)

    start: date
    week_start: int | None = None  # As in `Period`.
    weekend_days: list[int]
    people: list[Person]  # In the order of `problem.workers`.
    problem: solver.Problem
    holidays: dict[int, str] = {}  # Their names, by day.
    all_must_work: dict[str, list[int]] = {}  # The days, by class. Blank is everyone.
    timetable: Timetable | None = None  # None for whole days.
    outsiders: list[Outsider] = []  # `problem` has the whole demand, theirs included.

    @cached_property
    def period(self) -> Period:
        period = Period.of_days(self.start, self.problem.days)
        return period if self.week_start is None else period.with_weeks_from(self.week_start)

    @cached_property
    def dates(self) -> list[date]:
        return self.period.dates

    @cached_property
    def weekend_calendar(self) -> Weekends:
        return Weekends(self.period, self.weekend_days)

    @cached_property
    def weekends(self) -> list[list[int]]:
        """As people count them: one that two rosters share is the later one's, from day -1."""
        return self.problem.weekend_groups if self.problem.cyclic else self.weekend_calendar.ending

    @cached_property
    def digest(self) -> str:
        """Changes with anything that bears on the plan. Names do not."""
        days_after = {person.id: person.future for person in self.people}
        return inputs_digest(self.less_outside_cover(self.problem), days_after)

    @property
    def is_followed(self) -> bool:
        """Whether the days just after the roster are published."""
        return any(person.future for person in self.people)

    @property
    def has_pattern(self) -> bool:
        """Whether anybody follows a rotation in it."""
        return any(person.pattern for person in self.people)

    def shift(self, letter: str | None) -> ShiftTimes | None:
        return self.timetable.by_letter.get(letter or "") if self.timetable else None

    def minutes_on(self, letters: str, days: Iterable[int]) -> int:
        """As a plan counts them. Past days have the times by which they were worked."""
        if self.timetable is None:
            return 0
        shifts = (self.timetable.shift_on(self.dates[day], letters[day]) for day in days)
        return sum(shift.minutes for shift in shifts if shift)

    def person(self, solver_id: str) -> Person:
        return self._by_solver_id[solver_id]

    @cached_property
    def _by_solver_id(self) -> dict[str, Person]:
        return {str(person.id): person for person in self.people}

    def lines(self, letters: dict[str, str]) -> dict[int, LineText]:
        """The solver's lines as they would be stored, with no pins."""
        return {p.id: LineText.unpinned(p.stored(letters[str(p.id)])) for p in self.people}

    def with_people_of(self, other: "RosterInputs", ids: Collection[int]) -> "RosterInputs":
        """With these workers as the other inputs of the same period have them."""
        renewed = {person.id: person for person in other.people if person.id in ids}
        people = [renewed.get(person.id, person) for person in self.people]
        theirs = {worker.id: worker for worker in other.problem.workers if int(worker.id) in ids}
        problem = self.problem.changed(
            version=max(self.problem.version, other.problem.version),
            workers=[theirs.get(worker.id, worker) for worker in self.problem.workers],
            shifts=other.problem.shifts,  # Their rules may name one that was added since.
        )
        return self._with(people=people, problem=problem, timetable=other.timetable)

    def with_outsiders(self, outsiders: list[Outsider]) -> "RosterInputs":
        return self if outsiders == self.outsiders else self._with(outsiders=outsiders)

    def _with(self, **changed: Any) -> "RosterInputs":
        fields = {name: getattr(self, name) for name in RosterInputs.model_fields}
        return RosterInputs(**fields | changed)

    def outside_cover(self, row: solver.Demand) -> list[int]:
        """How many from outside count toward this row of demand, on each day."""
        days = Counter(each.day for each in self.outsiders if each.counts_toward(row))
        return [days[day] for day in range(self.problem.days)]

    def less_outside_cover(self, problem: solver.Problem) -> solver.Problem:
        """For the solver: with the demand that is left for the team itself."""
        if not self.outsiders:
            return problem
        return transforms.with_given_cover(problem, [*map(self.outside_cover, problem.demand)])

    def pinned_problem(self, lines: Lines) -> solver.Problem:
        """The problem with the pins and the extra days of these lines."""
        return self.problem.with_workers(
            self._with_pins(person, worker, lines.get(person.id))
            for person, worker in zip(self.people, self.problem.workers, strict=True)
        )

    def with_extra_days(
        self, person: Person, worker: solver.Worker, line: LineText | None
    ) -> solver.Worker:
        """The contract, with one day off fewer for each extra day and each lent one."""
        days = line.extra_days + line.lent_days if line else []
        if line and person.hours and line.extra_days:
            worker = transforms.with_extra_shifts(self.problem, worker, line.extra_days)
        return transforms.with_extra_days(self.problem, worker, days, keeping=person.least_off)

    def _with_pins(
        self, person: Person, worker: solver.Worker, line: LineText | None
    ) -> solver.Worker:
        if line is None:
            return worker
        worker = self.with_extra_days(person, worker, line)
        # A day that was pinned before the roster had shifts may have any of them.
        letters = person.letters(line.days)
        whole = (day for day in line.pinned_days if line.letter(day) == Day.WORK)
        any_shift = [day for day in whole if letters[day] != Day.OFF]
        worker = transforms.fix_days(worker, line.days, any_shift)
        exact = set(line.pinned_days).difference(any_shift)
        return transforms.fix_days(worker, letters, exact, self.problem)
