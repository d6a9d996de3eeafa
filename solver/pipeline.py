"""The `tight` method from end to end, and what it does when there may be no roster."""

from functools import cache, partial
from math import inf

import numpy as np

from solver.budget import Budget
from solver.checker import check
from solver.explain.conflict import explain
from solver.explain.existence import Proof, find_any_roster
from solver.incumbent import Incumbent
from solver.lines.packing import OutOfTimeError
from solver.parsing import parse
from solver.problem import Problem
from solver.result import Result
from solver.tight.groups import Groups
from solver.tight.model import Model, NoLineError
from solver.tight.search import Search


def solve_tight(
    incumbent: Incumbent, rng: np.random.Generator, budget: Budget, gap: float = 0.0
) -> Result:
    problem = incumbent.problem
    try:
        with incumbent.stage("build"):
            model = Model.of(problem, Groups.of(problem, rng), budget)
            search = Search(model, incumbent, rng, gap=gap, threads=budget.threads)
    except OutOfTimeError:
        return incumbent.result()
    except NoLineError as error:
        return _explained(incumbent, error, rng, budget)

    search.start(budget)
    # One week's relaxation is quick, and its rounding is the surer way to a first roster.
    if problem.days > 7 and (proof := _find_any(search, budget.share(0.4))):
        return _explained(incumbent, proof, rng, budget)
    if not search.best:
        search.run(budget, improve=False)
    if proof := _find_any(search, budget):
        return _explained(incumbent, proof, rng, budget)
    search.run(budget)
    return incumbent.result()


def _find_any(search: Search, budget: Budget) -> Proof | None:
    """See that the search has a roster, whatever it scores, or return a proof that none exists."""
    if search.best:
        return None
    with search.incumbent.stage("start"):
        problem = search.model.problem
        found = _current_roster(problem) or find_any_roster(problem, search.rng, budget)
        if isinstance(found, dict):
            search.adopt(found)
            return None
    return found or (Proof(search.model) if search.impossible else None)


def _current_roster(problem: Problem) -> dict[str, str] | None:
    """The lines that the workers have now, if those keep every rule."""
    lines = {worker.id: worker.current for worker in problem.workers if worker.current}
    is_whole = len(lines) == len(problem.workers)
    return lines if is_whole and not check(problem, lines).breaches else None


def _explained(
    incumbent: Incumbent, cause: Proof | NoLineError, rng: np.random.Generator, budget: Budget
) -> Result:
    with incumbent.stage("explain"):
        reasons = explain(incumbent.problem, cause, rng, budget)
    return incumbent.infeasible(reasons)


@cache
def load() -> None:
    """Compile or load the inner loops, so that the first problem does not pay for it."""
    # So many sums of minutes do not fit into a network, which brings in the counters' loops.
    shifts = [{"id": "S", "minutes": 421}, {"id": "M", "minutes": 563}, {"id": "L", "minutes": 719}]
    hours = {"of": "*", "unit": "minutes", "min": 15_000, "max": 17_000}
    staff, demand = [{"id": "a", "counts": [hours]}], [{"target": [1] * 7, "spread": 1}]
    problem = parse(
        {"version": 2, "weeks": 6, "shifts": shifts, "workers": staff, "demand": demand}
    )
    rng, budget = np.random.default_rng(0), Budget(inf, iterations=0)
    search = Search(Model.of(problem, Groups.of(problem, rng), budget), Incumbent(problem), rng)
    tasks = search.tasks()
    for task in (tasks.start, partial(tasks.relax, 1), partial(tasks.exact, 100)):
        for finding in task(budget):
            search.take(finding)
