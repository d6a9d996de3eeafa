"""An absence, over leave that waits or over a required day."""

import pytest

from rosters.domain.leave import requests
from rosters.domain.solving import repairs
from tests.support.actions import ask_for_leave, charged, move
from tests.support.world import day


@pytest.mark.parametrize(
    ("first", "last", "left"), [(0, 1, [(2, 3)]), (2, 2, [(1, 1), (3, 3)]), (0, 4, [])]
)
def test_an_absence_takes_its_days_out_of_leave_that_waits(world, first, last, left):
    ana = world.worker(user=world.employee)
    roster = world.publish(world.roster(lines={ana: "WWWWWOO"}))
    ask_for_leave(world, ana, 1, 3)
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
    asked = ask_for_leave(world, ana, 1, 3)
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
    asked = ask_for_leave(world, ana, 1, 3)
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
