"""A roster leaves the week after it a roster too."""

import pytest
from hypothesis import assume, given, settings

import solver
from solver.onward import followed_by, leading_into
from tests.solver.tiny import tiny_problems

RULES = {"days_off": [1, 2], "min_off_run": 2}
# Whoever is off on the last day alone must be off on the next too.
WISHES = [{"day": 5, "off": False, "weight": 10}, {"day": 6, "off": True, "weight": 10}]
PROBLEM = solver.parse(
    {"weeks": 1, "workers": [{"id": name, **RULES, "requests": WISHES} for name in "ab"]}
)


def week_needing(people, names="ab"):
    workers = [{"id": name, **RULES} for name in names]
    return solver.parse({"weeks": 1, "workers": workers, "demand": [{"min": [people] + [0] * 6}]})


@pytest.mark.parametrize(
    ("week", "owed", "status"),
    [
        (week_needing(0), 2, "optimal"),
        (week_needing(1), 1, "feasible"),
        (week_needing(2), 0, "feasible"),
        (week_needing(3), 2, "optimal"),  # It has no roster anyway.
        (week_needing(1, "abc"), 2, "optimal"),  # Somebody joins.
        (week_needing(2, "ac"), 1, "feasible"),  # And somebody leaves.
    ],
)
def test_no_more_give_way_than_the_week_after_needs(week, owed, status):
    best = solver.solve(PROBLEM)
    result = leading_into(week, PROBLEM, best, time_limit=10)
    assert sum(line.endswith("WO") for line in result.lines.values()) == owed
    assert (result.status, result.bound) == (status, best.score)
    assert result.score == solver.check(PROBLEM, result.lines).score


@settings(max_examples=20)
@given(tiny_problems(most_weeks=2), tiny_problems())
def test_a_longer_problem_keeps_the_rules_of_both_its_parts(first, second):
    problem = solver.parse(first | {"cyclic": False, "weekends": None})
    classes = {w["id"]: w.get("classes", []) for w in second["workers"] + first["workers"]}
    free = [{"id": w["id"], "classes": classes[w["id"]], "days_off": 2} for w in second["workers"]]
    week = solver.parse({"weeks": 1, "workers": free, "demand": second["demand"]})
    both = solver.solve(followed_by(problem, week), iterations=1).lines
    assume(both)
    for part, days in ((problem, slice(-7)), (week, slice(-7, None))):
        assert solver.check(part, {name: both[name][days] for name in both}).breaches == []
