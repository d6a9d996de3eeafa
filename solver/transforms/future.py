"""Days that are already fixed after a roster limit the runs at its end.

The format only looks backwards. So the search gets one more week, which is fixed to how the next
period begins. The checker reads that beginning as a line, with this roster as its history.
"""

from collections.abc import Mapping
from dataclasses import replace

from solver.checker import Breach, line_breaches
from solver.onward import followed_by
from solver.problem import MAX_WEEKS, OFF, WORK, Problem, Worker

ONE_WEEK = Problem(weeks=1, workers=[])
RUN_RULES = {"max_work_run", "min_work_run", "min_off_run"}


def extend_by_known_days(problem: Problem, days_after: Mapping[str, str]) -> Problem:
    """Add a fixed week, if any worker has known `days_after` the problem's last day."""
    if problem.weeks == MAX_WEEKS or not any(days_after.values()):
        return problem
    workers = [
        _fixed_to(worker, _first_run(worker, days_after.get(worker.id, "")))
        for worker in problem.workers
    ]
    return followed_by(problem, Problem(weeks=1, workers=workers))


def join_breaches(worker: Worker, line: str, future: str) -> list[Breach]:
    """Runs that break a rule where this line meets the next period, marked on this line's days."""
    if not future:
        return []
    run_rules = worker.model_dump(include=RUN_RULES)
    afterwards = Worker(id=worker.id, history=worker.history + line, **run_rules)
    last_run, breaches = len(line) - len(line.rstrip(line[-1])), []
    for breach in line_breaches(ONE_WEEK, afterwards, _first_run(worker, future)):
        if breach.days[0] == 0:
            in_line = breach.found - (len(breach.days) if line[-1] == future[0] else 0)
            length = min(max(in_line, 1), last_run)
            breaches.append(replace(breach, days=tuple(range(len(line) - length, len(line)))))
    return breaches


def _first_run(worker: Worker, future: str) -> str:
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


def _fixed_to(worker: Worker, week: str) -> Worker:
    work, off = ([day for day in range(7) if week[day] == letter] for letter in (WORK, OFF))
    return Worker(id=worker.id, days_off=len(off), must_work=work, must_off=off, current=week)
