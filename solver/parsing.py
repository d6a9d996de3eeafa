"""Turn untrusted data into a Problem, or say which field is wrong and why."""

import json
from collections.abc import Mapping
from itertools import islice
from typing import Any

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from solver.consistency import faults_of
from solver.problem import MAX_FILE_BYTES, Problem, ProblemError

MOST_FAULTS_SHOWN = 5
PLAIN_CAUSES = {
    "extra_forbidden": "unknown field",
    "list_type": "must be a list",
    "missing": "this field is required",
    "model_type": "must be an object",
    "string_pattern_mismatch": "must be one letter or digit from ASCII, other than O",
}


def parse(data: Problem | Mapping[str, Any] | str | bytes) -> Problem:
    """Validate a problem given as JSON text, a mapping or a Problem."""
    decoded = _decode(data) if isinstance(data, str | bytes) else data
    try:
        problem = Problem.model_validate(decoded)
    except ValidationError as error:
        faults = list(dict.fromkeys(map(_describe, error.errors()[:MOST_FAULTS_SHOWN])))
    else:
        faults = list(islice(faults_of(problem), MOST_FAULTS_SHOWN))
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
    if error["type"] == "too_short" and not error["input"]:
        cause = "may not be empty"
    if "days_off" in path[:-1]:  # One message in place of one for each arm of the union.
        path = path[: path.index("days_off") + 1]
        cause = "must be a number from 0 to 7, or a range [least, most]"
    place = "".join(f"[{part}]" if isinstance(part, int) else f".{part}" for part in path)
    return f"{place.removeprefix('.') or 'the problem'}: {cause}"
