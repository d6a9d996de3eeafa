"""The `tight` method from end to end, and what it does when there may be no roster."""

from functools import cache
from time import monotonic

import numpy as np

from solver.budget import Budget
from solver.explain.conflict import explain_demand, explain_worker
from solver.explain.existence import Proof, find_any_roster
from solver.incumbent import Incumbent
from solver.lines.arcs import near_arcs
from solver.lines.packing import NoLineError, OutOfTimeError
from solver.problem import Demand, Problem, Worker
from solver.result import Result
from solver.tight.model import Groups, Model
from solver.tight.search import Search


def solve_tight(incumbent: Incumbent, rng: np.random.Generator, budget: Budget) -> Result:
    problem = incumbent.problem
    try:
        with incumbent.stage("build"):
            groups = Groups.of(problem, rng)
            search = Search(Model.of(problem, groups, budget), incumbent, rng)
    except OutOfTimeError:
        return incumbent.result()
    except NoLineError as error:
        with incumbent.stage("explain"):
            reasons = explain_worker(problem, groups.workers[error.group][0], budget)
        return incumbent.infeasible(reasons)

    search.start(budget)
    # One week's relaxation is quick, and its rounding is the surer way to a first roster.
    if problem.weeks > 1 and (proof := _find_any(search, budget.share(0.4))):
        return _explain(search, proof, budget)
    if not budget.spent:
        search.relax(budget)
    if not budget.spent and not search.finished:
        search.round(budget)
    if proof := _find_any(search, budget):
        return _explain(search, proof, budget)
    search.improve(budget)
    return incumbent.result()


def _find_any(search: Search, budget: Budget) -> Proof | None:
    """See that the search has a roster, whatever it scores, or return a proof that none exists."""
    if search.incumbent.score is not None:
        return None
    with search.incumbent.stage("start"):
        found = find_any_roster(search.model.problem, search.rng, budget)
        if isinstance(found, dict):
            search.adopt(found)
            return None
    return found or (Proof(search.model, None) if search.impossible else None)


def _explain(search: Search, proof: Proof, budget: Budget) -> Result:
    with search.incumbent.stage("explain"):
        reasons = explain_demand(search.model.problem, proof, search.rng, budget)
    return search.incumbent.infeasible(reasons)


@cache
def load() -> None:
    """Compile or load the inner loops, so that the first problem does not pay for it."""
    demand = Demand(target=[1] * 7, spread=1)
    problem = Problem(weeks=1, workers=[Worker(id="a", days_off=2)], demand=[demand])
    rng, budget = np.random.default_rng(0), Budget(monotonic() + 600, iterations=0)
    search = Search(Model.of(problem, Groups.of(problem, rng), budget), Incumbent(problem), rng)
    search.start(budget)
    search.relax(budget)
    search.round(budget)
    near_arcs(search.model.lines, 0, np.zeros(problem.days), 0.0)
