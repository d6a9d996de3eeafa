"""The Celery worker's side of a job: solve, report progress, and write the roster back."""

import logging
from dataclasses import replace
from time import monotonic
from typing import Any

from django.conf import settings
from django.db import InterfaceError, OperationalError, connection
from django.db.models import Q
from django.utils import timezone, translation
from django.utils.translation import gettext as _

import solver
from rosters.domain.calendars.lines import read_lines
from rosters.domain.common.audit import record
from rosters.domain.common.writing import lock_company
from rosters.domain.drafts.undo import Origin, save_plan
from rosters.domain.evaluation.inputs import RosterInputs
from rosters.domain.evaluation.review import Review
from rosters.domain.solving.job_kinds import kind_of
from rosters.domain.solving.job_queue import claim, update_jobs
from rosters.domain.solving.results import bound_for, inputs_of_job, planned_lines
from rosters.domain.solving.searches import SearchOrder
from rosters.domain.solving.solver_child import STOP, Crash
from rosters.domain.solving.solver_process import SolverProcess, solver_process
from rosters.models import Action, Job, Roster

logger = logging.getLogger(__name__)
State = Job.State

HEARTBEAT_SECONDS = 0.5
GRACE_SECONDS = 60
OUTAGES = (InterfaceError, OperationalError)


class SolveError(Exception):
    """The message is for the user."""


def run_job(job_id: int) -> bool:
    """Returns whether the job was still there to be run."""
    if (job := claim(job_id)) is None:
        return False
    with translation.override(
        (job.started_by and job.started_by.language) or settings.LANGUAGE_CODE
    ):
        try:
            inputs = inputs_of_job(job)
            if result := _solve(job, inputs):
                with lock_company(job.roster.team.company_id):
                    _finish(job, inputs, result)
        except OUTAGES:
            logger.warning("Job %s lost the database, and will be queued again", job_id)
        except (solver.ProblemError, SolveError) as error:
            _fail(job, str(error))
        except Exception:
            logger.exception("Job %s failed", job_id)
            _fail(job, _("The planner met an error. The server's log has the details."))
    return True


def _held(job: Job) -> Q:
    """The job's row, unless it was cancelled, deleted or handed to another Celery worker."""
    return Q(pk=job.pk, state=State.RUNNING, attempts=job.attempts)


def _solve(job: Job, inputs: RosterInputs) -> solver.Result | None:
    """None if the solver's process was killed from outside: the sweep then queues the job again."""
    process = solver_process()
    while not process.is_ready and process.is_alive:
        process.receive(0.05)
        _record_heartbeat(job)
    if process.failed_to_start:
        raise SolveError(_("The planner could not start. The server's log has the details."))
    method: solver.Method = "paper" if job.method == "paper" else "tight"
    order = SearchOrder(kind_of(job).search, job.problem, method, job.time_limit, seed=job.pk)
    process.send(
        replace(order, week_after=job.week_after, longer=job.longer, variants=job.variants)
    )
    began, result = monotonic(), None
    try:
        while process.is_alive and result is None:
            messages = process.receive(HEARTBEAT_SECONDS)
            result = _result_among(messages)
            _require_within_caps(job, process, monotonic() - began)
            job.progress |= _progress(
                inputs, [m for m in messages if isinstance(m, solver.Progress)]
            )
            job.progress["seconds"] = round(monotonic() - began, 1)
            if not _record_heartbeat(job):
                process.send(STOP)
    finally:
        if result is None:
            process.kill()
    return result


def _result_among(messages: list[object]) -> solver.Result | None:
    last = messages[-1] if messages else None
    if isinstance(last, MemoryError):
        raise SolveError(_("The planner ran out of memory. Plan fewer weeks at a time."))
    if isinstance(last, Crash):
        raise RuntimeError(last.details)
    if isinstance(last, solver.ProblemError):
        raise last
    return last if isinstance(last, solver.Result) else None


def _require_within_caps(job: Job, process: SolverProcess, seconds: float) -> None:
    if process.megabytes > settings.SOLVE_MEGABYTES:
        message = _("The planner passed its limit of %d MB of memory. Plan fewer weeks at a time.")
        raise SolveError(message % settings.SOLVE_MEGABYTES)
    # A job may search three times.
    if seconds > (cap := min(3 * job.time_limit + GRACE_SECONDS, settings.SOLVE_SECONDS)):
        raise SolveError(_("The planner passed its limit of %d seconds, and was stopped.") % cap)


def _record_heartbeat(job: Job) -> bool:
    """Show that the job is alive, and return whether it should go on."""
    try:
        update_jobs(_held(job), heartbeat=timezone.now(), progress=job.progress)
        return Job.objects.filter(_held(job), stop_asked=False).exists()
    except OUTAGES:  # The search needs no database, and that may be back before it ends.
        connection.close()
        return True


def _progress(inputs: RosterInputs, reports: list[solver.Progress]) -> dict[str, Any]:
    progress: dict[str, Any] = {}
    for report in reports:
        progress |= {"stage": report.stage, "score": report.score, "bound": report.bound}
    if rosters := [report.lines for report in reports if report.lines]:
        lines = inputs.lines(rosters[-1])
        progress["long_break_percent"] = Review.of(inputs, lines).long_break_percent
    return progress


def _finish(job: Job, inputs: RosterInputs, result: solver.Result) -> None:
    roster = Roster.objects.filter(pk=job.roster_id).first()
    untouched = roster is not None and roster.is_draft and roster.revision == job.revision
    applies = untouched and result.lines is not None and not kind_of(job).accept
    job.result = result.to_dict()
    still_ours = update_jobs(
        _held(job),
        state=State.DONE,
        finished=timezone.now(),
        result=job.result,
        applied=applies,
        progress=job.progress | {"stage": "done", "score": result.score, "bound": result.bound},
    )
    if still_ours and roster and applies:
        _apply(job, roster, inputs, job.result)


def _apply(job: Job, roster: Roster, inputs: RosterInputs, result: dict[str, Any]) -> None:
    stored, by = read_lines(roster), job.started_by
    if roster.has_shifts != bool(inputs.timetable):
        roster.shifts_since = job.created if inputs.timetable else None
    review = Review.of(inputs, stored)
    new = planned_lines(job, review.lines)
    bound = bound_for(review.with_lines(new), result) if kind_of(job).bounds_the_roster else None
    origin = Origin(inputs.digest, bound, result.get("set_aside", 0))
    save_plan(roster, review.lines if stored else None, new, origin, by=by)
    record(roster, Action.PLANNED, place=job.roster.team, by=by, job=job.pk)


def _fail(job: Job, error: str) -> None:
    update_jobs(_held(job), state=State.FAILED, finished=timezone.now(), error=error)
