"""Saying how many people each day needs."""

from collections.abc import Iterable
from datetime import date

from rosters.domain.common.access import require
from rosters.domain.common.audit import discard, record, record_all, store
from rosters.domain.common.writing import save_all, writes
from rosters.domain.leave.recalculation import recalculating_for_closed_days
from rosters.domain.organisation.staff import require_same_company
from rosters.models import Action, Demand, Role, Team, User
from rosters.period import Period

NUMBERS = ("least", "ideal", "most", "everyone")
CellKey = tuple[str | None, date | int | None]  # The name of its class, and its date or weekday.


@writes
def save_demand(*, demand: Demand, by: User) -> Demand:
    require(by, demand.team, Role.SCHEDULER)
    require_same_company(demand.team.company, skill_class=[demand.skill_class])
    with recalculating_for_closed_days(demand.team):
        return store(demand, place=demand.team, by=by)


@writes
def delete_demand(*, demand: Demand, by: User) -> None:
    require(by, demand.team, Role.SCHEDULER)
    with recalculating_for_closed_days(demand.team):
        discard(demand, place=demand.team, by=by)


@writes
def set_weekly_demand(*, team: Team, cells: Iterable[Demand], by: User) -> None:
    """Make these cells the team's whole week. Those that stay keep their ids."""
    require(by, team, Role.SCHEDULER)
    week = _put(team, list(cells))
    with recalculating_for_closed_days(team):
        save_all(week)
        team.demand.filter(date=None).exclude(pk__in=[cell.pk for cell in week]).delete()
    record(team, Action.CHANGED, place=team, by=by, part="weekly demand")


@writes
def override_dates(*, team: Team, like: Demand, first: date, last: date, by: User) -> None:
    """Give each of these dates its own demand, in place of any that it had for that class."""
    require(by, team, Role.SCHEDULER)
    same = {field: getattr(like, field) for field in ("skill_class", *NUMBERS)}
    days = Period(first, last).dates
    save_cells(team, _put(team, [Demand(date=day, **same) for day in days]), by=by)


def save_cells(team: Team, cells: list[Demand], *, by: User) -> None:
    """Many at once. The caller holds the lock, and has checked them."""
    actions = [Action.CHANGED if cell.pk else Action.ADDED for cell in cells]
    with recalculating_for_closed_days(team):
        save_all(cells)
    record_all(zip(cells, actions, strict=True), place=team, by=by)


def stored_cells(team: Team) -> dict[CellKey, Demand]:
    return {key_of(cell): cell for cell in team.demand.select_related("skill_class")}


def key_of(cell: Demand) -> CellKey:
    return cell.skill_class.name if cell.skill_class else None, cell.date or cell.weekday


def _put(team: Team, wanted: list[Demand]) -> list[Demand]:
    """The team's cells for these classes and days, stored or new, with these numbers."""
    require_same_company(team.company, skill_class=[like.skill_class for like in wanted])
    stored, cells = stored_cells(team), {}
    for like in wanted:
        place = {"skill_class": like.skill_class, "weekday": like.weekday, "date": like.date}
        cell = cells[key_of(like)] = stored.get(key_of(like)) or Demand(team=team, **place)
        for field in NUMBERS:
            setattr(cell, field, getattr(like, field))
    return list(cells.values())
