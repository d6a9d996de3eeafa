"""A request as somebody types it in, and what follows from it."""

from django.db import transaction

from rosters.domain.access import STAFF, is_own_case, may
from rosters.domain.repairs import repair_around
from rosters.domain.requests import ask, enter_request, with_same_days
from rosters.models import Job, Request, Role, User


@transaction.atomic
def put_in(*, request: Request, by: User) -> list[Job]:
    """A scheduler's entry counts at once, but for their own leave. Returns the repairs begun."""
    worker, team = request.worker, request.worker.team
    own_leave = request.kind == Request.Kind.LEAVE and is_own_case(by, team, STAFF, worker.user_id)
    if own_leave or (worker.user_id == by.pk and not may(by, team, Role.SCHEDULER)):
        ask(request=request, by=by)
        return []
    has_new_days = with_same_days(request) is None
    enter_request(request=request, by=by)
    return repair_around(request, by=by) if has_new_days else []
