"""Turn untrusted data into a Problem, or say which field is wrong and why."""

import json
from collections.abc import Iterator, Mapping
from itertools import islice
from typing import Any

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from solver.problem import (
    MAX_FILE_BYTES,
    MAX_SCORE,
    MAX_WORKER_WEEKS,
    Demand,
    Problem,
    ProblemError,
    Worker,
)

MOST_FAULTS_SHOWN = 5
PLAIN_CAUSES = {
    "extra_forbidden": "unknown field",
    "missing": "this field is required",
    "model_type": "must be an object",
    "string_pattern_mismatch": "may hold only the letters W and O",
}


def parse(data: Problem | Mapping[str, Any] | str | bytes) -> Problem:
    """Validate a problem given as JSON text, a mapping or a Problem."""
    try:
        problem = Problem.model_validate(_decode(data) if isinstance(data, str | bytes) else data)
    except ValidationError as error:
        faults = list(dict.fromkeys(map(_describe, error.errors()[:MOST_FAULTS_SHOWN])))
    else:
        faults = list(islice(_faults(problem), MOST_FAULTS_SHOWN))
    if faults:
        raise ProblemError("; ".join(faults))
    return problem


def _decode(text: str | bytes) -> object:
    if len(text) > MAX_FILE_BYTES:
        raise ProblemError(f"the problem is larger than the limit of {MAX_FILE_BYTES >> 20} MB")
    try:
        # From bytes, json detects UTF-8, -16 and -32 and their byte-order marks.
        text = text.removeprefix("\ufeff") if isinstance(text, str) else text
        return json.loads(text, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        place = f"line {error.lineno}, column {error.colno}"
        raise ProblemError(f"not JSON at {place}: {error.msg}") from None
    except UnicodeDecodeError as error:
        raise ProblemError(f"byte {error.start} is not UTF-8: save the file as UTF-8") from None
    except (RecursionError, ValueError) as error:
        raise ProblemError(f"the JSON cannot be read: {error}") from None


def _without_repeats(pairs: list[tuple[str, object]]) -> dict[str, object]:
    fields: dict[str, object] = {}
    for name, value in pairs:
        if name in fields:
            raise ValueError(f"the field {name!r} appears twice in one object")
        fields[name] = value
    return fields


def _describe(error: ErrorDetails) -> str:
    path = error["loc"]
    cause = PLAIN_CAUSES.get(error["type"], error["msg"][0].lower() + error["msg"][1:])
    if "days_off" in path[:-1]:  # One message in place of one for each arm of the union.
        path = path[: path.index("days_off") + 1]
        cause = "must be a number from 0 to 7, or a range [least, most]"
    place = "".join(f"[{part}]" if isinstance(part, int) else f".{part}" for part in path)
    return f"{place.removeprefix('.') or 'the problem'}: {cause}"


def _faults(problem: Problem) -> Iterator[str]:
    if len(problem.workers) * problem.weeks > MAX_WORKER_WEEKS:
        yield f"workers: workers times weeks may be at most {MAX_WORKER_WEEKS:,}"
    if _largest_score(problem) > MAX_SCORE:
        yield f"weights: with these weights and targets a score could pass {MAX_SCORE:.0e}"
    yield from _weekend_faults(problem)
    places: dict[str, int] = {}
    for index, worker in enumerate(problem.workers):
        if (first := places.setdefault(worker.id, index)) != index:
            yield f"workers[{index}].id: {worker.id!r} is also the id of workers[{first}]"
        yield from (f"workers[{index}].{fault}" for fault in _worker_faults(problem, worker))
    for index, row in enumerate(problem.demand):
        yield from (f"demand[{index}].{fault}" for fault in _demand_faults(problem, row))


def _largest_score(problem: Problem) -> int:
    """No roster's score is further from zero than this."""
    weights, size, weekends = problem.weights, len(problem.workers), len(problem.weekend_groups)
    largest = size * problem.days * (weights.pair + weights.change)
    for worker in problem.workers:
        largest += weights.weekend * (worker.weekends_before + weekends) ** 2
        largest += sum(request.weight for request in worker.requests)
    for row in problem.demand:
        excess = max([size, *row.target]) if row.target else 0
        largest += problem.days * excess * (row.over + row.under + row.spread * excess)
    return largest


def _weekend_faults(problem: Problem) -> Iterator[str]:
    seen: set[int] = set()
    for index, group in enumerate(problem.weekend_groups):
        place = f"weekends[{index}]"
        yield from _day_faults(place, group, problem.days)
        steps = (1, problem.days - 1) if problem.cyclic else (1,)
        if len(group) != 1 and (len(group) != 2 or abs(group[0] - group[1]) not in steps):
            yield f"{place}: must be one day, or two consecutive days"
        if shared := seen.intersection(group):
            yield f"{place}: day {min(shared)} is in an earlier weekend too"
        seen.update(group)


def _worker_faults(problem: Problem, worker: Worker) -> Iterator[str]:
    for field in ("leave", "must_work", "must_off"):
        yield from _day_faults(field, getattr(worker, field), problem.days)
    for index, request in enumerate(worker.requests):
        yield from _day_faults(f"requests[{index}].day", [request.day], problem.days)
    if worker.days_off is not None:
        quota = [worker.days_off] * 2 if isinstance(worker.days_off, int) else worker.days_off
        yield from _range_faults("days_off", quota, in_week=True)
    if worker.days_off_by_week is not None:
        if len(worker.days_off_by_week) != problem.weeks:
            yield f"days_off_by_week: needs one range for each of the {problem.weeks} weeks"
        for week, quota in enumerate(worker.days_off_by_week):
            yield from _range_faults(f"days_off_by_week[{week}]", quota, in_week=True)
    if worker.total_days_off:
        yield from _range_faults("total_days_off", worker.total_days_off, in_week=False)
    if worker.history and problem.cyclic:
        yield "history: a cyclic roster has no history"
    if worker.current and len(worker.current) != problem.days:
        yield f"current: has {len(worker.current)} letters, but needs {problem.days}"


def _demand_faults(problem: Problem, row: Demand) -> Iterator[str]:
    for field in ("min", "max", "target"):
        values = getattr(row, field)
        if values is not None and len(values) not in (7, problem.days):
            yield f"{field}: has {len(values)} values, but needs 7 or one for every day"
            return
    if row.min and row.max:
        bounds = zip(problem.daily(row.min), problem.daily(row.max), strict=True)
        for day, (least, most) in enumerate(bounds):
            if least > most:
                yield f"min: {least} on day {day} is above that day's max of {most}"
                return


def _day_faults(place: str, days: list[int], horizon: int) -> Iterator[str]:
    if days and max(days) >= horizon:
        yield f"{place}: day {max(days)} is past the last day, {horizon - 1}"


def _range_faults(place: str, bounds: list[int], *, in_week: bool) -> Iterator[str]:
    least, most = bounds
    if least > most:
        yield f"{place}: the least, {least}, is above the most, {most}"
    elif in_week and most > 7:
        yield f"{place}: {most} is more than the 7 days of a week"
