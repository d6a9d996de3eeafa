"""How many people each day needs."""

from collections.abc import Iterable
from datetime import date, timedelta
from typing import Any

from django.db import transaction
from django.db.models import Q

from rosters.domain.access import require
from rosters.domain.events import discard, record, store
from rosters.domain.holidays import holidays_between
from rosters.domain.staff import require_same_company
from rosters.models import Action, Demand, Role, Team, User
from rosters.models.demand import HOLIDAY

DemandByClass = dict[str | None, list[Demand | None]]

NUMBERS = ("least", "ideal", "most", "everyone")


@transaction.atomic
def save_demand(*, demand: Demand, by: User) -> Demand:
    require(by, demand.team, Role.SCHEDULER)
    require_same_company(demand.team.company, skill_class=[demand.skill_class])
    return store(demand, place=demand.team, by=by)


@transaction.atomic
def delete_demand(*, demand: Demand, by: User) -> None:
    require(by, demand.team, Role.SCHEDULER)
    discard(demand, place=demand.team, by=by)


@transaction.atomic
def set_weekly_demand(*, team: Team, cells: Iterable[Demand], by: User) -> None:
    """Make these cells the team's whole week. Those that stay keep their ids."""
    require(by, team, Role.SCHEDULER)
    kept = [_put(team, cell, weekday=cell.weekday).pk for cell in cells]
    team.demand.filter(date=None).exclude(pk__in=kept).delete()
    record(team, Action.CHANGED, place=team, by=by, part="weekly demand")


@transaction.atomic
def override_dates(*, team: Team, like: Demand, first: date, last: date, by: User) -> None:
    """Give each of these dates its own demand, in place of any that it had for that class."""
    require(by, team, Role.SCHEDULER)
    for offset in range((last - first).days + 1):
        record(_put(team, like, date=first + timedelta(offset)), Action.CHANGED, place=team, by=by)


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
        name: [
            own.get(day)
            or (own.get(HOLIDAY) if day in holidays else None)
            or own.get(day.weekday())
            for day in dates
        ]
        for name, own in cells.items()
    }
    # On a day when nobody may work, no class is needed either.
    for day, everyone in enumerate(by_class[None]):
        for name in by_class.keys() - {None} if everyone and everyone.closes else ():
            by_class[name][day] = None
    return by_class


def _put(team: Team, like: Demand, **day: Any) -> Demand:
    require_same_company(team.company, skill_class=[like.skill_class])
    numbers = {field: getattr(like, field) for field in NUMBERS}
    return Demand.objects.update_or_create(numbers, team=team, skill_class=like.skill_class, **day)[
        0
    ]
