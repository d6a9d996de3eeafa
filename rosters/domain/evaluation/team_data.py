"""All that is stored about one team for one period, read in a fixed number of queries."""

from collections.abc import Set
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import Any, Self

from django.db.models import Prefetch, Q

from rosters.domain.calendars.daily_demand import DemandByClass, daily_demand
from rosters.domain.calendars.holidays import team_holidays
from rosters.domain.calendars.lines import Day, Lines, LineText, with_known_shifts
from rosters.domain.calendars.neighbours import FUTURE_DAYS, Neighbours
from rosters.domain.calendars.timetables import current_timetable
from rosters.domain.calendars.weekends import LOOK_BACK, Weekends
from rosters.domain.evaluation.elapsed_days import days_before_joining
from rosters.domain.evaluation.inputs import Outsider, Person
from rosters.domain.evaluation.marks import MarkReader, Marks
from rosters.domain.evaluation.outside_cover import outsiders_in
from rosters.domain.evaluation.shifts.hours import hours_of
from rosters.domain.evaluation.shifts.team_shifts import TeamShifts
from rosters.models import Roster, RuleSet, SkillClass, Worker
from rosters.models.companies import last_on_weekday
from rosters.models.staff import load_contracts
from rosters.period import Period
from rosters.timetable import Timetable


@dataclass(frozen=True)
class TeamData:
    """What a roster's inputs are made from. It does not depend on the team's priorities."""

    roster: Roster
    workers: list[Worker]
    people: dict[int, Person]
    marks: dict[int, Marks]
    days_away: dict[int, set[int]]
    demand: DemandByClass
    holidays: dict[int, str]  # By day number. Those of the year before are there too.
    weekends: Weekends
    neighbours: Neighbours
    outsiders: list[Outsider]
    shifts: TeamShifts | None = None  # None for whole days.
    extra_holidays: frozenset[int] = frozenset()  # Those that come on top of the days off.

    @classmethod
    def of(cls, roster: Roster, within: Lines | None = None) -> Self:
        """With `within`, only those workers and days count that these lines give."""
        period, workers = roster.period, _workers(roster, within)
        reader, holidays = MarkReader(roster, workers), _holidays(roster)
        ahead = max([reader.span.stop - period.days, *map(_days_ahead, workers), FUTURE_DAYS])
        neighbours = Neighbours.of(roster, [worker.pk for worker in workers], ahead=ahead)
        shifts = None
        if timetable := current_timetable(roster):
            shifts = TeamShifts.of(roster, timetable, workers, reader.demand_by_shift, ahead=ahead)
            neighbours = shifts.neighbours.in_place_of(neighbours, timetable)
        weekends = Weekends(period, roster.team.company.weekend_days)
        extra_holidays = _extra_holidays(roster)
        late, people, marks = days_before_joining(roster, workers), {}, {}
        for worker in workers:
            pk = worker.pk
            not_here = [*range(late.get(pk, 0))]
            not_here += neighbours.elsewhere.get(pk, LineText("", "")).days_on_team
            if within:
                not_here += set(range(period.days)).difference(within[pk].days_on_team)
            marks[pk] = reader.marks(worker, not_on_team=not_here)
            wishes = [*reader.wishes(worker, marks[pk], timetable)]
            people[pk] = Person(
                id=pk,
                name=worker.name,
                marks=marks[pk].on(range(period.days)),
                wishes={day: off for day, off, _shift in wishes},
                wished_shifts={day: shift for day, _off, shift in wishes if shift},
                future=neighbours.future(pk, _days_ahead(worker)),
                least_off=max(worker.rule_set.min_days_off, 1),
                streak=weekends.streak_before(neighbours.days_before(pk)),
                pattern=_pattern(marks[pk], period, timetable, extra_holidays),
                **(_on_shifts(worker, marks[pk], weekends, shifts) if shifts else {}),
            )
        away = {worker.pk: reader.days_away(worker) for worker in workers}
        return cls(
            roster,
            workers,
            people,
            marks,
            away,
            reader.demand,
            holidays,
            weekends,
            neighbours,
            outsiders_in(roster, timetable),
            shifts,
            extra_holidays,
        )

    @cached_property
    def period(self) -> Period:
        return self.roster.period

    @cached_property
    def weekly_demand(self) -> DemandByClass:
        """From Monday to Sunday, with no holidays or dates of their own."""
        week = Period.of_weeks(last_on_weekday(0, self.roster.start), 1)
        return daily_demand(self.roster.team, week.dates, dated=False)


def _pattern(marks: Marks, period: Period, timetable: Timetable | None, holidays: Set[int]) -> str:
    """A shift that this roster does not have stands for any. Nobody is due on these `holidays`."""
    if line := marks.pattern_on(range(period.days)):
        worked = (day for day in holidays if 0 <= day < period.days and line.works(day))
        line = line.with_days_of(LineText.not_on_team(period), worked)
    shifts = "".join(shift.letter for shift in timetable.offered) if timetable else ""
    return with_known_shifts(line.days, Day.WORK + shifts) if line else ""


def _on_shifts(
    worker: Worker, marks: Marks, weekends: Weekends, shifts: TeamShifts
) -> dict[str, Any]:
    """The fields that a `Person` has only in a roster with shifts."""
    own, carried = shifts.workers[worker.pk], shifts.carried.get(worker.pk, 0)
    limits = {name: getattr(worker.rule_set, name) for name in RuleSet.SHIFT_RULES}
    return {
        "shifts": own.letters,
        "hours": hours_of(worker, marks, weekends, range(weekends.period.days), carried),
        "limits": {name: value for name, value in limits.items() if value is not None},
        "other_shifts": {day: (each.start, each.end) for day, each in own.near.items()},
    }


def _workers(roster: Roster, within: Lines | None) -> list[Worker]:
    # Somebody who has moved to another team keeps the days already published here.
    published_here = Roster.objects.filter(
        team=roster.team, start=roster.start, status=Roster.Status.PUBLISHED
    ).values("lines__worker")
    belongs = Q(team=roster.team) | Q(pk__in=[] if roster.repeating else published_here)
    # The order of classes is part of a stored digest, so it is not that of the pages.
    classes = Prefetch("classes", SkillClass.objects.order_by("name"))
    workers = Worker.objects.filter(belongs).select_related("rule_set").prefetch_related(classes)
    load_contracts(workers)
    last = date.max if roster.repeating else roster.end
    # Days off and hours follow each week's contract. All else takes the one with the most work.
    return [
        max(worker.contracts_in(roster.period), key=lambda contract: contract.working_days)
        for worker in workers
        if max(worker.employment[0], roster.start) <= min(worker.employment[1], last)
        and (within is None or worker.pk in within)
    ]


def _holidays(roster: Roster) -> dict[int, str]:
    if roster.repeating:
        return {}
    period = roster.period
    named = team_holidays(roster.team, period.date_of(-LOOK_BACK), period.end)
    return {period.number_of(day): name for day, name in named.items()}


def _extra_holidays(roster: Roster) -> frozenset[int]:
    """In all weeks that it touches. One that falls on a weekend is left to its substitute day."""
    if roster.repeating or not roster.team.holidays_are_extra:
        return frozenset()
    period, weekend = roster.period, roster.team.company.weekend_days
    days = team_holidays(roster.team, period.date_of(-6), period.date_of(period.days + 5))
    return frozenset(period.number_of(day) for day in days if day.weekday() not in weekend)


def _days_ahead(worker: Worker) -> int:
    """How much of the next roster their rules need to see."""
    return FUTURE_DAYS + 7 * (worker.rule_set.max_weekend_run or 0)
