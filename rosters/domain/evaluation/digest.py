"""A hash of all that bears on a plan. It tells whether a draft and its bound are still current.

Drafts store it, so the same data must give the same digest in every release. A field that is added
to the problem format therefore counts only where it differs from its default.
"""

import hashlib
from collections.abc import Mapping
from typing import Any

from pydantic_core import to_json

import solver

Fields = dict[str, Any]

# The first digests were of every field of format 1, in this order. Never edit these tables.
PROBLEM: Fields = {
    "version": 1,
    "weeks": None,
    "cyclic": False,
    "weekends": None,
    "weights": {},
    "demand": [],
}
WEIGHTS: Fields = {"pair": 1, "weekend": 0, "change": 0}
DEMAND: Fields = {
    "class": None,
    "min": None,
    "max": None,
    "target": None,
    "over": 0,
    "under": 0,
    "spread": 0,
}
WORKER: Fields = {
    "id": None,
    "classes": [],
    "days_off": None,
    "leave": [],
    "days_off_by_week": None,
    "total_days_off": None,
    "must_work": [],
    "must_off": [],
    "max_work_run": None,
    "min_work_run": 1,
    "min_off_run": 1,
    "max_weekends": None,
    "history": "",
    "weekends_before": 0,
    "requests": [],
    "current": None,
}
REQUEST: Fields = {"day": None, "off": None, "weight": None}


def inputs_digest(problem: solver.Problem, days_after: Mapping[int, str]) -> str:
    """`days_after` has each worker's published days just after the roster."""
    given = problem.model_dump(exclude_defaults=True, exclude={"workers"})
    fields = _in_order(PROBLEM, given)
    fields["weights"] = _in_order(WEIGHTS, fields["weights"])
    fields["demand"] = [_in_order(DEMAND, row) for row in fields["demand"]]
    workers = sorted(map(_worker_text, problem.workers))
    text = f"{to_json(fields).decode()}{workers}{sorted(days_after.items())}"
    return hashlib.sha256(text.encode()).hexdigest()


def _worker_text(worker: solver.Worker) -> str:
    fields = _in_order(WORKER, worker.model_dump(exclude_defaults=True))
    fields["requests"] = [_in_order(REQUEST, request) for request in fields["requests"]]
    return to_json(fields).decode()


def _in_order(format_1: Fields, given: Fields) -> Fields:
    """All the fields of format 1, and then the later ones that are given, by name."""
    return format_1 | dict(sorted(given.items()))
