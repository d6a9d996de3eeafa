"""A job under way, and how the last one ended."""

from dataclasses import dataclass, field
from datetime import timedelta

from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from rosters.display.planning.reasons import Conflict, Explanation
from rosters.display.roster.breaches import ListedBreach, listed_breaches
from rosters.domain.calendars.lines import Lines
from rosters.domain.calendars.published_days import swapped_days
from rosters.domain.common.heartbeats import is_alive
from rosters.domain.drafts.rosters import as_planned
from rosters.domain.evaluation.breach_text import locate
from rosters.domain.evaluation.diff import Change, changes_between
from rosters.domain.evaluation.inputs import AWAY_MARKS, RosterInputs
from rosters.domain.evaluation.loading import inputs_of
from rosters.domain.evaluation.review import Review
from rosters.domain.evaluation.shifts.shift_rules import BEFORE_LEAVE
from rosters.domain.solving.job_kinds import kind_of
from rosters.domain.solving.results import inputs_of_job, planned_lines
from rosters.domain.workflow.approval import unaccepted
from rosters.models import Job, Roster
from rosters.models.jobs import QueuedJob

PATIENCE = timedelta(seconds=6)


@dataclass(frozen=True)
class JobProgress:
    stage: str
    best: str
    fraction: float
    is_searching: bool = True


@dataclass(frozen=True)
class Outcome:
    title: str
    text: str
    reasons: list[Conflict] = field(default_factory=list)
    offers_closest: bool = False


@dataclass(frozen=True)
class Proposal:
    review: Review  # Of the roster as it would be.
    earlier: Lines
    changes: list[Change]
    proved: bool
    reasons: list[Conflict]  # Why no repair restores everything.
    gaps: list[ListedBreach]  # What it leaves, besides the breaches that were already accepted.
    unswapped: list[str]  # Whom it calls in on a day off that they got by a swap.
    eves: list[str]  # Whose shift it takes, and when, since that would run into their days away.

    @property
    def calls_others_in(self) -> bool:
        return bool(self.reasons) or any(change.work or change.shifts for change in self.changes)

    @property
    def size(self) -> int:
        """The days that change, besides the days away themselves."""
        inputs = self.review.inputs
        return sum(change.size for change in self.changes) - sum(
            inputs.person(str(change.worker)).marks[inputs.period.number_of(day)] in AWAY_MARKS
            for change in self.changes
            for day in change.off
        )


def proposal_of(job: Job, roster: Roster, lines: Lines) -> Proposal:
    assert job.result is not None
    before = Review.of(inputs_of_job(job), lines)
    proposed = planned_lines(job, before.lines)
    after, swapped = before.with_lines(proposed), swapped_days(roster)
    changes = changes_between(before.inputs, before.lines, proposed)
    gaps = unaccepted(roster, after) if job.result["reasons"] else []
    # If it leaves only what a manager has accepted already, it is a repair like any other.
    reasons = job.result["reasons"] if gaps else []
    return Proposal(
        after,
        before.lines,
        changes,
        job.result["status"] == "optimal" and not job.result["reasons"],
        Explanation(roster, before.inputs, job.past).conflicts(reasons),
        listed_breaches(after.inputs, gaps),
        [each.name for each in changes if swapped[each.worker] & {*each.work, *each.extra}],
        [
            locate(before.inputs, breach)
            for breach in before.breaches
            if breach.name == BEFORE_LEAVE and breach not in after.breaches
        ],
    )


def progress_of(job: Job) -> JobProgress:
    stages = {
        "relax": _("Working out what is possible"),
        "round": _("Turning that into a roster"),
        "improve": _("Looking for a better roster"),
        "exact": _("Looking for a better roster"),
        "branch": _("Looking for a better roster"),
        "ahead": _("Making sure that the next roster can start well"),
        "explain": _("Finding out why there is no roster"),
        "check": _("Checking every rule"),
    }
    stage = stages.get(job.progress.get("stage"), _("Finding a first roster"))
    best = ""
    if (percent := job.progress.get("long_break_percent")) is not None:
        best = _("Best so far: %d%% of the time, days off come two or more together.") % percent
    return progress_at(job, str(kind_of(job).progress_text) or stage, best)


def progress_at(job: QueuedJob, stage: str, best: str) -> JobProgress:
    """Unless it still waits for a Celery worker."""
    silent = timezone.now() - job.heartbeat > PATIENCE
    if job.state == Job.State.QUEUED or silent:
        if timezone.now() - job.created < PATIENCE:
            why = ""
        elif is_alive("solve"):
            why = _("It is busy with another roster, or is starting again.")
        else:
            why = _(
                "The planner is not running. Tell whoever runs Restday. Planning will start "
                "as soon as it is back."
            )
        return JobProgress(_("Waiting for the planner"), why, 0.0, is_searching=False)
    fraction = min(job.progress.get("seconds", 0) / job.time_limit, 1.0)
    return JobProgress(_("Finishing") if job.stop_asked else stage, best, fraction)


def outcome_of(job: Job, roster: Roster, inputs: RosterInputs, lines: Lines) -> Outcome | None:
    """What to say of a job that ended without changing the roster."""
    if job.is_active or job.applied or job.dismissed:
        return None
    unchanged = _("The roster has not changed.") if lines else ""
    if job.result and job.result["lines"] is not None:
        text = _(
            "Somebody changed the roster while it was being planned, and their changes were kept."
        )
        return Outcome(_("The plan was not used"), text)
    if job.revision != roster.revision:
        return None
    if job.state == Job.State.CANCELLED:
        return Outcome(_("Planning was cancelled"), unchanged)
    if job.result is None:
        return Outcome(_("Planning failed"), f"{job.error} {unchanged}")
    if job.result["status"] != "infeasible":
        text = _("Choose a longer search under Options, or plan the closest roster.")
        return Outcome(_("No roster was found in time"), f"{text} {unchanged}", offers_closest=True)
    then = inputs_of_job(job)
    reasons = Explanation(roster, then, job.past).conflicts(job.result["reasons"])
    if bool(then.timetable) != roster.has_shifts:
        inputs = inputs_of(as_planned(roster))
    if then.digest != inputs.digest:
        text = _(
            "These rules could not all be met at once. Something has changed since then, so "
            "plan again."
        )
    elif len(reasons) > 1:
        text = ngettext(
            "%d separate thing stands in the way. Change one rule in each group, and plan again.",
            "%d separate things stand in the way. Change one rule in each group, and plan again.",
            len(reasons),
        ) % len(reasons)
    else:
        text = _("These rules cannot all be met at once. Change what you can, and plan again.")
    return Outcome(_("No roster can keep every rule"), text, reasons, offers_closest=True)
