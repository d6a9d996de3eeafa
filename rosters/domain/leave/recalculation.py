"""Counting the days charged again, when what they were counted from changes.

Granted leave in weeks that have passed stays as it was counted, unless a change names its very
date: a day that is closed afterwards, or a first or last day of employment.
"""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from contextlib import contextmanager
from datetime import date

from django.db.models import Q, QuerySet

from rosters.domain.calendars.closures import Closures
from rosters.domain.calendars.daily_demand import closed_days
from rosters.domain.calendars.lines import LineText
from rosters.domain.common.writing import save_all
from rosters.domain.leave.charging import ChargeCalculator, WorkingDays
from rosters.models import Company, Line, Request, Roster, Team, Worker
from rosters.period import Period

State = Request.State
Affected = Callable[
    [ChargeCalculator, Request], Iterable[date]
]  # The days of a leave to count again.

CONTRACT = {
    "team_id",
    "days_off",
    "days_off_per_month",
    "hours_per_week",
    "always_off",
    "always_on",
    "first_day",
    "last_day",
    "archived_on",
}
EMPLOYMENT = ("first_day", "last_day", "archived_on")
CALENDAR = {"week_start", "weekend_days", "holiday_region"}


def recalculate_for_worker(worker: Worker, days: Collection[date]) -> None:
    """In the weeks of these days. All leave in a week shares that week's working days."""
    _recalculate_weeks(_to_come(worker.team.company).filter(worker=worker), days)


def recalculate_for_team(team: Team, days: Collection[date]) -> None:
    """In the weeks of these days."""
    _recalculate_weeks(_to_come(team.company).filter(worker__team=team), days)


def recalculate_pending(workers: Collection[int]) -> None:
    """Leave that waits shows what approving it would charge. Other leave and rosters move that."""
    _recalculate(_leave().filter(worker__in=workers, state=State.PENDING), lambda *_: ())


def drop_stale_charges(roster: Roster) -> None:
    """Release 1 left days charged that had since been closed, or put outside employment."""

    def affected(calculator: ChargeCalculator, leave: Request) -> list[date]:
        charged = (d for d in _from_this_week(calculator, leave) if d.isoformat() in leave.charged)
        return [day for day in charged if not calculator.can_charge(leave, day)]

    within = {"first_day__lte": roster.end, "last_day__gte": roster.start}
    _recalculate(_to_come(roster.team.company).filter(worker__team=roster.team, **within), affected)


def recalculate_from_copy(roster: Roster, lines: Mapping[int, str]) -> None:
    """Within a roster that starts as a copy, the days charged are the copied working days."""
    within = {"worker__in": lines, "first_day__lte": roster.end, "last_day__gte": roster.start}
    granted = _to_come(roster.team.company).filter(**within, state=State.APPROVED)
    if roster.repeating or not (requests := list(granted)):
        return
    calculator, closed = ChargeCalculator(requests), closed_days(roster.team, roster.dates)
    for leave in requests:
        worked = _worked(
            leave.worker, roster.period, LineText.unpinned(lines[leave.worker_id]), closed
        )
        calculator.set_charged(leave, calculator.days_to_charge(leave, worked), within=worked)
    save_all(requests)
    recalculate_pending(lines)


@contextmanager
def recalculating_for_contracts(*workers: Worker) -> Iterator[None]:
    """Round saving some workers of one company."""
    changed = [w for w in workers if w.pk and CONTRACT.intersection(w.changed_fields())]
    before = {w.pk: Worker(**{name: w.as_read.get(name) for name in EMPLOYMENT}) for w in changed}
    yield

    def affected(calculator: ChargeCalculator, leave: Request) -> set[date]:
        was, now = before[leave.worker_id], leave.worker
        moved = {day for day in leave.dates if was.is_employed_on(day) != now.is_employed_on(day)}
        return moved.union(_from_this_week(calculator, leave))

    if changed:
        _recalculate(_leave().filter(worker__in=before), affected)


@contextmanager
def recalculating_for_calendar(company: Company) -> Iterator[None]:
    """Round saving a company."""
    changes = CALENDAR.intersection(company.changed_fields())
    yield
    if changes:
        _recalculate(_to_come(company), _from_this_week)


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
    calculator, weeks, changed = ChargeCalculator(requests), defaultdict(set), set()
    for leave in requests:
        for day in leave.dates:
            team = calculator.team_on(leave, day)
            if before.is_closed(team, day) != after.is_closed(team, day):
                weeks[leave.worker_id].add(calculator.start_of_week(leave.worker, day))
                changed.add((leave.pk, day))

    def affected(calculator: ChargeCalculator, leave: Request) -> list[date]:
        days = [day for day in named.intersection(leave.dates) if (leave.pk, day) in changed]
        return days + _in_weeks(calculator, leave, weeks[leave.worker_id])

    _charge_all(calculator, requests, affected)


def _leave() -> QuerySet[Request]:
    requests = Request.objects.filter(
        kind=Request.Kind.LEAVE, state__in=[State.PENDING, State.APPROVED]
    )
    return requests.select_related("worker")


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


def _recalculate_weeks(requests: QuerySet[Request], days: Collection[date]) -> None:
    def affected(calculator: ChargeCalculator, leave: Request) -> list[date]:
        return _in_weeks(
            calculator, leave, {calculator.start_of_week(leave.worker, day) for day in days}
        )

    _recalculate(requests, affected)


def _recalculate(found: QuerySet[Request], affected: Affected) -> None:
    if requests := list(found):
        _charge_all(ChargeCalculator(requests), requests, affected)


def _charge_all(calculator: ChargeCalculator, requests: list[Request], affected: Affected) -> None:
    """Granted leave comes first, since leave that waits gets what is left of its weeks."""
    for leave in requests:
        if leave.state == State.APPROVED and (days := set(affected(calculator, leave))):
            calculator.charge(leave, within=days)
    for leave in requests:
        if leave.state == State.PENDING:
            calculator.charge(leave)
    save_all(requests)


def _worked(worker: Worker, period: Period, line: LineText, closed: set[date]) -> WorkingDays:
    """Only of the weeks that the contract allows, so that none is charged more than it holds."""

    def works(day: date) -> bool:
        is_open = day not in closed and day.weekday() not in worker.always_off
        return is_open and line.works(period.number_of(day))

    worked: WorkingDays = {}
    for window in period.week_windows:
        week = {day: works(day) for day in map(period.date_of, window)}
        is_monthly = worker.days_off_per_month is not None
        worked |= week if is_monthly or sum(week.values()) <= worker.working_days else {}
    return worked
