"""Accepting a repair of a published roster, and publishing it, in one step."""

from django.core.exceptions import PermissionDenied
from django.utils.translation import gettext as _

from rosters.domain.calendars.lines import read_lines
from rosters.domain.common.errors import ConflictError
from rosters.domain.common.writing import writes
from rosters.domain.evaluation.loading import inputs_of
from rosters.domain.evaluation.review import Review
from rosters.domain.notifications import texts
from rosters.domain.notifications.notify import mark_decided
from rosters.domain.solving.repairs import apply_repair
from rosters.domain.workflow.approval import unaccepted
from rosters.domain.workflow.publishing import publish_with_returns
from rosters.domain.workflow.quick_changes import may_publish_at_once
from rosters.models import Job, Roster, User


def may_publish_repair(job: Job, user: User) -> bool:
    absent = job.absence.worker.user_id if job.absence else None
    return may_publish_at_once(user, job.roster.team, absent)


def holds_only_the_repair(draft: Roster) -> bool:
    """Any other change in the draft is a scheduler's, and goes the usual way."""
    return draft.replaces is not None and read_lines(draft) == read_lines(draft.replaces)


@writes
def publish_repair(*, job: Job, by: User) -> Roster:
    if not may_publish_repair(job, by):
        raise PermissionDenied(_("Somebody else must approve this."))
    if not holds_only_the_repair(job.roster):
        raise ConflictError(_("This draft has other changes too, so it must be submitted."))
    roster = apply_repair(job, by)
    review = Review.of(inputs_of(roster), read_lines(roster))
    if unaccepted(roster, review):
        raise ConflictError(_("This repair leaves breaches, so it must be submitted."))
    if job.absence:
        mark_decided(texts.repair_needed(roster, job.absence).path)
    publish_with_returns(roster, review, by=by)
    return roster
