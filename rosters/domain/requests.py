"""Leave, wishes and required days."""

from datetime import date
from itertools import groupby

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _

from rosters.domain.access import require
from rosters.domain.dates import DAY, span_name
from rosters.domain.events import record, store
from rosters.domain.neighbours import published_days
from rosters.models import Action, Request, Role, User, Worker
from solver.problem import WORK

Kind, State = Request.Kind, Request.State
Worked = dict[date, bool]

LONGEST_REQUEST = 731
OPEN = (State.PENDING, State.APPROVED)
CLASHES = {
    Kind.LEAVE: [Kind.LEAVE, Kind.MUST_WORK],
    Kind.MUST_WORK: [Kind.LEAVE, Kind.MUST_WORK, Kind.MUST_OFF],
    Kind.MUST_OFF: [Kind.MUST_WORK, Kind.MUST_OFF],
    Kind.WISH_OFF: [Kind.WISH_OFF, Kind.WISH_ON],
    Kind.WISH_ON: [Kind.WISH_OFF, Kind.WISH_ON],
}


@transaction.atomic
def enter_request(*, request: Request, rostered: Worked | None = None, by: User) -> Request:
    """A scheduler's own entry, or change of one, which needs nobody's approval."""
    team = request.worker.team
    require(by, team, Role.SCHEDULER)
    request.full_clean()
    if request.pk is None:
        request.state = State.APPROVED
    if request.state in OPEN:
        _require_free(request)
    charged = charged_days(request, rostered) if request.kind == Kind.LEAVE else []
    request.charged = [day.isoformat() for day in charged]
    return store(request, place=team, by=by)


@transaction.atomic
def withdraw_request(*, request: Request, by: User) -> None:
    require(by, request.worker.team, Role.SCHEDULER)
    if request.state in OPEN:
        request.state = State.WITHDRAWN
        request.save(update_fields=["state"])
        record(request, Action.REMOVED, place=request.worker.team, by=by)


def charged_days(leave: Request, rostered: Worked | None = None) -> list[date]:
    """The days away that count as leave. The others are their week's ordinary days off.

    They are the working days of the published roster, or of the one that `rostered` comes from.
    """
    worker, company = leave.worker, leave.worker.team.company
    first, last = worker.employment
    away = [day for day in leave.dates if first <= day <= last]
    published = published_days([worker.pk], leave.first_day, leave.last_day).get(worker.pk, {})
    rostered = {day: letter == WORK for day, letter in published.items()} | (rostered or {})
    charged = []
    for week_start, days in groupby(away, company.start_of_week):
        week = list(days)
        if all(day in rostered for day in week):
            charged += [day for day in week if rostered[day]]
        else:
            charged += _charged_by_contract(worker, week, _other_leave(leave, week_start))
    return charged


def _charged_by_contract(worker: Worker, away: list[date], others: dict[date, bool]) -> list[date]:
    """The days outside the weekend, but no more than the contract works, and no fewer than
    it takes to leave the week with just its ordinary days off."""
    weekend = worker.team.company.weekend_days
    workable = [day for day in away if day.weekday() not in worker.always_off]
    workable.sort(key=lambda d: d.weekday() in weekend and d.weekday() not in worker.always_on)
    usual = sum(d.weekday() not in weekend or d.weekday() in worker.always_on for d in workable)
    all_off = {day.weekday() for day in (*away, *others)} | set(worker.always_off)
    already = sum(others.values())
    fewest, most = len(all_off) - worker.days_off - already, 7 - worker.days_off - already
    return sorted(workable[: max(0, min(max(usual, fewest), most))])


def _other_leave(leave: Request, week_start: date) -> dict[date, bool]:
    """The week's other days away, and whether each is charged."""
    week = [week_start + offset * DAY for offset in range(7)]
    others = leave.worker.requests.exclude(pk=leave.pk).filter(
        kind=Kind.LEAVE, state=State.APPROVED, first_day__lte=week[-1], last_day__gte=week_start
    )
    return {
        day: day.isoformat() in other.charged
        for other in others
        for day in week
        if other.first_day <= day <= other.last_day
    }


def _require_free(request: Request) -> None:
    if (request.last_day - request.first_day).days >= LONGEST_REQUEST:
        raise ValidationError({"last_day": _("One request can span two years at most.")})
    # Holding the worker's row keeps two requests from passing this test at once.
    worker = Worker.objects.select_for_update(of=["self"]).get(pk=request.worker_id)
    clash = worker.requests.exclude(pk=request.pk).filter(
        state__in=OPEN,
        kind__in=CLASHES[Kind(request.kind)],
        first_day__lte=request.last_day,
        last_day__gte=request.first_day,
    )
    if other := clash.first():
        raise ValidationError(
            _("This overlaps what %(name)s already has: %(kind)s, %(days)s.")
            % {
                "name": worker.name,
                "kind": other.get_kind_display().lower(),
                "days": span_name(other.first_day, other.last_day),
            }
        )
