"""Rosters and jobs, as the API shows them."""

from typing import Any

import solver
from rosters.domain.breaches import describe
from rosters.domain.brief import Brief
from rosters.domain.changes import Change, changes_between
from rosters.domain.lines import lines_of
from rosters.domain.repairs import is_proposal
from rosters.domain.results import brief_then, planned_lines
from rosters.domain.review import Review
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
        "digest": review.brief.digest,
        "score": review.score,
        "bound": review.bound(roster),
        "lines": [
            {"worker": row.person.id, "days": row.letters, "pins": row.pins} for row in review.rows
        ],
        "breaches": [_breach(review.brief, breach) for breach in review.breaches],
    }


def job_payload(job: Job) -> dict[str, Any]:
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
            for change in _proposed(job)
        ],
        "error": job.error,
    }


def _proposed(job: Job) -> list[Change]:
    if not is_proposal(job, job.roster):
        return []
    brief = brief_then(job)
    old = Review.of(brief, lines_of(job.roster)).lines
    return changes_between(brief, old, planned_lines(job, old))


def _breach(brief: Brief, breach: solver.Breach) -> dict[str, Any]:
    return {
        "rule": breach.rule,
        "worker": breach.worker and int(breach.worker),
        "class": breach.skill,
        "days": breach.days,
        "dates": [brief.dates[day] for day in breach.days],
        "message": describe(breach),
    }
