"""What a contract and its rest rules ask for, also in a part of a week."""

import pytest

from rosters.domain.evaluation.review import review_of
from rosters.models import Demand
from tests.support.world import breaches, day, lines, solver_worker


def test_averaged_days_off(world):
    ana = world.worker(rule_set=world.company.rule_sets.get(averaged=True))
    world.request(ana, 7, 8)
    worker = solver_worker(world.roster(weeks=2), ana)
    assert (worker.days_off_by_week, worker.total_days_off) == ([[1, 3], [3, 5]], [6, 6])


def test_a_week_with_more_closed_days_than_days_off_is_shorter(world):
    ana = world.worker()
    world.browser().post(
        f"/teams/{world.team.pk}/demand/", {"least-all-6": 1, "closed-all-6": "on"}
    )
    for offset in (4, 5):
        world.team.demand.create(date=day(offset), most=0)
    assert lines(world.planned())[ana] == "WWWWOOO"


@pytest.mark.parametrize(
    ("days_off", "rules", "longest"),
    [
        (2, {"max_work_run": 7}, 7),
        (3, {}, 5),
        (4, {}, 4),
        (4, {"max_work_run": 3}, 3),
        (4, {"max_work_run": None}, 4),
        (6, {"min_work_run": 3}, 3),
        (4, {"short_part_time_runs": False}, 6),
    ],
)
def test_part_timers_have_shorter_runs(world, days_off, rules, longest):
    world.change(world.rules, **rules)
    ana = world.worker(days_off=days_off)
    assert solver_worker(world.roster(), ana).max_work_run == longest


@pytest.mark.parametrize(("weeks", "most"), [(1, 1), (4, 2), (8, 4)])
def test_the_most_weekends_are_for_each_four_weeks(world, weeks, most):
    world.change(world.rules, max_weekends=2)
    ana = world.worker()
    assert solver_worker(world.roster(weeks=weeks), ana).max_weekends == most


def test_too_short_a_run_of_work_is_a_breach(world):
    world.change(world.rules, min_work_run=2)
    assert breaches(world.roster(lines={world.worker(): "WWOWOWW"})) == [("min_work_run", (3,))]


def test_required_days_off_do_not_shorten_a_week_with_leave(world):
    ana = world.worker()
    world.request(ana, 0)
    world.request(ana, 1, 3, "must_off")
    assert [rule for rule, _ in breaches(world.roster(lines={ana: "OOOOWWW"}))] == ["days_off"]


@pytest.mark.parametrize("by", ["always_off", "always_on", "closing", "demand"])
def test_a_weekday_worker_who_leaves_on_a_friday_works_that_whole_week(world, by):
    contracts = {"always_off": {"always_off": [5, 6]}, "always_on": {"always_on": [0, 1, 2, 3, 4]}}
    ana = world.worker(last_day=day(4), **contracts.get(by, {}))
    world.demand([1] * 5)
    for weekday in (5, 6) if by == "closing" else ():
        Demand.objects.create(team=world.team, weekday=weekday, most=0)
    assert lines(world.planned())[ana] == "WWWWW--"


@pytest.mark.parametrize(
    ("first", "days_off", "worked"), [(3, 2, [2, 2]), (5, 2, [0, 0]), (2, 4, [2, 1])]
)
def test_a_weekday_joiner_works_their_share_of_the_weekdays(world, first, days_off, worked):
    ana = world.worker(first_day=day(first), days_off=days_off, always_off=[5, 6])
    [quota] = solver_worker(world.roster(), ana).quotas(1)
    assert [7 - off for off in quota] == worked


def test_a_joiners_first_week_is_pro_rata(world):
    ana = world.worker(first_day=day(3))
    roster = world.planned()
    line = lines(roster)[ana]
    assert line.startswith("---")
    assert line.count("W") in (2, 3)
    assert world.browser().get(f"/rosters/{roster.pk}/").text.count(' absent" aria-label') == 3
    assert review_of(world.roster(lines={ana: "---WWOO"})).rows[0].breaks == [2]
