"""`solve`: data in, a checked result out."""

from collections.abc import Callable, Mapping
from math import inf, isfinite
from typing import Any, Literal, get_args

from solver.budget import Budget
from solver.checker import check
from solver.incumbent import Incumbent, Listener
from solver.parsing import parse
from solver.problem import MAX_PAPER_WORKERS, OFF, WORK, Problem, ProblemError
from solver.result import Result
from solver.rotations.cycles import Rotation
from solver.threads import available_cores

Method = Literal["tight", "paper"]
METHODS: tuple[Method, ...] = get_args(Method)
DEFAULT_TIME_LIMIT = 30.0
CHECK_SECONDS_PER_WORKER_WEEK = 1.5e-5


def solve(
    problem: Problem | Mapping[str, Any] | str | bytes,
    *,
    time_limit: float = DEFAULT_TIME_LIMIT,
    method: Method = "tight",
    seed: int = 0,
    iterations: int | None = None,
    on_progress: Listener | None = None,
    should_stop: Callable[[], bool] | None = None,
    gap: float = 0.0,
    threads: int | None = None,
) -> Result:
    """Find the best roster that time allows, or the reasons why none exists.

    Args:
        problem: A problem in either version of the format. Raises `ProblemError` if it is not.
        time_limit: Seconds, from the parsed problem to the checked result.
        method: `tight`, or the relaxation as the `paper` prints it.
        seed: Decides ties and the path of the search.
        iterations: Most rounds of improvement. With it no choice depends on the clock, so a
            seed gives the same roster every time, as long as the time limit is not reached.
        on_progress: Told of each stage, each better bound and each better roster.
        should_stop: Asked often. Once it says yes, the best roster so far is returned.
        gap: Stop once the score is within this fraction of the bound, such as 0.001.
        threads: How many cores to use; by default all. The callbacks stay on the calling thread.
    """
    if not (isfinite(time_limit) and time_limit > 0):
        raise ValueError(f"time_limit must be a number of seconds above 0, not {time_limit}")
    if seed < 0 or (iterations or 0) < 0:
        raise ValueError("seed and iterations may not be negative")
    if not 0 <= gap <= 1:
        raise ValueError(f"gap must be a fraction from 0 to 1, not {gap}")
    if threads is not None and threads < 1:
        raise ValueError(f"threads must be 1 or more, not {threads}")
    problem = parse(problem)
    require_method_fits(problem, method)
    # Imported late: these take seconds to load, and the web process needs only the checker.
    from numpy.random import default_rng

    from solver.paper import solve_paper
    from solver.pipeline import solve_tight
    from solver.rotations.pipeline import solve_rotation

    prepare()
    incumbent = Incumbent(problem, on_progress)
    if not problem.workers:
        return _without_workers(incumbent)
    checking = CHECK_SECONDS_PER_WORKER_WEEK * len(problem.workers) * problem.days / 7
    deadline = incumbent.started + time_limit - min(checking, time_limit / 4)
    budget = Budget(deadline, should_stop, iterations, threads or available_cores())
    if method == "paper":
        return solve_paper(incumbent, default_rng(seed), budget)
    if problem.people_per_worker > 1:  # A rotation of one week is a repeating week like any other.
        return solve_rotation(Rotation.of(problem), incumbent, budget, gap, seed)
    return solve_tight(incumbent, default_rng(seed), budget, gap)


def require_method_fits(problem: Problem, method: Method) -> None:
    if method not in METHODS:
        raise ValueError(f"method must be one of {', '.join(METHODS)}, not {method!r}")
    if method == "paper" and (problem.weeks != 1 or not problem.cyclic):
        raise ProblemError("weeks: the paper's method plans one cyclic week; use the tight method")
    if method == "paper" and problem.letters != OFF + WORK:
        raise ProblemError("shifts: the paper's method knows no shifts; use the tight method")
    if method == "paper" and len(problem.workers) > MAX_PAPER_WORKERS:
        raise ProblemError(f"workers: the paper's method takes at most {MAX_PAPER_WORKERS:,}")


def closest(problem: Problem) -> Problem:
    """The problem to solve when `problem` has no roster: it misses demand as little as it can.

    Where a worker's own rules clash, one of them gives way, and is broken as little as it can be.
    Check the roster against the original problem to see what was missed.
    """
    from solver.explain.softening import soften

    return soften(problem, Budget(inf))


def prepare() -> None:
    """Load the solver now, and not at the first `solve`. The first time ever, this compiles it."""
    from solver.pipeline import load
    from solver.rotations.pipeline import load_annealing

    load()
    load_annealing()


def _without_workers(incumbent: Incumbent) -> Result:
    report = check(incumbent.problem, {})
    if report.breaches:
        from solver.explain.clauses import demand_clauses
        from solver.explain.wording import Conflict, merged, reasons_for

        conflicts = (Conflict([clause], supply=0) for clause in demand_clauses(incumbent.problem))
        return incumbent.infeasible(reasons_for(incumbent.problem, merged(conflicts)))
    incumbent.offer(report.score, dict)
    incumbent.tighten(report.score)
    return incumbent.result()
