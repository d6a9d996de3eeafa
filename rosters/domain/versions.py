"""A published roster never changes. A change is a new version of it."""

from django.db import transaction
from django.utils.translation import gettext as _

from rosters.domain.access import require
from rosters.domain.briefing import brief_of
from rosters.domain.errors import ConflictError
from rosters.domain.events import store
from rosters.domain.lines import Lines, lines_of, put_lines
from rosters.domain.review import Review
from rosters.domain.rosters import lock_roster
from rosters.models import Role, Roster, User

Status = Roster.Status


@transaction.atomic
def revise(*, roster: Roster, by: User) -> Roster:
    """A new draft of a published roster."""
    require(by, roster.team, Role.SCHEDULER)
    published = lock_roster(roster, status=Status.PUBLISHED)
    return next_version(published, lines_of(published), by=by)


@transaction.atomic
def working_draft(*, roster: Roster, by: User) -> Roster:
    """The draft in which to change this roster: itself, or its next version."""
    roster = lock_roster(roster, status=None)
    if roster.status != Status.PUBLISHED:
        return lock_roster(roster)
    if roster.revisions.filter(status=Status.SUBMITTED).exists():
        raise ConflictError(_("A new version waits for approval. Have it decided first."))
    return roster.revisions.filter(status=Status.DRAFT).first() or revise(roster=roster, by=by)


def next_version(published: Roster, lines: Lines, *, by: User) -> Roster:
    """A draft with these lines, to replace a published roster that the caller has locked."""
    period = {field: getattr(published, field) for field in ("team", "start", "end", "weeks")}
    draft = Roster(**period, replaces=published, version=published.version + 1)
    store(draft, place=draft.team, by=by)
    brief = brief_of(draft)
    draft.planned_from = brief.digest
    put_lines(draft, Review.of(brief, lines).lines)
    return draft
