"""Running a roster's job, and writing its result back."""

from dataclasses import replace
from typing import Any

import solver
from rosters.domain.calendars.lines import read_lines
from rosters.domain.common.audit import record
from rosters.domain.common.writing import lock_company
from rosters.domain.drafts.undo import Origin, save_plan
from rosters.domain.evaluation.inputs import RosterInputs
from rosters.domain.evaluation.review import Review
from rosters.domain.solving.job_kinds import kind_of
from rosters.domain.solving.job_queue import claim
from rosters.domain.solving.results import bound_for, inputs_of_job, planned_lines
from rosters.domain.solving.searches import SearchOrder
from rosters.domain.solving.supervision import mark_done, running, search
from rosters.models import Action, Job, Roster


def run_job(job_id: int) -> bool:
    """Returns whether the job was still there to be run."""
    if (job := claim(job_id, Job)) is None:
        return False
    with running(job):
        inputs = inputs_of_job(job)
        if result := _solve(job, inputs):
            with lock_company(job.roster.team.company_id):
                _finish(job, inputs, result)
    return True


def _solve(job: Job, inputs: RosterInputs) -> solver.Result | None:
    def figures(lines: dict[str, str]) -> dict[str, Any]:
        return {"long_break_percent": Review.of(inputs, inputs.lines(lines)).long_break_percent}

    method: solver.Method = "paper" if job.method == "paper" else "tight"
    order = SearchOrder(kind_of(job).search, job.problem, method, job.time_limit, seed=job.pk)
    order = replace(order, week_after=job.week_after, longer=job.longer, variants=job.variants)
    return search(job, order, figures)


def _finish(job: Job, inputs: RosterInputs, result: solver.Result) -> None:
    roster = Roster.objects.filter(pk=job.roster_id).first()
    untouched = roster is not None and roster.is_draft and roster.revision == job.revision
    applies = untouched and result.lines is not None and not kind_of(job).accept
    if mark_done(job, result, applied=applies) and roster and applies:
        _apply(job, roster, inputs, result.to_dict())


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
