"""Looking one week ahead, so that a roster does not make the next week impossible to plan.

A run that reaches the last day binds the next roster's first days. The best roster may leave so
many people owed a day off that those days cannot be covered.
"""

from collections.abc import Callable
from dataclasses import replace
from time import monotonic

from solver.budget import Budget
from solver.checker import check
from solver.problem import LONGEST_HISTORY, MAX_DAYS, Problem, RunRule, Worker
from solver.result import Result, Status
from solver.solving import solve
from solver.transforms.further_week import followed_by, joined_weekends

__all__ = ["followed_by", "leading_into"]

TRIAL_SHARE = 0.25


def leading_into(
    week: Problem,
    problem: Problem,
    result: Result,
    *,
    time_limit: float,
    seed: int = 0,
    should_stop: Callable[[], bool] | None = None,
    gap: float = 0.0,
) -> Result:
    """`result`, unless its last days leave the `week` after it no roster, and others would not.

    The bound stays that of `problem` alone, so a roster that had to give way shows what it cost.
    A week with other shifts than the problem's is not looked at.
    """
    if result.lines is None or problem.cyclic or problem.days + week.days > MAX_DAYS:
        return result
    if problem.minutes != week.minutes:
        return result
    began = monotonic()
    budget = Budget(began + time_limit, should_stop)
    before = {worker.id: worker.history + result.lines[worker.id] for worker in problem.workers}
    bound, free = (_after_weekends(week, problem, lines) for lines in (result.lines, {}))
    if _has_roster(bound, before, budget) or not _has_roster(free, {}, budget) or budget.spent:
        return result
    longer, left = followed_by(problem, week), max(budget.seconds, 0.1)
    both = solve(longer, time_limit=left, seed=seed, should_stop=should_stop, gap=gap)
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


def _after_weekends(week: Problem, problem: Problem, lines: dict[str, str]) -> Problem:
    """The week, with its runs of weekends going on from `lines`. A history does not tell them."""
    earlier = {worker.id: worker for worker in problem.workers if worker.id in lines}
    # A weekend that the two share is the week's.
    weekends = sorted((w for w in joined_weekends(problem, week) if max(w) < problem.days), key=min)

    def going_on(rule: RunRule, worker: Worker | None) -> RunRule:
        if rule.unit == "days" or worker is None:
            return rule.changed(before=0)
        letters, line = problem.spelled_out(rule.of), lines[worker.id]
        alike = (run for run in worker.runs if (run.of, run.unit) == (rule.of, rule.unit))
        length = max((run.before for run in alike), default=0)
        for days in weekends:
            length = length + 1 if any(line[day] in letters for day in days) else 0
        return rule.changed(before=length)

    return week.with_workers(
        worker.changed(runs=[going_on(rule, earlier.get(worker.id)) for rule in worker.runs])
        for worker in week.workers
    )


def _has_roster(week: Problem, before: dict[str, str], budget: Budget) -> bool:
    from numpy.random import default_rng

    from solver.explain.existence import find_any_roster
    from solver.tight.model import NoLineError

    workers = [w.changed(history=before.get(w.id, "")[-LONGEST_HISTORY:]) for w in week.workers]
    trial = week.with_workers(workers)
    try:
        return not workers or isinstance(
            find_any_roster(trial, default_rng(0), budget.share(TRIAL_SHARE)), dict
        )
    except NoLineError:
        return False
