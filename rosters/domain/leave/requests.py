"""Leave, wishes and required days."""

from collections.abc import Collection
from datetime import date
from operator import attrgetter

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from rosters.domain.common.access import (
    STAFF,
    require,
    require_approver,
    require_self,
    users_with_role,
)
from rosters.domain.common.audit import record, record_all, store
from rosters.domain.common.errors import ConflictError
from rosters.domain.common.preconditions import changed_meanwhile
from rosters.domain.common.writing import save_all, writes
from rosters.domain.leave.charging import ChargeCalculator, WorkingDays
from rosters.domain.leave.clashes import (
    require_fitting_shift,
    require_no_clash,
    require_valid_dates,
)
from rosters.domain.leave.displaced import displace_pending_leave, restore_pending_leave
from rosters.domain.leave.recalculation import recalculate_for_worker, recalculate_pending
from rosters.domain.notifications import texts
from rosters.domain.notifications.notify import mark_decided, notify
from rosters.models import Action, Request, Role, User

Kind, State = Request.Kind, Request.State

LONGEST_WISH = 14
ASKABLE = (Kind.LEAVE, Kind.WISH_OFF, Kind.WISH_ON)
OPEN = (State.PENDING, State.APPROVED)


@writes
def enter_request(*, request: Request, rostered: WorkingDays | None = None, by: User) -> Request:
    """A scheduler's own entry, or change of one, which needs nobody's approval."""
    require(by, request.worker.team, Role.SCHEDULER)
    was = Request.objects.filter(pk=request.pk).first()
    if was is None:
        request.state = State.APPROVED
    elif was.state not in OPEN:
        raise _wrong_state(was)
    if was and has_same_days(request, was):
        return store(request, place=request.worker.team, by=by)
    request.choose(was.choices if was else {})
    _prepare(request, rostered, stood=was.dates if was and was.kind == request.kind else ())
    store(request, place=request.worker.team, by=by)
    if was:
        recalculate_for_worker(request.worker, was.dates)
        notify(request.worker.team, [request.worker], texts.request_answered, request)
    else:
        recalculate_pending([request.worker_id])
    return request


@writes
def enter_absence(*, request: Request, rostered: WorkingDays, by: User) -> Request:
    """Leave on days that have none granted. Whatever else was planned, the person is away."""
    worker = request.worker
    require(by, worker.team, Role.SCHEDULER)
    request.state = State.APPROVED
    require_valid_dates(request)
    displace_pending_leave(request, by=by)
    _count(request, rostered)
    store(request, place=worker.team, by=by)
    recalculate_pending([worker.pk])
    return request


def enter_all(requests: list[Request], *, by: User) -> None:
    """Grant much new leave of one team at once. The caller holds the lock, and has checked it."""
    if requests:
        for leave in requests:
            leave.worker = leave.worker  # One who was new has got an id since.
            leave.state = State.APPROVED
        calculator = ChargeCalculator(requests)
        for leave in requests:
            calculator.charge(leave)
        save_all(requests)
        record_all(
            [(leave, Action.ADDED) for leave in requests], place=requests[0].worker.team, by=by
        )
        recalculate_pending({leave.worker_id for leave in requests})


def has_same_days(one: Request, other: Request) -> bool:
    fields = attrgetter("kind", "shift_id", "first_day", "last_day")
    return bool(fields(one) == fields(other))


@writes
def ask(*, request: Request, by: User) -> Request:
    """An employee's own. Leave waits for an answer; a wish binds nobody, so it counts at once."""
    worker, team = request.worker, request.worker.team
    require_self(by, worker)
    if request.pk and request.state != State.PENDING:
        raise ConflictError(_("This has been answered. Withdraw it, and ask again."))
    if request.kind not in ASKABLE:
        raise ValidationError({"kind": _("You can ask for leave, or make a wish.")})
    leave = request.kind == Kind.LEAVE
    request.state = State.PENDING if leave else State.APPROVED
    _prepare(request)
    if request.first_day < team.company.today():
        raise ValidationError({"first_day": _("This day is in the past.")})
    if request.last_day > worker.employment[1]:
        raise ValidationError({"last_day": _("This is after your last day on the team.")})
    if not leave and len(request.dates) > LONGEST_WISH:
        raise ValidationError({"last_day": _("A wish can span %d days at most.") % LONGEST_WISH})
    request.save_changes()
    record(request, Action.ASKED, place=team, by=by)
    if leave:
        mark_decided(texts.leave_asked(request).path)  # An earlier notice may name other days.
        notify(
            team, users_with_role(team, Role.MANAGER).exclude(pk=by.pk), texts.leave_asked, request
        )
    return request


def decide(
    *,
    request: Request,
    approved: bool,
    answer: str = "",
    charged: Collection[date] | None = None,
    by: User,
) -> Request:
    """`charged` replaces the days that would be charged by the usual rule.

    The decision is about the days that `request` has. It is refused if others are stored by now.
    """
    seen = request.dates
    return _decide(
        request=request, seen=seen, approved=approved, answer=answer, charged=charged, by=by
    )


@writes
def _decide(
    *,
    request: Request,
    seen: list[date],
    approved: bool,
    answer: str,
    charged: Collection[date] | None,
    by: User,
) -> Request:
    team = request.worker.team
    require_approver(by, team, STAFF, request.worker.user_id)
    if request.dates != seen:
        raise changed_meanwhile()
    _require_state(request, State.PENDING)
    request.state, request.answer = State.APPROVED if approved else State.DECLINED, answer
    _prepare(request)
    if charged is not None and set(charged) != set(map(date.fromisoformat, request.charged)):
        _charge(request, charged)
    request.save_changes()
    recalculate_pending([request.worker_id])
    mark_decided(texts.leave_asked(request).path)
    record(request, Action.APPROVED if approved else Action.DECLINED, place=team, by=by)
    notify(team, [request.worker], texts.request_answered, request)
    return request


@writes
def change_charged(*, request: Request, charged: Collection[date], by: User) -> Request:
    """For leave that stands. Published rosters keep what they were published with."""
    require_approver(by, request.worker.team, STAFF, request.worker.user_id)
    _require_state(request, State.APPROVED)
    _charge(request, charged)
    store(request, place=request.worker.team, by=by)
    recalculate_pending([request.worker_id])
    return request


@writes
def withdraw_request(*, request: Request, by: User) -> None:
    team = request.worker.team
    own = request.worker.user_id == by.pk and can_withdraw(request, team.company.today())
    if not own:
        require(by, team, Role.SCHEDULER)
    if request.state not in OPEN:
        return
    granted = request.kind == Kind.LEAVE and request.state == State.APPROVED
    request.state = State.WITHDRAWN
    request.save(update_fields=["state"])
    record(request, Action.REMOVED, place=team, by=by)
    if granted:
        restore_pending_leave(request, by=by)
        recalculate_for_worker(request.worker, request.dates)
    mark_decided(texts.leave_asked(request).path)
    if not own:
        notify(team, [request.worker], texts.request_answered, request)
    elif granted:
        notify(
            team,
            users_with_role(team, Role.SCHEDULER).exclude(pk=by.pk),
            texts.leave_withdrawn,
            request,
        )


def can_withdraw(request: Request, today: date) -> bool:
    """For the worker themselves. Leave that has begun is a scheduler's to change."""
    unbegun = request.state == State.APPROVED and request.first_day > today
    return request.kind in ASKABLE and (request.state == State.PENDING or unbegun)


def _require_state(request: Request, state: Request.State) -> None:
    if request.state != state:
        raise _wrong_state(request)


def _wrong_state(request: Request) -> ConflictError:
    message = _("This request's state is now: %(state)s.")
    return ConflictError(message % {"state": request.get_state_display().lower()})


def _charge(request: Request, days: Collection[date]) -> None:
    if not set(days) <= set(request.dates if request.kind == Kind.LEAVE else ()):
        raise ValidationError({"charged": _("Only days of this leave can be charged.")})
    calculator, wanted = ChargeCalculator([request]), set(days)
    # Leaving out a day that could not be charged anyway is no choice.
    offered = wanted | {day for day in request.dates if calculator.can_charge(request, day)}
    request.choose({day: day in wanted for day in offered})
    if request.kind == Kind.LEAVE:
        calculator.charge(request)


def _prepare(
    request: Request, rostered: WorkingDays | None = None, stood: Collection[date] = ()
) -> None:
    """The days on which it `stood` already are not checked again: an absence may clash there."""
    request.full_clean()
    require_fitting_shift(request)
    if request.first_day >= request.worker.team.company.today():
        request.former_team = None
    if request.state in OPEN:
        require_valid_dates(request)
        near = {"first_day__lte": request.last_day, "last_day__gte": request.first_day}
        others = request.worker.requests.filter(state__in=OPEN, **near)
        added = set(request.dates).difference(stood)
        require_no_clash(request, [other for other in others if added.intersection(other.dates)])
    _count(request, rostered)


def _count(request: Request, rostered: WorkingDays | None) -> None:
    if request.kind != Kind.LEAVE:
        request.charged = []
        return
    calculator = ChargeCalculator([request])
    if rostered:
        worked = calculator.working_days(request.worker, rostered)
        request.choose({day: worked[day] for day in rostered})
    calculator.charge(request)
