"""The days on which a team is closed, and the weekdays on which it works."""

from collections import defaultdict
from collections.abc import Collection
from datetime import date

from django.db.models import Q

from rosters.domain.calendars.daily_demand import cell_on
from rosters.domain.calendars.holidays import public_holidays
from rosters.models import Company, Demand

WEEK = frozenset(range(7))


class Closures:
    """Of some of a company's teams, as they are stored now. Read in three queries."""

    def __init__(self, company: Company, teams: Collection[int]) -> None:
        regions = company.teams.filter(pk__in=teams).values_list("pk", "holiday_region")
        self._regions = {team: own or company.holiday_region for team, own in regions}
        self._own_holidays = set(company.holidays.values_list("date", flat=True))
        self._cells: dict[int, dict[date | int | None, Demand]] = defaultdict(dict)
        self._with_demand: dict[int, set[int | None]] = defaultdict(set)
        for_everyone = Q(skill_class=None, shift=None)
        for cell in Demand.objects.filter(for_everyone | Q(date=None), team__in=teams):
            if cell.skill_class_id is None and cell.shift_id is None:
                self._cells[cell.team_id][cell.date or cell.weekday] = cell
            if cell.wanted or cell.everyone:
                self._with_demand[cell.team_id].add(cell.weekday)

    def is_closed(self, team: int, day: date) -> bool:
        public = public_holidays(self._regions.get(team, ""), day.year)
        is_holiday = day in self._own_holidays or day in public
        cell = cell_on(self._cells[team], day, is_holiday=is_holiday)
        return cell is not None and cell.closes

    def open_weekdays(self, team: int) -> frozenset[int]:
        cells = self._cells[team]
        return frozenset(day for day in WEEK if not (day in cells and cells[day].closes))

    def staffed_weekdays(self, team: int) -> frozenset[int]:
        """Those on which it needs people. None, until it has a weekly demand."""
        return self.open_weekdays(team) & self._with_demand[team]

    def working_weekdays(self, team: int) -> frozenset[int]:
        return self.staffed_weekdays(team) or self.open_weekdays(team)

    def dates_changed(self, earlier: "Closures") -> set[date]:
        """The dates that were changed by name, as against by their weekday or their region."""
        cells = self._dated_cells() ^ earlier._dated_cells()
        return (self._own_holidays ^ earlier._own_holidays) | {day for _, day, _ in cells}

    def _dated_cells(self) -> set[tuple[int, date, bool]]:
        cells = (cell for own in self._cells.values() for cell in own.values())
        return {(cell.team_id, cell.date, cell.closes) for cell in cells if cell.date}
