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
    between_known_days,
    extend_by_known_days,
    fix_days,
    freeze_past,
    join_breaches,
    match_totals,
    stay_close_to,
    tolerate,
    with_extra_days,
)
from tests.solver.tiny import legal_lines, tiny_problem, tiny_problems, tiny_shift_problem


def any_lines(problem, seed):
    rng = Random(seed)
    letters, odds = problem.letters, [2] + [5] * len(problem.letters[1:])
    return {w.id: "".join(rng.choices(letters, odds, k=problem.days)) for w in problem.workers}


def alone(weeks=1, **rules):
    return parse({"weeks": weeks, "workers": [{"id": "a", **rules}]})


@pytest.mark.parametrize("change", [{"min_off_run": -1}, {"history": 7}, {"min_of_run": 2}])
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


# Version 2


def with_shifts(days, shifts="EN", demand=(), **rules):
    frame = {"version": 2, "days": days, "shifts": [{"id": s, "minutes": 480} for s in shifts]}
    return parse(frame | {"workers": [{"id": "a", **rules}], "demand": list(demand)})


def one_worker(seed, **sizes):
    """A random problem with no demand, which does not repeat."""
    problems = (tiny_shift_problem(n, most_workers=1, **sizes) for n in count(seed, 10_000))
    return parse(next(each for each in problems if not each.get("cyclic")) | {"demand": []})


def broken(problem, line):
    return checker.line_breaches(problem, problem.workers[0], line)


def endings(problem, past):
    rest = product(problem.letters, repeat=problem.days - len(past))
    return [past + "".join(letters) for letters in rest]


def test_tolerated_general_rules_are_kept_and_nothing_else_changes():
    for seed in range(400):
        problem = parse(tiny_shift_problem(seed, most_days=14))
        lines, other = any_lines(problem, seed), any_lines(problem, seed + 1)
        looser = parse(tolerate(problem, check(problem, lines).breaches))
        assert check(looser, lines).breaches == [], seed
        before, after = check(problem, other), check(looser, other)
        assert len(after.breaches) <= len(before.breaches), seed
        assert after.score == before.score, seed


def test_a_weekly_count_gives_way_only_in_the_week_of_its_breach():
    worker = {"id": "a", "counts": [{"of": "*", "weekly": True, "max": 5}]}
    problem, six, five = (
        parse({"version": 2, "weeks": 2, "workers": [worker]}),
        "WWWWWWO",
        "WWWWWOO",
    )
    looser = tolerate(problem, broken(problem, six + five))
    assert [len(broken(looser, line)) for line in (six + five, five + six)] == [0, 1]


def test_an_accepted_breach_finds_its_rule_by_name():
    nights, earlies = {"name": "nights", "of": "N", "max": 1}, {"of": "E", "max": 1}
    accepted = broken(with_shifts(3, runs=[nights]), "NNO")
    looser = tolerate(with_shifts(3, runs=[earlies, nights]), accepted)
    assert [rule.max for rule in looser.workers[0].runs] == [1, 2]


def test_a_shortage_on_one_shift_loosens_no_other():
    problem = with_shifts(1, demand=[{"shifts": shift, "min": [1]} for shift in "EN"])
    looser = tolerate(problem, check(problem, {"a": "E"}).breaches)
    assert [row.min for row in looser.demand] == [[1], [0]]


def test_extra_days_need_no_whole_weeks():
    problem = with_shifts(10, total_days_off=[3, 3], leave=[8])
    agreed = with_extra_days(problem, problem.workers[0], [1, 2], keeping=1)
    allowed = allow_extra_day(problem, problem.workers[0], keeping=1)
    workers = [parse(problem.with_workers([each])).workers[0] for each in (agreed, allowed)]
    assert [worker.total_days_off for worker in workers] == [[1, 3], [2, 3]]


def test_after_any_past_a_future_is_legal_if_it_adds_no_breach():
    for seed in range(400):
        problem = one_worker(seed, most_days=14)
        [(name, line)] = any_lines(problem, seed).items()
        past = max(problem.days - 1 - seed % 3, 1)
        frozen = parse(freeze_past(problem, {name: line}, past))
        if any(day < past and line[day] != "O" for day in problem.workers[0].leave):
            continue  # It counts as a day off that has been had, which the checker does not know.
        lines = endings(problem, line[:past])
        before = {each: broken(problem, each) for each in lines}
        legal = [each for each in lines if not broken(frozen, each)]
        if kept := [each for each in lines if not before[each]]:
            assert legal == kept, seed
        for each in lines:
            # The day after a run is what makes it too short, and any day may mend a count.
            past_only = all(
                b.days and max(b.days) < past - is_short_run(b) and not is_count(b)
                for b in before[each]
            )
            assert each in legal or not past_only, seed
        for each in legal:
            new = (b for b in before[each] if b.days and min(b.days) >= past and not is_count(b))
            assert all(is_short_run(b) and b.found >= 6 for b in new), seed
        gains = {check(problem, {name: x}).score - check(frozen, {name: x}).score for x in lines}
        assert len(gains) == 1, seed


def is_count(breach):
    return breach.rule in ("counts", "days_off", "max_weekends")


def is_short_run(breach):
    return breach.rule in ("runs", "min_off_run") and breach.found < breach.limit


@pytest.mark.parametrize(
    ("rules", "past", "allowed", "forbidden"),
    [
        ({"runs": [{"of": "N", "max": 2}]}, "NNNON", "NONN", "NNOO"),
        ({"runs": [{"of": "N", "max": 2}]}, "NNNN", "ENNO", "NOOO"),
        ({"runs": [{"of": "N", "min": 2}]}, "ONON", "NOOO", "OOOO"),
        ({"max_work_run": 7}, "E" * 9 + "O" + "N" * 5, "EEOE", "EEEO"),
        ({"sequences": [{"of": ["N", "O", "E"]}]}, "NOEN", "OOEE", "OEEE"),
        ({"counts": [{"of": "N", "max": 2}]}, "NNN", "EEOO", "EENO"),
        ({"counts": [{"of": "*", "unit": "minutes", "min": 2400}]}, "OOO", "ENEN", "EEEO"),
        ({"only": [{"of": "EO"}]}, "NN", "EO", "EN"),
        (
            {"runs": [{"of": "*", "unit": "weekends", "max": 1}]},
            "OOOOOEE" * 2,
            "EEEEEOO" + "OOOOOEE",
            "OOOOOOE" + "OOOOOOO",
        ),
    ],
)
def test_a_rule_that_the_past_has_broken_still_binds(rules, past, allowed, forbidden):
    problem = with_shifts(len(past + allowed), **rules)
    frozen = parse(freeze_past(problem, {"a": past + forbidden}, len(past)))
    assert broken(frozen, past + allowed) == []
    assert broken(frozen, past + forbidden) != []


def test_the_search_and_the_checker_agree_about_the_join():
    for seed in range(400):
        problem, rng = one_worker(seed, most_days=14), Random(seed)
        worker = problem.workers[0]
        if any((run.min or 0) > 7 for run in worker.runs):
            continue
        future = "".join(rng.choices(problem.letters, k=rng.randint(1, 7)))
        joined = parse(extend_by_known_days(problem, {worker.id: future}))
        for line in (any_lines(problem, seed + n)[worker.id] for n in range(6)):
            own = broken(problem, line)
            if not any("run" in breach.rule for breach in own):
                at_join = join_breaches(worker, line, future, problem)
                assert (len(broken(joined, line)) > len(own)) == bool(at_join), seed


@pytest.mark.parametrize(
    ("rule", "line", "future", "days"),
    [
        ({"sequences": [{"of": ["N", "O", "E"]}]}, "OON", "OE", (2,)),
        ({"runs": [{"of": "N", "max": 3}]}, "ENN", "NNO", (1, 2)),
        ({"runs": [{"of": "N", "min": 2}]}, "EON", "E", (2,)),
        ({"runs": [{"of": "N", "min": 2}]}, "EOO", "NO", (2,)),
        ({"runs": [{"of": "*", "unit": "weekends", "max": 1}]}, "OOOOOEO", "OOOOOON", (5,)),
        ({"max_work_run": 3}, "OEN", "ENO", (1, 2)),
    ],
)
def test_a_breach_at_the_join_is_marked_on_this_rosters_days(rule, line, future, days):
    problem = with_shifts(len(line), **rule)
    assert [breach.days for breach in join_breaches(problem.workers[0], line, future)] == [days]
    joined = extend_by_known_days(problem, {"a": future})
    assert [breach.name for breach in broken(joined, line)] == ["next_period"]


def test_soft_rules_cost_across_the_join_what_they_would_in_one_roster():
    rules = {
        "runs": [{"of": "N", "soft_min": 3, "under": 5}, {"of": "*", "soft_max": 3, "over": 7}],
        "sequences": [{"of": ["N", "E"], "weight": 11}],
    }
    problem, whole = with_shifts(4, **rules), with_shifts(7, **rules)
    for future in ("NEO", "ONN", "EEE"):
        joined = extend_by_known_days(problem, {"a": future})
        gaps = {
            check(whole, {"a": line + future}).score - check(joined, {"a": line}).score
            for line in endings(problem, "")
        }
        assert len(gaps) == 1, future


def test_a_run_that_the_past_has_broken_still_binds_at_the_join():
    problem = with_shifts(6, runs=[{"of": "N", "max": 2}])
    between = between_known_days(problem, {"a": "NNNOOO"}, 4, {"a": "NO"})
    assert [len(broken(between, "NNNO" + end)) for end in ("ON", "NN")] == [0, 1]


@pytest.mark.parametrize("shifts", ["EN", "WN"])
def test_fixed_and_preferred_days_keep_their_shift(shifts):
    problem, line = with_shifts(2, shifts), shifts[0] + "O"
    fixed = fix_days(problem.workers[0], line, [0, 1], problem)
    assert list(legal_lines(problem, fixed)) == [line]
    close = stay_close_to(problem.workers[0], line, prefer=[0], weight=9, problem=problem)
    assert [checker.line_score(problem, close, each) for each in (line, "NO")] == [0, -9]


def test_matching_totals_keeps_each_shifts_cover():
    for seed in range(100):
        problem = parse(tiny_shift_problem(seed, most_days=10))
        lines = any_lines(problem, seed)
        like = parse(match_totals(problem, lines))
        kept = {"min", "max", "only", "days_off", "days_off_by_week"}
        assert not kept & {b.name or b.rule for b in check(like, lines).breaches}, seed
        other = {name: line.replace("L", "E") for name, line in lines.items()}
        assert ("min" in {b.rule for b in check(like, other).breaches}) == (other != lines), seed
