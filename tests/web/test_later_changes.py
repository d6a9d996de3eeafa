"""Contracts, calendars and people change after leave is entered and rosters are published."""

from unittest.mock import patch

import pytest

from rosters.domain.companies import save_company
from rosters.domain.drafts.rosters import next_start
from rosters.domain.leave import requests
from rosters.domain.organisation import demand, staff
from rosters.domain.solving import repairs
from rosters.models import Demand, Holiday, Job, Roster, SkillClass
from rosters.models.demand import HOLIDAY
from tests.web.world import breaches, day, lines


def charged(leave):
    leave.refresh_from_db()
    return [offset for offset in range(14) if str(day(offset)) in leave.charged]


def change_worker(world, worker, **fields):
    assert world.api().patch(f"/api/v1/workers/{worker.pk}/", fields).status_code == 200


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


@pytest.fixture
def published(world):
    world.ana, world.bo = world.worker("Ana"), world.worker("Bo")
    return world.publish(world.roster(lines={world.ana: "WWWWWOO", world.bo: "OOWWWWW"}))


@pytest.mark.parametrize(
    ("fields", "waits"),
    [
        ({"archived_on": day(4)}, True),
        ({"last_day": day(3)}, True),
        ({"first_day": day(2)}, True),
        ({"last_day": day(4)}, False),  # Only days off follow.
        ({"first_day": day(1)}, False),  # That day has passed.
    ],
)
def test_a_roster_that_counts_on_a_leaver_waits_for_a_repair(
    world, published, set_today, fields, waits
):
    set_today(1)
    change_worker(world, world.ana, **fields)
    client = world.browser()
    assert ("is out of date" in client.get("/").text) == waits
    assert ("out of date for Ana." in client.get(f"/rosters/{published.pk}/").text) == waits


def test_a_repair_takes_a_leaver_out(world, published):
    change_worker(world, world.ana, last_day=day(2))
    world.browser().post(f"/rosters/{published.pk}/repair/")
    assert "out of date" not in world.browser().get("/").text
    draft = repairs.accept_repair(job=world.run(Job.objects.get()), by=world.owner)
    assert lines(world.publish(draft))[world.ana] == "WWW----"
    assert "out of date" not in world.browser().get("/").text


@pytest.mark.parametrize(
    ("kind", "offset", "letter"), [("must_off", 0, "O"), ("must_work", 5, "W")]
)
def test_a_required_day_repairs_a_published_roster(world, published, kind, offset, letter):
    def enter(offset):
        form = {"worker": world.ana.pk, "kind": kind, "first_day": day(offset)}
        world.browser().post(f"/teams/{world.team.pk}/requests/", form)

    enter(6 - offset)
    assert not Job.objects.exists()
    enter(offset)
    job = world.run(Job.objects.get())
    assert (job.absence, job.result["lines"][str(world.ana.pk)][offset]) == (None, letter)


def test_approval_by_api_can_name_the_data_that_it_saw(world):
    roster = world.roster(lines={world.worker(): "WWWWWOO"})
    seen = world.act(roster, "submit").json()["digest"]
    world.worker("Bo")
    assert world.act(roster, "approve", world.manager, comment="Ok", digest=seen).status_code == 409
    seen = world.api().get(f"/api/v1/rosters/{roster.pk}/").json()["digest"]
    assert world.act(roster, "approve", world.manager, comment="Ok", digest=seen).status_code == 200


def test_new_weeks_leave_no_day_that_cannot_be_rostered(world, published):
    world.change(world.company, week_start=6)
    assert next_start(world.team) == day(7)
    page = world.browser().get(f"/teams/{world.team.pk}/").text
    assert "choose Sun 14 Jan. That leaves no roster for Mon 8 Jan – Sat 13 Jan." in page
    for start, status in ((7, 201), (8, 400), (13, 201)):
        body = {"team": world.team.pk, "start": day(start), "weeks": 1}
        assert world.api().post("/api/v1/rosters/", body).status_code == status


def test_a_draft_does_not_hold_a_team_to_its_weeks(world):
    world.roster()
    world.change(world.company, week_start=6)
    assert next_start(world.team) == day(13)


def test_the_next_start_is_the_first_gap(world, published):
    world.roster(start=21)
    assert next_start(world.team) == day(7)
    world.roster(start=7, weeks=2)
    assert next_start(world.team) == day(28)


def test_a_request_is_changed_only_in_ways_that_mean_something(world):
    ana = world.worker()
    login, api, leave = world.login_for(ana), world.api(), world.request(ana, 0, 1)
    url = f"/api/v1/requests/{leave.pk}/"
    for field, value in (("kind", "wish_off"), ("state", "pending"), ("charged", [])):
        assert list(api.patch(url, {field: value}).json()["errors"]) == [field]
    assert api.put(url, api.get(url).json() | {"last_day": day(2)}).status_code == 200
    assert (charged(leave), "3 Jan" in login.notices.get().subject) == ([0, 1, 2], True)
    api.delete(url)
    assert api.patch(url, {"note": "Again"}).status_code == 409


def test_a_duplicate_that_slips_past_validation_is_a_conflict(world):
    world.skill("Nurse")
    with patch.object(SkillClass, "full_clean"):  # As when the other has not yet committed.
        assert world.api().post("/api/v1/skill-classes/", {"name": "nurse"}).status_code == 409


def test_an_archive_date_must_be_plausible(world):
    answer = world.api().patch(
        f"/api/v1/workers/{world.worker().pk}/", {"archived_on": "0001-01-01"}
    )
    assert list(answer.json()["errors"]) == ["archived_on"]


def test_head_shows_no_more_than_get(world, published):
    url = f"/api/v1/rosters/{Roster.objects.get().pk}/export/"
    assert [world.api(u).head(url).status_code for u in (world.employee, world.owner)] == [404, 200]


def test_leave_that_no_version_has_taken_in_makes_a_roster_out_of_date(world, published):
    def stale():
        return "out of date" in world.browser().get("/").text

    free, leave = world.request(world.ana, 5), world.request(world.ana, 2)
    assert stale()
    job = world.run(repairs.start_repair(roster=published, by=world.owner))
    world.publish(repairs.accept_repair(job=job, by=world.owner))
    requests.withdraw_request(request=free, by=world.owner)
    assert not stale()
    requests.withdraw_request(request=leave, by=world.owner)
    assert stale()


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


def test_a_team_that_keeps_its_weeks_is_charged_in_them(world, published):
    world.change(world.ana, days_off=4)
    world.change(world.company, week_start=3)
    assert len(charged(world.request(world.ana, 7, 11))) == 3


def test_out_of_date_can_always_be_ended(world):
    def stale():
        return "out of date" in world.browser().get("/").text

    leave = world.request(ana := world.worker(), 0, 2)
    world.publish(world.roster(lines={ana: "WOOWWOO"}))  # Monday's work is an accepted breach.
    assert not stale()
    world.change(leave, last_day=day(1))
    assert stale()
    world.change(ana, last_day=day(-1))
    assert not stale()
