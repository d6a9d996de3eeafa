"""The demand that holds on each date."""

from datetime import date

from django.db.models import Q

from rosters.domain.calendars.holidays import holidays_between
from rosters.models import Demand, Team
from rosters.models.demand import HOLIDAY

DemandByClass = dict[str | None, list[Demand | None]]


def daily_demand(team: Team, dates: list[date], *, dated: bool = True) -> DemandByClass:
    """Each class's demand for each day. Everyone comes first, and is always there."""
    on_dates = Q(date__range=(dates[0], dates[-1])) if dated else Q(pk__in=[])
    cells: dict[str | None, dict[date | int | None, Demand]] = {None: {}}
    rows = team.demand.filter(Q(date=None) | on_dates).select_related("skill_class")
    for cell in rows.order_by("skill_class__name"):
        name = cell.skill_class.name if cell.skill_class else None
        cells.setdefault(name, {})[cell.date or cell.weekday] = cell
    holidays = holidays_between(team.company, dates[0], dates[-1]) if dated else {}
    by_class = {
        name: [cell_on(own, day, is_holiday=day in holidays) for day in dates]
        for name, own in cells.items()
    }
    # On a day when nobody may work, no class is needed either.
    for day, everyone in enumerate(by_class[None]):
        for name in by_class.keys() - {None} if everyone and everyone.closes else ():
            by_class[name][day] = None
    return by_class


def cell_on(
    cells: dict[date | int | None, Demand], day: date, *, is_holiday: bool
) -> Demand | None:
    """A date's own demand comes first, then that of holidays, then its weekday's."""
    return (
        cells.get(day) or (cells.get(HOLIDAY) if is_holiday else None) or cells.get(day.weekday())
    )


def closed_days(team: Team, dates: list[date]) -> set[date]:
    cells = zip(dates, daily_demand(team, dates)[None] if dates else [], strict=True)
    return {day for day, cell in cells if cell and cell.closes}
