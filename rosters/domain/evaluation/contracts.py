"""One worker's contract, rest rules and wishes, as the solver's `Worker`."""

from collections.abc import Iterable, Mapping
from typing import Any

import solver
from rosters.domain.calendars.lines import LineText
from rosters.domain.evaluation.inputs import OFF_MARKS, WORK_MARKS, Mark, Person
from rosters.domain.evaluation.weights import PriorityWeights
from rosters.models import Worker
from solver.transforms import IN_A_MONTH, IN_A_WEEK, IN_ALL

ORDINARY_OFF_MARKS = OFF_MARKS - {Mark.LEAVE}
WEEKLY_RULES = (IN_A_WEEK, "days_off_by_week")
BESIDES_HOLIDAYS = "days_off_besides_holidays"  # The count for a week with an extra holiday.
DAYS_OFF_RULES = (*WEEKLY_RULES, IN_A_MONTH, IN_ALL)


def rule_of(breach: solver.Breach) -> str:
    """A general rule is known by its name, and one of format version 1 by its field."""
    return breach.name or breach.rule


def solver_worker(
    worker: Worker, person: Person, weights: PriorityWeights, parts: Iterable[Mapping[str, Any]]
) -> solver.Worker:
    """Each of `parts` has some further fields. Their lists of rules are joined."""
    fields: dict[str, Any] = {"classes": [skill.name for skill in worker.classes.all()]}
    for part in parts:
        for name, value in part.items():
            fields[name] = fields[name] + value if name in fields else value
    current, pattern_requests = _following(person, weights.change)
    return solver.Worker(
        id=str(worker.pk),
        leave=person.days_marked([Mark.LEAVE]),
        must_off=person.days_marked(ORDINARY_OFF_MARKS),
        must_work=person.days_marked(WORK_MARKS),
        requests=_requests(person, weights) + pattern_requests,
        current=current,
        **fields,
    )


def _following(person: Person, weight: int) -> tuple[str | None, list[solver.Request]]:
    """Their pattern as a line to stay close to. One with gaps becomes a request for each day."""
    if not (weight and person.pattern):
        return None, []
    line, days = LineText.unpinned(person.pattern), person.pattern_days
    named = [day for day in days if line.letter(day) in person.shifts]
    has_any_shift = person.shifts and line.count_worked(days) > len(named)
    if len(days) + len(person.days_marked(OFF_MARKS)) == len(line.days) and not has_any_shift:
        return person.with_fixed_days(line.days), []
    return None, [
        solver.Request(
            day=day,
            off=line.is_off(day),
            weight=weight,
            shift=line.letter(day) if day in named else None,
        )
        for day in days
    ]


def _requests(person: Person, weights: PriorityWeights) -> list[solver.Request]:
    requests = [
        solver.Request(day=day, off=off, weight=weights.wish, shift=person.wished_shifts.get(day))
        for day, off in sorted(person.wishes.items())
    ]
    # To the solver, days outside employment are off. This cancels the reward for joining them.
    marks = person.marks
    for day, mark in enumerate(marks if Mark.NOT_ON_TEAM in marks else ""):
        if mark == Mark.NONE and Mark.NOT_ON_TEAM in marks[max(day - 1, 0) : day + 2]:
            requests.append(solver.Request(day=day, off=False, weight=weights.pair))
    return requests
