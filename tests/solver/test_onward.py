"""A roster leaves the week after it a roster too."""

from random import Random

import pytest
from hypothesis import assume, given, settings

import solver
from solver import checker, onward
from solver.onward import followed_by, leading_into
from tests.solver.tiny import tiny_problems, tiny_shift_problem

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


def test_a_longer_problem_with_shifts_has_the_breaches_of_its_parts():
    """Runs go on from one part to the other, so they have tests of their own."""
    no_runs = {"runs": [], "max_work_run": None, "min_off_run": 1}
    for seed in range(150):
        data, rng = tiny_shift_problem(seed, most_days=14), Random(seed)
        if data.get("cyclic"):
            continue
        problem = solver.parse(data | {"workers": [w | no_runs for w in data["workers"]]})
        week = solver.parse(problem.changed(weekends=[]))
        longer = solver.parse(followed_by(problem, week))
        first, second = (
            {w.id: "".join(rng.choices(problem.letters, k=problem.days)) for w in problem.workers}
            for _ in range(2)
        )
        week = week.with_workers(w.changed(history=w.history + first[w.id]) for w in week.workers)
        both = solver.check(longer, {name: first[name] + second[name] for name in first})
        parts = solver.check(problem, first).breaches + solver.check(week, second).breaches
        assert amounts(both.breaches) == amounts(parts), seed


def amounts(breaches):
    return sorted((b.worker or "", b.name or b.rule, b.found, b.limit) for b in breaches)


def part(days, *names, **rules):
    workers = [{"id": name, **rules} for name in names]
    shifts = [{"id": "E"}, {"id": "N"}]
    return solver.parse({"version": 2, "days": days, "shifts": shifts, "workers": workers})


@pytest.mark.parametrize(
    ("run", "allowed", "forbidden"),
    [
        ({"of": "N", "max": 2}, "OOOOOON" + "NOOOOOO", "OOOOONN" + "NOOOOOO"),
        ({"of": "*", "unit": "weekends", "max": 1}, "OOOOOEO" + "EOOOOOO", "OOOOOEO" + "OOOOOOE"),
    ],
)
def test_a_run_goes_on_into_the_week_after(run, allowed, forbidden):
    longer = solver.parse(followed_by(part(7, "a", runs=[run]), part(7, "a", runs=[run])))
    found = [len(solver.check(longer, {"a": line}).breaches) for line in (allowed, forbidden)]
    assert found == [0, 1]


def test_a_run_binds_only_while_somebody_is_there():
    rules = {"runs": [{"of": "O", "max": 2}]}
    longer = solver.parse(followed_by(part(3, "a", **rules), part(7, "b", **rules)))
    leaver, joiner = longer.workers
    assert checker.line_breaches(longer, leaver, "EOO" + "O" * 7) == []
    assert checker.line_breaches(longer, leaver, "OOO" + "O" * 7) != []
    assert checker.line_breaches(longer, joiner, "OOO" + "EOOEOOE") == []
    assert checker.line_breaches(longer, joiner, "OOO" + "EOOOEEE") != []


def test_the_week_after_is_tried_with_the_weekends_just_worked(monkeypatch):
    rules = {"runs": [{"of": "*", "unit": "weekends", "max": 3, "before": 1}]}
    tried = []
    monkeypatch.setattr(onward, "_has_roster", lambda week, *_: tried.append(week) or True)
    lines = {"a": "OOOOOEO" * 2, "b": "OOOOOOO" + "OOOOOON"}
    result = solver.Result(solver.Status.FEASIBLE, lines=lines)
    leading_into(part(7, *"ab", **rules), part(14, *"ab", **rules), result, time_limit=1)
    assert [worker.runs[0].before for worker in tried[0].workers] == [3, 1]
