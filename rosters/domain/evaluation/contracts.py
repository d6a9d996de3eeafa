"""One worker's contract and rest rules, in the solver's terms."""

from fractions import Fraction
from math import ceil, floor
from typing import Any

import solver
from rosters.domain.evaluation.inputs import OFF_MARKS, WORK_MARKS, Mark, Person
from rosters.domain.evaluation.rest_rules import solver_fields
from rosters.domain.evaluation.weights import PriorityWeights
from rosters.models import Worker
from rosters.period import Period
from solver.transforms import fewer_days_off

ORDINARY_OFF_MARKS = OFF_MARKS - {Mark.LEAVE}
NOBODY_NEEDED = "0"  # Beside the marks of a usual week: an open day with no demand.
DAYS_OFF_RULES = ("days_off", "days_off_by_week", "total_days_off")


def solver_worker(
    worker: Worker,
    person: Person,
    history: str,
    weekends_before: int,
    weights: PriorityWeights,
    usual: str,
    period: Period,
) -> solver.Worker:
    """`usual` has the marks that they would have with no leave, if employed throughout."""
    marks = person.marks
    history = "" if marks[0] == Mark.NOT_ON_TEAM else history
    return solver.Worker(
        id=str(worker.pk),
        classes=[skill.name for skill in worker.classes.all()],
        leave=[day for day, mark in enumerate(marks) if mark == Mark.LEAVE],
        must_off=[day for day, mark in enumerate(marks) if mark in ORDINARY_OFF_MARKS],
        must_work=[day for day, mark in enumerate(marks) if mark in WORK_MARKS],
        history=history,
        weekends_before=weekends_before,
        requests=_requests(person, weights),
        **_days_off(worker, person, usual, period),
        **solver_fields(worker, period, history),
    )


def _days_off(worker: Worker, person: Person, usual: str, period: Period) -> dict[str, Any]:
    weeks, usual_weeks = (
        [marks[week.start : week.stop] for week in period.week_windows]
        for marks in (person.marks, usual)
    )
    quotas = [_quota(worker.days_off, *both) for both in zip(weeks, usual_weeks, strict=True)]
    if worker.rule_set.averaged and len(weeks) > 1:
        total = [sum(ends) for ends in zip(*quotas, strict=True)]
        loose = [
            [fewer_days_off(least, keeping=person.least_off), min(most + 1, 7)]
            for least, most in quotas
        ]
        return {"days_off_by_week": loose, "total_days_off": total}
    plain = [[min(7, worker.days_off + week.count(Mark.LEAVE))] * 2 for week in weeks]
    return {"days_off": worker.days_off} if quotas == plain else {"days_off_by_week": quotas}


def _days_due(working_days: int, week: str, usual: str) -> Fraction:
    """A part of a week is worked pro rata, among the days that they could work at all."""
    if Mark.NOT_ON_TEAM not in week:
        return Fraction(working_days)
    fixed = [day for day in range(7) if usual[day] in WORK_MARKS][:working_days]
    free = [day for day in range(7) if usual[day] == Mark.NONE]
    left = working_days - len(fixed)
    if len(free) < left:  # The days that need people cannot hold the whole contract.
        free += [day for day in range(7) if usual[day] == NOBODY_NEEDED]
    there = {day for day in range(7) if week[day] != Mark.NOT_ON_TEAM}
    share = Fraction(len(there.intersection(free)), len(free) or 1)
    return len(there.intersection(fixed)) + min(left, len(free)) * share


def _quota(days_off: int, week: str, usual: str) -> list[int]:
    """The least and most days off in a week."""
    due = _days_due(7 - days_off, week, usual)
    ends = [7 - max(0, work - week.count(Mark.LEAVE)) for work in (ceil(due), floor(due))]
    if {Mark.NOT_ON_TEAM, Mark.LEAVE, Mark.OFF_DURING_LEAVE, Mark.CLOSED} & set(week):
        # Being away, or closed, can leave fewer days to work than are due, and that is no breach.
        out = sum(mark in OFF_MARKS - {Mark.MUST_OFF} for mark in week)
        return [max(end, out) for end in ends]
    return ends


def _requests(person: Person, weights: PriorityWeights) -> list[solver.Request]:
    requests = [
        solver.Request(day=day, off=off, weight=weights.wish)
        for day, off in sorted(person.wishes.items())
    ]
    # To the solver, days outside employment are off. This cancels the reward for joining them.
    marks = person.marks
    for day, mark in enumerate(marks if Mark.NOT_ON_TEAM in marks else ""):
        if mark == Mark.NONE and Mark.NOT_ON_TEAM in marks[max(day - 1, 0) : day + 2]:
            requests.append(solver.Request(day=day, off=False, weight=weights.pair))
    return requests
