"""Rosters and jobs, as the API shows them."""

from collections.abc import Sequence
from typing import Any

import solver
from rosters.domain.calendars.lines import lines_of_each
from rosters.domain.evaluation.breach_text import describe
from rosters.domain.evaluation.diff import Change, changes_between
from rosters.domain.evaluation.inputs import RosterInputs
from rosters.domain.evaluation.review import Review
from rosters.domain.solving.repairs import is_proposal
from rosters.domain.solving.results import inputs_of_job, planned_lines
from rosters.models import Job, Roster


def roster_heading(roster: Roster) -> dict[str, Any]:
    fields = ("id", "status", "version", "revision", "start", "end", "weeks", "repeating")
    return {
        "team": roster.team_id,
        "replaces": roster.replaces_id,
        "is_history": roster.is_history,
    } | {field: getattr(roster, field) for field in fields}


def roster_payload(roster: Roster, review: Review | None) -> dict[str, Any]:
    if review is None:
        unknown = dict.fromkeys(("digest", "score", "bound"))
        return roster_heading(roster) | unknown | {"lines": [], "breaches": []}
    return roster_heading(roster) | {
        "digest": review.inputs.digest,
        "score": review.score,
        "bound": review.bound(roster),
        "lines": [
            {"worker": row.person.id, "days": row.letters, "pins": row.pins} for row in review.rows
        ],
        "breaches": [_breach(review.inputs, breach) for breach in review.breaches],
    }


def job_payload(job: Job) -> dict[str, Any]:
    return job_payloads([job])[0]


def job_payloads(jobs: Sequence[Job]) -> list[dict[str, Any]]:
    changes = _proposed([job for job in jobs if is_proposal(job, job.roster)])
    return [_job(job, changes.get(job.pk, [])) for job in jobs]


def _job(job: Job, changes: list[Change]) -> dict[str, Any]:
    result = job.result and {key: value for key, value in job.result.items() if key != "lines"}
    return {
        "id": job.pk,
        "roster": job.roster_id,
        "kind": job.kind,
        "state": job.state,
        "progress": job.progress,
        "status": result and result["status"],
        "reasons": result["reasons"] if result else [],
        "result": result,
        "applied": job.applied,
        "changes": [
            {"worker": change.worker, "off": change.off, "work": change.work, "extra": change.extra}
            for change in changes
        ],
        "error": job.error,
    }


def _proposed(repairs: list[Job]) -> dict[int, list[Change]]:
    """By job, and in two queries."""
    lines, changes = lines_of_each([job.roster_id for job in repairs]), {}
    for job in Job.objects.filter(pk__in=[job.pk for job in repairs]).defer("problem"):
        inputs = inputs_of_job(job)
        old = Review.of(inputs, lines[job.roster_id]).lines
        changes[job.pk] = changes_between(inputs, old, planned_lines(job, old))
    return changes


def _breach(inputs: RosterInputs, breach: solver.Breach) -> dict[str, Any]:
    return {
        "rule": breach.rule,
        "worker": breach.worker and int(breach.worker),
        "class": breach.skill,
        "days": breach.days,
        "dates": [inputs.dates[day] for day in breach.days],
        "message": describe(breach),
    }
