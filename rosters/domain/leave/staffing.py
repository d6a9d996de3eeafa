"""How many people a team has on each day, beside how many it needs."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from typing import NamedTuple

from django.db.models import Q

from rosters.domain.calendars.away import granted_days
from rosters.domain.calendars.daily_demand import daily_demand, demand_by_shift
from rosters.domain.calendars.lines import Day
from rosters.domain.calendars.published_days import published_shifts, team_days
from rosters.models import Line, Roster, Team, Worker
from rosters.models.staff import load_contracts
from rosters.period import Period
from rosters.timetable import ShiftTimes


class Spare(NamedTuple):
    """How many more could be away, in the class that has the fewest. None is everyone."""

    people: int
    skill: str | None


class Staffing:
    """A published day has those who are rostered. Any other has all who could be planned in.

    Shifts are added up.
    """

    def __init__(self, team: Team, period: Period) -> None:
        self._team = team
        self._period = period = period.with_weeks_from(team.company.week_start).in_whole_weeks()
        ends, self._dates = (period.start, period.end), period.dates
        self._published = team_days(team, *ends)
        self._rostered = {day for days in self._published.values() for day in days}
        found = Worker.objects.filter(Q(team=team) | Q(pk__in=self._published))
        self.workers = list(found.prefetch_related("classes"))
        load_contracts(self.workers)
        self._away = granted_days([worker.pk for worker in self.workers], *ends)
        self._demand = daily_demand(team, self._dates)
        self._members = {s: {w.pk for w in self.workers if w.holds(s)} for s in self._demand}
        self._there = {d: {w.pk for w in self.workers if self._has(w, d)} for d in self._dates}
        self._outside: dict[tuple[str | None, date], int] = defaultdict(int)
        for cover in team.outside_cover.filter(date__range=ends).prefetch_related("classes"):
            for skill in (None, *(each.name for each in cover.classes.all())):
                self._outside[skill, cover.date] += 1

    def is_rostered(self, day: date) -> bool:
        return day in self._rostered

    def is_there(self, worker: int, day: date) -> bool:
        return worker in self._there[day]

    def classes_of(self, worker: int) -> list[str | None]:
        """Those that the demand names."""
        return [
            skill for skill, members in self._members.items() if skill is None or worker in members
        ]

    def count(self, skill: str | None, day: date) -> int:
        return len(self._there[day] & self._members[skill]) + self._outside[skill, day]

    def needed(self, skill: str | None, day: date) -> int:
        cell = self._demand[skill][self._period.number_of(day)]
        return cell.least if cell else 0

    def spare(self) -> dict[date, Spare]:
        """For each day that needs anybody.

        Before a roster is published, its week must also have a working day to spare: seven people
        are not enough for six a day, once each has their days off.
        """
        found: dict[date, Spare] = {}
        for week in map(self._period.part, self._period.calendar_weeks):
            days_left = {worker.pk: self._days_left(worker, week) for worker in self.workers}
            open_days = [day for day in week.dates if not self.is_rostered(day)]
            for skill, members in self._members.items():
                wanted = (
                    max(self.needed(skill, d) - self._outside[skill, d], 0) for d in open_days
                )
                in_the_week = sum(days_left[pk] for pk in members) - sum(wanted)
                for day in (day for day in week.dates if self.needed(skill, day)):
                    people = self.count(skill, day) - self.needed(skill, day)
                    people = people if self.is_rostered(day) else min(people, in_the_week)
                    if day not in found or people < found[day].people:
                        found[day] = Spare(people, skill)
        return found

    def _has(self, worker: Worker, day: date) -> bool:
        away = self._away[worker.pk].get(day)
        if (away and not away.half) or not worker.is_employed_on(day):
            return False
        if day in self._rostered:
            return self._published[worker.pk].get(day, Day.NOT_ON_TEAM).works
        return worker.team_id == self._team.pk and day.weekday() not in worker.on(day).always_off

    def _days_left(self, worker: Worker, week: Period) -> int:
        """The working days that they can give to those of the week that have no roster."""
        contract, away = worker.during(week), self._away[worker.pk]
        most = 7 - contract.days_off if contract.has_zero_hours else contract.working_days
        there = [day for day in week.dates if self.is_there(worker.pk, day)]
        worked = sum(map(self.is_rostered, there))
        charged = sum(d in away and away[d].is_charged and not away[d].half for d in week.dates)
        return max(min(most - worked - charged, len(there) - worked), 0)


class ShiftStaffing:
    """The same for each shift, on the days that are published."""

    def __init__(self, staffing: Staffing, team: Team, period: Period) -> None:
        self._staffing, self._period, ends = staffing, period, (period.start, period.end)
        self._workers = {worker.pk: worker for worker in staffing.workers}
        lines = Line.objects.filter(roster__team=team, roster__status=Roster.Status.PUBLISHED)
        self._shifts = published_shifts(lines, *ends)
        self._demand = demand_by_shift(team, period.dates) if self._shifts else {}
        self._outside = team.outside_cover.filter(date__range=ends).prefetch_related("classes")

    def beside(self, worker: int, day: date) -> Iterator[tuple[str, str | None, int, int]]:
        """The worker's shift, and for each class of theirs that it needs: how many, of how many."""
        if (shift := self._shift_of(worker, day)) is None:
            return
        on_it = [each for pk, each in self._workers.items() if self._shift_of(pk, day) == shift]
        outside = [each for each in self._outside if (each.date, each.shift_id) == (day, shift.id)]
        for skill, cells in self._demand.get(shift.id, {}).items():
            if (cell := cells[self._period.number_of(day)]) and self._workers[worker].holds(skill):
                count = sum(each.holds(skill) for each in on_it)
                count += sum(skill in (None, *(c.name for c in e.classes.all())) for e in outside)
                yield shift.name, skill, count, cell.least

    def _shift_of(self, worker: int, day: date) -> ShiftTimes | None:
        dated = self._shifts.get(worker, {}).get(day)
        return dated.shift if dated and self._staffing.is_there(worker, day) else None
