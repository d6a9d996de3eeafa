"""A worker's side of a job: solve, report progress, and write the roster back."""

import logging
from concurrent.futures import ThreadPoolExecutor, wait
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
from rosters.domain.review import Review
from rosters.domain.rosters import write_lines
from rosters.models import Action, Job, Line, Roster

logger = logging.getLogger(__name__)
State = Job.State

HEARTBEAT_SECONDS = 0.4


def run_job(job_id: int) -> None:
    if (job := claim(job_id)) is None:
        return
    try:
        brief = Brief.model_validate(job.brief)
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

    def solve() -> solver.Result:
        problem = solver.parse(job.problem)
        return solver.solve(
            solver.closest(problem) if job.kind == Job.Kind.CLOSEST else problem,
            time_limit=job.time_limit,
            method="paper" if job.method == "paper" else "tight",
            seed=job.pk,
            on_progress=reports.append,
            should_stop=stop.is_set,
        )

    with ThreadPoolExecutor(1) as pool:
        future = pool.submit(solve)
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


def _progress(brief: Brief, reports: list[solver.Progress]) -> dict[str, Any]:
    progress: dict[str, Any] = {}
    for report in reports:
        progress |= {"stage": report.stage, "score": report.score, "bound": report.bound}
    if rosters := [report.lines for report in reports if report.lines]:
        progress["long_break_percent"] = _review(brief, rosters[-1]).long_break_percent
    return progress


def _review(brief: Brief, letters: dict[str, str]) -> Review:
    lines = {p.id: Line(days=p.stored(letters[str(p.id)])) for p in brief.people}
    return Review.of(brief, lines)


@transaction.atomic
def _finish(job: Job, brief: Brief, result: solver.Result) -> None:
    # The roster is locked before the job, as everywhere else.
    roster = Roster.objects.select_for_update(of=["self"]).filter(pk=job.roster_id).first()
    untouched = roster is not None and roster.is_draft and roster.revision == job.revision
    still_ours = _held(job).update(
        state=State.DONE,
        finished=timezone.now(),
        result=result.to_dict(),
        applied=untouched and result.lines is not None,
        progress=job.progress | {"stage": "done", "score": result.score, "bound": result.bound},
    )
    if still_ours and roster and untouched and result.lines is not None:
        roster.planned_from, roster.bound = brief.digest, None
        if result.bound is not None and result.score is not None and job.kind == Job.Kind.PLAN:
            # The solver may have had a week more than the roster, so it is the gap that carries.
            roster.bound = _review(brief, result.lines).score + result.bound - result.score
        write_lines(roster, brief, {int(worker): line for worker, line in result.lines.items()})
        record(roster, Action.PLANNED, place=job.roster.team, by=job.started_by, job=job.pk)


def _fail(job: Job, error: str) -> None:
    _held(job).update(state=State.FAILED, finished=timezone.now(), error=error)
