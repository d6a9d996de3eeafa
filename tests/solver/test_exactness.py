"""The search against answers found in other ways."""

import json
from math import inf
from unittest import mock

import numpy as np
import pytest
from hypothesis import assume, given, settings

import solver
from solver.budget import Budget
from solver.lines import packing
from solver.lines.network import HEAD, LETTER_BITS, LETTER_MASK, STEP
from solver.tight.groups import Groups
from solver.tight.model import Model, NoLineError
from solver.tight.prices import price, sharpened
from tests.solver.tiny import brute_force, legal_lines, tiny_problems, tiny_shift_problems
from tests.support.outside import assert_accepted, shared, shared_problem, shared_tool

SMALL_ENOUGH = (
    tiny_shift_problems(most_workers=3, most_days=7, most_shifts=1)
    | tiny_shift_problems(most_workers=2, most_days=5, most_shifts=2)
    | tiny_shift_problems(most_workers=2, most_days=4, most_shifts=3)
)
ONE_WORKER = tiny_shift_problems(most_workers=1, most_days=7, most_shifts=2)


def with_room_for(arcs_per_day):
    """With no room, every counter that would make a network larger is left out of its state."""
    return mock.patch.object(packing, "ARCS_PER_DAY", arcs_per_day)


def model_of(problem):
    return Model.of(problem, Groups.of(problem, np.random.default_rng(0)), Budget(inf))


def scored_paths(model):
    network, letters = model.network(0), model.problem.letters
    found = [(0, "", 0)]
    for day in range(model.days):
        found = [
            (
                arc[HEAD],
                line + letters[letter],
                score + gain - network.costs[arc[STEP] >> LETTER_BITS],
            )
            for node, line, score in found
            for arc in network.arcs[network.first[node] : network.first[node + 1]].tolist()
            for letter in [arc[STEP] & LETTER_MASK]
            for gain in [model.gains[0, letter, day]]
        ]
    return sorted((line, score) for _, line, score in found)


@settings(max_examples=80)
@given(tiny_problems(most_workers=1, most_weeks=2) | ONE_WORKER)
def test_a_network_holds_each_legal_line_once_with_its_score_and_no_other(data):
    problem = solver.parse(data)
    expected = sorted(legal_lines(problem, problem.workers[0]).items())
    try:
        assert scored_paths(model_of(problem)) == expected
    except NoLineError:
        assert expected == []


@pytest.mark.parametrize("width", [1, 1000])
@settings(max_examples=40)
@given(ONE_WORKER)
def test_labels_enclose_the_best_line_and_find_it_if_the_beam_is_wide(width, data):
    problem = solver.parse(data | {"demand": [{"shifts": shift["id"]} for shift in data["shifts"]]})
    assume(lines := legal_lines(problem, problem.workers[0]))
    prices = np.random.default_rng(0).normal(0, 20, (len(problem.shifts), problem.days))
    paid = dict(zip(problem.letters, [[0] * problem.days, *prices], strict=True))
    earnings = {
        line: score + sum(paid[letter][day] for day, letter in enumerate(line))
        for line, score in lines.items()
    }
    with with_room_for(0):
        model = model_of(problem)
    priced = price(model, prices, model.first_choices, width=width)
    found, best = (
        "".join(problem.letters[x] for x in priced.choices.lines[0]),
        max(earnings.values()),
    )
    assert priced.scores[0] == lines[found]
    assert priced.ceilings[0] >= best - 1e-6
    assert width == 1 or priced.ceilings[0] == pytest.approx(earnings[found], abs=1e-5)


def test_wider_beams_lower_a_narrow_beam_s_bound_to_that_of_the_exact_lines():
    hours = [{"of": "*", "unit": "minutes", "min": 90 * 60, "max": 92 * 60}]
    problem = solver.parse(
        {
            "version": 2,
            "days": 21,
            "shifts": [{"id": "E", "minutes": 7 * 60}, {"id": "L", "minutes": 12 * 60}],
            "workers": [{"id": str(n), "max_work_run": 3 + n, "counts": hours} for n in range(3)],
            "demand": [{"shifts": "E"}, {"shifts": "L"}],
        }
    )
    prices = np.random.default_rng(0).normal(0, 20, (2, problem.days))
    with with_room_for(10**6):
        whole = model_of(problem)
    with with_room_for(0):
        model = model_of(problem)
    exact = price(whole, prices, whole.first_choices)
    narrow = price(model, prices, model.first_choices, width=1)
    assert narrow.bound > exact.bound + 1

    assert sharpened(model, narrow, exact.bound, Budget(inf)).bound == pytest.approx(exact.bound)
    assert sharpened(model, narrow, exact.bound, Budget(0)).bound == narrow.bound


def assert_solved_exactly(problem):
    optimum, reports = brute_force(problem), []
    result = solver.solve(problem, on_progress=reports.append)
    if optimum is None:
        assert (result.status, result.lines, result.score) == ("infeasible", None, None)
        assert result.reasons
        return
    assert all(report.score is None or report.score <= optimum for report in reports)
    assert all(report.bound is None or report.bound >= optimum for report in reports)
    assert (result.status, result.score, result.bound) == ("optimal", optimum, optimum)


@settings(max_examples=120)
@given(tiny_problems(most_workers=3))
def test_score_and_bound_enclose_the_optimum_all_along_and_meet_at_it(problem):
    assert_solved_exactly(problem)


@pytest.mark.parametrize("room", [10**6, 0], ids=["counters in the state", "counters left over"])
@settings(max_examples=80)
@given(SMALL_ENOUGH)
def test_so_they_do_with_shifts_and_general_rules(room, problem):
    with with_room_for(room):
        assert_solved_exactly(problem)


@pytest.mark.parametrize("name", ["small", "small-shifts"])
def test_the_small_reference_problems_are_solved_and_proved(name):
    cases = map(json.loads, shared(f"problems/{name}.jsonl").read_text().splitlines())
    for case in cases:
        result = solver.solve(case["problem"], time_limit=600)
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


@pytest.mark.parametrize(
    "name", ["team 200 8 1", "strict 30 4 1", "week 100000 1 1", "humane 60 4 1", "ward 24 4 1"]
)
def test_generated_problems_get_a_roster_that_the_reference_accepts(name):
    kind, *numbers = name.split()
    problem = shared_tool("generate").generate(kind, *map(int, numbers))
    result = solver.solve(problem, iterations=0, time_limit=300)
    assert_accepted(problem, result.to_dict())
    assert result.score >= (0.98 if kind == "ward" else 0.99) * result.bound


@pytest.mark.parametrize(("number", "optimum"), [(2, -828), (3, -1001), (4, -1716), (11, -3443)])
def test_published_optima_with_shifts_are_proved(number, optimum):
    problem = shared_problem(f"shifts/instance-{number:02}")
    result = solver.solve(problem, iterations=30, time_limit=300)
    assert (result.status, result.score) == ("optimal", optimum)
    assert_accepted(problem, result.to_dict())


def test_counters_left_over_for_months_still_give_the_optimum_and_a_true_bound():
    worker = {"total_days_off": [40, 42], "max_work_run": 6, "max_weekends": 12}
    target = [4] * 70 + [0] * 70  # An even pace is the wrong one here.
    problem = solver.parse(
        {
            "weeks": 20,
            "workers": [{"id": str(n), **worker} for n in range(4)],
            "demand": [{"target": target, "under": 9, "over": 9}],
        }
    )
    with with_room_for(10**6):
        optimum = solver.solve(problem, iterations=8, time_limit=300)
    assert optimum.status == "optimal"

    with with_room_for(0):
        assert model_of(problem).networks.counter_counts.tolist() == [2]
        found = solver.solve(problem, iterations=4, time_limit=300)
    assert optimum.score - 10 <= found.score <= optimum.score <= found.bound <= optimum.score + 10
