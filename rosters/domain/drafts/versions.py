"""A published roster never changes. A change is a new version of it."""

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from rosters.domain.calendars.lines import Lines, read_lines, save_lines
from rosters.domain.common.access import require
from rosters.domain.common.audit import store
from rosters.domain.common.errors import ConflictError
from rosters.domain.common.writing import writes
from rosters.domain.drafts.rosters import lock_roster
from rosters.domain.evaluation.elapsed_days import days_past
from rosters.domain.evaluation.loading import inputs_of
from rosters.domain.evaluation.review import Review
from rosters.domain.leave.recalculation import drop_stale_charges
from rosters.models import Role, Roster, User

Status = Roster.Status


@writes
def revise(*, roster: Roster, by: User) -> Roster:
    """A new draft of a published roster."""
    require(by, roster.team, Role.SCHEDULER)
    published = lock_roster(roster, status=Status.PUBLISHED)
    return _with_lines(next_version(published, by=by), read_lines(published))


@writes
def open_draft(*, roster: Roster, by: User) -> Roster:
    """As `revise`, unless a draft of it is already under way."""
    require(by, roster.team, Role.SCHEDULER)
    return working_draft(roster, by=by)


@writes
def restore(*, roster: Roster, by: User) -> Roster:
    """A new draft with an old version's days. Past days stay as they were worked."""
    require(by, roster.team, Role.SCHEDULER)
    current = published_version(roster)
    if roster.status != Status.SUPERSEDED or current is None:
        raise ConflictError(_("Only a version that has been replaced can be restored."))
    published = lock_roster(current, status=Status.PUBLISHED)
    lines, past = read_lines(published), days_past(roster, roster.team.company.today())
    for worker, old in read_lines(roster).items():
        lines[worker] = old.with_cells_of(lines.get(worker, old), range(past))
    return _with_lines(next_version(published, by=by), lines)


def versions_of(roster: Roster) -> QuerySet[Roster]:
    same_period = roster.team.rosters.filter(start=roster.start, end=roster.end)
    versions = same_period.filter(repeating=roster.repeating, is_history=roster.is_history)
    return versions.order_by("-version", "-pk")


def published_version(roster: Roster) -> Roster | None:
    return versions_of(roster).filter(status=Status.PUBLISHED).first()


def working_draft(roster: Roster, *, by: User) -> Roster:
    """The draft in which to change this roster, locked: itself, or its next version."""
    roster = lock_roster(roster, status=None)
    if roster.status != Status.PUBLISHED:
        return lock_roster(roster)
    require_none_waiting(roster)
    if draft := roster.revisions.filter(status=Status.DRAFT).first():
        return lock_roster(draft)
    return _with_lines(next_version(roster, by=by), read_lines(roster))


def require_none_waiting(published: Roster) -> None:
    if published.revisions.filter(status=Status.SUBMITTED).exists():
        raise ConflictError(
            _("A new version is waiting for approval. It must be approved or sent back first.")
        )


def next_version(published: Roster, *, by: User) -> Roster:
    """An empty draft, to replace a published roster that the caller has locked."""
    draft = Roster(team=published.team, replaces=published, version=published.version + 1)
    draft.set_period(published.period)
    draft.shifts_since = published.shifts_since
    return store(draft, place=draft.team, by=by)


def _with_lines(draft: Roster, lines: Lines) -> Roster:
    drop_stale_charges(draft)
    inputs = inputs_of(draft)
    draft.planned_from = inputs.digest
    save_lines(draft, Review.of(inputs, lines).lines)
    return draft


def is_unchanged_version(draft: Roster) -> bool:
    """Whether it is a new version with just the lines of the published one."""
    return draft.replaces is not None and read_lines(draft) == read_lines(draft.replaces)
