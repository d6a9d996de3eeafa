"""`repair`: the roster that keeps every rule with the fewest changed days."""

from collections.abc import Callable
from dataclasses import replace
from time import monotonic

from solver.checker import check
from solver.parsing import parse
from solver.problem import MAX_NUMBER, Problem, Weights
from solver.result import Result, Status
from solver.solving import DEFAULT_TIME_LIMIT, closest, solve
from solver.transforms.costs import unscored

TIE_BREAK_ITERATIONS = 2


def repair(
    problem: Problem,
    *,
    time_limit: float = DEFAULT_TIME_LIMIT,
    seed: int = 0,
    soft: bool = False,
    should_stop: Callable[[], bool] | None = None,
) -> Result:
    """Change as few days of the workers' `current` lines as the rules allow.

    The score is minus the days changed, so `optimal` means that no repair is smaller. The
    problem's own weights only choose between repairs of one size. With `soft`, demand that
    cannot be met is missed by as little as possible, as in `closest`.
    """
    problem, began = parse(problem), monotonic()
    counted, weighed = (
        closest(each) if soft else each
        for each in (_changes_only(problem), _changes_first(problem))
    )
    fewest = solve(counted, time_limit=0.75 * time_limit, seed=seed, should_stop=should_stop)
    left = time_limit - (monotonic() - began)
    if not fewest.score or left <= 0:
        return fewest
    weighted = solve(
        weighed,
        time_limit=left,
        seed=seed,
        iterations=TIE_BREAK_ITERATIONS,
        should_stop=should_stop,
    )
    if weighted.lines is not None:
        report = check(counted, weighted.lines)
        if not report.breaches and report.score >= fewest.score:
            status = Status.OPTIMAL if report.score == fewest.bound else Status.FEASIBLE
            fewest = replace(
                fewest, status=status, score=report.score, pairs=report.pairs, lines=weighted.lines
            )
    return replace(fewest, seconds=monotonic() - began)


def _changes_only(problem: Problem) -> Problem:
    return unscored(problem).changed(weights=Weights(pair=0, change=1))


def _changes_first(problem: Problem) -> Problem:
    from solver.explain.softening import largest_gain

    change = min(2 * largest_gain(problem), MAX_NUMBER)
    return problem.changed(weights=problem.weights.changed(change=change))
