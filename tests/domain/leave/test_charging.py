"""Which days of a leave are charged."""

import pytest

from rosters.domain.evaluation.loading import inputs_of
from rosters.models import Demand, Job, Request
from rosters.models.demand import HOLIDAY
from tests.support.actions import ask_by_api
from tests.support.leave import book
from tests.support.world import breaches, day, lines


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


def test_leave_after_the_last_day_is_not_charged(world):
    assert world.request(world.worker(last_day=day(1)), 0, 4).charged == [str(day(0)), str(day(1))]


def test_a_weekend_away_leaves_the_weeks_other_leave_charged_in_full(world):
    ana = world.worker()
    assert [len(world.request(ana, *days).charged) for days in ((5, 6), (0, 4))] == [0, 5]


def test_leave_is_charged_by_the_companys_week(world):
    world.change(world.company, week_start=3)
    assert len(world.request(world.worker(days_off=4), 3, 9).charged) == 3


def test_a_closed_day_is_not_charged_as_leave(world):
    ana = world.worker()
    Demand.objects.create(team=world.team, date=day(2), most=0)
    assert world.request(ana, 0, 3).charged == [str(day(offset)) for offset in (0, 1, 3)]
    assert breaches(world.planned()) == []


def test_rest_days_are_not_charged_as_leave(world):
    ana = world.worker()
    assert len(world.request(ana, 3, 8).charged) == 4
    line = lines(world.planned(weeks=2))[ana]
    assert (line[:9], line[7:].count("W")) == ("WWWOOOOOO", 3)


def test_leave_is_charged_by_the_published_roster(world):
    ana = world.worker()
    world.publish(world.roster(lines={ana: "WOOWWWW"}))
    assert world.request(ana, 0, 3).charged == [str(day(0)), str(day(3))]


def test_the_approver_can_change_what_is_charged(world, trio):
    url = f"/api/v1/requests/{ask_by_api(world, world.ana, 14, 16).json()['id']}/approve/"
    assert world.api(world.manager).post(url, {"charged": [day(30)]}).status_code == 400
    assert world.api(world.manager).post(url, {"charged": [day(15)]}).json()["charged"] == [
        str(day(15))
    ]
    assert not Job.objects.exists()


def test_published_leave_keeps_its_charge_when_it_is_changed_or_entered_again(world):
    leave = world.request(ana := world.worker(), 0, 4)
    world.publish(world.roster(lines={ana: "OOOOOOO"}))
    url = f"/api/v1/requests/{leave.pk}/"
    assert len(world.api().patch(url, {"note": "Spain"}).json()["charged"]) == 5
    world.api().delete(url)
    assert len(world.request(ana, 0, 3).charged) == 4


def test_the_days_charged_can_be_changed_later(world):
    leave = world.request(world.worker(), 0, 4)
    url, browser = f"/requests/{leave.pk}/charged/", world.browser()
    assert browser.post(url, {"charged": [day(9)]}).context["form"].errors
    browser.post(url, {"charged": [day(0), day(3)]})
    assert Request.objects.get().charged == [str(day(0)), str(day(3))]


@pytest.mark.parametrize("charged", [[str(day(1))], []])
def test_a_note_leaves_the_days_that_the_approver_charged(world, charged):
    leave = world.request(world.worker(), 0, 4)
    world.change(leave, charged=charged)
    answer = world.api().patch(f"/api/v1/requests/{leave.pk}/", {"note": "Spain"})
    assert answer.json()["charged"] == charged


def test_a_colleagues_published_leave_charges_nothing_of_mine(world):
    ana, bo = world.workers(2)
    world.request(ana, 0, 4)
    world.publish(world.roster(lines={ana: "OOOOOOO", bo: "OOWWWWW"}))
    assert world.request(bo, 0, 2).charged == [str(day(2))]


def test_leave_that_is_made_longer_is_charged_in_full(world):
    url = f"/api/v1/requests/{world.request(world.worker(), 0, 2).pk}/"
    assert len(world.api().patch(url, {"last_day": day(4)}).json()["charged"]) == 5


@pytest.mark.parametrize(
    ("away", "charged"), [((5, 5), 1), ((4, 5), 2), ((6, 6), 0), ((0, 6), 5), ((5, 11), 5)]
)
@pytest.mark.parametrize("told_by", ["closing", "demand", "both"])
def test_in_a_shop_that_closes_on_sundays_saturday_is_a_working_day(world, away, charged, told_by):
    world.demand([] if told_by == "closing" else [1] * 6)
    if told_by != "demand":
        Demand.objects.create(team=world.team, weekday=6, most=0)
    assert len(world.request(world.worker(), *away).charged) == charged


@pytest.mark.parametrize(("away", "charged"), [((5, 5), 1), ((5, 6), 1), ((3, 8), 4), ((5, 11), 5)])
def test_where_every_day_is_worked_a_weekend_alone_costs_a_day(world, away, charged):
    world.demand([1] * 7)
    assert len(world.request(world.worker(), *away).charged) == charged


@pytest.mark.parametrize(("demand", "charged"), [([1] * 5, 4), ([1] * 7, 5)])
def test_a_closed_weekday_moves_work_to_the_weekend_only_if_that_is_worked(world, demand, charged):
    world.demand(demand)
    Demand.objects.create(team=world.team, date=day(2), most=0)
    assert len(world.request(world.worker(), 0, 6).charged) == charged


@pytest.mark.parametrize(("away", "charged"), [((3, 9), 3), ((3, 16), 6), ((3, 7), 3)])
def test_seven_days_cost_a_part_timer_one_weeks_days_wherever_they_begin(world, away, charged):
    assert len(world.request(world.worker(days_off=4), *away).charged) == charged
    assert breaches(world.planned(weeks=3)) == []


def test_each_team_follows_its_own_regions_holidays(world, desk):
    world.change(world.company, holiday_region="DE-BE")
    leave = {}
    for team in (world.team, desk):
        Demand.objects.create(team=team, weekday=HOLIDAY, most=0)
        leave[team] = book(world, world.worker(team=team), "2093-01-06")  # A Tuesday.
    answer = world.api().patch(f"/api/v1/teams/{world.team.pk}/", {"holiday_region": "DE-BY"})
    assert answer.status_code == 200
    assert [len(team.workers.get().requests.get().charged) for team in leave] == [0, 1]
    assert [*inputs_of(world.roster(735)).holidays] == [1]
