"""The demand that holds on each date."""

from collections.abc import Sequence
from datetime import date

from django.db.models import Q

from rosters.domain.calendars.holidays import team_holidays
from rosters.models import Demand, Team
from rosters.models.demand import HOLIDAY

DemandByClass = dict[str | None, list[Demand | None]]
DemandByShift = dict[int | None, DemandByClass]  # By the shift's id. None is the whole day.


def daily_demand(team: Team, dates: list[date], *, dated: bool = True) -> DemandByClass:
    """Each class's demand for each whole day. Everyone comes first, and is always there."""
    return for_whole_days(demand_by_shift(team, dates, dated=dated))


def demand_by_shift(team: Team, dates: list[date], *, dated: bool = True) -> DemandByShift:
    """As it is stated. Everyone for the whole day comes first, and is always there."""
    on_dates = Q(date__range=(dates[0], dates[-1])) if dated else Q(pk__in=[])
    cells: dict[tuple[int | None, str | None], dict[date | int | None, Demand]] = {(None, None): {}}
    rows = team.demand.filter(Q(date=None) | on_dates).select_related("skill_class")
    for cell in rows.order_by("skill_class__name"):
        name = cell.skill_class.name if cell.skill_class else None
        cells.setdefault((cell.shift_id, name), {})[cell.date or cell.weekday] = cell
    holidays = team_holidays(team, dates[0], dates[-1]) if dated else {}
    found: DemandByShift = {}
    for (shift, name), own in cells.items():
        days = [cell_on(own, day, is_holiday=day in holidays) for day in dates]
        if found:  # On a day when nobody may work, no class or shift is needed either.
            pairs = zip(days, found[None][None], strict=True)
            days = [None if everyone and everyone.closes else cell for cell, everyone in pairs]
        found.setdefault(shift, {})[name] = days
    return found


def for_whole_days(demand: DemandByShift) -> DemandByClass:
    """A worker has one shift a day, so a day needs at least what its shifts add up to."""
    stated, *shifts = demand.values()
    if not shifts:
        return stated
    days = range(len(stated[None]))

    def on(day: int, name: str | None) -> Demand | None:
        # A shift needs as many people as its largest class does.
        parts = [
            [cell for each in shift if name in (None, each) and (cell := shift[each][day])]
            for shift in shifts
        ]
        return added_up(stated[name][day] if name in stated else None, parts)

    names = dict.fromkeys(name for each in demand.values() for name in each)
    return {name: [on(day, name) for day in days] for name in names}


def added_up(stated: Demand | None, shifts: Sequence[Sequence[Demand]]) -> Demand | None:
    """An unsaved cell for a whole day. Each shift counts with the largest of its cells."""
    if not (shifts := [cells for cells in shifts if cells]):
        return stated
    own = stated or Demand()
    least = max(own.least, sum(max(cell.least for cell in cells) for cells in shifts))
    ideal = max(own.wanted, sum(max(cell.wanted for cell in cells) for cells in shifts))
    most = None if own.most is None else max(own.most, least)
    return Demand(
        skill_class_id=own.skill_class_id,
        least=least,
        ideal=ideal if ideal > least else None,
        most=most,
        everyone=own.everyone,
    )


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
