"""The problem that a job hands to the solver."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from datetime import date

import solver
from rosters.domain.calendars.lines import Lines, LineText
from rosters.domain.evaluation.elapsed_days import with_past_fixed
from rosters.domain.evaluation.inputs import WORK_MARKS, Mark, Person, RosterInputs
from rosters.domain.evaluation.next_period import with_next_week
from rosters.domain.evaluation.weights import SWAP
from rosters.domain.solving.results import lacks_days_off
from rosters.models import Line
from solver.checker import line_breaches
from solver.problem import OFF


def plan_problem(inputs: RosterInputs, lines: Lines, *, past: int) -> solver.Problem:
    return _in_context(inputs, inputs.pinned_problem(lines), lines, past)


def repair_problem(
    inputs: RosterInputs,
    lines: Lines,
    *,
    past: int,
    accepted: Sequence[solver.Breach],
    swapped: Mapping[int, set[date]],
    extra_day: bool,
) -> solver.Problem:
    """`accepted` are the published version's breaches, which a repair need not mend."""
    lines = {person.id: _leave_first(person, lines.get(person.id)) for person in inputs.people}
    problem, theirs = inputs.pinned_problem(lines), defaultdict(list)
    for breach in accepted:
        theirs[breach.worker].append(breach)
    workers = []
    for person, worker in zip(inputs.people, problem.workers, strict=True):
        line = lines[person.id]
        worker = _tolerating(worker, person, theirs[worker.id], problem.weeks)
        current = person.letters(line.days)
        # Whoever is owed days off, as the absent are, is not among those who cover.
        owed = any(map(lacks_days_off, line_breaches(problem, worker, current)))
        if extra_day and not owed and Line.EXTRA not in line.pins:
            worker = _with_one_extra_day(worker, person, problem.weeks)
        kept = [
            solver.Request(day=day, off=True, weight=SWAP)
            for day, when in enumerate(inputs.dates)
            if when in swapped.get(person.id, ()) and current[day] == OFF
        ]
        changes = {"current": current, "requests": [*worker.requests, *kept]}
        workers.append(worker.model_copy(update=changes))
    demand = [_with_shortfalls(row, theirs[None]) for row in problem.demand]
    problem = problem.model_copy(update={"workers": workers, "demand": demand})
    return _in_context(inputs, problem, lines, past)


def _in_context(
    inputs: RosterInputs, problem: solver.Problem, lines: Lines, past: int
) -> solver.Problem:
    letters = {str(p.id): p.letters(p.line(lines.get(p.id)).days) for p in inputs.people}
    return with_next_week(inputs, with_past_fixed(problem, letters, past))


def _leave_first(person: Person, line: LineText | None) -> LineText:
    """Somebody who is away is away, whatever was pinned."""
    days, pins = person.line(line)
    cells = zip(person.marks, pins, strict=True)
    away = (Mark.LEAVE, Mark.OFF_DURING_LEAVE)
    return LineText(days, "".join(Line.UNPINNED if mark in away else pin for mark, pin in cells))


def _tolerating(
    worker: solver.Worker, person: Person, breaches: Sequence[solver.Breach], weeks: int
) -> solver.Worker:
    quotas, changes = [list(quota) for quota in worker.quotas(weeks)], dict[str, object]()
    for breach in breaches:
        if breach.rule in ("days_off", "days_off_by_week"):
            week = breach.days[0] // 7
            quotas[week] = _widened(quotas[week], breach, 7)
            changes["days_off_by_week"] = quotas
        elif breach.rule == "total_days_off" and worker.total_days_off:
            changes[breach.rule] = _widened(worker.total_days_off, breach, 7 * weeks)
        elif breach.rule == "max_weekends":
            changes[breach.rule] = breach.found
    for rule, marks in (
        ("must_off", (Mark.CLOSED, Mark.ALWAYS_OFF, Mark.MUST_OFF)),
        ("must_work", WORK_MARKS),
    ):
        waived = {
            b.days[0] for b in breaches if b.rule == rule and person.marks[b.days[0]] in marks
        }
        changes[rule] = [day for day in getattr(worker, rule) if day not in waived]
    return worker.model_copy(update=changes)


def _with_shortfalls(row: solver.Demand, breaches: Sequence[solver.Breach]) -> solver.Demand:
    limits = {"min": row.min and list(row.min), "max": row.max and list(row.max)}
    for breach in breaches:
        if breach.skill == row.skill and (days := limits[breach.rule]):
            looser = min if breach.rule == "min" else max
            days[breach.days[0]] = looser(days[breach.days[0]], breach.found)
    return row.model_copy(update=limits)


def _widened(bounds: list[int], breach: solver.Breach, days: int) -> list[int]:
    """By the breach's size and not to its count, since new leave may have moved the bounds."""
    excess = breach.found - breach.limit
    return [max(bounds[0] + min(excess, 0), 0), min(bounds[1] + max(excess, 0), days)]


def _with_one_extra_day(worker: solver.Worker, person: Person, weeks: int) -> solver.Worker:
    quotas = worker.quotas(weeks)
    least, most = worker.total_days_off or map(sum, zip(*quotas, strict=True))
    loose = [[person.lowered(fewest), at_most] for fewest, at_most in quotas]
    total = [max(least - 1, 0), most]
    return worker.model_copy(update={"days_off_by_week": loose, "total_days_off": total})
