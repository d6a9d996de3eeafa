from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import solver
from tests.solver.tiny import tiny_problems, tiny_shift_problems
from tests.support.outside import shared_tool


def report(line, *, cyclic=False, weights=None, demand=(), **rules):
    problem = {
        "weeks": len(line) // 7,
        "cyclic": cyclic,
        "weights": weights or {},
        "workers": [{"id": "a", **rules}],
        "demand": list(demand),
    }
    return solver.check(solver.parse(problem), {"a": line})


@pytest.mark.parametrize(
    ("rules", "at_the_limit", "past_it", "breach"),
    [
        ({"days_off": 2}, "WWWWWOO", "WWWWWWO", ("days_off", (0, 1, 2, 3, 4, 5, 6), 1, 2)),
        ({"days_off": [1, 2]}, "WWWWWOO", "WWWWOOO", ("days_off", (0, 1, 2, 3, 4, 5, 6), 3, 2)),
        ({"days_off": 1, "leave": [0]}, "OWWWWWO", "WWWWWOO", ("leave", (0,), 0, 1)),
        ({"total_days_off": [0, 1]}, "OWWWWWW", "OOWWWWW", ("total_days_off", (*range(7),), 2, 1)),
        ({"must_work": [3]}, "OOOWOOO", "WWWOWWW", ("must_work", (3,), 0, 1)),
        ({"must_off": [3]}, "WWWOWWW", "OOOWOOO", ("must_off", (3,), 0, 1)),
        ({"max_work_run": 3}, "WWWOWWW", "WWOWWWW", ("max_work_run", (3, 4, 5, 6), 4, 3)),
        (
            {"max_work_run": 3, "history": "WW"},
            "WOOOOOO",
            "WWOOOOO",
            ("max_work_run", (0, 1), 4, 3),
        ),
        (
            {"max_work_run": 3, "cyclic": True},
            "WWOOOOW",
            "WWOOOWW",
            ("max_work_run", (5, 6, 0, 1), 4, 3),
        ),
        (
            {"max_work_run": 9, "cyclic": True},
            "WWWWWWO",
            "WWWWWWW",
            ("max_work_run", (*range(7),), 7, 9),
        ),
        ({"min_work_run": 2}, "WOOWWOW", "OWOOOOO", ("min_work_run", (1,), 1, 2)),
        ({"min_off_run": 2}, "OWWOOWO", "WOWWWWW", ("min_off_run", (1,), 1, 2)),
        ({"min_off_run": 2, "history": "WO"}, "OWWWWWW", "WWWWWWW", ("min_off_run", (0,), 1, 2)),
        ({"max_weekends": 0}, "WWWWWOO", "OOOOOOW", ("max_weekends", (6,), 1, 0)),
    ],
)
def test_each_rule_at_its_limit_and_past_it(rules, at_the_limit, past_it, breach):
    assert report(at_the_limit, **rules).breaches == []
    assert report(past_it, **rules).breaches == [solver.Breach(*breach, worker="a")]


def test_a_fault_wholly_inside_the_history_is_ignored():
    assert report("OOWWWOO", history="WOWWWWWWW", max_work_run=3, min_off_run=2).breaches == []


def test_demand_breaches_name_the_day_and_the_class():
    demand = [{"class": "x", "min": [1, 0, 0, 0, 0, 0, 0]}, {"max": [1, 1, 0, 1, 1, 1, 1]}]
    assert report("WWWWWOO", demand=demand).breaches == [
        solver.Breach("min", (0,), 0, 1, skill="x"),
        solver.Breach("max", (2,), 1, 0),
    ]


@pytest.mark.parametrize(
    ("setup", "score"),
    [
        ({"weights": {"pair": 10}}, 20),
        ({"weights": {"pair": 10}, "history": "O"}, 30),
        ({"weights": {"pair": 10}, "cyclic": True}, 30),
        ({"weights": {"pair": 0, "weekend": 2}, "weekends_before": 2}, -18),
        ({"weights": {"pair": 0, "change": 5}, "current": "WWOWWWO"}, -10),
        ({"weights": {"pair": 0}, "requests": [{"day": 3, "off": True, "weight": 7}]}, -7),
        ({"weights": {"pair": 0}, "demand": [{"target": [0] * 7, "over": 2}]}, -6),
        ({"weights": {"pair": 0}, "demand": [{"target": [1] * 7, "under": 2}]}, -8),
        ({"weights": {"pair": 0}, "demand": [{"target": [3] * 7, "spread": 1}]}, -48),
    ],
)
def test_the_exact_cost_of_each_term(setup, score):
    assert report("OOOWWWO", **setup).score == score


@pytest.mark.parametrize("line", ["", "WWWWWO", "WWWXWOO"])
def test_a_malformed_line_is_refused(line):
    with pytest.raises(ValueError, match="'a' needs a line of 7"):
        solver.check(solver.parse({"weeks": 1, "workers": [{"id": "a"}]}), {"a": line})


@settings(max_examples=400)
@given(tiny_problems(most_workers=2, most_weeks=3), st.integers(0, 999))
def test_it_agrees_with_the_reference_scorer(problem, seed):
    rng, days = Random(seed), 7 * problem["weeks"]
    lines = {w["id"]: "".join(rng.choices("WO", [5, 2], k=days)) for w in problem["workers"]}
    score, faults = shared_tool("score").evaluate(problem, lines)
    found = solver.check(solver.parse(problem), lines)
    assert found.score == score
    assert len(found.breaches) == len(faults)


@settings(max_examples=600)
@given(tiny_shift_problems(most_workers=2, most_days=21, most_shifts=3), st.integers(0, 999))
def test_it_agrees_with_the_reference_scorer_on_the_general_rules(data, seed):
    rng, problem = Random(seed), solver.parse(data)
    odds = [rng.choice([0.01, 1, 4]) for _ in problem.letters]  # So that some runs never end.
    lines = {
        worker.id: "".join(rng.choices(problem.letters, odds, k=problem.days))
        for worker in problem.workers
    }
    score, faults = shared_tool("score").evaluate(data, lines)
    found = solver.check(problem, lines)
    assert found.score == score
    assert len(found.breaches) == len(faults)
