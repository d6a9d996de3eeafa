"""Repairs: restoring cover with the fewest changed days, for the scheduler to accept."""

from collections.abc import Iterable
from contextlib import suppress
from datetime import date

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import Q
from django.utils.translation import gettext as _

from rosters.domain.calendars.lines import Lines, lines_of_each, read_lines
from rosters.domain.common.access import STAFF, may, require, users_with_role
from rosters.domain.common.audit import record
from rosters.domain.common.dates import DAY, day_name
from rosters.domain.common.errors import ConflictError
from rosters.domain.common.writing import writes
from rosters.domain.drafts.rosters import delete_draft, lock_roster
from rosters.domain.drafts.undo import save_undoable
from rosters.domain.drafts.versions import is_unchanged_version, working_draft
from rosters.domain.evaluation.diff import Change, changes_between
from rosters.domain.evaluation.elapsed_days import changes_the_past
from rosters.domain.evaluation.inputs import RosterInputs
from rosters.domain.evaluation.loading import inputs_of
from rosters.domain.evaluation.review import Review
from rosters.domain.leave.absences import enter_absence
from rosters.domain.leave.withdrawal import withdraw_request
from rosters.domain.notifications import texts
from rosters.domain.notifications.notify import notify
from rosters.domain.solving.job_queue import update_jobs
from rosters.domain.solving.outdated_rosters import rosters_against, rosters_giving
from rosters.domain.solving.planning import cancel_jobs, latest_job, queue_job
from rosters.domain.solving.results import inputs_of_job, planned_lines
from rosters.models import Action, Job, LeaveType, Request, Role, Roster, Step, Team, User, Worker
from rosters.models.jobs import ACTIVE


@writes
def report_absence(
    *,
    roster: Roster,
    worker: Worker,
    first_day: date,
    last_day: date,
    extra_day: bool = False,
    leave_type: LeaveType | None = None,
    half: str = "",
    open_ended: bool = False,
    by: User,
) -> Job:
    """Enter the days as leave, and repair the roster. A published one gets a new version."""
    require(by, roster.team, *STAFF)
    line = read_lines(roster).get(worker.pk)
    if roster.repeating or line is None:
        raise ValidationError(
            {"worker": _("This person is not in this roster, or the roster has no dates.")}
        )
    if first_day < roster.team.company.today():
        raise ValidationError(
            {"first_day": _("Past days cannot be changed here. Choose today or a later day.")}
        )
    if first_day > roster.end or last_day < roster.start:
        message = _("This roster runs from %(first)s to %(last)s.")
        ends = {"first": day_name(roster.start), "last": day_name(roster.end)}
        raise ValidationError({"first_day": message % ends})
    whole = Request(worker=worker, first_day=first_day, last_day=last_day)
    whole.leave_type, whole.half, whole.open_ended = leave_type, half, open_ended
    worked = dict(zip(roster.dates, line.due, strict=True))
    for leave in (parts := enter_absence(absence=whole, rostered=worked, by=by)):
        # The last night of the roster before may run into its first day.
        if leave.first_day < roster.start + DAY * roster.has_shifts or leave.last_day > roster.end:
            repair_around(leave, by=by)
    # Discarding offers to remove the absence only where that is one request.
    absence = parts[0] if len(parts) == 1 else None
    return _queue_repair(working_draft(roster, by=by), extra_day, absence, by)


@writes
def start_repair(
    *, roster: Roster, extra_day: bool = False, absence: Request | None = None, by: User
) -> Job:
    require(by, roster.team, Role.SCHEDULER)
    return _queue_repair(working_draft(roster, by=by), extra_day, absence, by)


@writes
def repair_around(*requests: Request, by: User) -> list[Job]:
    """Start a repair of each published roster that this leave or required day goes against.

    That may be a roster of the worker's former team. Returns the repairs that `by` may see.
    """
    for team in Team.objects.filter(
        workers__in={request.worker_id for request in requests}
    ).distinct():
        require(by, team, *STAFF)
    jobs = []
    for roster, (request, *more) in rosters_against(*requests).items():
        leave = request if request.kind == Request.Kind.LEAVE else None
        # A version that waits for approval shows the breach, and must be decided first.
        if not (shown := roster.revisions.filter(status=Roster.Status.SUBMITTED).first()):
            shown = working_draft(roster, by=by)
            jobs.append(_queue_repair(shown, False, None if more else leave, by))
        if leave:
            schedulers = users_with_role(roster.team, Role.SCHEDULER).exclude(pk=by.pk)
            notify(roster.team, schedulers, texts.repair_needed, shown, leave)
    return [job for job in jobs if may(by, job.roster.team, *STAFF)]


@writes
def repair_without(leave: Request, *, by: User) -> list[Job]:
    """For leave that has been withdrawn or moved, but which a roster or a repair still gives."""
    drafts = Roster.objects.filter(status=Roster.Status.DRAFT, jobs__absence=leave.pk).distinct()
    jobs: dict[int, Job] = {}
    for roster in [*rosters_giving(leave), *filter(waiting_repair, drafts)]:
        # If none can start, the leave is still withdrawn, and the roster shows as out of date.
        with suppress(ConflictError, ValidationError), transaction.atomic():
            if (draft := working_draft(roster, by=by)).pk not in jobs:
                earlier = waiting_repair(draft) or Job()
                absence = None if earlier.absence_id == leave.pk else earlier.absence
                jobs[draft.pk] = _queue_repair(draft, earlier.extra_day, absence, by)
    return [job for job in jobs.values() if may(by, job.roster.team, *STAFF)]


def _queue_repair(draft: Roster, extra_day: bool, absence: Request | None, by: User | None) -> Job:
    cancel_jobs(draft.jobs.all())  # They know nothing of the absence.
    job = Job(
        roster=draft, started_by=by, kind=Job.Kind.REPAIR, extra_day=extra_day, absence=absence
    )
    return queue_job(job)


def waiting_repair(draft: Roster) -> Job | None:
    """One that is under way, or that nobody has answered yet."""
    job = latest_job(draft)
    waits = job and ((job.is_active and job.kind == Job.Kind.REPAIR) or is_proposal(job, draft))
    return job if waits else None


def absence_to_repair(roster: Roster) -> Request | None:
    """That of the last repair which nobody has answered, for a new repair to take over."""
    last = roster.jobs.filter(kind=Job.Kind.REPAIR, applied=False, dismissed=False).first()
    return last.absence if last else None


def repair_again(job: Job, draft: Roster) -> None:
    """For a draft that has changed under its repair. If none can start, its breaches still show."""
    with suppress(ValidationError), transaction.atomic():
        _queue_repair(draft, job.extra_day, job.absence, job.started_by)


def is_proposal(job: Job, roster: Roster) -> bool:
    """Whether the job is a repair that waits for an answer."""
    waits = job.kind == Job.Kind.REPAIR and not (job.applied or job.dismissed)
    current = roster.is_draft and roster.revision == job.revision
    return waits and current and bool(job.result and job.result["lines"])


def proposed_changes(jobs: Iterable[Job]) -> dict[int, list[Change]]:
    """What each waiting repair among these jobs would change, by job. It takes two queries."""
    repairs = [job for job in jobs if is_proposal(job, job.roster)]
    lines, changes = lines_of_each([job.roster_id for job in repairs]), {}
    for job in Job.objects.filter(pk__in=[job.pk for job in repairs]).defer("problem", "longer"):
        inputs = inputs_of_job(job)
        old = Review.of(inputs, lines[job.roster_id]).lines
        changes[job.pk] = changes_between(inputs, old, planned_lines(job, old))
    return changes


def why_outdated(
    roster: Roster, old: Lines, new: Lines, *, then: RosterInputs, now: RosterInputs
) -> str:
    """Why a repair from `old` to `new` can no longer be accepted, if so."""
    if then.digest != now.digest:
        return _("People, leave or demand have changed since. Repair again.")
    if changes_the_past(roster, old, new):
        return _("This repair changes days that have since passed. Repair again.")
    return ""


@writes
def accept_repair(*, job: Job, by: User) -> Roster:
    require(by, job.roster.team, Role.SCHEDULER)
    return apply_repair(job, by)


def apply_repair(job: Job, by: User) -> Roster:
    """Put it into its draft. The caller holds the lock, and has checked the role."""
    roster = lock_roster(job.roster, revision=job.revision)
    inputs = inputs_of_job(job)
    if not is_proposal(job, roster):
        raise ConflictError(_("This repair has already been dealt with, or is out of date."))
    old = Review.of(inputs, read_lines(roster)).lines
    new = planned_lines(job, old)
    if reason := why_outdated(roster, old, new, then=inputs, now=inputs_of(roster)):
        raise ConflictError(reason)
    save_undoable(roster, Step.Kind.REPAIR, old, new, planned_from=inputs.digest, bound=None, by=by)
    job.applied = True
    job.save(update_fields=["applied"])
    record(roster, Action.REPAIRED, place=roster.team, by=by, job=job.pk)
    return roster


@writes
def dismiss_job(*, job: Job, with_absence: bool = False, by: User) -> Roster:
    """Discard a repair, or put away what an ended job had to say. Returns the roster to show."""
    require(by, job.roster.team, Role.SCHEDULER)
    ended = Q(pk=job.pk, applied=False) & ~Q(state__in=ACTIVE)
    if update_jobs(ended, dismissed=True) and with_absence and job.absence:
        withdraw_request(request=job.absence, by=by)
        # An absence that spans two rosters has a repair in each.
        drafts = Roster.objects.filter(status=Roster.Status.DRAFT, jobs__absence=job.absence_id)
        shown = {draft.pk: _without_repair(draft, job.absence, by) for draft in drafts.distinct()}
        return shown.get(job.roster_id, job.roster)
    return job.roster


def _without_repair(draft: Roster, absence: Request, by: User) -> Roster:
    """Returns the roster to show in the draft's place."""
    cancel_jobs(jobs := draft.jobs.filter(absence=absence, applied=False))
    update_jobs(Q(pk__in=[*jobs.values_list("pk", flat=True)]), dismissed=True)
    if draft.replaces and is_unchanged_version(draft):
        delete_draft(roster=draft, by=by)  # It was opened only for this repair.
        return draft.replaces
    return draft
