"""Looking one week ahead, so that a roster does not make the next week impossible to plan.

A run that reaches the last day binds the next roster's first days. The best roster may leave so
many people owed a day off that those days cannot be covered.
"""

from collections.abc import Callable
from dataclasses import replace
from time import monotonic

from solver.budget import Budget
from solver.checker import check
from solver.problem import MAX_NUMBER, MAX_WEEKS, OFF, Demand, Problem, Worker
from solver.result import Result, Status
from solver.solving import solve

TRIAL_SHARE = 0.25


def leading_into(
    week: Problem,
    problem: Problem,
    result: Result,
    *,
    time_limit: float,
    seed: int = 0,
    should_stop: Callable[[], bool] | None = None,
) -> Result:
    """`result`, unless its last days leave the `week` after it no roster, and others would not.

    The bound stays that of `problem` alone, so a roster that had to give way shows what it cost.
    """
    if result.lines is None or problem.cyclic or problem.weeks == MAX_WEEKS:
        return result
    began = monotonic()
    budget = Budget(began + time_limit, should_stop)
    before = {worker.id: worker.history + result.lines[worker.id] for worker in problem.workers}
    if _has_roster(week, before, budget) or not _has_roster(week, {}, budget) or budget.spent:
        return result
    longer = followed_by(problem, week)
    both = solve(longer, time_limit=max(budget.seconds, 0.1), seed=seed, should_stop=should_stop)
    if both.lines is None:
        return result
    lines = {worker.id: both.lines[worker.id][: problem.days] for worker in problem.workers}
    report = check(problem, lines)
    assert not report.breaches, report.breaches
    return replace(
        result,
        status=Status.OPTIMAL if report.score == result.bound else Status.FEASIBLE,
        score=report.score,
        pairs=report.pairs,
        lines=lines,
        seconds=result.seconds + monotonic() - began,
    )


def followed_by(problem: Problem, week: Problem) -> Problem:
    """One week longer. Whoever is in only one of the two is off throughout the other."""
    later = {worker.id: worker for worker in week.workers}
    workers = [
        _extended(problem, worker, later.pop(worker.id, Worker(id=worker.id, days_off=7)))
        for worker in problem.workers
    ]
    for joiner in later.values():
        absent = Worker(id=joiner.id, classes=joiner.classes, days_off=7)
        workers.append(_extended(problem, absent, joiner))
    demand = [_padded(problem, row) for row in problem.demand]
    demand += [_delayed(problem, row) for row in week.demand]
    return problem.model_copy(
        update={
            "weeks": problem.weeks + 1,
            "weekends": problem.weekend_groups,
            "workers": workers,
            "demand": demand,
        }
    )


def _has_roster(week: Problem, before: dict[str, str], budget: Budget) -> bool:
    from numpy.random import default_rng

    from solver.explain.existence import find_any_roster
    from solver.lines.packing import NoLineError

    workers = [w.model_copy(update={"history": before.get(w.id, "")}) for w in week.workers]
    trial = week.model_copy(update={"workers": workers})
    try:
        return not workers or isinstance(
            find_any_roster(trial, default_rng(0), budget.share(TRIAL_SHARE)), dict
        )
    except NoLineError:
        return False


def _extended(problem: Problem, worker: Worker, later: Worker) -> Worker:
    (least, most), total = later.quotas(1)[0], worker.total_days_off
    return worker.model_copy(
        update={
            # Under a total the week's days off are fixed, or it could lend some to the others.
            "days_off_by_week": [
                *map(list, worker.quotas(problem.weeks)),
                [most if total else least, most],
            ],
            "total_days_off": total and [end + most for end in total],
            "must_work": worker.must_work + [problem.days + day for day in later.must_work],
            "must_off": worker.must_off + [problem.days + d for d in later.must_off + later.leave],
            "current": worker.current and worker.current + (later.current or OFF * 7),
        }
    )


def _padded(problem: Problem, row: Demand) -> Demand:
    """With no limits in the further week, and its last targets once more."""
    further = {"min": [0] * 7, "max": [MAX_NUMBER] * 7, "target": (row.target or [])[-7:]}
    return row.model_copy(
        update={
            field: problem.daily(values) + further[field]
            for field in further
            if (values := getattr(row, field))
        }
    )


def _delayed(problem: Problem, row: Demand) -> Demand:
    least = row.min and [0] * problem.days + row.min
    most = row.max and [MAX_NUMBER] * problem.days + row.max
    return Demand.model_validate({"class": row.skill, "min": least, "max": most})
