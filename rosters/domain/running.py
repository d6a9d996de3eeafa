"""A worker's side of a job: solve, report progress, and write the roster back."""

import logging
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import replace
from threading import Event
from time import monotonic
from typing import Any

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

import solver
from rosters.domain.brief import Brief
from rosters.domain.events import record
from rosters.domain.jobs import claim
from rosters.domain.lines import lines_of, put_lines
from rosters.domain.rematch import as_lenient_as_the_sheet
from rosters.domain.results import brief_then, planned_lines
from rosters.domain.review import Review
from rosters.domain.steps import take_step
from rosters.models import Action, Job, Roster, Step

logger = logging.getLogger(__name__)
State = Job.State

HEARTBEAT_SECONDS = 0.4


def run_job(job_id: int) -> None:
    if (job := claim(job_id)) is None:
        return
    try:
        brief = brief_then(job)
        _finish(job, brief, _solve(job, brief))
    except solver.ProblemError as error:
        _fail(job, str(error))
    except Exception:
        logger.exception("Job %s failed", job_id)
        _fail(job, _("The planner met an error. The server's log has the details."))


def _held(job: Job) -> QuerySet[Job]:
    """The job's row, unless it was cancelled, deleted or handed to another worker."""
    return Job.objects.filter(pk=job.pk, state=State.RUNNING, attempts=job.attempts)


def _solve(job: Job, brief: Brief) -> solver.Result:
    """The solver gets a thread, so that the heartbeat goes on through its longest step."""
    stop, reports, began = Event(), list[solver.Progress](), monotonic()

    with ThreadPoolExecutor(1) as pool:
        future = pool.submit(_search, job, reports.append, stop.is_set)
        try:
            while not wait([future], HEARTBEAT_SECONDS).done:
                job.progress |= _progress(brief, [reports.pop(0) for _ in range(len(reports))])
                job.progress["seconds"] = round(monotonic() - began, 1)
                _held(job).update(heartbeat=timezone.now(), progress=job.progress)
                if not _held(job).filter(stop_asked=False).exists():
                    stop.set()
        finally:
            stop.set()
        return future.result()


def _search(
    job: Job, report: Callable[[solver.Progress], None], should_stop: Callable[[], bool]
) -> solver.Result:
    problem = solver.parse(job.problem)
    shared: dict[str, Any] = {"time_limit": job.time_limit, "seed": job.pk}
    if job.kind == Job.Kind.REPAIR:
        whole = solver.repair(problem, should_stop=should_stop, **shared)
        if whole.lines is not None or should_stop():
            return whole
        # Part of the cover is better than none, and the reasons say what stands in the way.
        partial = solver.repair(problem, soft=True, should_stop=should_stop, **shared)
        return replace(partial, reasons=whole.reasons)
    if job.kind == Job.Kind.REMATCH:
        lawful = solver.solve(problem, should_stop=should_stop, **shared)
        if lawful.lines is not None:
            return lawful
        problem = as_lenient_as_the_sheet(problem)
    return solver.solve(
        solver.closest(problem) if job.kind == Job.Kind.CLOSEST else problem,
        method="paper" if job.method == "paper" else "tight",
        on_progress=report,
        should_stop=should_stop,
        **shared,
    )


def _progress(brief: Brief, reports: list[solver.Progress]) -> dict[str, Any]:
    progress: dict[str, Any] = {}
    for report in reports:
        progress |= {"stage": report.stage, "score": report.score, "bound": report.bound}
    if rosters := [report.lines for report in reports if report.lines]:
        lines = brief.lines(rosters[-1])
        progress["long_break_percent"] = Review.of(brief, lines).long_break_percent
    return progress


@transaction.atomic
def _finish(job: Job, brief: Brief, result: solver.Result) -> None:
    # The roster is locked before the job, as everywhere else.
    roster = Roster.objects.select_for_update(of=["self"]).filter(pk=job.roster_id).first()
    untouched = roster is not None and roster.is_draft and roster.revision == job.revision
    applies = untouched and result.lines is not None and not job.is_offer
    job.result = result.to_dict()
    still_ours = _held(job).update(
        state=State.DONE,
        finished=timezone.now(),
        result=job.result,
        applied=applies,
        progress=job.progress | {"stage": "done", "score": result.score, "bound": result.bound},
    )
    if still_ours and roster and applies:
        _apply(job, roster, brief, result)


def _apply(job: Job, roster: Roster, brief: Brief, result: solver.Result) -> None:
    stored, by = lines_of(roster), job.started_by
    review = Review.of(brief, stored)
    new, bound = planned_lines(job, review.lines), None
    if result.bound is not None and result.score is not None and job.kind == Job.Kind.PLAN:
        # The solver may have had other days round the roster's, so it is the gap that carries.
        bound = review.with_lines(new).score + result.bound - result.score
    if stored:
        old = review.lines
        take_step(roster, Step.Kind.PLAN, old, new, planned_from=brief.digest, bound=bound, by=by)
    else:
        roster.planned_from, roster.bound = brief.digest, bound
        put_lines(roster, new)
    record(roster, Action.PLANNED, place=job.roster.team, by=by, job=job.pk)


def _fail(job: Job, error: str) -> None:
    _held(job).update(state=State.FAILED, finished=timezone.now(), error=error)
