from itertools import groupby

from hypothesis import assume, given, settings

import solver
from tests.solver.tiny import brute_force, tiny_problems


def reasons(workers, demand=(), weeks=1):
    result = solver.solve({"weeks": weeks, "workers": workers, "demand": list(demand)})
    assert result.status == "infeasible"
    return result.reasons


def brief(found):
    return [(reason.rule, reason.workers, reason.days) for reason in found]


def only_these_rules(problem, found):
    """The problem again, rebuilt from the reasons alone."""
    whole = {worker["id"]: worker for worker in problem["workers"]}
    workers = {name: {"id": name, "classes": w.get("classes", [])} for name, w in whole.items()}
    demand = []
    for reason in found:
        if reason.rule in ("min", "max"):
            values = [0 if reason.rule == "min" else 99] * 7
            for day, limit in zip(reason.days, reason.limit, strict=True):
                values[day] = limit
            demand.append({"class": reason.skill, reason.rule: values})
        for name in reason.workers:
            fixed = reason.rule in ("leave", "must_work", "must_off")
            workers[name][reason.rule] = reason.days if fixed else whole[name][reason.rule]
    return problem | {"workers": list(workers.values()), "demand": demand}


@settings(max_examples=60)
@given(tiny_problems(most_workers=2))
def test_the_reasons_alone_leave_no_roster(problem):
    result = solver.solve(problem)
    assume(result.status == "infeasible")
    assert result.reasons
    for _, conflict in groupby(result.reasons, key=lambda reason: reason.conflict):
        assert brute_force(only_these_rules(problem, conflict)) is None


def test_the_last_window_is_checked():
    """Pitfall: a run at the very end of the period escapes the limit."""
    worker = {"id": "a", "max_work_run": 5, "must_work": [1, *range(8, 14)], "min_off_run": 2}
    assert brief(reasons([worker], weeks=2)) == [
        ("must_work", ["a"], [8, 9, 10, 11, 12, 13]),
        ("max_work_run", ["a"], []),
    ]


def test_one_days_demand_names_who_is_away():
    keyholder = {"classes": ["key"], "days_off": 2, "max_work_run": 6}
    workers = [
        {"id": "a", "leave": [8, 9], **keyholder},
        {"id": "b", "leave": [8], **keyholder},
        {"id": "c", **keyholder},
        {"id": "d", "leave": [8]},
    ]
    found = reasons(workers, [{"class": "key", "min": [1, 2, 1, 1, 1, 1, 1]}], weeks=2)
    assert brief(found) == [("min", [], [8]), ("leave", ["a", "b"], [8])]
    assert (found[0].skill, found[0].limit, found[0].supply) == ("key", [2], 1)
    assert found[0].to_dict()["class"] == "key"


def test_a_weeks_total():
    workers = [{"id": str(n), "days_off": 2, "max_work_run": 6} for n in range(4)]
    demand, contracts = reasons(workers, [{"min": [2] * 7 + [3] * 7}], weeks=2)
    assert (demand.days, sum(demand.limit), demand.supply) == ([*range(7, 14)], 21, 20)
    assert brief([contracts]) == [("days_off", ["0", "1", "2", "3"], [*range(7, 14)])]


def test_too_many_people():
    workers = [{"id": name, "must_work": [2]} for name in "ab"]
    found = reasons(workers, [{"max": [1] * 7}])
    assert brief(found) == [("max", [], [2]), ("must_work", ["a", "b"], [2])]


def test_rows_that_contradict_each_other():
    found = reasons([{"id": "a"}, {"id": "b"}], [{"min": [0, 2] + [0] * 5}, {"max": [1] * 7}])
    assert sorted(brief(found)) == [("max", [], [1]), ("min", [], [1])]


def test_a_conflict_across_two_weeks():
    workers = [{"id": str(n), "days_off": 2, "max_work_run": 3} for n in range(20)]
    need = [5] * 5 + [16] * 4 + [5] * 12
    assert brief(reasons(workers, [{"min": need}], weeks=3)) == [
        ("min", [], [5, 6, 7, 8]),
        ("max_work_run", [str(n) for n in range(20)], []),
    ]


def test_a_conflict_between_classes():
    workers = [{"id": "a", "classes": ["x"]}, {"id": "b", "classes": ["y"]}, {"id": "c"}]
    monday = [1] + [0] * 6
    demand = [{"class": "x", "min": monday}, {"class": "y", "min": monday}, {"max": [1] * 7}]
    found = reasons(workers, demand)
    assert {(r.rule, r.skill, *r.days) for r in found} == {
        ("min", "x", 0),
        ("min", "y", 0),
        ("max", None, 0),
    }


def test_a_conflict_that_half_people_could_solve():
    """Half of each of the three could work, so only the integer program sees it."""
    classes = {"a": ["x", "y"], "b": ["y", "z"], "c": ["x", "z"]}
    monday = {"min": [1] + [0] * 6, "max": [1] + [9] * 6}
    workers = [{"id": name, "classes": held, "days_off": 2} for name, held in classes.items()]
    found = reasons(workers, [{"class": skill, **monday} for skill in "xyz"])
    assert {(reason.rule in ("min", "max"), *reason.days) for reason in found} == {(True, 0)}


def test_the_closest_roster_misses_as_little_as_it_can():
    workers = [{"id": str(n), "days_off": 2} for n in range(4)]
    problem = solver.parse({"weeks": 1, "workers": workers, "demand": [{"min": [3] * 7}]})
    [breach] = solver.check(problem, solver.solve(solver.closest(problem)).lines).breaches
    assert (breach.rule, breach.found, breach.limit) == ("min", 2, 3)


def test_the_closest_roster_bends_a_rule_before_it_touches_leave_or_pins():
    worker = {
        "id": "a",
        "days_off": 2,
        "leave": [13],
        "must_work": [*range(4, 10)],
        "max_work_run": 5,
    }
    problem = solver.parse({"weeks": 2, "workers": [worker]})
    breaches = solver.check(problem, solver.solve(solver.closest(problem)).lines).breaches
    assert {breach.rule for breach in breaches} == {"max_work_run"}
