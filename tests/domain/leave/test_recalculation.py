"""The days charged stay right when contracts, calendars and other leave change."""

import pytest

from rosters.domain.companies import save_company
from rosters.domain.drafts import versions
from rosters.domain.leave import requests
from rosters.domain.organisation import demand, staff
from rosters.domain.solving import repairs
from rosters.models import Demand, Holiday, Team
from rosters.models.demand import HOLIDAY
from tests.support.actions import ask_for_leave, change_worker, charged, move
from tests.support.world import breaches, day


def close(world, offset):
    body = {"team": world.team.pk, "date": day(offset), "most": 0}
    return world.api().post("/api/v1/demand/", body).json()["id"]


def choose(world, leave, *offsets):
    world.api().post(f"/api/v1/requests/{leave.pk}/charge/", {"charged": [*map(day, offsets)]})


def test_a_holiday_inside_published_leave_is_given_back(world):
    leave = world.request(ana := world.worker(), 0, 4)
    Demand.objects.create(team=world.team, weekday=HOLIDAY, most=0)
    roster = world.publish(world.roster(lines={ana: "OOOOOOO", world.worker("Bo"): "WWWWWOO"}))
    world.api().post("/api/v1/holidays/", {"name": "Feast", "date": day(2)})
    assert charged(leave) == [0, 1, 3, 4]
    job = world.run(repairs.start_repair(roster=roster, by=world.owner))
    world.publish(repairs.accept_repair(job=job, by=world.owner))
    assert charged(leave) == [0, 1, 3, 4]


@pytest.mark.parametrize(("line", "days"), [("OOOOOOO", range(5)), ("OOOOOWO", [0, 1, 3, 4])])
def test_a_reopened_day_is_charged_unless_the_week_has_its_work_elsewhere(world, line, days):
    cell, leave = close(world, 2), world.request(ana := world.worker(), 0, 4)
    world.publish(world.roster(lines={ana: line}))
    world.api().delete(f"/api/v1/demand/{cell}/")
    assert charged(leave) == [*days]


def test_a_new_version_drops_a_charge_that_release_1_left_on_a_closed_day(world):
    leave = world.request(ana := world.worker(), 0, 4)
    roster = world.publish(world.roster(lines={ana: "OOOOOOO"}))
    Demand.objects.create(team=world.team, date=day(2), most=0)
    versions.revise(roster=roster, by=world.owner)
    assert charged(leave) == [0, 1, 3, 4]


def test_past_leave_follows_the_team_in_which_it_was_taken_until_it_is_put_off(world, set_today):
    leave = world.request(ana := world.worker(), 0, 4)
    set_today(30)
    desk = Team.objects.create(company=world.company, name="Desk")
    world.api().patch(f"/api/v1/workers/{ana.pk}/", {"team": desk.pk})
    world.api().post("/api/v1/demand/", {"team": desk.pk, "date": day(2), "most": 0})
    close(world, 3)
    assert charged(leave) == [0, 1, 2, 4]
    move(world, leave, 70, 74)
    assert str(day(70)) in world.browser().get(f"/teams/{desk.pk}/leave.csv").text


def test_a_past_day_that_is_closed_by_its_date_is_given_back(world, set_today):
    leave = world.request(world.worker(), 0, 4)
    set_today(20)
    close(world, 2)
    world.api().post("/api/v1/demand/", {"team": world.team.pk, "weekday": 0, "most": 0})
    assert charged(leave) == [0, 1, 3, 4]


@pytest.mark.parametrize(
    ("first", "last", "days"), [(0, 3, [0, 3]), (1, 8, [3, 4, 7, 8]), (7, 9, [7, 8, 9])]
)
def test_a_choice_by_hand_stays_for_the_days_that_remain(world, first, last, days):
    leave = world.request(world.worker(), 0, 4)
    choose(world, leave, 0, 3, 4)
    move(world, leave, first, last)
    assert charged(leave) == days


@pytest.mark.parametrize("stored_by", ["this release", "release 1"])
def test_a_chosen_day_is_not_charged_while_closed_or_outside_employment(world, stored_by):
    leave = world.request(ana := world.worker(), 0, 4)
    if stored_by == "release 1":
        world.change(leave, charged=[str(day(n)) for n in (0, 3, 4)], fixed_charge=True)
    else:
        choose(world, leave, 0, 3, 4)
    cell = close(world, 0)
    change_worker(world, ana, last_day=day(3))
    assert charged(leave) == [3]
    world.api().delete(f"/api/v1/demand/{cell}/")
    change_worker(world, ana, last_day=None)
    assert charged(leave) == [0, 3, 4]


@pytest.mark.parametrize("cause", ["a roster", "other leave"])
def test_leave_that_waits_shows_what_approving_it_would_charge(world, cause):
    ana = world.worker(days_off=4, user=world.employee)
    waiting = ask_for_leave(world, ana, 2, 4)
    if cause == "a roster":
        world.publish(world.roster(lines={ana: "WWWOOOO"}))
    else:
        world.request(ana, 0, 1)
    assert world.api().get(f"/api/v1/requests/{waiting.pk}/").json()["charged"] == [str(day(2))]


@pytest.mark.parametrize(("before", "after", "days"), [(2, 4, 3), (4, 2, 5)])
def test_the_days_charged_follow_the_contract(world, before, after, days):
    ana = world.worker(days_off=before)
    leave = world.request(ana, 0, 6)
    change_worker(world, ana, days_off=after)
    assert len(charged(leave)) == days
    assert breaches(world.planned()) == []


@pytest.mark.parametrize("why", ["chosen", "published", "past"])
def test_days_charged_that_stay(world, set_today, why):
    ana = world.worker()
    leave = world.request(ana, 0, 6)
    {
        "chosen": lambda: world.api().post(
            f"/api/v1/requests/{leave.pk}/charge/", {"charged": [day(n) for n in range(1, 6)]}
        ),
        "published": lambda: world.publish(world.planned()),
        "past": lambda: set_today(7),
    }[why]()
    change_worker(world, ana, days_off=4)
    assert charged(leave) == ([1, 2, 3, 4, 5] if why == "chosen" else [0, 1, 2, 3, 4])


def test_the_days_charged_follow_the_closed_days(world):
    leave, owner = world.request(world.worker(), 0, 3), {"by": world.owner}
    demand.override_dates(team=world.team, like=Demand(most=0), first=day(2), last=day(2), **owner)
    assert charged(leave) == [0, 1, 3]
    demand.delete_demand(demand=Demand.objects.get(), **owner)
    assert charged(leave) == [0, 1, 2, 3]
    demand.set_weekly_demand(team=world.team, cells=[Demand(weekday=0, most=0)], **owner)
    assert charged(leave) == [1, 2, 3]
    demand.save_demand(demand=Demand(team=world.team, weekday=HOLIDAY, most=0), **owner)
    feast = Holiday(company=world.company, name="Feast", date=day(3))
    staff.save_shared(shared=feast, **owner)
    assert charged(leave) == [1, 2]
    staff.delete_shared(shared=feast, **owner)
    assert charged(leave) == [1, 2, 3]


def test_the_days_charged_follow_the_weekend(world):
    leave = world.request(world.worker(), 0, 6)
    world.company.weekend_days = [4, 5]
    save_company(company=world.company, by=world.owner)
    assert charged(leave) == [0, 1, 2, 3, 6]


def test_withdrawing_leave_recounts_the_rest_of_its_week(world):
    ana = world.worker(days_off=4)
    first, second = world.request(ana, 0, 1), world.request(ana, 2, 4)
    assert charged(second) == [2]
    requests.withdraw_request(request=first, by=world.owner)
    assert charged(second) == [2, 3, 4]


def test_weeks_that_have_passed_are_not_counted_again(world, set_today):
    leave = world.request(ana := world.worker(), 0, 13)
    set_today(8)
    change_worker(world, ana, days_off=4)
    assert charged(leave) == [0, 1, 2, 3, 4, 7, 8, 9]


def test_moving_leave_recounts_the_week_that_it_leaves(world):
    ana = world.worker(days_off=4)
    first, second = world.request(ana, 0, 1), world.request(ana, 2, 4)
    world.api().patch(f"/api/v1/requests/{first.pk}/", {"first_day": day(7), "last_day": day(8)})
    assert charged(second) == [2, 3, 4]
