"""The search against answers found in other ways."""

import json
from time import monotonic

import numpy as np
import pytest
from hypothesis import given, settings

import solver
from solver.budget import Budget
from solver.lines import packing
from solver.lines.network import DEAD, build_network
from solver.lines.rules import Calendar, Rules
from solver.tight.model import Groups, Model
from solver.tight.prices import price
from solver.tight.widening import true_bound
from tests.solver.tiny import brute_force, legal_lines, tiny_problems
from tests.support.outside import assert_accepted, shared, shared_problem, shared_tool


def paths(network):
    found = [(node, "") for node in range(1, network.layers[1])]
    for first in network.layers[:-2]:
        steps = ((network.nodes[first + n, c], line + "OW"[c]) for n, line in found for c in (0, 1))
        found = [(node, line) for node, line in steps if node != DEAD]
    return sorted(line for _, line in found)


@settings(max_examples=40)
@given(tiny_problems(most_workers=1, most_weeks=2))
def test_a_network_holds_each_legal_line_once_and_no_other(data):
    problem = solver.parse(data)
    worker = problem.workers[0]
    rules = Rules.of(worker, problem.weeks)
    network = build_network(rules, Calendar.of(problem), most_nodes=10**6)
    assert paths(network) == sorted(legal_lines(problem, worker))


@settings(max_examples=120)
@given(tiny_problems(most_workers=3))
def test_score_and_bound_enclose_the_optimum_all_along_and_meet_at_it(problem):
    optimum, reports = brute_force(problem), []
    result = solver.solve(problem, on_progress=reports.append)
    if optimum is None:
        assert (result.status, result.lines, result.score) == ("infeasible", None, None)
        assert result.reasons
        return
    assert all(report.score is None or report.score <= optimum for report in reports)
    assert all(report.bound is None or report.bound >= optimum for report in reports)
    assert (result.status, result.score, result.bound) == ("optimal", optimum, optimum)


def test_the_small_reference_problems_are_solved_and_proved():
    for text in shared("problems/small.jsonl").read_text().splitlines():
        case = json.loads(text)
        result = solver.solve(case["problem"])
        assert (result.status, result.score) == (case["status"], case["score"])
        if result.lines:
            assert_accepted(case["problem"], result.to_dict())


def test_the_published_optimum_of_curtois_01_is_proved():
    result = solver.solve(shared_problem("curtois-01"))
    assert (result.status, result.score) == ("optimal", -607)


@pytest.mark.parametrize("number", range(1, 20))
def test_public_problems_get_a_roster_that_the_reference_accepts(number):
    problem = shared_problem(f"curtois-{number:02}")
    assert_accepted(problem, solver.solve(problem, iterations=0, time_limit=300).to_dict())


@pytest.mark.parametrize("name", ["team 200 8 1", "strict 30 4 1", "week 100000 1 1"])
def test_generated_problems_get_a_roster_that_the_reference_accepts(name):
    kind, *numbers = name.split()
    problem = shared_tool("generate").generate(kind, *map(int, numbers))
    result = solver.solve(problem, iterations=0, time_limit=300)
    assert_accepted(problem, result.to_dict())
    assert result.score >= 0.99 * result.bound


def test_narrowed_networks_still_give_a_true_bound(monkeypatch):
    worker = {"total_days_off": [40, 42], "max_work_run": 6, "max_weekends": 12}
    target = [4] * 70 + [0] * 70  # An even pace is the wrong one here.
    problem = solver.parse(
        {
            "weeks": 20,
            "workers": [{"id": str(n), **worker} for n in range(4)],
            "demand": [{"target": target, "under": 9, "over": 9}],
        }
    )
    optimum = solver.solve(problem, iterations=4, time_limit=300)
    assert optimum.status == "optimal"

    monkeypatch.setattr(packing, "LARGEST_ALLOWANCE", 5_000)
    budget = Budget(monotonic() + 300)
    model = Model.of(problem, Groups.of(problem, np.random.default_rng(0)), budget)
    priced = price(model, np.where(target, 9.0, -9.0)[None])
    assert priced.bound < optimum.score <= true_bound(model, priced, budget) < optimum.score + 30
    narrowed = solver.solve(problem, iterations=2, time_limit=300)
    assert narrowed.status == "feasible"
    assert narrowed.score < optimum.score <= narrowed.bound
