"""From stored data to the solver's problem."""

from datetime import timedelta

import pytest

from rosters.domain.drafts.rosters import next_start
from rosters.domain.evaluation.loading import inputs_of
from rosters.domain.organisation import staff
from rosters.models import Demand, Team
from tests.web.world import breaches, day, lines, solver_worker


def test_a_date_overrides_its_weekday(world):
    world.workers(5)
    world.demand([2] * 7)
    Demand.objects.create(team=world.team, date=day(9), least=1, ideal=3, most=4)
    [row] = inputs_of(world.roster(weeks=2)).problem.demand
    assert (row.min[2], row.target[2], row.max[2]) == (2, 2, 5)
    assert (row.min[9], row.target[9], row.max[9]) == (1, 3, 4)


def test_a_closed_day_needs_no_class_and_no_standing_worker(world):
    ana = world.worker(classes=["key"], always_on=[2])
    world.demand([0, 0, 1, 0, 0, 0, 0], "key")
    Demand.objects.create(team=world.team, date=day(2), most=0)
    assert lines(world.planned())[ana][2] == "O"


def test_a_whole_class_must_work_except_those_on_leave(world):
    ana, omar = (world.worker(name, ["release"]) for name in ("Ana", "Omar"))
    wei = world.worker("Wei")
    Demand.objects.create(
        team=world.team, skill_class=world.skill("release"), weekday=5, everyone=True
    )
    world.request(omar, 5)
    roster = world.roster()
    assert [solver_worker(roster, each).must_work for each in (ana, omar, wei)] == [[5], [], []]


def test_a_repeating_week_knows_weekdays_but_no_dates(world):
    ana = world.worker(always_off=[2])
    world.request(ana, 0, 4)
    Demand.objects.create(team=world.team, date=day(1), least=9)
    roster = world.planned(repeating=True)
    assert inputs_of(roster).problem.cyclic
    assert lines(roster)[ana] in ("WOOWWWW", "WWOOWWW")


def test_averaged_days_off(world):
    ana = world.worker(rule_set=world.company.rule_sets.get(averaged=True))
    world.request(ana, 7, 8)
    worker = solver_worker(world.roster(weeks=2), ana)
    assert (worker.days_off_by_week, worker.total_days_off) == ([[1, 3], [3, 5]], [6, 6])


@pytest.mark.parametrize(
    ("contract", "away", "charged"),
    [
        ({"days_off": 4}, (0, 6), 3),
        ({"days_off": 1}, (5, 6), 1),
        ({"days_off": 2}, (5, 6), 0),
        ({"always_off": [2, 3]}, (5, 6), 2),
        ({"always_off": [2, 3]}, (1, 3), 1),
        ({"always_on": [5]}, (5, 5), 1),
        ({"first_day": day(3)}, (0, 4), 2),
    ],
)
def test_leave_is_charged_within_the_contract_and_can_be_planned(world, contract, away, charged):
    ana = world.worker(**contract)
    assert len(world.request(ana, *away).charged) == charged
    assert "W" not in lines(world.planned())[ana][away[0] : away[1] + 1]


def test_two_leaves_in_one_week_charge_no_more_than_the_week_holds(world):
    ana = world.worker(days_off=4)
    assert [len(world.request(ana, *days).charged) for days in ((0, 1), (3, 4))] == [2, 1]


def test_a_draft_is_the_history_until_something_is_published(world):
    ana = world.worker()
    first = world.roster(lines={ana: "WOOWWWW"})
    world.roster(lines={ana: "WWWWWOO"})
    following = world.roster(start=7)
    assert solver_worker(following, ana).history == "WWWWWOO"
    world.publish(first)
    assert solver_worker(following, ana).history == "WOOWWWW"


def test_history_does_not_jump_a_gap(world):
    ana = world.worker()
    world.publish(world.roster(lines={ana: "WOOWWWW"}))
    assert solver_worker(world.roster(start=14), ana).history == ""


def test_a_newcomer_owes_no_weekends(world):
    busy, idle = world.worker("Busy"), world.worker("Idle")
    world.publish(world.roster(weeks=4, lines={busy: "OOWWWWW" * 4, idle: "WWWWWOO" * 4}))
    new, roster = world.worker("New"), world.roster(start=28)
    assert [solver_worker(roster, each).weekends_before for each in (busy, idle, new)] == [4, 0, 2]


def test_days_published_in_another_team_are_not_rostered_twice(world):
    ana = world.worker()
    world.publish(world.roster(lines={ana: "WWWWWOO"}))
    world.team = Team.objects.create(company=world.company, name="Desk")
    world.change(ana, team=world.team)
    assert lines(world.planned(weeks=2))[ana][:7] == "-------"


def test_leavers_and_the_archived_are_left_out(world):
    stays, _, archived = world.worker("A"), world.worker("B", last_day=day(-1)), world.worker("C")
    staff.set_archived(worker=archived, archived=True, by=world.owner)
    assert [person.id for person in inputs_of(world.roster()).people] == [stays.pk]


def test_next_start(world):
    today = world.company.today()
    assert today <= next_start(world.team) < today + timedelta(7)
    world.roster(start=70, repeating=True)
    world.roster(weeks=2)
    assert next_start(world.team) == day(14)


def test_a_week_with_more_closed_days_than_days_off_is_shorter(world):
    ana = world.worker()
    world.browser().post(
        f"/teams/{world.team.pk}/demand/", {"least-all-6": 1, "closed-all-6": "on"}
    )
    for offset in (4, 5):
        world.team.demand.create(date=day(offset), most=0)
    assert lines(world.planned())[ana] == "WWWWOOO"


def test_the_closest_roster_spreads_a_shortage(world):
    world.workers(3)
    world.demand([3] * 7)
    roster = world.plan(world.roster(), kind="closest").roster
    assert sorted(days.count("W") for days in zip(*lines(roster).values(), strict=True)) == [
        2
    ] * 6 + [3]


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


def test_leave_after_the_last_day_is_not_charged(world):
    assert world.request(world.worker(last_day=day(1)), 0, 4).charged == [str(day(0)), str(day(1))]


def test_a_weekend_away_leaves_the_weeks_other_leave_charged_in_full(world):
    ana = world.worker()
    assert [len(world.request(ana, *days).charged) for days in ((5, 6), (0, 4))] == [0, 5]


def test_leave_is_charged_by_the_companys_week(world):
    world.change(world.company, week_start=3)
    assert len(world.request(world.worker(days_off=4), 3, 9).charged) == 3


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


def test_a_roster_that_waits_for_approval_is_history_too(world):
    ana = world.worker()
    world.act(world.roster(lines={ana: "WOOWWWW"}), "submit")
    assert solver_worker(world.roster(start=7), ana).history == "WOOWWWW"


def test_a_later_draft_and_a_repeating_week_bind_nothing(world):
    ana = world.worker()
    world.roster(repeating=True, lines={ana: "OOWWWWW"})
    world.roster(14, lines={ana: "WWWWWOO"})
    assert breaches(world.roster(7, lines={ana: "WWOOWWW"})) == []


def test_a_break_that_the_next_roster_cuts_short_is_a_breach(world):
    world.change(world.rules, min_off_run=2)
    ana = world.worker(days_off=3)
    world.publish(world.roster(7, lines={ana: "WWWWOOO"}))
    assert breaches(world.roster(lines={ana: "OOWWWWO"})) == [("min_off_run", (6,))]
