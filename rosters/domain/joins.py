"""The published days after a roster bind its last days.

The problem format looks only backwards. So the solver gets one more week, fixed to how the next
period begins, and the checker reads that beginning with this roster as its history.
"""

from dataclasses import replace

import solver
from rosters.domain.brief import Brief
from solver.checker import line_breaches
from solver.problem import MAX_WEEKS, OFF, WORK

ONE_WEEK = solver.Problem(weeks=1, workers=[])
RUN_RULES = {"id", "max_work_run", "min_work_run", "min_off_run"}


def with_next_week(brief: Brief, problem: solver.Problem) -> solver.Problem:
    if problem.weeks == MAX_WEEKS or not any(person.future for person in brief.people):
        return problem
    workers = [
        _extended(problem, worker, _opening(worker, person.future))
        for person, worker in zip(brief.people, problem.workers, strict=True)
    ]
    padding = {"min": 0, "max": len(workers), "target": 0}
    demand = [
        row.model_copy(
            update={
                field: problem.daily(values) + [filler] * 7
                for field, filler in padding.items()
                if (values := getattr(row, field))
            }
        )
        for row in problem.demand
    ]
    return problem.model_copy(
        update={"weeks": problem.weeks + 1, "workers": workers, "demand": demand}
    )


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


def _extended(problem: solver.Problem, worker: solver.Worker, week: str) -> solver.Worker:
    days = {letter: [problem.days + d for d in range(7) if week[d] == letter] for letter in "WO"}
    total = worker.total_days_off
    return worker.model_copy(
        update={
            "days_off_by_week": [*map(list, worker.quotas(problem.weeks)), [0, 7]],
            "total_days_off": total and [end + len(days[OFF]) for end in total],
            "must_work": worker.must_work + days[WORK],
            "must_off": worker.must_off + days[OFF],
            "current": worker.current and worker.current + week,
        }
    )
