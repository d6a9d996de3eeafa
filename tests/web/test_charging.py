"""The days charged stay true through later changes, and so do the days due in a part of a week."""

import pytest

from rosters.domain.drafts import versions
from rosters.domain.leave import requests
from rosters.domain.solving import repairs
from rosters.models import Demand, Request, Team
from rosters.models.demand import HOLIDAY
from tests.web.test_later_changes import change_worker, charged
from tests.web.world import day, lines, solver_worker


def close(world, offset):
    body = {"team": world.team.pk, "date": day(offset), "most": 0}
    return world.api().post("/api/v1/demand/", body).json()["id"]


def choose(world, leave, *offsets):
    world.api().post(f"/api/v1/requests/{leave.pk}/charge/", {"charged": [*map(day, offsets)]})


def move(world, leave, first, last):
    body = {"first_day": day(first), "last_day": day(last)}
    assert world.api().patch(f"/api/v1/requests/{leave.pk}/", body).status_code == 200


def ask(world, worker, first, last):
    leave = Request(worker=worker, first_day=day(first), last_day=day(last), note="Rome")
    return requests.ask(request=leave, by=worker.user)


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
    waiting = ask(world, ana, 2, 4)
    if cause == "a roster":
        world.publish(world.roster(lines={ana: "WWWOOOO"}))
    else:
        world.request(ana, 0, 1)
    assert world.api().get(f"/api/v1/requests/{waiting.pk}/").json()["charged"] == [str(day(2))]


@pytest.mark.parametrize(
    ("first", "last", "left"), [(0, 1, [(2, 3)]), (2, 2, [(1, 1), (3, 3)]), (0, 4, [])]
)
def test_an_absence_takes_its_days_out_of_leave_that_waits(world, first, last, left):
    ana = world.worker(user=world.employee)
    roster = world.publish(world.roster(lines={ana: "WWWWWOO"}))
    ask(world, ana, 1, 3)
    body = {"worker": ana.pk, "first_day": day(first), "last_day": day(last)}
    assert world.api().post(f"/api/v1/rosters/{roster.pk}/absence/", body).status_code == 202
    assert charged(ana.requests.get(state="approved")) == [*range(first, last + 1)]
    waiting = ana.requests.filter(state="pending", note="Rome")
    assert [*map(charged, waiting)] == [[*range(a, b + 1)] for a, b in left]
    assert "Entered as an absence" in world.employee.notices.first().text
    to_decide = world.manager.notices.filter(seen=False, subject__contains="asks for leave")
    assert to_decide.count() == len(left)


@pytest.mark.parametrize(("first", "last"), [(0, 1), (2, 2), (0, 4)])
def test_leave_that_waits_is_whole_again_once_the_absence_is_removed(world, first, last):
    ana = world.worker(user=world.employee)
    roster = world.publish(world.roster(lines={ana: "WWWWWOO"}))
    asked = ask(world, ana, 1, 3)
    job = repairs.report_absence(
        roster=roster, worker=ana, first_day=day(first), last_day=day(last), by=world.owner
    )
    requests.withdraw_request(request=job.absence, by=world.owner)
    waiting = ana.requests.exclude(state="withdrawn").get()
    assert (waiting, waiting.state, waiting.answer) == (asked, "pending", "")
    assert charged(waiting) == [1, 2, 3]
    assert world.manager.notices.filter(seen=False, subject__contains="asks for").count() == 1


def test_a_part_that_was_answered_meanwhile_keeps_its_answer(world):
    ana = world.worker(user=world.employee)
    roster = world.publish(world.roster(lines={ana: "WWWWWOO"}))
    asked = ask(world, ana, 1, 3)
    job = repairs.report_absence(
        roster=roster, worker=ana, first_day=day(3), last_day=day(3), by=world.owner
    )
    world.api().post(f"/api/v1/requests/{asked.pk}/decline/", {})
    requests.withdraw_request(request=job.absence, by=world.owner)
    assert ana.requests.get(state="declined") == asked
    assert charged(ana.requests.get(state="pending", note="Rome")) == [3]


def test_an_absence_on_a_required_day_is_entered(world):
    world.request(ana := world.worker(), 1, kind="must_work")
    roster = world.publish(world.roster(lines={ana: "WWWWWOO"}))
    job = repairs.report_absence(
        roster=roster, worker=ana, first_day=day(1), last_day=day(1), by=world.owner
    )
    assert world.run(job).result["lines"][str(ana.pk)] == "WOWWWOO"


def test_an_absence_over_a_required_day_can_be_shortened(world):
    world.request(ana := world.worker(), 1, kind="must_work")
    roster = world.publish(world.roster(lines={ana: "WWWWWOO"}))
    job = repairs.report_absence(
        roster=roster, worker=ana, first_day=day(0), last_day=day(3), by=world.owner
    )
    move(world, job.absence, 0, 2)
    assert charged(job.absence) == [0, 1, 2]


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
