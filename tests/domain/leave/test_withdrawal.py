"""Withdrawing a part of a leave, and needing an approver to withdraw."""

import pytest

from rosters.models import Job
from tests.support.actions import charged
from tests.support.effects import changing_nothing
from tests.support.forms import form_in
from tests.support.leave import act_on, allowance, book, set_rules, spans_of
from tests.support.world import day


def days(first, last):
    return {"first_day": day(first), "last_day": day(last)}


@pytest.mark.parametrize(
    ("first", "last", "left"),
    [(2, 2, [(1, 2), (4, 5)]), (0, 0, [(2, 5)]), (4, 4, [(1, 4)])],
)
def test_the_other_days_stay(world, first, last, left):
    leave = book(world, ana := world.worker(allowance=20, user=world.employee), day(0), day(4))
    assert act_on(world, leave, "withdraw", world.employee, **days(first, last)).status_code == 200
    assert (spans_of(ana), ana.requests.count()) == (left, len(left))
    assert allowance(world, ana, day(0))["used"] == 4


def test_each_part_keeps_its_type_and_how_it_was_charged(world):
    leave = book(world, ana := world.worker(days_off=4), day(0), day(4), of="Unpaid leave")
    act_on(world, leave, "withdraw", **days(1, 1))
    assert [(charged(each), each.leave_type) for each in ana.requests.all()] == [
        ([0], leave.leave_type),
        ([2], leave.leave_type),
    ]


def test_days_outside_it_or_that_have_begun_are_refused(world, set_today):
    leave = book(world, ana := world.worker(user=world.employee), day(0), day(4))
    set_today(1)
    api, url = world.api(world.employee), f"/api/v1/requests/{leave.pk}/withdraw/"
    with changing_nothing():
        refused = [api.post(url, days(*each)).status_code for each in ((3, 5), (4, 3), (1, 2))]
    assert refused == [400, 400, 403]
    api.post(url, {"first_day": day(2)})
    assert spans_of(ana) == [(1, 2)]


def test_a_published_roster_is_repaired_for_the_days_that_come_back(world):
    leave = book(world, ana := world.worker(), day(0), day(4))
    world.publish(world.roster(lines={ana: "OOOOOOO"}))
    act_on(world, leave, "withdraw", **days(2, 2))
    assert world.run(Job.objects.get()).result["lines"][str(ana.pk)].count("W") == 1


@pytest.fixture
def granted(world):
    set_rules(world, withdrawal_needs_approval=True)
    return book(world, world.worker(user=world.employee), day(0), day(4))


@pytest.mark.parametrize(("answer", "left"), [({"approved": "yes"}, [(1, 3)]), ({}, [(1, 5)])])
def test_with_the_setting_it_stands_until_an_approver_agrees(world, granted, answer, left):
    asked = act_on(world, granted, "withdraw", world.employee, **days(3, 4)).json()
    assert (asked["withdraw_from"], len(asked["charged"])) == (str(day(3)), 5)
    manager = world.browser(world.manager)
    (task,) = manager.get("/").context["tasks"]
    assert task.text == "Ana asks to withdraw leave: Thu 4 Jan – Fri 5 Jan"
    manager.post(task.url, form_in(manager.get(task.url)) | answer)
    assert spans_of(granted.worker) == left
    assert (manager.get("/").context["tasks"], world.employee.notices.count()) == ([], 1)


def test_deleting_only_asks_and_a_manager_can_withdraw_just_what_was_asked(world, granted):
    url = f"/api/v1/requests/{granted.pk}/"
    assert world.api(world.manager).delete(url).status_code == 403
    assert world.api(world.employee).delete(url).status_code == 202
    assert act_on(world, granted, "withdraw", world.manager, **days(0, 1)).status_code == 403
    assert act_on(world, granted, "withdraw", world.manager).json()["state"] == "withdrawn"


def test_leave_that_waits_needs_no_approver(world, granted):
    asked = book(world, granted.worker, day(7), user=world.employee)
    assert world.api(world.employee).delete(f"/api/v1/requests/{asked.pk}/").status_code == 204
