"""Leave, wishes and required days."""

from collections.abc import Collection
from datetime import date
from functools import partial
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
from rosters.domain.common.audit import event_of, record, store
from rosters.domain.common.errors import ConflictError
from rosters.domain.common.preconditions import changed_meanwhile
from rosters.domain.common.writing import save_all, writes
from rosters.domain.leave.balances import require_reason_to_go_over
from rosters.domain.leave.charging import ChargeCalculator, WorkingDays
from rosters.domain.leave.clashes import (
    ASKABLE,
    OPEN,
    require_fitting_shift,
    require_no_clash,
    require_valid_dates,
    settle_type,
)
from rosters.domain.leave.displaced import displace_pending_leave, restore_pending_leave
from rosters.domain.leave.recalculation import (
    recalculate_for_worker,
    recalculate_pending,
    recalculate_under_sickness,
)
from rosters.domain.leave.withdrawal import withdraw_request as withdraw_request  # A public name.
from rosters.domain.notifications import texts
from rosters.domain.notifications.notify import mark_decided, notify
from rosters.models import Action, Event, Request, Role, User

Kind, State = Request.Kind, Request.State

LONGEST_WISH = 14


@writes
def enter_request(*, request: Request, rostered: WorkingDays | None = None, by: User) -> Request:
    """A scheduler's own entry, or change of one, which needs nobody's approval."""
    worker, was = request.worker, Request.objects.filter(pk=request.pk).first()
    # Managers enter absences, so they may also say when one ends.
    require(by, worker.team, *(STAFF if was and was.is_absence else (Role.SCHEDULER,)))
    settle_type(request)
    if was is None:
        request.state = State.APPROVED
    elif was.state not in OPEN:
        raise _wrong_state(was)
    if request.open_ended and request.state != State.APPROVED:
        raise ValidationError(
            {"open_ended": _("Only approved leave can be left without an end date.")}
        )
    is_shortened = was and request.last_day < min(was.last_day, worker.team.company.today())
    if request.open_ended and is_shortened:  # It would only grow again.
        raise ValidationError(
            {"open_ended": _("If they are back, untick “The end is not known yet”.")}
        )
    if was and has_same_days(request, was) and request.leave_type == was.leave_type:
        return store(request, place=worker.team, by=by)
    request.choose(was.choices if was else {})
    request.days_to_withdraw = None
    is_alike = was and _nature(was) == _nature(request)
    _prepare(request, by, rostered, stood=was.dates if was and is_alike else ())
    if request.is_granted_leave:
        require_reason_to_go_over(request, "note")
    store(request, place=worker.team, by=by, **_change_in_days(request, was))
    if was:
        restore_pending_leave(request, by=by)
        recalculate_under_sickness(worker, was.period, request.period)
        recalculate_for_worker(worker, was.dates)
        notify(worker.team, [worker], texts.request_answered, request)
    else:
        _recalculate_beside(request)
    return request


def enter_all(requests: list[Request], *, by: User) -> None:
    """Grant much new leave of one team at once. The caller holds the lock, and has checked it."""
    if requests:
        annual = requests[0].worker.team.company.leave_types.first()
        for leave in requests:
            leave.leave_type = leave.leave_type or annual
            leave.worker = leave.worker  # One who was new has got an id since.
            leave.state = State.APPROVED
        calculator = ChargeCalculator(requests)
        for leave in requests:
            calculator.charge(leave)
        save_all(requests)
        added = partial(event_of, action=Action.ADDED, place=requests[0].worker.team, by=by)
        Event.objects.bulk_create(added(each, days=float(each.days_charged)) for each in requests)
        for sickness in filter(calculator.lies_over_leave, requests):
            recalculate_under_sickness(sickness.worker, sickness.period)
        recalculate_pending({leave.worker_id for leave in requests})


def has_same_days(one: Request, other: Request) -> bool:
    fields = attrgetter("kind", "shift_id", "half", "first_day", "last_day")
    return bool(fields(one) == fields(other))


@writes
def ask(*, request: Request, by: User) -> Request:
    """An employee's own. Leave waits for an answer; a wish binds nobody, so it counts at once."""
    worker, team = request.worker, request.worker.team
    require_self(by, worker)
    if request.pk and request.state != State.PENDING:
        raise ConflictError(
            _(
                "This request has been answered, so it cannot be changed. Withdraw it, and ask "
                "again."
            )
        )
    if request.kind not in ASKABLE:
        raise ValidationError({"kind": _("You can ask for leave, or make a wish.")})
    leave = request.kind == Kind.LEAVE
    request.state = State.PENDING if leave else State.APPROVED
    if request.open_ended:
        raise ValidationError(
            {"open_ended": _("Only approved leave can be left without an end date.")}
        )
    _prepare(request, by)
    # Sickness is often reported afterwards.
    if request.first_day < team.company.today() and not request.is_sickness:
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
    _prepare(request, by)
    if charged is not None and set(charged) != set(request.charged_dates):
        _charge(request, charged)
    if approved:
        require_reason_to_go_over(request, "answer")
    request.save_changes()
    _recalculate_beside(request)
    mark_decided(texts.leave_asked(request).path)
    action = Action.APPROVED if approved else Action.DECLINED
    record(request, action, place=team, by=by, **_change_in_days(request, None))
    notify(team, [request.worker], texts.request_answered, request)
    return request


@writes
def change_charged(
    *, request: Request, charged: Collection[date], answer: str = "", by: User
) -> Request:
    """For leave that stands. Published rosters keep what they were published with."""
    require_approver(by, request.worker.team, STAFF, request.worker.user_id)
    _require_state(request, State.APPROVED)
    was = Request.objects.get(pk=request.pk)
    _charge(request, charged)
    request.answer = answer
    require_reason_to_go_over(request, "answer")
    request.answer = answer or was.answer
    store(request, place=request.worker.team, by=by, **_change_in_days(request, was))
    recalculate_pending([request.worker_id])
    return request


def _nature(request: Request) -> tuple[str, str, bool]:
    """All that decides what it clashes with, but for its dates."""
    return request.kind, request.half, request.is_sickness


def _change_in_days(request: Request, was: Request | None) -> dict[str, float]:
    """For the history: how many more days are charged now."""
    if not request.is_granted_leave:
        return {}
    return {"days": float(request.days_charged - (was.days_charged if was else 0))}


def _recalculate_beside(request: Request) -> None:
    if request.is_sickness:
        recalculate_under_sickness(request.worker, request.period)
    recalculate_pending([request.worker_id])


def _require_state(request: Request, state: Request.State) -> None:
    if request.state != state:
        raise _wrong_state(request)


def _wrong_state(request: Request) -> ConflictError:
    message = _("This request’s status has changed to “%(state)s”.")
    return ConflictError(message % {"state": request.get_state_display().lower()})


def _charge(request: Request, days: Collection[date]) -> None:
    if not set(days) <= set(request.dates if request.kind == Kind.LEAVE else ()):
        raise ValidationError({"charged": _("Only days within these dates can count as leave.")})
    calculator = ChargeCalculator([request])
    wanted = {*days, *request.given_back_dates}
    # Leaving out a day that could not be charged anyway is no choice.
    offered = wanted | {day for day in request.dates if calculator.can_charge(request, day)}
    request.choose({day: day in wanted for day in offered})
    if request.kind == Kind.LEAVE:
        calculator.charge(request)


def _prepare(
    request: Request, by: User, rostered: WorkingDays | None = None, stood: Collection[date] = ()
) -> None:
    """The days on which it `stood` already are not checked again: an absence may clash there."""
    settle_type(request)
    request.full_clean()
    require_fitting_shift(request)
    if request.first_day >= request.worker.team.company.today():
        request.former_team = None
    if request.state in OPEN:
        require_valid_dates(request)
        if request.is_granted_leave and (request.is_sickness or request.is_absence):
            displace_pending_leave(request, by=by)
        near = {"first_day__lte": request.last_day, "last_day__gte": request.first_day}
        others = request.worker.requests.filter(state__in=OPEN, **near)
        added = set(request.dates).difference(stood)
        require_no_clash(request, [other for other in others if added.intersection(other.dates)])
    if request.kind == Kind.LEAVE:
        ChargeCalculator([request]).charge_by_draft(request, rostered or {})
    else:
        request.charged = []
