"""`repair` and `follow`: the roster that keeps every rule with the fewest changed days."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from time import monotonic

from solver.checker import check
from solver.parsing import parse
from solver.problem import MAX_NUMBER, Problem, Weights, Worker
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
    problem = parse(problem)
    counted, weighed = (
        closest(each) if soft else each
        for each in (_changes_only(problem), _changes_first(problem))
    )
    return _fewest_first(
        counted, weighed, time_limit, partial(solve, seed=seed, should_stop=should_stop)
    )


def follow(
    problem: Problem,
    *,
    time_limit: float = DEFAULT_TIME_LIMIT,
    seed: int = 0,
    should_stop: Callable[[], bool] | None = None,
) -> Result:
    """As `repair`, for lines that follow a pattern: a wish is met if it is worth its changes.

    The score counts only `weights.change`, and the requests and counts that weigh at least as much.
    The other costs choose between rosters that are equal in those, and so plan the workers who
    have no `current` line.
    """
    problem = parse(problem)
    bare, change = unscored(problem), problem.weights.change

    def with_heavy_costs(rules: Worker, worker: Worker) -> Worker:
        counts = (rule for rule in worker.counts if max(rule.over, rule.under) >= max(change, 1))
        return rules.changed(
            requests=[wish for wish in worker.requests if wish.weight >= change],
            counts=[*rules.counts, *(rule.changed(min=None, max=None) for rule in counts)],
        )

    workers = [*map(with_heavy_costs, bare.workers, problem.workers)]
    counted = bare.changed(weights=Weights(pair=0, change=change), workers=workers)
    search = partial(solve, seed=seed, should_stop=should_stop)
    has_free_lines = not all(worker.current for worker in problem.workers)
    return _fewest_first(counted, problem, time_limit, search, has_free_lines=has_free_lines)


def _fewest_first(
    counted: Problem,
    weighed: Problem,
    time_limit: float,
    search: Callable[..., Result],
    *,
    has_free_lines: bool = False,
) -> Result:
    """The best roster by `counted`. Among those that are as good, `weighed` chooses."""
    began = monotonic()
    fewest = search(counted, time_limit=(0.4 if has_free_lines else 0.75) * time_limit)
    left = time_limit - (monotonic() - began)
    if fewest.score is None or not (fewest.score or has_free_lines) or left <= 0:
        return fewest
    iterations = None if has_free_lines else TIE_BREAK_ITERATIONS
    weighted = search(weighed, time_limit=left, iterations=iterations)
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
