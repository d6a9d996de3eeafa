"""Counting the days charged again, when what they were counted from changes."""

from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from datetime import date

from django.db.models import Model, QuerySet

from rosters.domain.charging import Worked, charged_days
from rosters.domain.daily_demand import closed_days
from rosters.domain.dates import DAY
from rosters.domain.weeks import week_starts
from rosters.models import Company, Request, Roster, Team, Worker
from solver.problem import WORK

CONTRACT = (
    "team_id",
    "days_off",
    "always_off",
    "always_on",
    "first_day",
    "last_day",
    "archived_on",
)
CALENDAR = ("week_start", "weekend_days", "holiday_region")


def recharge_worker(worker: Worker, days: Collection[date]) -> None:
    """In the weeks of these days. All leave in a week shares that week's working days."""
    _recharge(_to_come(worker.team.company).filter(worker=worker), _weeks_of(worker.team, days))


def recharge_team(team: Team, days: Collection[date]) -> None:
    """In the weeks of these days."""
    _recharge(_to_come(team.company).filter(worker__team=team), _weeks_of(team, days))


def recharge_by(roster: Roster, lines: Mapping[int, str]) -> None:
    """Within a roster that starts as a copy, the days charged are the copied working days."""
    if roster.repeating:
        return
    within = {"worker__in": lines, "first_day__lte": roster.end, "last_day__gte": roster.start}
    closed = closed_days(roster.team, roster.dates)
    for leave in _to_come(roster.team.company).filter(**within).select_related("worker"):
        worked = _worked(leave.worker, roster.dates, lines[leave.worker_id], closed)
        _set(leave, charged_days(leave, worked), within=worked)


@contextmanager
def minding_contract(worker: Worker) -> Iterator[None]:
    """Round saving a worker."""
    changes = _differs(worker, CONTRACT)
    yield
    if changes:
        _recharge(_to_come(worker.team.company).filter(worker=worker))


@contextmanager
def minding_calendar(company: Company) -> Iterator[None]:
    """Round saving a company."""
    changes = _differs(company, CALENDAR)
    yield
    if changes:
        _recharge(_to_come(company))


@contextmanager
def minding_closed_days(*teams: Team) -> Iterator[None]:
    """Round a change that may open or close a day."""
    before = [_closed_during_leave(team) for team in teams]
    yield
    for team, closed in zip(teams, before, strict=True):
        if changed := closed ^ _closed_during_leave(team):
            recharge_team(team, changed)


def _worked(worker: Worker, dates: list[date], line: str, closed: set[date]) -> Worked:
    """Only of the weeks that the contract allows, so that none is charged more than it holds."""
    worked: Worked = {}
    for first in range(0, len(dates), 7):
        week = {
            day: letter == WORK and day not in closed and day.weekday() not in worker.always_off
            for day, letter in zip(dates[first : first + 7], line[first:], strict=False)
        }
        worked |= week if sum(week.values()) <= 7 - worker.days_off else {}
    return worked


def _differs(unsaved: Model, fields: tuple[str, ...]) -> bool:
    stored = type(unsaved)._default_manager.filter(pk=unsaved.pk).values(*fields).first()
    return stored is not None and any(getattr(unsaved, name) != stored[name] for name in fields)


def _to_come(company: Company) -> QuerySet[Request]:
    return Request.objects.filter(
        worker__team__company=company,
        kind=Request.Kind.LEAVE,
        state__in=[Request.State.PENDING, Request.State.APPROVED],
        last_day__gte=company.today(),
        fixed_charge=False,
    )


def _closed_during_leave(team: Team) -> set[date]:
    entries = _to_come(team.company).filter(worker__team=team)
    return closed_days(team, sorted({day for leave in entries for day in leave.dates}))


def _weeks_of(team: Team, days: Collection[date]) -> set[date]:
    starts = set(map(week_starts(team), days))
    return {start + offset * DAY for start in starts for offset in range(7)}


def _recharge(entries: QuerySet[Request], within: set[date] | None = None) -> None:
    for leave in entries.select_related("worker__team__company"):
        if days := set(leave.dates) if within is None else within.intersection(leave.dates):
            team = leave.worker.team
            this_week = week_starts(team)(team.company.today())
            _set(leave, charged_days(leave), within={day for day in days if day >= this_week})


def _set(leave: Request, days: list[date], *, within: Collection[date]) -> None:
    kept = [day for day in map(date.fromisoformat, leave.charged) if day not in within]
    charged = sorted(day.isoformat() for day in kept + [day for day in days if day in within])
    if charged != leave.charged:  # An approver may have chosen the days meanwhile.
        Request.objects.filter(pk=leave.pk, fixed_charge=False).update(charged=charged)
