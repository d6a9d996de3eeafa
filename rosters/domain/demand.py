"""Saying how many people each day needs."""

from collections.abc import Iterable
from datetime import date, timedelta
from typing import Any

from rosters.domain.access import require
from rosters.domain.events import discard, record, store
from rosters.domain.recharging import minding_closed_days
from rosters.domain.staff import require_same_company
from rosters.domain.writing import writes
from rosters.models import Action, Demand, Role, Team, User

NUMBERS = ("least", "ideal", "most", "everyone")


@writes
def save_demand(*, demand: Demand, by: User) -> Demand:
    require(by, demand.team, Role.SCHEDULER)
    require_same_company(demand.team.company, skill_class=[demand.skill_class])
    with minding_closed_days(demand.team):
        return store(demand, place=demand.team, by=by)


@writes
def delete_demand(*, demand: Demand, by: User) -> None:
    require(by, demand.team, Role.SCHEDULER)
    with minding_closed_days(demand.team):
        discard(demand, place=demand.team, by=by)


@writes
def set_weekly_demand(*, team: Team, cells: Iterable[Demand], by: User) -> None:
    """Make these cells the team's whole week. Those that stay keep their ids."""
    require(by, team, Role.SCHEDULER)
    with minding_closed_days(team):
        kept = [_put(team, cell, weekday=cell.weekday).pk for cell in cells]
        team.demand.filter(date=None).exclude(pk__in=kept).delete()
    record(team, Action.CHANGED, place=team, by=by, part="weekly demand")


@writes
def override_dates(*, team: Team, like: Demand, first: date, last: date, by: User) -> None:
    """Give each of these dates its own demand, in place of any that it had for that class."""
    require(by, team, Role.SCHEDULER)
    with minding_closed_days(team):
        for offset in range((last - first).days + 1):
            cell = _put(team, like, date=first + timedelta(offset))
            record(cell, Action.CHANGED, place=team, by=by)


def _put(team: Team, like: Demand, **day: Any) -> Demand:
    require_same_company(team.company, skill_class=[like.skill_class])
    numbers = {field: getattr(like, field) for field in NUMBERS}
    return Demand.objects.update_or_create(numbers, team=team, skill_class=like.skill_class, **day)[
        0
    ]
