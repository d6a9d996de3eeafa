from dataclasses import replace

import pytest

import solver
from solver.sharing import shared_out

SPLIT, WHOLE = "WWOWWWO", "WWWWWOO"


def shared(ana):
    """In a shop that closes on Sundays, one of the two has a split week, each week."""
    workers = [{"id": "ana", "days_off": 2, **ana}, {"id": "bo", "days_off": 2}]
    cover = [2, 2, 1, 2, 2, 1, 0]
    demand = [{"min": cover, "max": cover}, {"class": "key", "min": [0] * 5 + [len(ana), 0]}]
    problem = solver.parse({"weeks": 4, "workers": workers, "demand": demand})
    result = replace(solver.solve(problem), lines={"ana": SPLIT * 4, "bo": WHOLE * 4})
    return shared_out(problem, result, time_limit=60).lines


def test_split_weeks_are_shared():
    assert [line.count(SPLIT) for line in shared({}).values()] == [2, 2]


def test_they_stay_with_the_only_one_who_can_cover():
    assert shared({"classes": ["key"]}) == {"ana": SPLIT * 4, "bo": WHOLE * 4}


@pytest.mark.parametrize("seed", range(4))
def test_the_score_and_every_rule_are_kept(seed):
    workers = [
        {"id": str(n), "days_off": 2, "max_work_run": 6, "leave": [7 * (n % 4) + n % 5]}
        for n in range(6)
    ]
    demand = [{"min": [4, 4, 4, 4, 4, 4, 0], "max": [6] * 6 + [0]}]
    problem = solver.parse(
        {"weeks": 4, "weights": {"weekend": 1}, "workers": workers, "demand": demand}
    )
    result = solver.solve(problem, seed=seed, iterations=2)
    after = shared_out(problem, result, time_limit=60)
    assert solver.check(problem, after.lines) == solver.Report(result.score, after.pairs, [])


@pytest.mark.parametrize(("rules", "is_shared"), [({}, True), ({"only": [{"of": "EO"}]}, False)])
def test_a_short_last_week_is_shared_with_its_shifts(rules, is_shared):
    lines = {"ana": "EOEEEEE" + "EOEOE", "bo": "NNNNNNN" + "NOONN"}
    problem = solver.parse(
        {
            "version": 2,
            "days": 12,
            "shifts": [{"id": "E"}, {"id": "N"}],
            "workers": [{"id": "ana", **rules}, {"id": "bo"}],
            "demand": [{"shifts": "N", "max": [1] * 7}],
        }
    )
    score = solver.check(problem, lines).score
    result = solver.Result(solver.Status.FEASIBLE, score, lines=lines)
    exchanged = {"ana": "EOEEEEE" + "NOONN", "bo": "NNNNNNN" + "EOEOE"}
    assert shared_out(problem, result, time_limit=60).lines == (exchanged if is_shared else lines)
