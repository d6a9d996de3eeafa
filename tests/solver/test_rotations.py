import json
from itertools import islice, pairwise
from math import inf

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.random import default_rng

import solver
from solver.budget import Budget
from solver.rotations.annealing import annealed
from solver.rotations.briefs import Average, Brief
from solver.rotations.cycles import Rotation
from solver.rotations.design import design, rotate
from solver.rotations.network import Network
from tests.solver.tiny import brute_force, tiny_rotation
from tests.support.outside import assert_accepted, shared

DESK = {"days_off": 2, "max_work_run": 6}


def rotation(weeks, worker, *demand, **fields):
    frame = {"version": 2, "rotation": True, "cyclic": True, "weeks": weeks}
    return frame | {"workers": [{"id": "a"} | worker], "demand": [*demand]} | fields


def brief(people, *demand, **fields):
    workers = [{"id": f"p{number}"} | each for number, each in enumerate(people)]
    week = {"version": 2, "weeks": 1, "cyclic": True, "workers": workers, "demand": [*demand]}
    return Brief(week=solver.parse(week), **fields)


@settings(max_examples=15)
@given(st.integers(0, 2**32).map(tiny_rotation))
def test_a_tiny_rotation_has_the_score_that_brute_force_finds(problem):
    result, best = solver.solve(problem), brute_force(problem)
    assert (result.status, result.score) == ("infeasible" if best is None else "optimal", best)
    assert bool(result.reasons) == (best is None)


@pytest.mark.parametrize("number", [0, 4, 9])
def test_a_public_rotation_is_proved_and_the_reference_accepts_it(number):
    problem = json.loads(sorted(shared("problems/rotations").glob("*.json"))[number].read_text())
    result = solver.solve(problem, time_limit=120)
    assert result.status == "optimal"
    assert_accepted(problem, result.to_dict())


def test_demand_counts_a_weekday_over_all_the_weeks():
    problem = solver.parse(rotation(2, {}, {"min": [2, 1, 1, 1, 1, 1, 1]}))
    [breach] = solver.check(problem, {"a": "WWWWOOO" + "OOOOWWW"}).breaches
    assert (breach.rule, breach.days, breach.found) == ("min", (0,), 1)


def test_demand_has_seven_values():
    with pytest.raises(solver.ProblemError, match="has 14 values, but needs 7 in a rotation"):
        solver.parse(rotation(2, {}, {"min": [1] * 14}))


def test_weeks_that_could_only_form_separate_cycles_are_no_rotation():
    """Each could repeat by itself, but neither can follow the other."""
    rules = {"days_off": 2, "min_off_run": 2, "max_work_run": 5}
    exactly = [1, 1, 2, 1, 1, 2, 2]
    result = solver.solve(rotation(2, rules, {"min": exactly}))
    assert result.status == "infeasible"
    assert "max_work_run" in {reason.rule for reason in result.reasons}


def test_a_reason_says_how_many_the_cycle_has():
    [reason] = solver.solve(rotation(3, {}, {"min": [4, 0, 0, 0, 0, 0, 0]})).reasons
    assert (reason.rule, reason.days, reason.supply) == ("min", [0], 3)


def test_the_closest_rotation_misses_as_little_as_it_can():
    problem = solver.parse(rotation(3, DESK, {"min": [3, 3, 2, 2, 2, 2, 2]}))
    result = solver.solve(solver.closest(problem))
    assert [b.limit - b.found for b in solver.check(problem, result.lines).breaches] == [1]


def test_a_rotation_is_repaired_with_the_fewest_changes():
    worker = DESK | {"current": "WWWWWOO" * 3}
    result = solver.repair(rotation(3, worker, {"min": [0, 0, 0, 0, 0, 1, 0]}))
    assert (result.status, result.score) == ("optimal", -2)


def test_a_search_that_is_stopped_at_once_claims_nothing():
    result = solver.solve(rotation(4, DESK, {"min": [2] * 7}), should_stop=lambda: True)
    assert (result.status, result.lines) == ("unknown", None)


def test_people_with_other_rules_or_classes_get_cycles_that_meet_the_demand_together():
    people = [DESK] * 3 + [{"days_off": 4}] * 2 + [DESK | {"classes": ["nurse"]}] * 2
    asked = brief(people, {"min": [4] * 7}, {"class": "nurse", "min": [1] * 7})
    result = design(asked, time_limit=60)
    assert {key: len(line) // 7 for key, line in result.lines.items()} == {
        "p0": 3,
        "p3": 2,
        "p5": 2,
    }
    assert all("".join(result.lines.values())[day::7].count("W") >= 4 for day in range(7))


def test_the_smallest_crew_must_meet_the_demand():
    assert design(brief([DESK] * 8, {"min": [4] * 7}, crews=3), time_limit=60).crews == {
        "p0": [["p0", "p3", "p6"], ["p1", "p4", "p7"], ["p2", "p5"]]
    }
    result = design(brief([DESK] * 8, {"min": [5] * 7}, crews=3), time_limit=60)
    assert (result.status, result.more) == ("infeasible", {"p0": 1})


def test_an_average_holds_over_the_whole_cycle():
    days_off = Average(count=solver.CountRule(of="O"), least=2.5, most=2.5)
    result = design(brief([{}] * 2, averages={"p0": [days_off], "p1": [days_off]}), time_limit=60)
    assert result.lines["p0"].count("O") == 5


@pytest.mark.parametrize("weekend", [[5, 6], [6, 0], [4]])
@pytest.mark.parametrize("most", [1, 2, 3])
def test_windows_that_slide_are_one_rule_to_the_search_and_lose_no_rotation(weekend, most):
    count = solver.CountRule(of="*", unit="weekends")
    limit = Average(count=count, most=most / 4, window=4)
    asked = brief([DESK] * 7, averages={"p0": [limit]})
    folded = asked.changed(week=asked.week.changed(weekends=[weekend]))
    folded = folded.alone(asked.week.workers[0], 7).changed(
        demand=[{"target": [7 * (day in weekend) for day in range(7)], "under": 9}]
    )
    [worker] = folded.workers
    # A count that has a cost is no window, even if that cost is never paid.
    each = [rule.changed(target=most, over=1) for rule in worker.counts]
    unfolded = folded.changed(workers=[worker.changed(counts=each)])
    assert [Network.of(p, Budget(inf)).layout.uses.size for p in (folded, unfolded)] == [7, 49]
    one, other = solver.solve(folded), solver.solve(unfolded)
    assert (one.status, other.status, one.score) == ("optimal", "optimal", other.score)


def test_people_start_in_the_week_that_follows_on_from_their_history():
    asked = brief([DESK] * 2, {"min": [1, 1, 1, 1, 1, 1, 1], "max": [1, 2, 2, 2, 2, 2, 2]})
    for tired, rested in (("p0", "p1"), ("p1", "p0")):
        workers = [DESK | {"id": tired, "history": "OWWWWWW"}, DESK | {"id": rested}]
        first_week = solver.parse({"weeks": 1, "workers": workers})
        result = design(asked, time_limit=60, first_week=first_week)
        assert result.lines["p0"][7 * result.crews["p0"].index([tired])] == "O"


def test_a_team_that_is_too_small_is_told_how_many_of_which_kind_it_takes():
    people = [DESK] * 6 + [DESK | {"classes": ["nurse"]}]
    result = design(brief(people, {"class": "nurse", "min": [2] * 7}), time_limit=60)
    assert result.more == {"p6": 2}


def test_no_number_is_given_where_more_people_would_not_help():
    result = design(brief([DESK | {"must_off": [6]}] * 3, {"min": [1] * 7}), time_limit=60)
    assert (result.status, result.more) == ("infeasible", {})


def test_weeks_are_rotated_in_an_order_that_keeps_the_rules():
    weeks = {"p0": "OOWWWWW", "p1": "WWOOWWW", "p2": "WOOWWWW"}
    result = rotate(brief([DESK] * 3), weeks, time_limit=60)
    assert result.changes == 0
    assert result.lines["p0"] == "".join(weeks[person] for [person] in result.crews["p0"])
    assert "W" * 7 not in result.lines["p0"] * 2


def test_weeks_that_cannot_follow_one_another_are_mended_with_few_changes():
    weeks = {"p0": "OOWWWWW", "p1": "WWWWWOO"}
    result = rotate(brief([DESK] * 2, {"min": [1] * 7}), weeks, time_limit=60)
    assert result.changes == 4
    assert "W" * 7 not in result.lines["p0"] * 2


def following(*wishes):
    line = {"days_off": 2, "current": "WWWWWOO"}
    workers = [line | {"id": "a", "requests": [*wishes]}, line | {"id": "b", "current": "OWWWWWO"}]
    problem = {"weeks": 1, "weights": {"pair": 50, "change": 10}, "workers": workers}
    return solver.follow(solver.parse(problem | {"demand": [{"min": [1] * 6 + [0]}]})).lines


def test_following_a_pattern_changes_nothing_for_a_better_score():
    assert following() == {"a": "WWWWWOO", "b": "OWWWWWO"}


def test_a_wish_is_met_only_if_it_is_worth_its_changes():
    wish = {"day": 0, "off": True}
    assert following(wish | {"weight": 35})["a"][0] == "W"
    assert following(wish | {"weight": 45})["a"][0] == "O"


@settings(max_examples=25)
@given(st.integers(0, 2**32).map(tiny_rotation))
def test_annealing_gives_only_lines_that_keep_the_rules_and_each_is_better(problem):
    whole = Rotation.of(solver.parse(problem))
    networks = [Network.of(cycle.problem, Budget(inf)) for cycle in whole.cycles]
    found = filter(None, islice(annealed(whole, networks, default_rng(0)), 40))
    reports = [*map(whole.check, found)]
    assert not any(report.breaches for report in reports)
    assert all(one.score < other.score for one, other in pairwise(reports))


def test_annealing_reaches_the_proved_best_of_several_cycles():
    people = [DESK] * 5 + [{"days_off": 4}] * 3 + [{"days_off": 3}]
    asked = brief(people, {"min": [4, 4, 4, 5, 6, 7, 3], "target": [5] * 7, "spread": 1})
    whole = asked.rotation()
    networks = [Network.of(cycle.problem, Budget(inf)) for cycle in whole.cycles]
    *_, best = filter(None, islice(annealed(whole, networks, default_rng(0)), 120))
    assert whole.check(best).score == design(asked, time_limit=60).bound
