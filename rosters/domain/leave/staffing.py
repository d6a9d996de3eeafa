"""How many people a team has on each day, beside how many it needs."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from datetime import date
from functools import cached_property
from typing import NamedTuple

from django.db.models import Q

from rosters.domain.calendars.away import granted_days
from rosters.domain.calendars.daily_demand import demand_by_shift, for_whole_days
from rosters.domain.calendars.lines import Day
from rosters.domain.calendars.published_days import published_shifts, team_days
from rosters.models import Line, Roster, Team, Worker
from rosters.models.staff import load_contracts
from rosters.period import Period
from rosters.timetable import DatedShift, ShiftTimes


class Spare(NamedTuple):
    """How many more could be away, in the class that has the fewest. None is everyone."""

    people: int
    skill: str | None


class Staffing:
    """A published day has those who are rostered. Any other has all who could be planned in.

    Shifts are added up, except by `on_shift_with`.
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
        self._by_shift = demand_by_shift(team, self._dates)
        self._demand = for_whole_days(self._by_shift)
        self._members = {s: {w.pk for w in self.workers if w.holds(s)} for s in self._demand}
        self._there = {d: {w.pk for w in self.workers if self._has(w, d)} for d in self._dates}
        # The shift of each who comes from outside, by class and day.
        self._outside: dict[tuple[str | None, date], list[int | None]] = defaultdict(list)
        for cover in team.outside_cover.filter(date__range=ends).prefetch_related("classes"):
            for skill in (None, *(each.name for each in cover.classes.all())):
                self._outside[skill, cover.date].append(cover.shift_id)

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
        return len(self._there[day] & self._members[skill]) + len(self._outside[skill, day])

    def needed(self, skill: str | None, day: date) -> int:
        cell = self._demand[skill][self._period.number_of(day)]
        return cell.least if cell else 0

    def on_shift_with(self, worker: int, day: date) -> Iterator[tuple[str, str | None, int, int]]:
        """Their published shift, and for each class of theirs on it: how many, of how many."""
        if not self.is_there(worker, day) or (shift := self._shift_of(worker, day)) is None:
            return
        on_it = {pk for pk in self._there[day] if self._shift_of(pk, day) == shift}
        for skill, cells in self._by_shift.get(shift.id, {}).items():
            if (cell := cells[self._period.number_of(day)]) and worker in self._members[skill]:
                outside = self._outside[skill, day].count(shift.id)
                yield shift.name, skill, len(on_it & self._members[skill]) + outside, cell.least

    def spare(self) -> dict[date, Spare]:
        """For each day that needs anybody.

        Before a roster is published, its week must also have a working day to spare: seven people
        are not enough for six a day, once each has their days off.
        """
        found: dict[date, Spare] = {}
        for week in map(self._period.part, self._period.calendar_weeks):
            for skill, in_the_week in self._days_to_spare(week).items():
                for day in (day for day in week.dates if self.needed(skill, day)):
                    people = self.count(skill, day) - self.needed(skill, day)
                    people = people if self.is_rostered(day) else min(people, in_the_week)
                    if day not in found or people < found[day].people:
                        found[day] = Spare(people, skill)
        return found

    def weeks_short(self, worker: int, more_away: Collection[date]) -> dict[date, int]:
        """The working days that each week would lack before it has a roster, by its first day."""
        found = {}
        for week in map(self._period.part, self._period.calendar_weeks):
            if open_days := [day for day in week.dates if not self.is_rostered(day)]:
                spare, lost = self._days_to_spare(week), sum(day in more_away for day in open_days)
                if (lack := lost - min(spare[skill] for skill in self.classes_of(worker))) > 0:
                    found[week.start] = lack
        return found

    def _days_to_spare(self, week: Period) -> dict[str | None, int]:
        """Each class's working days, beyond those that the days with no roster need."""
        days_left = {worker.pk: self._days_left(worker, week) for worker in self.workers}
        open_days = [day for day in week.dates if not self.is_rostered(day)]
        return {
            skill: sum(days_left[pk] for pk in members)
            - sum(max(self.needed(skill, d) - len(self._outside[skill, d]), 0) for d in open_days)
            for skill, members in self._members.items()
        }

    @cached_property
    def _shifts(self) -> dict[int, dict[date, DatedShift]]:
        lines = Line.objects.filter(roster__team=self._team, roster__status=Roster.Status.PUBLISHED)
        return published_shifts(lines, self._period.start, self._period.end)

    def _shift_of(self, worker: int, day: date) -> ShiftTimes | None:
        dated = self._shifts[worker].get(day)
        return dated.shift if dated else None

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
