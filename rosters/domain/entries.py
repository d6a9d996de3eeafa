"""A request as somebody types it in, and what follows from it."""

from django.db import transaction

from rosters.domain.access import STAFF, is_own_case, may
from rosters.domain.repairs import repair_around, repair_without
from rosters.domain.requests import ask, enter_request, with_same_days, withdraw_request
from rosters.models import Job, Request, Role, User


@transaction.atomic
def put_in(*, request: Request, by: User) -> list[Job]:
    """A scheduler's entry counts at once, but for their own leave. Returns the repairs begun."""
    worker, team = request.worker, request.worker.team
    own_leave = request.kind == Request.Kind.LEAVE and is_own_case(by, team, STAFF, worker.user_id)
    if own_leave or (worker.user_id == by.pk and not may(by, team, Role.SCHEDULER)):
        ask(request=request, by=by)
        return []
    has_new_days, granted = with_same_days(request) is None, _as_granted(request)
    enter_request(request=request, by=by)
    if not has_new_days:
        return []
    return (repair_without(granted, by=by) if granted else []) + repair_around(request, by=by)


@transaction.atomic
def take_out(*, request: Request, by: User) -> list[Job]:
    """Withdraw it. Returns the repairs begun."""
    granted = _as_granted(request)
    withdraw_request(request=request, by=by)
    return repair_without(granted, by=by) if granted else []


def _as_granted(request: Request) -> Request | None:
    """What is stored of it, if that is approved leave."""
    granted = Request.objects.filter(kind=Request.Kind.LEAVE, state=Request.State.APPROVED)
    return granted.filter(pk=request.pk).first()
