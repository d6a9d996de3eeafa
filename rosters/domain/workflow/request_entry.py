"""Entering, deciding or withdrawing a request, together with the repairs that follow from it.

With `publish`, leave that changes nobody else's days is published at once, and needs no repair.
So is its withdrawal.
"""

from collections.abc import Collection
from datetime import date

from django.db import transaction

from rosters.domain.common.access import STAFF, is_own_case, may
from rosters.domain.common.writing import writes
from rosters.domain.drafts.rosters import delete_draft
from rosters.domain.drafts.versions import is_unchanged_version
from rosters.domain.leave.requests import (
    ask,
    decide,
    enter_request,
    has_same_days,
    withdraw_request,
)
from rosters.domain.solving.outdated_rosters import rosters_against
from rosters.domain.solving.repairs import dismiss_job, repair_around, repair_without
from rosters.domain.workflow.arranged_cover import release_cover
from rosters.domain.workflow.quick_changes import publish_leave, publish_return
from rosters.models import Job, Request, Role, Roster, User


@writes
def enter_and_repair(*, request: Request, publish: bool = False, by: User) -> list[Job]:
    """A scheduler's entry counts at once, but for their own leave. Returns the repairs begun."""
    worker, team = request.worker, request.worker.team
    own_leave = request.kind == Request.Kind.LEAVE and is_own_case(by, team, STAFF, worker.user_id)
    is_own = own_leave or (worker.user_id == by.pk and not may(by, team, Role.SCHEDULER))
    if is_own and not (request.is_absence and request.is_sickness and may(by, team, *STAFF)):
        ask(request=request, by=by)
        return []
    was = Request.objects.filter(pk=request.pk).first()
    enter_request(request=request, by=by)
    if was and has_same_days(request, was):
        return []
    return _free_days(request, was, publish, by) + _follow_up(request, publish, by=by)


@transaction.atomic
def decide_and_repair(
    *,
    request: Request,
    approved: bool,
    answer: str = "",
    charged: Collection[date] | None = None,
    publish: bool = False,
    by: User,
) -> list[Job]:
    """Returns the repairs begun. If one of them is refused, so is the decision."""
    decide(request=request, approved=approved, answer=answer, charged=charged, by=by)
    return _follow_up(request, publish, by=by)


@writes
def withdraw_and_repair(
    *,
    request: Request,
    first_day: date | None = None,
    last_day: date | None = None,
    publish: bool = False,
    by: User,
) -> list[Job]:
    """Withdraw it, or these days of it. Returns the repairs begun."""
    was = Request.objects.filter(pk=request.pk).first()
    withdraw_request(request=request, first_day=first_day, last_day=last_day, by=by)
    return [] if request.days_to_withdraw else _free_days(request, was, publish, by)


@writes
def discard_repair(*, job: Job, with_absence: bool = False, by: User) -> Roster:
    """Returns the roster to show. Removing its absence also releases the cover for that."""
    shown = dismiss_job(job=job, with_absence=with_absence, by=by)
    if with_absence and job.absence:
        release_cover(job.absence, by=by)
    elif job.is_offer and _has_nothing_of_its_own(shown):
        delete_draft(roster=shown, by=by)  # Or it would wait on the home page to be submitted.
    return Roster.objects.filter(pk=shown.pk).first() or shown.replaces or shown


def _has_nothing_of_its_own(draft: Roster) -> bool:
    """Whether it is a new version that was opened only for a repair which is now discarded."""
    if not draft.is_draft or draft.steps.exists() or draft.jobs.filter(dismissed=False).exists():
        return False
    return is_unchanged_version(draft)


@writes
def _follow_up(request: Request, publish: bool, *, by: User) -> list[Job]:
    if publish and request.is_granted_leave:
        publish_leave(request, rosters_against(request), by=by)
        if request.is_absence:  # Its cover is arranged day by day.
            return []
    return repair_around(request, by=by)


def _free_days(leave: Request, was: Request | None, publish: bool, by: User) -> list[Job]:
    if not (was and was.is_granted_leave):
        return []
    release_cover(was, by=by)
    if publish:
        publish_return(leave, was, by=by)
    return repair_without(was, by=by)
