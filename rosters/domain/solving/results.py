"""From a job's result back to a roster's lines."""

from collections.abc import Mapping
from typing import Any

import solver
from rosters.domain.calendars.lines import Lines, LineText
from rosters.domain.evaluation.contracts import DAYS_OFF_RULES, rule_of
from rosters.domain.evaluation.inputs import Person, RosterInputs
from rosters.domain.evaluation.review import Review
from rosters.domain.evaluation.snapshots import from_snapshot
from rosters.models import Job, Line
from solver.checker import line_breaches
from solver.transforms import CONTRACT_HOURS, IN_A_MONTH, IN_ALL


def inputs_of_job(job: Job) -> RosterInputs:
    return from_snapshot(job.brief)


def planned_lines(job: Job, old: Lines, variant: str | None = None) -> dict[int, LineText]:
    """`old` has a line for everyone. It gives the past days, and the pins."""
    assert job.result is not None
    inputs, lines = inputs_of_job(job), {}
    found = inputs.lines((job.result["variants"][variant] if variant else job.result)["lines"])
    for person, worker in zip(inputs.people, inputs.problem.workers, strict=True):
        was = old[person.id]
        line = was.with_days_of(found[person.id], range(job.past, inputs.period.days))
        if job.extra_day:
            line = _mark_extra_day(inputs, worker, person, was, line)
        elif job.kind == Job.Kind.REPAIR and job.variants and not job.result["reasons"]:
            line = _mark_lent_days(inputs, worker, person, was, line)
        lines[person.id] = _without_spent_extras(inputs, worker, person, was, line)
    return lines


def bound_for(review: Review, result: Mapping[str, Any]) -> int | None:
    """The solver may have had other days round the roster's, so it is the gap that carries over."""
    if result["bound"] is None or result["score"] is None:
        return None
    return review.score + int(result["bound"] - result["score"])


def lacks_days_off(breach: solver.Breach) -> bool:
    return rule_of(breach) in DAYS_OFF_RULES and breach.found < breach.limit


def has_too_many_hours(breach: solver.Breach) -> bool:
    return rule_of(breach) == CONTRACT_HOURS and breach.found > breach.limit


def _mark_extra_day(
    inputs: RosterInputs, worker: solver.Worker, person: Person, was: LineText, line: LineText
) -> LineText:
    for breach in _beyond_contract(inputs, worker, person, line):
        for day in breach.days:
            if was.is_off(day) and line.works(day):
                return line.with_cell(day, line.letter(day), Line.EXTRA)
    return line


def _mark_lent_days(
    inputs: RosterInputs, worker: solver.Worker, person: Person, was: LineText, line: LineText
) -> LineText:
    for breach in _beyond_contract(inputs, worker, person, line):
        works_more = line.count_worked(breach.days) > was.count_worked(breach.days)
        if works_more and lacks_days_off(breach):
            day = next(day for day in breach.days if line.works(day) and not was.works(day))
            line = line.with_cell(day, line.letter(day), Line.LENT)
    return line


def _without_spent_extras(
    inputs: RosterInputs, worker: solver.Worker, person: Person, was: LineText, line: LineText
) -> LineText:
    """A day is no longer extra, for payroll, once a day off has been given for it."""
    period = inputs.period
    for day in line.extra_days:
        is_weekly = not worker.total_days_off and not any(
            rule.name in (IN_A_MONTH, IN_ALL) for rule in worker.counts
        )
        window = period.week_window(day) if is_weekly else range(period.days)
        plain = line.with_cell(day, line.letter(day), Line.PINNED)
        owed = any(day in breach.days for breach in _beyond_contract(inputs, worker, person, plain))
        if line.count_off(window) > was.count_off(window) and not owed:
            line = plain
    return line


def _beyond_contract(
    inputs: RosterInputs, worker: solver.Worker, person: Person, line: LineText
) -> list[solver.Breach]:
    letters = person.letters(line.days)
    breaches = line_breaches(inputs.problem, inputs.with_extra_days(person, worker, line), letters)
    return [breach for breach in breaches if lacks_days_off(breach) or has_too_many_hours(breach)]
