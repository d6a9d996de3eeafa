"""From one problem to another."""

from itertools import count, product
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pydantic import ValidationError

from solver import Breach, Demand, Worker, check, checker, parse
from solver.transforms import (
    allow_extra_day,
    extend_by_known_days,
    fix_days,
    freeze_past,
    match_totals,
    tolerate,
    with_extra_days,
)
from tests.solver.tiny import legal_lines, tiny_problem, tiny_problems


def any_lines(problem, seed):
    rng = Random(seed)
    return {w.id: "".join(rng.choices("WO", [5, 2], k=problem.days)) for w in problem.workers}


def alone(weeks=1, **rules):
    return parse({"weeks": weeks, "workers": [{"id": "a", **rules}]})


@pytest.mark.parametrize("change", [{"min_off_run": -1}, {"history": "WX"}, {"min_of_run": 2}])
def test_a_changed_copy_is_validated(change):
    with pytest.raises(ValidationError, match=next(iter(change))):
        Worker(id="a").changed(**change)


def test_a_changed_copy_keeps_its_other_fields():
    row = Demand.model_validate({"class": "key", "spread": 3})
    assert row.changed(under=2) == Demand.model_validate({"class": "key", "spread": 3, "under": 2})


@settings(max_examples=150)
@given(tiny_problems(most_weeks=2), st.integers(0, 999))
def test_tolerated_breaches_are_none_and_no_other_roster_gains_one(data, seed):
    problem = parse(data)
    lines, other = any_lines(problem, seed), any_lines(problem, seed + 1)
    looser = tolerate(problem, check(problem, lines).breaches)
    assert check(looser, lines).breaches == []
    assert len(check(looser, other).breaches) <= len(check(problem, other).breaches)


@pytest.mark.parametrize(("now", "then"), [(1, 2), (3, 3), (None, None)])
def test_tolerating_goes_no_further_than_the_breach_and_tightens_nothing(now, then):
    accepted = Breach("max_weekends", (5, 12), found=2, limit=1, worker="a")
    assert tolerate(alone(4, max_weekends=now), [accepted]).workers[0].max_weekends == then


def test_an_extra_day_takes_a_day_off_from_its_own_week():
    problem = alone(3, days_off=2, total_days_off=[6, 6])
    worker = with_extra_days(problem, problem.workers[0], [7, 8, 20], keeping=1)
    assert (worker.days_off_by_week, worker.total_days_off) == ([[2, 2], [1, 2], [1, 2]], [3, 6])


def test_one_extra_day_is_allowed_in_any_week_but_not_in_two():
    problem = alone(2, days_off=2)
    worker, full, short = (
        allow_extra_day(problem, problem.workers[0], keeping=1),
        "WWWWWOO",
        "WWWWWWO",
    )
    lines = (full + full, short + full, full + short, short + short)
    assert [len(checker.line_breaches(problem, worker, line)) for line in lines] == [0, 0, 0, 1]


def test_fixed_days_join_those_that_were_fixed_before():
    worker = fix_days(Worker(id="a", must_work=[6]), "WOWWWOW", [0, 1])
    assert (worker.must_work, worker.must_off) == ([0, 6], [1])


def test_known_days_after_a_roster_limit_its_last_run():
    longer = extend_by_known_days(alone(max_work_run=5), {"a": "WWWOO"})
    endings = {line[4:7] for line in legal_lines(longer, longer.workers[0])}
    assert ("OWW" in endings, "WWW" in endings) == (True, False)


def test_matching_totals_keeps_the_cover_and_each_weeks_days_off():
    workers = [{"id": name, "days_off": 1, "must_work": [0]} for name in "ab"]
    problem = parse({"weeks": 1, "workers": workers, "demand": [{}]})
    like = match_totals(problem, {"a": "OWOWWWW", "b": "WOWOWWW"})
    assert check(like, {"a": "OOWWWWW", "b": "WWOOWWW"}).breaches == []
    other_cover = check(like, {"a": "OOWWWWW", "b": "WWWWWOO"}).breaches
    assert {breach.rule for breach in other_cover} == {"min", "max"}


@pytest.mark.parametrize("seed", range(60))
def test_the_frozen_past_allows_just_what_a_legal_past_does(seed):
    def legal(problem):
        every = map("".join, product("WO", repeat=7))
        return [x for x in every if not checker.line_breaches(problem, problem.workers[0], x)]

    alone = {"cyclic": False, "demand": [], "weekends": [[1, 2], [5, 6]]}
    problems = (parse(tiny_problem(each, most_workers=1) | alone) for each in count(seed, 60))
    problem, past = next(filter(legal, problems)), 1 + seed % 6
    worker = problem.workers[0]
    endings = {}
    for line in legal(problem):
        endings.setdefault(line[:past], set()).add(line[past:])
    for start, allowed in endings.items():
        fixed = parse(freeze_past(problem, {worker.id: start.ljust(7, "W")}, past))
        assert {line[past:] for line in legal(fixed)} == allowed


def test_weekends_already_worked_count_in_a_roster_that_has_begun():
    problem = parse({"weeks": 3, "workers": [{"id": "a", "max_weekends": 2}]})
    [worker] = freeze_past(problem, {"a": "OOWWWWW" * 3}, 8).workers
    assert (worker.max_weekends, worker.weekends_before) == (1, 1)
