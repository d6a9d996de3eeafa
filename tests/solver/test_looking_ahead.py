"""Planning past the last day."""

import solver
from solver.looking_ahead import looking_ahead


def problem(days, demand, **worker):
    workers = [{"id": "a", "max_work_run": 2, **worker}]
    body = {"version": 2, "days": days, "workers": workers, "demand": [{"min": demand}]}
    return solver.parse(body)


WISH_TO_WORK = {"requests": [{"day": day, "off": False, "weight": 5} for day in (0, 1)]}


def test_the_last_days_give_way_to_those_after_them_and_the_bound_stays_true():
    own, longer = problem(2, [0, 0], **WISH_TO_WORK), problem(3, [0, 0, 1], **WISH_TO_WORK)
    result = looking_ahead(own, longer, time_limit=5)
    assert solver.solve(own).lines == {"a": "WW"}
    assert result.lines["a"] in ("WO", "OW")
    assert (result.status, result.score, result.bound, result.set_aside) == ("feasible", -5, 0, 5)


def test_further_days_that_cannot_be_covered_are_covered_as_nearly_as_they_can_be():
    own = problem(2, [0, 1], **WISH_TO_WORK)
    result = looking_ahead(own, problem(3, [0, 1, 2], **WISH_TO_WORK), time_limit=5)
    assert (result.lines, result.reasons) == ({"a": "OW"}, [])


def test_the_first_days_never_lend_cover_to_the_further_ones():
    own, longer = problem(2, [1, 1]), problem(4, [1, 1, 2, 2])
    assert looking_ahead(own, longer, time_limit=5).lines == {"a": "WW"}


def test_a_total_of_the_problem_holds_though_the_longer_one_has_another():
    own, longer = (
        problem(3, [0] * 3, total_days_off=[1, 1]),
        problem(5, [0] * 5, total_days_off=[4, 5]),
    )
    assert looking_ahead(own, longer, time_limit=5).lines["a"].count("O") == 1


def test_a_problem_with_no_roster_gives_its_own_reasons():
    result = looking_ahead(problem(3, [1] * 3), problem(4, [1] * 4), time_limit=5)
    assert result.status == "infeasible"
    assert {reason.rule for reason in result.reasons} == {"min", "max_work_run"}


def test_one_worker_with_no_line_so_far_ahead_does_not_blind_the_plan():
    own, longer = problem(2, [0, 0], **WISH_TO_WORK), problem(5, [0, 0, 2, 0, 0], **WISH_TO_WORK)
    stuck = solver.Worker(id="b", max_work_run=2, must_work=[0])
    own = own.with_workers([*own.workers, stuck])
    longer = longer.with_workers([*longer.workers, stuck.changed(must_work=[0, 2, 3, 4])])
    assert looking_ahead(own, longer, time_limit=5).lines in (
        {"a": line, "b": "WO"} for line in ("WO", "OW")
    )
