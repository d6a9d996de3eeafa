"""Entering, deciding or withdrawing a request, together with the repairs that follow from it."""

from collections.abc import Collection
from datetime import date

from django.db import transaction

from rosters.domain.common.access import STAFF, is_own_case, may
from rosters.domain.common.writing import writes
from rosters.domain.leave.requests import (
    ask,
    decide,
    enter_request,
    has_same_days,
    withdraw_request,
)
from rosters.domain.solving.repairs import repair_around, repair_without
from rosters.models import Job, Request, Role, User


@writes
def enter_and_repair(*, request: Request, by: User) -> list[Job]:
    """A scheduler's entry counts at once, but for their own leave. Returns the repairs begun."""
    worker, team = request.worker, request.worker.team
    own_leave = request.kind == Request.Kind.LEAVE and is_own_case(by, team, STAFF, worker.user_id)
    if own_leave or (worker.user_id == by.pk and not may(by, team, Role.SCHEDULER)):
        ask(request=request, by=by)
        return []
    was = Request.objects.filter(pk=request.pk).first()
    enter_request(request=request, by=by)
    if was and has_same_days(request, was):
        return []
    return _repair_if_granted(was, by) + repair_around(request, by=by)


@transaction.atomic
def decide_and_repair(
    *,
    request: Request,
    approved: bool,
    answer: str = "",
    charged: Collection[date] | None = None,
    by: User,
) -> list[Job]:
    """Returns the repairs begun. If one of them is refused, so is the decision."""
    decide(request=request, approved=approved, answer=answer, charged=charged, by=by)
    return repair_around(request, by=by)


@writes
def withdraw_and_repair(*, request: Request, by: User) -> list[Job]:
    """Withdraw it. Returns the repairs begun."""
    was = Request.objects.filter(pk=request.pk).first()
    withdraw_request(request=request, by=by)
    return _repair_if_granted(was, by)


def _repair_if_granted(was: Request | None, by: User) -> list[Job]:
    if was and (was.kind, was.state) == (Request.Kind.LEAVE, Request.State.APPROVED):
        return repair_without(was, by=by)
    return []
