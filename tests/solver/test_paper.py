import cvxpy as cp
import numpy as np
import pytest
from hypothesis import given, settings

import solver
from benchmarks.problems import generate
from solver.paper import linear_rows, sparse_cones
from tests.solver.tiny import brute_force, tiny_problems

WEEK = generate("week", 40, 1, seed=1)


def dense_cones(x, t):
    """Equations 14, 15 and 17, letter for letter."""
    cones = [cp.sum(x) - t <= 0, cp.norm(cp.hstack([1 - t, 2 * x])) <= 1 + t]
    for i in range(x.size):
        factor = np.eye(x.size)
        factor[i, i] = np.sqrt(2)
        cones.append(cp.norm(cp.hstack([1 - x[i] - t, 2 * factor @ x])) <= 1 + x[i] + t)
    return cones


@pytest.mark.parametrize("seed", range(4))
def test_the_sparse_cones_are_the_printed_ones(seed):
    """Two convex sets are equal if they reach equally far in every direction."""
    matrix, low, _ = linear_rows(solver.parse(generate("week", 3, 1, seed=seed)))
    direction = np.random.default_rng(seed).normal(size=21)
    values = []
    for cones in (sparse_cones, dense_cones):
        x, t = cp.Variable(21), cp.Variable()
        # The printed objective is constant, so it would call any two forms equal.
        objective = cp.Minimize(direction @ x + 0.4 * t)
        for rows in ([matrix @ x == low], []):
            values.append(cp.Problem(objective, [*rows, *cones(x, t)]).solve(solver=cp.CLARABEL))
    assert values[:2] == pytest.approx(values[2:], abs=1e-4)


def test_it_gives_a_roster_and_no_bound():
    result = solver.solve(WEEK, method="paper")
    assert solver.check(solver.parse(WEEK), result.lines).breaches == []
    assert (result.status, result.bound) == ("feasible", None)
    stages = {stage.name: stage.score for stage in result.stages}
    assert stages["round"] < stages["improve"] == result.score <= solver.solve(WEEK).bound


@settings(max_examples=30)
@given(tiny_problems(most_workers=2).filter(lambda problem: problem["cyclic"]))
def test_it_keeps_the_rules_that_the_paper_lacks(problem):
    optimum, result = brute_force(problem), solver.solve(problem, method="paper")
    if optimum is None:
        assert result.status == "infeasible"
    else:
        assert result.score <= optimum


def test_it_refuses_other_horizons():
    with pytest.raises(solver.ProblemError, match="one cyclic week"):
        solver.solve(WEEK | {"cyclic": False}, method="paper")
