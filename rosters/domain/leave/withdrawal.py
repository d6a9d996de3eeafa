"""Withdrawing a request, or some of its days."""

from datetime import date

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from rosters.domain.common.access import (
    STAFF,
    is_own_case,
    may,
    require,
    require_approver,
    users_with_role,
)
from rosters.domain.common.audit import record
from rosters.domain.common.dates import span_name, spans
from rosters.domain.common.errors import ConflictError
from rosters.domain.common.writing import writes
from rosters.domain.leave.clashes import ASKABLE, OPEN
from rosters.domain.leave.displaced import restore_pending_leave
from rosters.domain.leave.recalculation import recalculate_for_worker, recalculate_under_sickness
from rosters.domain.notifications import texts
from rosters.domain.notifications.notify import mark_decided, notify
from rosters.models import Action, Request, Role, User
from rosters.models.fields import span_text
from rosters.period import Period

State = Request.State

# What the second part of a request has in common with the first.
SHARED = (
    *("worker", "kind", "state", "shift", "leave_type", "half", "is_absence", "open_ended"),
    *("former_team", "note", "answer"),
)


@writes
def withdraw_request(
    *, request: Request, first_day: date | None = None, last_day: date | None = None, by: User
) -> None:
    """All of it, or the days given. The days on each side of those stay, as they were charged.

    If the company wants an approver for granted leave, the worker themselves only asks.
    """
    days = Period(first_day or request.first_day, last_day or request.last_day)
    team, is_own = request.worker.team, request.worker.user_id == by.pk
    if not (is_own and can_withdraw(request, team.company.today(), days.start)):
        require(by, team, *STAFF)  # First, or the refusal would tell a colleague what it is.
        if not (days == request.days_to_withdraw or request.is_absence or request.is_sickness):
            require(by, team, Role.SCHEDULER)
    if request.state not in OPEN:
        return
    _require_within(request, days)
    if is_own and _needs_approval(request, by):
        _ask_to_withdraw(request, days, by)
    else:
        _withdraw(request, days, by)


@writes
def keep_leave(*, request: Request, answer: str = "", by: User) -> None:
    """Refuse what the worker has asked to withdraw."""
    team = request.worker.team
    require_approver(by, team, STAFF, request.worker.user_id)
    if (days := request.days_to_withdraw) is None:
        raise ConflictError(_("Nobody is asking to withdraw this leave."))
    request.days_to_withdraw = None
    request.save_changes()
    record(request, Action.KEPT, place=team, by=by)
    mark_decided(texts.withdrawal_asked(request, days).path)
    notify(team, [request.worker], texts.leave_kept, request, days, answer)


def can_withdraw(request: Request, today: date, first_day: date | None = None) -> bool:
    """For the worker themselves. Days that have begun, or have no end, are for the staff."""
    is_to_come = request.state == State.APPROVED and (first_day or request.first_day) > today
    is_open = request.state == State.PENDING or (is_to_come and not request.open_ended)
    return request.kind in ASKABLE and is_open


def _needs_approval(request: Request, by: User) -> bool:
    team = request.worker.team
    if not (request.is_granted_leave and team.company.withdrawal_needs_approval):
        return False
    return not may(by, team, *STAFF) or is_own_case(by, team, STAFF, by.pk)


def _require_within(request: Request, days: Period) -> None:
    for field, day in (("first_day", days.start), ("last_day", days.end)):
        if day not in request.period:
            message = _("Choose days within %s.") % span_name(request.first_day, request.last_day)
            raise ValidationError({field: message})
    if days.end < days.start:
        raise ValidationError({"last_day": _("The last day is before the first day.")})


def _ask_to_withdraw(request: Request, days: Period, by: User) -> None:
    team, request.days_to_withdraw = request.worker.team, days
    request.save_changes()
    record(request, Action.ASKED_TO_WITHDRAW, place=team, by=by, only=_in_words(days))
    mark_decided(texts.withdrawal_asked(request, days).path)
    managers = users_with_role(team, Role.MANAGER).exclude(pk=by.pk)
    notify(team, managers, texts.withdrawal_asked, request, days)


def _withdraw(request: Request, days: Period, by: User) -> None:
    worker, team, was_granted = request.worker, request.worker.team, request.is_granted_leave
    freed = sum(day in days for day in request.charged_dates) * request.charge_per_day
    details = {"days": -float(freed)} if was_granted else {}
    part = {} if days == request.period else {"only": _in_words(days)}
    record(request, Action.REMOVED, place=team, by=by, **details, **part)
    mark_decided(texts.leave_asked(request).path)
    mark_decided(texts.withdrawal_asked(request, days).path)
    left = _without(request, days)
    if was_granted:
        restore_pending_leave(request, by=by)
        recalculate_under_sickness(worker, days)
    if request.kind == Request.Kind.LEAVE:
        recalculate_for_worker(worker, days.dates, keeping=left)
    if worker.user_id != by.pk:
        notify(team, [worker], texts.request_withdrawn, request, days)
    elif was_granted:
        schedulers = users_with_role(team, Role.SCHEDULER).exclude(pk=by.pk)
        notify(team, schedulers, texts.leave_withdrawn, request, days)


def _without(request: Request, days: Period) -> list[Request]:
    """Save it without these days. Returns what is left of it: no request, one or two."""
    request.days_to_withdraw = None
    if not (rest := spans(day for day in request.dates if day not in days)):
        request.state, request.open_ended = State.WITHDRAWN, False
        request.save_changes()
        return []
    charged, given_back, choices = request.charged, request.given_back, request.choices
    parts = [request, Request(**{name: getattr(request, name) for name in SHARED})][: len(rest)]
    end = request.last_day
    for part, (first, last) in zip(parts, rest, strict=True):
        part.first_day, part.last_day = first, last
        part.open_ended = part.open_ended and last == end
        own = {day.isoformat() for day in part.dates}
        part.charged = sorted(own.intersection(charged))
        part.given_back = sorted(own.intersection(given_back))
        part.choose(choices)
        part.save_changes()
    return parts


def _in_words(days: Period) -> str:
    return span_text(days.start, days.end)
