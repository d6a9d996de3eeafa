"""The published days after a roster bind its last days.

The problem format looks only backwards. So the solver gets one more week, fixed to how the next
period begins, and the checker reads that beginning with this roster as its history.
"""

from dataclasses import replace

import solver
from rosters.domain.evaluation.inputs import RosterInputs
from solver.checker import line_breaches
from solver.onward import followed_by
from solver.problem import MAX_WEEKS, OFF, WORK

ONE_WEEK = solver.Problem(weeks=1, workers=[])
RUN_RULES = {"id", "max_work_run", "min_work_run", "min_off_run"}


def with_next_week(inputs: RosterInputs, problem: solver.Problem) -> solver.Problem:
    if problem.weeks == MAX_WEEKS or not inputs.is_followed:
        return problem
    workers = [
        _fixed_to(worker, _opening(worker, person.future))
        for person, worker in zip(inputs.people, problem.workers, strict=True)
    ]
    return followed_by(problem, solver.Problem(weeks=1, workers=workers))


def join_breaches(worker: solver.Worker, line: str, future: str) -> list[solver.Breach]:
    """Runs that break a rule where this line meets the next period, marked on this line's days."""
    if not future:
        return []
    runner = solver.Worker(**worker.model_dump(include=RUN_RULES), history=worker.history + line)
    breaches = []
    for breach in line_breaches(ONE_WEEK, runner, _opening(worker, future)):
        ours = breach.found - (len(breach.days) if line[-1] == future[0] else 0)
        if breach.days[0] == 0:
            length = min(max(ours, 1), len(line) - len(line.rstrip(line[-1])))
            breaches.append(replace(breach, days=tuple(range(len(line) - length, len(line)))))
    return breaches


def _opening(worker: solver.Worker, future: str) -> str:
    """The next period's first run, filled up to a week with days that break no rule."""
    longest = worker.max_work_run or 7
    if not future:
        return OFF * 7
    length = len(future) - len(future.lstrip(future[0]))
    if length == len(future):  # Nothing is known to end it, so it cannot be too short.
        length = max(length, worker.min_work_run if future[0] == WORK else worker.min_off_run)
    if future[0] == WORK:
        return (WORK * min(length, longest) + OFF * 7)[:7]
    return (OFF * length + WORK * longest + OFF * 7)[:7]


def _fixed_to(worker: solver.Worker, week: str) -> solver.Worker:
    work, off = ([day for day in range(7) if week[day] == letter] for letter in (WORK, OFF))
    return solver.Worker(
        id=worker.id, days_off=len(off), must_work=work, must_off=off, current=week
    )
