"""The Celery worker's side of any job: it watches over the search, and records how that ends."""

import logging
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from time import monotonic
from typing import Any

from django.conf import settings
from django.db import InterfaceError, OperationalError, connection
from django.db.models import Q
from django.utils import timezone, translation
from django.utils.translation import gettext as _

import solver
from rosters.domain.solving.job_queue import update_jobs
from rosters.domain.solving.searches import SearchOrder
from rosters.domain.solving.solver_child import STOP, Crash
from rosters.domain.solving.solver_process import SolverProcess, solver_process
from rosters.models.jobs import QueuedJob

logger = logging.getLogger(__name__)
State = QueuedJob.State
Figures = Callable[[dict[str, str]], dict[str, Any]]  # What to show of the best lines so far.

HEARTBEAT_SECONDS = 0.5
GRACE_SECONDS = 60
OUTAGES = (InterfaceError, OperationalError)


class SolveError(Exception):
    """The message is for the user."""


@contextmanager
def running(job: QueuedJob) -> Iterator[None]:
    """Round a claimed job: in the language of whoever started it, and with any failure recorded."""
    language = job.started_by and job.started_by.reads
    with translation.override(language or settings.LANGUAGE_CODE):
        try:
            yield
        except OUTAGES:
            logger.warning("Job %s lost the database, and will be queued again", job.pk)
        except (solver.ProblemError, SolveError) as error:
            _fail(job, str(error))
        except Exception:
            logger.exception("Job %s failed", job.pk)
            _fail(job, _("The planner met an error. The server’s log has the details."))


def search(
    job: QueuedJob, order: SearchOrder, figures: Figures | None = None
) -> solver.Result | None:
    """None if the solver's process was killed from outside: the sweep then queues the job again."""
    process = solver_process()
    while not process.is_ready and process.is_alive:
        process.receive(0.05)
        _record_heartbeat(job)
    if process.failed_to_start:
        raise SolveError(_("The planner could not start. The server’s log has the details."))
    process.send(order)
    began, result = monotonic(), None
    try:
        while process.is_alive and result is None:
            messages = process.receive(HEARTBEAT_SECONDS)
            result = _result_among(messages)
            _require_within_caps(job, process, monotonic() - began)
            job.progress |= _progress(messages, figures)
            job.progress["seconds"] = round(monotonic() - began, 1)
            if not _record_heartbeat(job):
                process.send(STOP)
    finally:
        if result is None:
            process.kill()
    return result


def mark_done(job: QueuedJob, result: solver.Result, **values: object) -> bool:
    """Returns whether the job was still this Celery worker's, so that its result may be used."""
    job.result = result.to_dict()
    progress = job.progress | {"stage": "done", "score": result.score, "bound": result.bound}
    ending = {"state": State.DONE, "finished": timezone.now(), "result": job.result}
    return bool(update_jobs(_held(job), type(job), progress=progress, **ending, **values))


def _held(job: QueuedJob) -> Q:
    """The job's row, unless it was cancelled, deleted or handed to another Celery worker."""
    return Q(pk=job.pk, state=State.RUNNING, attempts=job.attempts)


def _result_among(messages: list[object]) -> solver.Result | None:
    last = messages[-1] if messages else None
    if isinstance(last, MemoryError):
        raise SolveError(_("The planner ran out of memory. Plan fewer weeks at a time."))
    if isinstance(last, Crash):
        raise RuntimeError(last.details)
    if isinstance(last, solver.ProblemError):
        raise last
    return last if isinstance(last, solver.Result) else None


def _require_within_caps(job: QueuedJob, process: SolverProcess, seconds: float) -> None:
    if process.megabytes > settings.SOLVE_MEGABYTES:
        message = _("The planner passed its limit of %d MB of memory. Plan fewer weeks at a time.")
        raise SolveError(message % settings.SOLVE_MEGABYTES)
    # A job may search three times.
    if seconds > (cap := min(3 * job.time_limit + GRACE_SECONDS, settings.SOLVE_SECONDS)):
        raise SolveError(_("The planner passed its limit of %d seconds, and was stopped.") % cap)


def _record_heartbeat(job: QueuedJob) -> bool:
    """Show that the job is alive, and return whether it should go on."""
    try:
        update_jobs(_held(job), type(job), heartbeat=timezone.now(), progress=job.progress)
        return type(job)._default_manager.filter(_held(job), stop_asked=False).exists()
    except OUTAGES:  # The search needs no database, and that may be back before it ends.
        connection.close()
        return True


def _progress(messages: list[object], figures: Figures | None) -> dict[str, Any]:
    reports = [each for each in messages if isinstance(each, solver.Progress)]
    progress: dict[str, Any] = {}
    for report in reports:
        progress |= {"stage": report.stage, "score": report.score, "bound": report.bound}
    rosters = [report.lines for report in reports if report.lines]
    return progress | figures(rosters[-1]) if figures and rosters else progress


def _fail(job: QueuedJob, error: str) -> None:
    update_jobs(_held(job), type(job), state=State.FAILED, finished=timezone.now(), error=error)
