"""Draft, submitted, published; or sent back."""

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

import solver
from rosters.domain.calendars.lines import read_lines
from rosters.domain.common.access import MANAGERS, require, require_approver, users_with_role
from rosters.domain.common.audit import record
from rosters.domain.common.errors import ConflictError
from rosters.domain.common.writing import writes
from rosters.domain.drafts.rosters import lock_roster
from rosters.domain.evaluation.breach_text import for_the_history
from rosters.domain.evaluation.elapsed_days import changes_the_past
from rosters.domain.evaluation.review import Review, review_of
from rosters.domain.evaluation.what_if import in_any_position
from rosters.domain.notifications import texts
from rosters.domain.notifications.notify import mark_decided, notify
from rosters.domain.solving.planning import cancel_jobs
from rosters.domain.workflow.publishing import publish_with_returns, require_publishable
from rosters.models import Action, Role, Roster, User

Status = Roster.Status
LONGEST_COMMENT = 1000


@writes
def submit(*, roster: Roster, revision: int, comment: str = "", by: User) -> Roster:
    require(by, roster.team, Role.SCHEDULER)
    roster = lock_roster(roster, revision=revision)
    require_publishable(roster)
    _review(roster)
    return send_for_approval(roster, comment, by)


def send_for_approval(roster: Roster, comment: str, by: User) -> Roster:
    """For a roster that the caller has locked and checked."""
    cancel_jobs(roster.jobs.all())
    roster.submitted_by = by
    _move(roster, Status.SUBMITTED, Action.SUBMITTED, comment, by)
    managers = users_with_role(roster.team, Role.MANAGER).exclude(pk=by.pk)
    notify(roster.team, managers, texts.submitted, roster, by, comment)
    return roster


@writes
def take_back(*, roster: Roster, revision: int, comment: str = "", by: User) -> Roster:
    require(by, roster.team, Role.SCHEDULER)
    roster = lock_roster(roster, revision=revision, status=Status.SUBMITTED)
    _move(roster, Status.DRAFT, Action.TAKEN_BACK, comment, by)
    return roster


@writes
def reject(*, roster: Roster, revision: int, comment: str = "", by: User) -> Roster:
    require(by, roster.team, Role.MANAGER)
    roster = lock_roster(roster, revision=revision, status=Status.SUBMITTED)
    _move(roster, Status.DRAFT, Action.SENT_BACK, comment, by)
    notify(roster.team, _submitter(roster, by), texts.sent_back, roster, by, comment)
    return roster


@writes
def approve(
    *, roster: Roster, revision: int, comment: str = "", digest: str = "", by: User
) -> Roster:
    """Publish a submitted roster in place of the version that it revises.

    `comment` is the reason for any breaches. `digest` names the data that it was seen with.
    """
    require(by, roster.team, Role.MANAGER)
    roster = lock_roster(roster, revision=revision, status=Status.SUBMITTED)
    require_approver(by, roster.team, MANAGERS, roster.submitted_by_id)
    review = _review(roster)
    if digest and digest != review.inputs.digest:
        raise ConflictError(_("People, leave or demand have changed since you opened this."))
    breaches = unaccepted(roster, review)
    if breaches and not comment.strip():
        raise ValidationError({"comment": _("This roster has breaches. Say why you accept them.")})
    late = roster.replaces and changes_the_past(roster, read_lines(roster.replaces), review.lines)
    if late and not comment.strip():
        raise ValidationError({"comment": _("This changes days that have passed. Say why.")})
    accepted = for_the_history(review.inputs, breaches)
    mark_decided(texts.submitted(roster, by, "").path)
    publish_with_returns(roster, review, by=by, comment=comment, accepted=accepted)
    notify(roster.team, _submitter(roster, by), texts.approved, roster, by, comment)
    return roster


def unaccepted(roster: Roster, review: Review) -> list[solver.Breach]:
    """The breaches that were not already accepted with the version before."""
    earlier = review_of(roster.replaces) if roster.replaces and review.breaches else None
    accepted = {in_any_position(each) for each in (earlier.breaches if earlier else ())}
    return [each for each in review.breaches if in_any_position(each) not in accepted]


def _review(roster: Roster) -> Review:
    review = review_of(roster)
    if review is None or not review.rows:
        raise ValidationError(_("This roster is empty. Plan it first."))
    return review


def _move(roster: Roster, status: Status, action: Action, comment: str, by: User) -> None:
    roster.status = status
    roster.save(update_fields=["status", "submitted_by"])
    mark_decided(texts.submitted(roster, by, "").path)
    record(roster, action, place=roster.team, by=by, comment=comment)


def _submitter(roster: Roster, but: User) -> list[User]:
    schedulers = users_with_role(roster.team, Role.SCHEDULER)
    return list(schedulers.filter(pk=roster.submitted_by_id or 0).exclude(pk=but.pk))
