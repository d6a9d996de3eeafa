"""Reasons, the closest roster and repairs, for problems with shifts and general rules."""

from itertools import groupby

from hypothesis import assume, given, settings

import solver
from solver.consistency import RULE_LISTS
from tests.solver.tiny import brute_force, tiny_shift_problems

SHIFTS = [{"id": "E", "minutes": 450}, {"id": "L", "minutes": 450}, {"id": "N", "minutes": 600}]
REST = {"name": "11 hours", "of": ["N", "EL"]}
TINY = tiny_shift_problems(most_workers=2, most_days=4, most_shifts=2)


def ward(workers, demand=(), days=14):
    return {"version": 2, "days": days, "shifts": SHIFTS, "workers": workers, "demand": [*demand]}


def on(days, count, length=14):
    return [count * (day in days) for day in range(length)]


def conflicts(problem):
    result = solver.solve(problem)
    assert result.status == "infeasible"
    grouped = [
        (number, [*group]) for number, group in groupby(result.reasons, lambda r: r.conflict)
    ]
    assert [number for number, _ in grouped] == [*range(len(grouped))]
    return [group for _, group in grouped]


def messages(problem):
    return [[reason.message for reason in conflict] for conflict in conflicts(problem)]


def test_a_reason_names_the_shift_the_day_and_the_people():
    nurse = {"classes": ["nurse"], "sequences": [REST]}
    workers = [
        {"id": "ana", "leave": [7, 8], **nurse},
        {"id": "bo", "only": [{"name": "pin", "of": "E", "days": [9]}], **nurse},
        {"id": "cy", "only": [{"name": "no nights", "of": "OEL"}], **nurse},
        {"id": "dee"},
    ]
    [found] = conflicts(ward(workers, [{"class": "nurse", "shifts": "N", "min": on([8], 1)}]))
    assert [(r.rule, r.name, r.workers, r.shifts, r.days) for r in found] == [
        ("min", None, [], "N", [8]),
        ("leave", None, ["ana"], None, [8]),
        ("only", "no nights", ["cy"], "OEL", []),
        ("only", "pin", ["bo"], "E", [9]),
        ("sequences", "11 hours", ["bo"], "ELN", []),
    ]
    assert [reason.message for reason in found] == [
        "At least 1 worker of class 'nurse' for N on day 8, but at most 0 can work.",
        "ana: on leave on day 8.",
        "cy: only time off, E or L (no nights).",
        "bo: only E on day 9 (pin).",
        "bo: never N, then E or L (11 hours).",
    ]


def test_shifts_that_together_need_too_many():
    demand = [{"shifts": shift, "min": on([3], 1)} for shift in "ELN"]
    workers = [{"id": "a"}, {"id": "b"}, {"id": "c", "must_off": [3, 5]}]
    [found] = conflicts(ward(workers, demand))
    assert [(r.rule, r.shifts, r.days) for r in found] == [
        *(("min", shift, [3]) for shift in "ELN"),
        ("must_off", None, [3]),
    ]


def test_a_week_that_only_the_counts_know_of_is_named_whole():
    week = range(3, 10)
    days_off = {"name": "days off", "of": "O", "days": [*week], "min": 2}
    workers = [{"id": name, "counts": [days_off]} for name in "abcd"]
    [found] = conflicts(ward(workers, [{"shifts": each, "min": [1] * 7} for each in "ELN"]))
    assert [(r.rule, r.days) for r in found] == [*[("min", [*week])] * 3, ("counts", [*week])]


def test_contracts_in_hours_that_are_too_short():
    hours = {"name": "contract", "of": "*", "unit": "minutes", "max": 4000}
    workers = [{"id": name, "counts": [hours], "max_work_run": 9} for name in "ab"]
    assert messages(ward(workers, [{"shifts": "N", "min": [1] * 7}])) == [
        [
            (
                "At least 1 worker for N on days 0 to 13: 14 working days in all, "
                "but the workers can give at most 12."
            ),
            "a, b: at most 4000 minutes of work in all (contract).",
        ]
    ]


def test_every_independent_conflict_is_named():
    nights = {"runs": [{"name": "nights", "of": "N", "max": 2}]}
    workers = [
        {"id": "a", "only": [{"of": "N", "days": [0, 1, 2, 10, 11, 12]}], **nights},
        {"id": "b", "classes": ["key"], "leave": [4, 8]},
        {"id": "c", "must_work": [6], "must_off": [6]},
        {"id": "d", "classes": ["nurse"], "sequences": [REST]},
    ]
    demand = [
        {"class": "key", "min": on([3, 4, 8], 1)},
        {"class": "nurse", "shifts": "N", "min": on([12], 1)},
        {"class": "nurse", "shifts": "E", "min": on([13], 1)},
    ]
    found = [[(r.rule, *r.workers, *r.days) for r in c] for c in conflicts(ward(workers, demand))]
    assert found == [
        [("only", "a", 0, 1, 2), ("runs", "a")],
        [("min", 4), ("leave", "b", 4)],
        [("must_off", "c", 6), ("must_work", "c", 6)],
        [("min", 8), ("leave", "b", 8)],
        [("only", "a", 10, 11, 12), ("runs", "a")],
        [("min", 12), ("min", 13), ("sequences", "d")],
    ]


def test_one_cause_is_one_conflict_however_many_days_or_people_it_touches():
    impossible = {"counts": [{"of": "*", "min": 13}], "max_work_run": 4}
    workers = [{"id": name, **impossible} for name in "ab"]
    assert messages(ward(workers, [{"class": "nurse", "min": [1] * 7}])) == [
        ["a, b: at most 4 days running.", "a, b: at least 13 days of work in all."],
        [
            (
                "At least 1 worker of class 'nurse' on days 0 to 13: 14 working days in all, "
                "but the workers can give at most 0."
            )
        ],
    ]


def test_demand_above_the_head_count_makes_no_other_day_look_impossible():
    workers = [{"id": "a", "must_off": [1, 9]}, {"id": "b"}]
    least = [1, 3, 1, 1, 1, 1, 0, 1, 1, 2, 1, 1, 1, 0]
    found = conflicts(ward(workers, [{"min": least, "max": [9] * 6 + [0]}]))
    assert [[(r.rule, *r.days) for r in conflict] for conflict in found] == [
        [("min", 1)],
        [("min", 9), ("must_off", 9)],
    ]


def test_shortages_on_days_far_apart_are_separate_conflicts():
    workers = [{"id": name, "sequences": [REST]} for name in "ab"]
    demand = [{"shifts": "N", "min": on([1, 6], 2)}, {"shifts": "E", "min": on([2, 7], 1)}]
    found = conflicts(ward(workers, demand))
    assert [sorted(day for r in c for day in r.days) for c in found] == [[1, 2], [6, 7]]


def with_only(problem, reasons):
    """The problem with just the rules and the cells of demand that the reasons name."""
    whole = {worker["id"]: worker for worker in problem["workers"]}
    workers = {name: {"id": name, "classes": w.get("classes", [])} for name, w in whole.items()}
    demand, days = [], solver.parse(problem).days
    for reason in reasons:
        if reason.rule in ("min", "max"):
            limits, loose = (
                dict(zip(reason.days, reason.limit, strict=True)),
                99 * (reason.rule == "max"),
            )
            values = [limits.get(day, loose) for day in range(days)]
            demand.append({"class": reason.skill, "shifts": reason.shifts, reason.rule: values})
        for name in reason.workers:
            stated = whole[name][reason.rule]
            if reason.rule in RULE_LISTS:
                stated = [rule for rule in stated if rule.get("name") == reason.name]
                stated += workers[name].get(reason.rule, [])
            workers[name][reason.rule] = stated
    return problem | {"workers": list(workers.values()), "demand": demand}


@settings(max_examples=50)
@given(TINY)
def test_each_conflict_alone_leaves_no_roster(problem):
    assume(brute_force(problem) is None)
    for conflict in conflicts(problem):
        assert brute_force(with_only(problem, conflict)) is None


@settings(max_examples=40)
@given(TINY)
def test_there_is_always_a_closest_roster_and_it_is_legal_if_any_is(data):
    problem = solver.parse(data)
    lines = solver.solve(solver.closest(problem)).lines
    assert bool(solver.check(problem, lines).breaches) == (brute_force(data) is None)


def test_the_closest_roster_keeps_pins_and_costs_and_gives_up_a_rule():
    pins = [{"of": "N", "days": [1]}, {"of": "E", "days": [2]}]
    counts = [{"of": "L", "target": 3, "under": 50}]
    worker = {"id": "a", "only": pins, "sequences": [REST], "counts": counts}
    problem = solver.parse(ward([worker], [{"shifts": "N", "min": on([6], 2, 7)}], days=7))
    lines = solver.solve(solver.closest(problem)).lines
    found = [(b.rule, b.name, b.shifts, b.days) for b in solver.check(problem, lines).breaches]
    assert found == [("sequences", "11 hours", None, (1, 2)), ("min", None, "N", (6,))]
    assert lines["a"].count("L") == 3


def test_a_rule_that_has_to_give_way_is_broken_no_more_than_it_must_be():
    pinned = {"only": [{"of": "N", "days": [1]}, {"of": "E", "days": [2]}], "sequences": [REST]}
    workers = [
        {"id": "a", "classes": ["nurse"], **pinned},
        {"id": "b", "counts": [{"of": "*", "unit": "minutes", "min": 1250, "max": 1300}]},
        {"id": "c", "must_work": [0, 1, 2], "max_work_run": 2},
        {"id": "d", "only": [{"of": "OE"}, {"of": "N", "days": [3]}]},
    ]
    demand = [
        {"class": "nurse", "shifts": "N", "min": on([8], 1)},
        {"class": "nurse", "shifts": "E", "min": on([9], 1)},
        {"target": [4] * 7, "under": 5},
        {"shifts": "L", "target": [4] * 7, "under": 5},
    ]
    problem = solver.parse(ward(workers, demand))
    breaches = solver.check(problem, solver.solve(solver.closest(problem)).lines).breaches
    assert [(b.worker, b.rule, b.found) for b in breaches] == [
        ("a", "sequences", 1),
        ("b", "counts", 1350),
        ("c", "max_work_run", 3),
        ("d", "only", 0),
        (None, "min", 0),
    ]


@settings(max_examples=30)
@given(TINY)
def test_a_repair_changes_the_fewest_days_whatever_the_rules_cost(data):
    for worker in data["workers"]:
        worker.setdefault("current", "O" * solver.parse(data).days)
    problem = solver.parse(data)
    # So dear that it outweighs every other cost.
    dear = problem.changed(weights=problem.weights.changed(change=10**6))
    assume((best := brute_force(dear)) is not None)
    assume(abs(best - round(best, -6)) < 10**5)
    result = solver.repair(problem)
    changed = sum(
        a != b for w in problem.workers for a, b in zip(w.current, result.lines[w.id], strict=True)
    )
    assert (result.status, result.score) == ("optimal", -changed)
    assert not solver.check(problem, result.lines).breaches
    assert changed <= -round(best / 10**6)
