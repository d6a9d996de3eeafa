"""Entering, deciding and withdrawing requests starts the repairs that they call for."""

import pytest

from rosters.domain.calendars.published_days import OwnDays
from rosters.domain.drafts.versions import revise
from rosters.domain.leave.cover_effect import effect_on_cover
from rosters.domain.solving import repairs
from rosters.models import Job, Request
from tests.support.actions import ask_by_api, charged
from tests.support.world import day


@pytest.fixture
def granted(world):
    """Ana's Wednesday and Thursday, in a published roster."""
    world.ana = world.worker("Ana")
    world.login_for(world.ana)
    leave = world.request(world.ana, 2, 3)
    world.publish(world.roster(lines={world.ana: "WWOOWOO"}))
    return leave


def proposed(world):
    return world.run(Job.objects.get(state="queued")).result["lines"][str(world.ana.pk)]


def test_withdrawn_leave_leads_to_a_repair(world, granted):
    page = world.browser().post(f"/requests/{granted.pk}/withdraw/", follow=True)
    assert "here is a repair for it" in page.text
    assert proposed(world).count("O") == 2


def test_leave_that_an_employee_withdraws_waits_for_a_scheduler(world, granted):
    assert world.api(world.ana.user).delete(f"/api/v1/requests/{granted.pk}/").status_code == 204
    assert proposed(world).count("O") == 2
    assert "has a repair to look at" in world.browser().get("/").text
    assert world.api(world.ana.user).get("/api/v1/jobs/").json()["results"] == []


def test_shortened_leave_leads_to_a_repair(world, granted):
    world.api().patch(f"/api/v1/requests/{granted.pk}/", {"last_day": day(2)})
    assert proposed(world).count("O") == 3


@pytest.mark.parametrize("why", ["past", "withdrawn before", "a version waits"])
def test_withdrawn_leave_that_starts_no_repair(world, granted, set_today, why):
    {
        "past": lambda: set_today(4),
        "withdrawn before": lambda: world.change(granted, state="withdrawn"),
        "a version waits": lambda: world.act(
            revise(roster=world.team.rosters.get(), by=world.owner), "submit"
        ),
    }[why]()
    assert world.api().delete(f"/api/v1/requests/{granted.pk}/").status_code == 204
    granted.refresh_from_db()
    assert (granted.state, Job.objects.count()) == ("withdrawn", 0)


@pytest.mark.parametrize("whose", ["another's", "its own"])
def test_withdrawn_leave_renews_a_waiting_repair(world, granted, whose):
    roster, days = world.team.rosters.get(), {"first_day": day(0), "last_day": day(0)}
    waiting = repairs.report_absence(
        roster=roster, worker=world.ana, extra_day=True, by=world.owner, **days
    )
    gone, stays = (waiting.absence, None) if whose == "its own" else (granted, waiting.absence)
    world.api().delete(f"/api/v1/requests/{gone.pk}/")
    job = world.run(Job.objects.get(state="queued"))
    assert (job != waiting, job.extra_day, job.absence) == (True, True, stays)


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


def test_leave_is_asked_for_weighed_approved_and_repaired(world, trio):
    asked = ask_by_api(world, world.ana, 0, 3).json()
    assert (asked["state"], asked["charged"]) == ("pending", [str(day(0)), str(day(3))])
    effects = effect_on_cover(Request.objects.get())
    assert [(e.works, e.counts[0].short) for e in effects] == [
        (True, 0),
        *[(False, 0)] * 2,
        (True, 1),
    ]
    url = f"/requests/{asked['id']}/"
    assert "Everyone 1/2, 1 short" in world.browser(world.manager).get(url).text
    form = {"approved": "yes", "answer": "Enjoy", "charged": [day(0), day(3)]}
    response = world.browser(world.manager).post(url, form)
    job = world.run(Job.objects.get(kind="repair"))
    assert (response.url, job.roster.replaces) == (f"/rosters/{job.roster_id}/", trio)
    assert "has a repair to look at" in world.browser().get("/").text
    assert "Enjoy" in world.browser(world.ana.user).get(f"/me/{world.ana.pk}/requests/").text
    assert world.browser(world.manager).post(url, form).status_code == 409


def test_a_schedulers_own_leave_waits_and_anothers_starts_a_repair(world, trio):
    world.change(world.bo, user=world.scheduler)
    assert ask_by_api(world, world.bo, 0, 0).json()["state"] == "pending"
    assert ask_by_api(world, world.bo, 0, 0, worker=world.ana.pk).json()["state"] == "approved"
    assert Job.objects.get().absence.worker == world.ana


def test_declined_leave_is_no_day_off_and_starts_no_repair(world, trio):
    url = f"/requests/{ask_by_api(world, world.ana, 0, 0).json()['id']}/"
    world.browser(world.manager).post(url, {"answer": "Not then"})
    assert (Request.objects.get().state, Job.objects.count()) == ("declined", 0)
    assert OwnDays.of(world.ana, day(0), day(0)).off == set()


@pytest.mark.parametrize(("first", "last", "repairs"), [(2, 3, 1), (1, 2, 0), (0, 2, 0)])
def test_leave_starts_a_repair_if_it_takes_a_working_day_to_come(
    world, trio, set_today, first, last, repairs
):
    url = f"/api/v1/requests/{ask_by_api(world, world.ana, first, last).json()['id']}/approve/"
    set_today(1)
    assert (world.api(world.manager).post(url).status_code, Job.objects.count()) == (200, repairs)


def test_leave_that_grows_over_a_working_day_starts_a_repair(world, trio):
    url = f"/api/v1/requests/{world.request(world.ana, 1, 2).pk}/"
    for change in ({"last_day": day(3)}, {"note": "Spain"}):
        world.api().patch(url, change)
        assert Job.objects.count() == 1
