"""Counting the days charged again, when what they were counted from changes.

Granted leave in weeks that have passed stays as it was counted, unless a change names its very
date: a day that is closed afterwards, a first or last day of employment, or a contract's start.
Each change to granted leave goes into the history, with its cause.
"""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from contextlib import contextmanager
from datetime import date
from functools import partial

from django.db.models import Q, QuerySet

from rosters.domain.calendars.closures import Closures
from rosters.domain.calendars.daily_demand import closed_days
from rosters.domain.calendars.lines import LineText
from rosters.domain.common.audit import event_of
from rosters.domain.common.writing import save_all
from rosters.domain.leave.by_contract import UsualWeek
from rosters.domain.leave.charging import ChargeCalculator, WorkingDays
from rosters.models import Action, Company, Event, Line, Request, Roster, Team, Worker
from rosters.models.events import Cause
from rosters.period import Period

State = Request.State
Affected = Callable[
    [ChargeCalculator, Request], Iterable[date]
]  # The days of a leave to count again.

EMPLOYMENT = ("first_day", "last_day", "archived_on")
CONTRACT = {"team_id", *Worker.WORKING_PATTERN, *EMPLOYMENT}
CALENDAR = {"week_start", "weekend_days", "holiday_region"}


def recalculate_for_worker(
    worker: Worker, days: Collection[date], keeping: Collection[Request] = ()
) -> None:
    """In the weeks of these days. All leave in a week shares that week's working days."""
    kept = Q(pk__in=[leave.pk for leave in keeping], state=State.APPROVED)
    requests = _to_come(worker.team.company).filter(worker=worker).exclude(kept)
    _recalculate_weeks(requests, days, Cause.OTHER_LEAVE)


def recalculate_for_team(team: Team, days: Collection[date]) -> None:
    """In the weeks of these days."""
    _recalculate_weeks(_to_come(team.company).filter(worker__team=team), days, Cause.ROSTER)


def recalculate_for_rotation(team: Team, since: date) -> None:
    """After a change to a rotation that is in use from this day, or that was."""

    def affected(calculator: ChargeCalculator, leave: Request) -> list[date]:
        start = calculator.start_of_week(leave.worker, since)
        return [day for day in _from_this_week(calculator, leave) if day >= start]

    _recalculate(_to_come(team.company).filter(worker__team=team), affected, Cause.ROTATION)


def recalculate_pending(workers: Collection[int]) -> None:
    """Leave that waits shows what approving it would charge. Other leave and rosters move that."""
    waiting = _leave().filter(worker__in=workers, state=State.PENDING)
    _recalculate(waiting, lambda *_: (), Cause.OTHER_LEAVE)


def recalculate_for_published(roster: Roster, workers: Collection[int]) -> None:
    """Whole days of leave are planned round. A half day is charged if the roster has them work."""
    within = Q(first_day__lte=roster.end, last_day__gte=roster.start) & ~Q(half="")
    requests = _leave().filter(within | Q(state=State.PENDING), worker__in=workers)
    _recalculate(requests, lambda *_: roster.dates, Cause.ROSTER)


def recalculate_under_sickness(worker: Worker, *periods: Period) -> None:
    """Sickness gives back the days of other leave, also in the past, for as long as it stands."""
    first, last = min(each.start for each in periods), max(each.end for each in periods)
    near = _leave().filter(worker=worker, first_day__lte=last, last_day__gte=first)
    if requests := list(near.filter(state=State.APPROVED).exclude(leave_type__is_sickness=True)):
        calculator = ChargeCalculator(requests)
        for leave in requests:
            calculator.set_charged(leave, leave.due_dates)
        _save(requests, Cause.SICKNESS)


def drop_stale_charges(roster: Roster) -> None:
    """Release 1 left days charged that had since been closed, or put outside employment."""

    def affected(calculator: ChargeCalculator, leave: Request) -> list[date]:
        charged = (d for d in _from_this_week(calculator, leave) if d.isoformat() in leave.charged)
        return [day for day in charged if not calculator.can_charge(leave, day)]

    within = {"first_day__lte": roster.end, "last_day__gte": roster.start}
    requests = _to_come(roster.team.company).filter(worker__team=roster.team, **within)
    _recalculate(requests, affected, Cause.CALENDAR)


def recalculate_from_copy(roster: Roster, lines: Mapping[int, str]) -> None:
    """Within a roster that starts as a copy, the days charged are the copied working days."""
    within = {"worker__in": lines, "first_day__lte": roster.end, "last_day__gte": roster.start}
    granted = _to_come(roster.team.company).filter(**within, state=State.APPROVED)
    if roster.repeating or not (requests := list(granted)):
        return
    calculator, closed = ChargeCalculator(requests), closed_days(roster.team, roster.dates)
    for leave in sorted(requests, key=lambda leave: leave.is_sickness):
        worked = _worked(
            leave.worker, roster.period, LineText.unpinned(lines[leave.worker_id]), closed
        )
        calculator.set_charged(leave, calculator.days_to_charge(leave, worked), within=worked)
    _save(requests, Cause.ROSTER)
    recalculate_pending(lines)


@contextmanager
def recalculating_for_contracts(*workers: Worker, since: date | None = None) -> Iterator[None]:
    """Round saving some workers of one company. `since` is the day from which the change holds."""
    changed = [w for w in workers if w.pk and (since or CONTRACT.intersection(w.changed_fields()))]
    before = {w.pk: Worker(**{name: w.as_read.get(name) for name in EMPLOYMENT}) for w in changed}
    yield

    def affected(calculator: ChargeCalculator, leave: Request) -> set[date]:
        was, now = before[leave.worker_id], leave.worker
        moved = {day for day in leave.dates if was.is_employed_on(day) != now.is_employed_on(day)}
        start = calculator.start_of_week(now, since) if since else date.max
        return moved.union(
            _from_this_week(calculator, leave), (d for d in leave.dates if d >= start)
        )

    if changed:
        _recalculate(_leave().filter(worker__in=before), affected, Cause.CONTRACT)


@contextmanager
def recalculating_for_calendar(company: Company) -> Iterator[None]:
    """Round saving a company."""
    changes = CALENDAR.intersection(company.changed_fields())
    yield
    if changes:
        _recalculate(_to_come(company), _from_this_week, Cause.CALENDAR)


@contextmanager
def recalculating_for_closed_days(*teams: Team) -> Iterator[None]:
    """Round a change that may open or close a day, in some teams of one company."""
    if not teams:
        yield
        return
    company, ids = teams[0].company, [team.pk for team in teams]
    before = Closures(company, ids)
    yield
    after = Closures(company, ids)
    named = after.dates_changed(before)
    published = Line.objects.filter(roster__team__in=ids, roster__status=Roster.Status.PUBLISHED)
    were_here = Q(former_team__in=ids) | Q(worker__in=published.values("worker"))
    theirs = Q(worker__team__in=ids) | were_here
    if not (requests := list(_to_come(company, *named).filter(theirs))):
        return
    # Which weekdays are worked decides how a week with no roster is charged.
    usual = partial(UsualWeek.of, weekend_days=company.weekend_days)
    reshaped = {team for team in ids if usual(team, before) != usual(team, after)}
    calculator, weeks, changed = ChargeCalculator(requests), defaultdict(set), set()
    for leave in requests:
        for day in leave.dates:
            team = calculator.team_on(leave, day)
            if before.is_closed(team, day) != after.is_closed(team, day):
                weeks[leave.worker_id].add(calculator.start_of_week(leave.worker, day))
                changed.add((leave.pk, day))

    def affected(calculator: ChargeCalculator, leave: Request) -> list[date]:
        days = [day for day in named.intersection(leave.dates) if (leave.pk, day) in changed]
        if leave.worker.team_id in reshaped:
            return days + _from_this_week(calculator, leave)
        return days + _in_weeks(calculator, leave, weeks[leave.worker_id])

    _charge_all(calculator, requests, affected, Cause.CALENDAR)


def _leave() -> QuerySet[Request]:
    requests = Request.objects.filter(
        kind=Request.Kind.LEAVE, state__in=[State.PENDING, State.APPROVED]
    )
    return requests.select_related("worker__team", "leave_type")


def _to_come(company: Company, *also: date) -> QuerySet[Request]:
    """Leave that waits, or that has not ended before today or the earliest of `also`."""
    unfinished = Q(state=State.PENDING) | Q(last_day__gte=min([company.today(), *also]))
    return _leave().filter(unfinished, worker__team__company=company)


def _from_this_week(calculator: ChargeCalculator, leave: Request) -> list[date]:
    today = calculator.company.today()
    this_week = calculator.start_of_week(leave.worker, today)
    return [day for day in leave.dates if day >= this_week] if leave.last_day >= today else []


def _in_weeks(calculator: ChargeCalculator, leave: Request, starts: Collection[date]) -> list[date]:
    days = _from_this_week(calculator, leave)
    return [day for day in days if calculator.start_of_week(leave.worker, day) in starts]


def _recalculate_weeks(requests: QuerySet[Request], days: Collection[date], cause: Cause) -> None:
    def affected(calculator: ChargeCalculator, leave: Request) -> list[date]:
        return _in_weeks(
            calculator, leave, {calculator.start_of_week(leave.worker, day) for day in days}
        )

    _recalculate(requests, affected, cause)


def _recalculate(found: QuerySet[Request], affected: Affected, cause: Cause) -> None:
    if requests := list(found):
        _charge_all(ChargeCalculator(requests), requests, affected, cause)


def _charge_all(
    calculator: ChargeCalculator, requests: list[Request], affected: Affected, cause: Cause
) -> None:
    """Leave that waits gets what is left of its weeks, and sickness follows other leave."""
    for leave in sorted(requests, key=lambda each: (each.state == State.PENDING, each.is_sickness)):
        if leave.state == State.PENDING:
            calculator.charge(leave)
        elif days := set(affected(calculator, leave)):
            calculator.charge(leave, within=days)
    _save(requests, cause)


def _save(requests: list[Request], cause: Cause) -> None:
    def event(leave: Request) -> Event:
        more = (len(leave.charged) - len(leave.as_read["charged"])) * leave.charge_per_day
        details = {"cause": cause, "days": float(more)}
        return event_of(leave, Action.RECOUNTED, place=leave.worker.team, by=None, **details)

    granted = (leave for leave in requests if leave.state == State.APPROVED)
    Event.objects.bulk_create(
        event(leave) for leave in granted if "charged" in leave.changed_fields()
    )
    save_all(requests)


def _worked(worker: Worker, period: Period, line: LineText, closed: set[date]) -> WorkingDays:
    """Only of the weeks that the contract allows, so that none is charged more than it holds."""

    def works(contract: Worker, day: date) -> bool:
        is_open = day not in closed and day.weekday() not in contract.always_off
        return is_open and line.works(period.number_of(day))

    worked: WorkingDays = {}
    for window in period.calendar_weeks:
        contract = worker.during(period.part(window))
        week = {day: works(contract, day) for day in map(period.date_of, period.inside(window))}
        is_monthly = contract.days_off_per_month is not None
        worked |= week if is_monthly or sum(week.values()) <= contract.working_days else {}
    return worked
