"""The days on which a team is closed."""

from collections import defaultdict
from collections.abc import Collection
from datetime import date

from rosters.domain.calendars.daily_demand import cell_on
from rosters.domain.calendars.holidays import public_holidays
from rosters.models import Company, Demand


class Closures:
    """Of some of a company's teams, as they are stored now. Read in two queries."""

    def __init__(self, company: Company, teams: Collection[int]) -> None:
        self._region = company.holiday_region
        self._own_holidays = set(company.holidays.values_list("date", flat=True))
        self._cells: dict[int, dict[date | int | None, Demand]] = defaultdict(dict)
        for cell in Demand.objects.filter(team__in=teams, skill_class=None, shift=None):
            self._cells[cell.team_id][cell.date or cell.weekday] = cell

    def is_closed(self, team: int, day: date) -> bool:
        is_holiday = day in self._own_holidays or day in public_holidays(self._region, day.year)
        cell = cell_on(self._cells[team], day, is_holiday=is_holiday)
        return cell is not None and cell.closes

    def dates_changed(self, earlier: "Closures") -> set[date]:
        """The dates that were changed by name, as against by their weekday or their region."""
        cells = self._dated_cells() ^ earlier._dated_cells()
        return (self._own_holidays ^ earlier._own_holidays) | {day for _, day, _ in cells}

    def _dated_cells(self) -> set[tuple[int, date, bool]]:
        cells = (cell for own in self._cells.values() for cell in own.values())
        return {(cell.team_id, cell.date, cell.closes) for cell in cells if cell.date}
