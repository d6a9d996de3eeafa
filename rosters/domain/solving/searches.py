"""What the solver does for each kind of job. It runs in the solver's process, with no Django."""

from collections.abc import Callable
from dataclasses import dataclass, field, fields, replace
from functools import partial
from time import monotonic
from typing import Any

import solver
from solver import checker, transforms
from solver.looking_ahead import looking_ahead
from solver.onward import leading_into
from solver.rotations import design as designs
from solver.rotations.briefs import Brief
from solver.sharing import shared_out
from solver.transforms.further_week import within_limits_of

SHARING_SECONDS = 0.5
AHEAD_SHARE, CHANGES_FOR_ONE_AHEAD = 0.7, 20
# Nobody would notice a roster that is better by less: one pair of days off in 2,000.
PLAN_GAP = 0.0005

# A plan with shifts is seldom proved best, and so uses all of its time. This much of it is kept
# back, so that the roster is on the page within the time that was asked for.
SHOWING_SHARE, SHOWING_SECONDS = 0.3, 3

Search = Callable[["SearchOrder", "Listener"], solver.Result]


@dataclass(frozen=True)
class SearchOrder:
    """All that the solver's process is told of a job. `search` is a function of this module."""

    search: Search
    problem: dict[str, Any]
    method: solver.Method
    time_limit: float
    seed: int
    week_after: dict[str, Any] | None = None
    longer: dict[str, Any] | None = None
    variants: list[dict[str, Any]] | None = None  # Each has a `name`, and these three fields.
    weeks: dict[str, str] | None = None  # The lines of a repeating week that is to be rotated.
    first_week: dict[str, Any] | None = None  # The dated week in which a new rotation begins.


@dataclass(frozen=True)
class Compared(solver.Result):
    """The first variant's result, with those of all of them by name."""

    variants: dict[str, solver.Result] = field(default_factory=dict)

    def to_dict(self) -> dict[str, Any]:
        variants = {name: result.to_dict() for name, result in self.variants.items()}
        return super().to_dict() | {"variants": variants}


@dataclass(frozen=True)
class Listener:
    """The Celery worker's side of a search: it hears of progress, and may ask it to stop."""

    report: Callable[[solver.Progress], None]
    should_stop: Callable[[], bool]


def plan(order: SearchOrder, listener: Listener) -> solver.Result:
    """The best roster that shares out single days off, and leaves the week after it a good start.

    A problem of version 1 has no costs that reach past its end, so that week need only be possible.
    """
    problem = solver.parse(order.problem)
    if problem.shifts:
        kept_back = min(SHOWING_SHARE * order.time_limit, SHOWING_SECONDS)
        order = replace(order, time_limit=order.time_limit - kept_back)
    if problem.weights.change:
        return _following(problem, order, listener)
    if order.longer:
        return looking_ahead(
            problem,
            solver.parse(order.longer),
            time_limit=order.time_limit,
            seed=order.seed,
            on_progress=listener.report,
            should_stop=listener.should_stop,
            gap=PLAN_GAP,
        )
    result = _solve(problem, order, listener, gap=PLAN_GAP)
    if order.method == "tight":
        result = shared_out(problem, result, time_limit=SHARING_SECONDS)
    if not order.week_after:
        return result
    return leading_into(
        solver.parse(order.week_after),
        problem,
        result,
        time_limit=order.time_limit / 2,
        seed=order.seed,
        should_stop=listener.should_stop,
        gap=PLAN_GAP,
    )


def compare(order: SearchOrder, listener: Listener) -> solver.Result:
    """Plan each variant in turn. One that ends early leaves its time to the rest."""
    assert order.variants
    deadline, results = monotonic() + order.time_limit, dict[str, solver.Result]()
    quiet = Listener(lambda _progress: None, listener.should_stop)
    for number, variant in enumerate(order.variants):
        seconds = max(deadline - monotonic(), 0.5) / (len(order.variants) - number)
        problems = {name: value for name, value in variant.items() if name != "name"}
        results[variant["name"]] = plan(replace(order, time_limit=seconds, **problems), quiet)
        first = next(iter(results.values()))
        # Priorities change no rule, so if the first has no roster, there is nothing to compare.
        if first.status == solver.Status.INFEASIBLE or listener.should_stop():
            break
    shared = {each.name: getattr(first, each.name) for each in fields(solver.Result)}
    return Compared(**shared, variants=results)


def closest(order: SearchOrder, listener: Listener) -> solver.Result:
    return _solve(solver.closest(solver.parse(order.problem)), order, listener)


def repair(order: SearchOrder, listener: Listener) -> solver.Result:
    """If the roster alone has no repair, its variant may have: there, workers can lend a day."""
    fewest_changes = partial(
        solver.repair,
        time_limit=order.time_limit,
        seed=order.seed,
        should_stop=listener.should_stop,
    )
    problem = solver.parse(order.problem)
    whole = fewest_changes(problem)
    if whole.lines is not None or listener.should_stop():
        return whole
    for variant in order.variants or ():
        if (result := fewest_changes(solver.parse(variant["problem"]))).lines is not None:
            return result
    # Part of the cover is better than none, and the reasons say what stands in the way.
    return replace(fewest_changes(problem, soft=True), reasons=whole.reasons)


def comparison(order: SearchOrder, listener: Listener) -> solver.Result:
    """If no roster with a sheet's head counts keeps the rules, it may break them as that does."""
    problem = solver.parse(order.problem)
    result = _solve(problem, order, listener)
    if result.lines is not None:
        return result
    breaches = [
        breach
        for worker in problem.workers
        for breach in checker.line_breaches(problem, worker, worker.current or "")
    ]
    return _solve(transforms.tolerate(problem, breaches), order, listener)


def design(order: SearchOrder, listener: Listener) -> solver.Result:
    brief, seconds = Brief.model_validate(order.problem), order.time_limit
    if order.weeks:
        return designs.rotate(
            brief, order.weeks, time_limit=seconds, should_stop=listener.should_stop
        )
    return designs.design(
        brief,
        time_limit=seconds,
        first_week=solver.parse(order.first_week) if order.first_week else None,
        on_progress=listener.report,
        should_stop=listener.should_stop,
    )


def _following(problem: solver.Problem, order: SearchOrder, listener: Listener) -> solver.Result:
    """The fewest changes from a rotation. If it can, the roster leads back into that."""
    follow = partial(solver.follow, seed=order.seed, should_stop=listener.should_stop)
    deadline = monotonic() + order.time_limit
    if order.longer:
        longer = within_limits_of(solver.parse(order.longer), problem)
        ahead = follow(_firm_after(longer, problem.days), time_limit=AHEAD_SHARE * order.time_limit)
        if ahead.lines and ahead.score is not None:
            lines = {each.id: ahead.lines[each.id][: problem.days] for each in problem.workers}
            if not (own := solver.check(problem, lines)).breaches:
                bound = None if ahead.bound is None else own.score + ahead.bound - ahead.score
                return replace(ahead, lines=lines, score=own.score, pairs=own.pairs, bound=bound)
    left = max(deadline - monotonic(), (1 - AHEAD_SHARE) * order.time_limit)
    return follow(problem, time_limit=left)


def _firm_after(problem: solver.Problem, days: int) -> solver.Problem:
    """Or a day that is owed would be handed on from one roster to the next, for ever."""
    firm = partial(
        transforms.stay_close_to,
        prefer=range(days, problem.days),
        weight=CHANGES_FOR_ONE_AHEAD * problem.weights.change,
        problem=problem,
    )
    return problem.with_workers(firm(w, w.current) if w.current else w for w in problem.workers)


def _solve(
    problem: solver.Problem, order: SearchOrder, listener: Listener, gap: float = 0.0
) -> solver.Result:
    return solver.solve(
        problem,
        method=order.method,
        time_limit=order.time_limit,
        seed=order.seed,
        on_progress=listener.report,
        should_stop=listener.should_stop,
        gap=gap,
    )
