"""Why the team's data fixes each of a worker's days, in a roster and round it."""

from collections import defaultdict
from collections.abc import Collection, Hashable, Iterator
from dataclasses import dataclass

from rosters.domain.calendars.away import Away, away_days
from rosters.domain.calendars.daily_demand import (
    DemandByClass,
    DemandByShift,
    demand_by_shift,
    for_whole_days,
)
from rosters.domain.calendars.lines import Day, LineText
from rosters.domain.calendars.patterns import pattern_lines
from rosters.domain.calendars.weekends import LOOK_BACK
from rosters.domain.common.dates import DAY
from rosters.domain.evaluation.inputs import AWAY_MARKS, OFF_MARKS, Mark
from rosters.models import Request, Roster, Worker
from rosters.timetable import Timetable

Kind = Request.Kind

NOBODY_NEEDED = "0"  # Beside the marks of a usual week: an open day with no demand.


@dataclass(frozen=True)
class Marks:
    """One worker's marks for the days `span`, which may begin before day 0.

    `usual` has those that they would have with no leave, if employed throughout. `pattern` has
    the letters that a rotation gives them, and is blank if it gives none.
    """

    span: range
    actual: str
    usual: str
    pattern: str = ""

    def at(self, day: int) -> str:
        return self.actual[day - self.span.start]

    def on(self, days: range) -> str:
        return self.actual[days.start - self.span.start : days.stop - self.span.start]

    def usual_on(self, days: range) -> str:
        return self.usual[days.start - self.span.start : days.stop - self.span.start]

    def pattern_on(self, days: range) -> LineText | None:
        if not self.pattern:
            return None
        letters = self.pattern[days.start - self.span.start : days.stop - self.span.start]
        return LineText.unpinned(letters) if letters.strip(Day.NOT_ON_TEAM) else None


class MarkReader:
    """Reads a team's demand and requests once, for all the weeks and months that a roster touches.

    Days off are counted in those, so leave just outside the roster bears on it too.
    """

    def __init__(self, roster: Roster, workers: Collection[Worker]) -> None:
        self._roster, self._period = roster, roster.period
        windows = self._period.calendar_weeks
        contracts = (each for w in workers for each in w.contracts_in(self._period))
        if not roster.repeating and any(each.days_off_per_month is not None for each in contracts):
            windows += self._period.calendar_months
        self.span = range(min(w.start for w in windows), max(w.stop for w in windows))
        self._around = self._period.part(self.span)
        self._dates = self._around.dates
        self._by_shift = demand_by_shift(roster.team, self._dates, dated=not roster.repeating)
        self._demand = for_whole_days(self._by_shift)
        self._idle = {day for day in range(len(self.span)) if not self._needs_anyone(day)}
        self._usual_of: dict[Hashable, list[Mark]] = {}  # Many workers have the same.
        self._requests: dict[int, list[Request]] = defaultdict(list)
        granted = [] if roster.repeating else self._granted(workers)
        for request in granted:
            self._requests[request.worker_id].append(request)
        self._away = away_days(each for each in granted if each.kind == Kind.LEAVE)
        teams = {worker.pk: roster.team_id for worker in workers}
        self._patterns = {} if roster.repeating else pattern_lines(teams, self._around)

    @property
    def demand(self) -> DemandByClass:
        """For each of the roster's own days as a whole."""
        return self._on_own_days(self._demand)

    @property
    def demand_by_shift(self) -> DemandByShift:
        return {shift: self._on_own_days(each) for shift, each in self._by_shift.items()}

    def _on_own_days(self, demand: DemandByClass) -> DemandByClass:
        own = slice(-self.span.start, self._period.days - self.span.start)
        by_class = {name: cells[own] for name, cells in demand.items()}
        # A class whose demand lies only on dates outside the roster gets no row in it.
        return {
            name: cells
            for name, cells in by_class.items()
            if name is None or any(cells) or not any(demand[name])
        }

    def marks(self, worker: Worker, not_on_team: Collection[int]) -> Marks:
        """On top of the usual marks, later layers win: a required day, leave, employment."""
        usual = self._usual_marks(worker)
        marks = list(usual)
        for request in self._requests[worker.pk]:
            if request.kind in (Kind.MUST_WORK, Kind.MUST_OFF):
                for day in self._around.numbers_of(request.period):
                    marks[day] = Mark.MUST_WORK if request.kind == Kind.MUST_WORK else Mark.MUST_OFF
        for when, away in self._away[worker.pk].items():
            if when in self._around:
                day = self._around.number_of(when)
                # Half a day that is charged must be a working day, or they would pay for nothing.
                if not away.half or (away.is_charged and marks[day] not in OFF_MARKS):
                    marks[day] = leave_mark(away)
        first, last = worker.employment
        for day, when in enumerate(() if self._roster.repeating else self._dates):
            if not first <= when <= last:
                marks[day] = Mark.NOT_ON_TEAM
        for day in not_on_team:
            marks[day - self.span.start] = Mark.NOT_ON_TEAM
        with_idle_days = (
            NOBODY_NEEDED if day in self._idle and mark == Mark.NONE else mark
            for day, mark in enumerate(usual)
        )
        pattern = self._patterns[worker.pk].days if worker.pk in self._patterns else ""
        return Marks(self.span, "".join(marks), "".join(with_idle_days), pattern)

    def wishes(
        self, worker: Worker, marks: Marks, timetable: Timetable | None
    ) -> Iterator[tuple[int, bool, str | None]]:
        """Each day, whether the wish is against working, and the letter if it is about a shift."""
        letters = {shift.id: shift.letter for shift in timetable.offered} if timetable else {}
        for request in self._requests[worker.pk]:
            letter = letters.get(request.shift_id or 0)
            if request.kind in (Kind.WISH_OFF, Kind.WISH_ON) and (letter or not request.shift_id):
                for day in self._period.numbers_of(request.period):
                    if marks.at(day) not in (Mark.NOT_ON_TEAM, *AWAY_MARKS):
                        yield day, request.kind == Kind.WISH_OFF, letter

    def days_away(self, worker: Worker) -> set[int]:
        """Those of their leave, also in the year before the roster."""
        days = self._away[worker.pk].items()
        return {self._period.number_of(day) for day, away in days if not away.half}

    def _granted(self, workers: Collection[Worker]) -> list[Request]:
        return list(
            Request.objects.filter(
                worker__in=[worker.pk for worker in workers],
                state=Request.State.APPROVED,
                first_day__lte=self._around.end + DAY,  # The last night may run into it.
                last_day__gte=self._period.date_of(-LOOK_BACK),
            )
        )

    def _needs_anyone(self, day: int) -> bool:
        cells = (each[day] for each in self._demand.values())
        return any(cell and (cell.wanted or cell.everyone) for cell in cells)

    def _usual_marks(self, worker: Worker) -> list[Mark]:
        """Each week has the fixed weekdays of its own contract."""
        classes = tuple(skill.name for skill in worker.classes.all())

        def under(contract: Worker) -> list[Mark]:
            kind = classes, tuple(contract.always_on), tuple(contract.always_off)
            if kind not in self._usual_of:
                self._usual_of[kind] = self._usual(contract, classes)
            return self._usual_of[kind]

        if len(worker.contracts_in(self._period)) == 1:
            return under(worker)
        return [
            mark
            for week in self._around.calendar_weeks
            for mark in under(worker.during(self._around.part(week)))[
                max(week.start, 0) : week.stop
            ]
        ]

    def _usual(self, worker: Worker, classes: Collection[str]) -> list[Mark]:
        """Later layers win: the class's day, the worker's fixed weekdays, closing."""
        marks = [Mark.NONE] * len(self._dates)
        for name in (None, *classes):
            for day, cell in enumerate(self._demand.get(name, ())):
                if cell and cell.everyone:
                    marks[day] = Mark.CLASS_MUST_WORK
        fixed = dict.fromkeys(worker.always_on, Mark.ALWAYS_ON)
        fixed |= dict.fromkeys(worker.always_off, Mark.ALWAYS_OFF)
        for day, cell in enumerate(self._demand[None]):
            closed = cell is not None and cell.closes
            marks[day] = (
                Mark.CLOSED if closed else fixed.get(self._dates[day].weekday(), marks[day])
            )
        return marks


def leave_mark(away: Away) -> Mark:
    if away.half:
        return Mark.MORNING_OFF if away.half == Request.Half.MORNING else Mark.AFTERNOON_OFF
    return Mark.LEAVE if away.is_charged else Mark.OFF_DURING_LEAVE
