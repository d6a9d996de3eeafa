"""Saying how many people each day needs."""

from collections.abc import Iterable
from datetime import date

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from rosters.domain.common.access import require
from rosters.domain.common.audit import discard, record, record_all, store
from rosters.domain.common.writing import save_all, writes
from rosters.domain.leave.recalculation import recalculating_for_closed_days
from rosters.domain.organisation.staff import require_same_company
from rosters.models import Action, Demand, Role, Team, User
from rosters.period import Period

NUMBERS = ("least", "ideal", "most", "everyone")
# The name of its class, the id of its shift, and its date or weekday.
CellKey = tuple[str | None, int | None, date | int | None]


@writes
def save_demand(*, demand: Demand, by: User) -> Demand:
    require(by, demand.team, Role.SCHEDULER)
    require_same_company(demand.team.company, skill_class=[demand.skill_class])
    _require_teams_shifts(demand.team, [demand])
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
    """Give each of these dates its own demand, in place of any for that class and shift."""
    require(by, team, Role.SCHEDULER)
    same = {field: getattr(like, field) for field in ("skill_class", "shift", *NUMBERS)}
    days = Period(first, last).dates
    save_cells(team, _put(team, [Demand(date=day, **same) for day in days]), by=by)


def save_cells(team: Team, cells: list[Demand], *, by: User) -> None:
    """Many at once. The caller holds the lock, and has checked them."""
    actions = [Action.CHANGED if cell.pk else Action.ADDED for cell in cells]
    with recalculating_for_closed_days(team):
        save_all(cells)
    record_all(zip(cells, actions, strict=True), place=team, by=by)


def stored_cells(team: Team) -> dict[CellKey, Demand]:
    return {key_of(cell): cell for cell in team.demand.select_related("skill_class", "shift")}


def key_of(cell: Demand) -> CellKey:
    name = cell.skill_class.name if cell.skill_class else None
    return name, cell.shift_id, cell.date or cell.weekday


def _require_teams_shifts(team: Team, cells: Iterable[Demand]) -> None:
    if any(cell.shift and (cell.shift.team_id != team.pk or cell.shift.removed) for cell in cells):
        raise ValidationError({"shift": _("This is not one of the team’s shifts.")})


def _put(team: Team, wanted: list[Demand]) -> list[Demand]:
    """The team's cells for these classes and days, stored or new, with these numbers."""
    require_same_company(team.company, skill_class=[like.skill_class for like in wanted])
    _require_teams_shifts(team, wanted)
    stored, cells = stored_cells(team), {}
    for like in wanted:
        place = {name: getattr(like, name) for name in ("skill_class", "shift", "weekday", "date")}
        cell = cells[key_of(like)] = stored.get(key_of(like)) or Demand(team=team, **place)
        for field in NUMBERS:
            setattr(cell, field, getattr(like, field))
    return list(cells.values())
