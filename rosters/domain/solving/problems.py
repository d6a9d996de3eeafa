"""The problem that each kind of job hands to the solver."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from datetime import date
from typing import Any

from django.db.models import Max

import solver
from rosters.domain.calendars.lines import Day, Lines, LineText
from rosters.domain.evaluation.contracts import DAYS_OFF_RULES, rule_of
from rosters.domain.evaluation.elapsed_days import has_begun
from rosters.domain.evaluation.inputs import (
    AWAY_MARKS,
    OFF_MARKS,
    WORK_MARKS,
    Mark,
    Person,
    RosterInputs,
)
from rosters.domain.evaluation.loading import inputs_from, week_after, with_period
from rosters.domain.evaluation.rest_rules import rest_rule
from rosters.domain.evaluation.shifts.shift_rules import ALLOWED_SHIFTS, BEFORE_LEAVE
from rosters.domain.evaluation.team_data import TeamData
from rosters.domain.evaluation.weights import SWAP
from rosters.domain.solving.results import lacks_days_off
from rosters.models import Roster, Team
from solver import transforms
from solver.checker import line_breaches
from solver.problem import MAX_DAYS

MOST_WEEKS_AHEAD = 5  # A break that moves one day a week reaches the weekend within so many.
# Once a manager has accepted a breach of these rules, a repair need not mend it. A rest rule
# says so in its own row.
WAIVABLE_RULES = (
    "min",
    "max",
    *DAYS_OFF_RULES,
    transforms.CONTRACT_HOURS,
    ALLOWED_SHIFTS,
    BEFORE_LEAVE,
)
# Likewise a fixed day, but not if it has become a day of leave or lies outside employment.
WAIVABLE_MARKS = {
    "must_off": {Mark.CLOSED, Mark.ALWAYS_OFF, Mark.MUST_OFF},
    "must_work": WORK_MARKS,
}


def plan_problem(inputs: RosterInputs, lines: Lines, *, past: int) -> solver.Problem:
    return _between_past_and_future(inputs, inputs.pinned_problem(lines), lines, past)


def data_looking_ahead(roster: Roster) -> TeamData:
    """For its days and those after them: the rest of its last week, and one week more.

    Under a limit on weekends in a row it looks further, since ending a run can take that long.
    """
    limit = roster.team.workers.aggregate(most=Max("rule_set__max_weekend_run"))["most"]
    weeks = min(limit or 1, MOST_WEEKS_AHEAD)
    stop = roster.period.calendar_week(roster.days - 1).stop + 7 * weeks
    return TeamData.of(with_period(roster, roster.period.part(range(min(stop, MAX_DAYS)))))


def days_after(
    roster: Roster,
    inputs: RosterInputs,
    load_ahead: Callable[[], TeamData],
    priorities: Team,
    lines: Lines,
    *,
    past: int,
) -> dict[str, Any]:
    """What a plan needs to know of the days after it, as a job's `longer` or `week_after`."""
    if roster.repeating or inputs.is_followed or roster.days == MAX_DAYS:
        return {}
    if inputs.problem.version == 1 and not inputs.has_pattern:
        return {"week_after": stored(week_after(roster))}
    ahead = load_ahead()
    blank = LineText.unpinned(Day.WORK * ahead.period.days)
    padded = {worker: blank.overlaid(line, at=0) for worker, line in lines.items()}
    longer = inputs_from(ahead, priorities, own_days=roster.days)
    return {"longer": stored(plan_problem(longer, padded, past=past))}


def stored(problem: solver.Problem) -> dict[str, Any]:
    return problem.model_dump(mode="json", exclude_defaults=True)


def repair_problem(
    inputs: RosterInputs,
    lines: Lines,
    *,
    past: int,
    accepted: Sequence[solver.Breach],
    swapped: Mapping[int, set[date]],
    extra_day: bool,
    loans: Mapping[int, list[int]] | None = None,
) -> solver.Problem:
    """`accepted` are the published version's breaches, and `swapped` the days off from swaps.

    In the weeks of their `loans`, a worker may have one day off fewer.
    """
    lines = {p.id: _without_pins_on_leave(p, lines.get(p.id)) for p in inputs.people}
    problem = inputs.pinned_problem(lines)
    waived = _in_todays_places(_waivable(inputs, accepted), problem, _for_solver(inputs, lines))
    problem = transforms.tolerate(problem, waived)
    workers = []
    for person, worker in zip(inputs.people, problem.workers, strict=True):
        line = lines[person.id]
        current = person.letters(line.days)
        # Whoever is owed days off, as somebody on new leave is, is not among those who cover.
        is_owed = any(map(lacks_days_off, line_breaches(problem, worker, current)))
        if extra_day and not is_owed and not line.extra_days:
            worker = transforms.allow_extra_day(problem, worker, keeping=person.least_off)
        if loans and not is_owed:
            days = loans.get(person.id, ())
            worker = transforms.with_extra_days(problem, worker, days, keeping=person.least_off)
        if _stays_on_shift(inputs, person, worker, current, past):
            worker = transforms.fix_days(worker, current, [past], problem)
        by_swap = [
            day
            for day, when in enumerate(inputs.dates)
            if when in swapped.get(person.id, ()) and not line.works(day)
        ]
        workers.append(
            transforms.stay_close_to(worker, current, prefer=by_swap, weight=SWAP, problem=problem)
        )
    return _between_past_and_future(inputs, problem.with_workers(workers), lines, past)


def _stays_on_shift(
    inputs: RosterInputs, person: Person, worker: solver.Worker, line: str, today: int
) -> bool:
    """Once today's shift has begun, unless only a change to it can mend one of their rules."""
    if inputs.problem.cyclic or today >= len(line) or person.marks[today] in OFF_MARKS:
        return False
    if not has_begun(inputs.timetable, inputs.dates[today], line[today]):
        return False
    return all(max(each.days) != today for each in line_breaches(inputs.problem, worker, line))


def comparison_problem(inputs: RosterInputs, sheet: Lines) -> solver.Problem:
    """The same people as in an imported roster, with the same hours, and as many on each shift."""
    lines, weeks = _for_solver(inputs, sheet), inputs.period.week_windows
    # It is the sheet that a plan is held against here, and not a rotation.
    problem = inputs.problem.changed(weights=inputs.problem.weights.changed(change=0))
    return transforms.match_totals(problem, lines, weeks)


def _between_past_and_future(
    inputs: RosterInputs, problem: solver.Problem, lines: Lines, past: int
) -> solver.Problem:
    """The days that have passed stay, and so do the published days after the roster."""
    future = {str(person.id): person.future for person in inputs.people}
    problem = inputs.less_outside_cover(problem)
    return transforms.between_known_days(problem, _for_solver(inputs, lines), past, future)


def _for_solver(inputs: RosterInputs, lines: Lines) -> dict[str, str]:
    return {str(p.id): p.letters(p.line(lines.get(p.id)).days) for p in inputs.people}


def _without_pins_on_leave(person: Person, line: LineText | None) -> LineText:
    """Somebody who is away is away, whatever was pinned."""
    return person.line(line).without_pins(person.days_marked(AWAY_MARKS))


def _waivable(inputs: RosterInputs, accepted: Sequence[solver.Breach]) -> list[solver.Breach]:
    marks = {str(person.id): person.marks for person in inputs.people}
    return [
        breach
        for breach in accepted
        if rule_of(breach) in WAIVABLE_RULES
        or ((rule := rest_rule(rule_of(breach))) and rule.is_waivable)
        or (
            breach.worker in marks
            and breach.rule in WAIVABLE_MARKS
            and marks[breach.worker][breach.days[0]] in WAIVABLE_MARKS[breach.rule]
        )
    ]


def _in_todays_places(
    accepted: Sequence[solver.Breach], problem: solver.Problem, lines: Mapping[str, str]
) -> list[solver.Breach]:
    """Several rules share a name, and new leave or a new neighbour can move them in their list."""
    concerned = {breach.worker for breach in accepted}
    places = {
        (breach.worker, breach.name, breach.days): breach.position
        for worker in problem.workers
        if worker.id in concerned
        for breach in line_breaches(problem, worker, lines[worker.id])
    }
    return [
        replace(each, position=places.get((each.worker, each.name, each.days), each.position))
        for each in accepted
    ]
