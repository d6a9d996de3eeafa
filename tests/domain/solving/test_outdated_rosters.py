"""A published roster that is no longer right says so, until it is repaired."""

import pytest

from rosters.domain.leave import requests
from rosters.domain.solving import repairs
from rosters.models import Job
from tests.support.actions import change_worker
from tests.support.world import day, lines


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
    assert ("last day of Ana." in client.get(f"/rosters/{published.pk}/").text) == waits


def test_a_repair_takes_a_leaver_out(world, published):
    change_worker(world, world.ana, last_day=day(2))
    world.browser().post(f"/rosters/{published.pk}/repair/")
    assert "out of date" not in world.browser().get("/").text
    draft = repairs.accept_repair(job=world.run(Job.objects.get()), by=world.owner)
    assert lines(world.publish(draft))[world.ana] == "WWW----"
    assert "out of date" not in world.browser().get("/").text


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
