"""Asking for leave, deciding on it, and withdrawing it."""

import pytest

from rosters.models import Request
from tests.support.actions import ask_by_api
from tests.support.effects import changing_nothing
from tests.support.world import day


@pytest.mark.parametrize(("first", "last"), [(39, 41), (37, 43)])
def test_overlapping_leave_is_refused_naming_the_first(world, first, last):
    ana = world.worker()
    world.request(ana, 38, 42)
    entry = {"worker": ana.pk, "kind": "leave", "first_day": day(first), "last_day": day(last)}
    page = world.browser().post(f"/teams/{world.team.pk}/requests/", entry).text
    assert "overlaps what Ana already has: leave, Thu 8 Feb – Mon 12 Feb" in page
    assert Request.objects.count() == 1


def test_what_an_employee_cannot_ask_for(world, trio, set_today):
    set_today(3)
    assert ask_by_api(world, world.ana, 20, 24).status_code == 201
    assert "Sun 21 Jan – Thu 25 Jan" in ask_by_api(world, world.ana, 21, 23).text
    assert "in the past" in ask_by_api(world, world.ana, 2, 4).text
    assert "make a wish" in ask_by_api(world, world.ana, 30, 30, kind="must_off").text
    assert "Only a decision" in ask_by_api(world, world.ana, 30, 30, state="approved").text
    assert ask_by_api(world, world.ana, 30, 30).json()["state"] == "pending"


def test_leave_can_be_withdrawn_until_it_begins(world, trio, set_today):
    begun, later = world.request(world.ana, 20, 22), world.request(world.ana, 30)
    set_today(20)
    api = world.api(world.ana.user)
    statuses = [api.delete(f"/api/v1/requests/{each.pk}/").status_code for each in (begun, later)]
    assert statuses == [403, 204]
    assert [*Request.objects.filter(state="approved")] == [begun]


def test_a_manager_does_not_approve_their_own_leave(world, trio):
    world.change(world.bo, user=world.manager)
    url = f"/api/v1/requests/{ask_by_api(world, world.bo, 20, 20).json()['id']}/approve/"
    assert world.api(world.manager).post(url).status_code == 403
    assert Request.objects.get().state == Request.State.PENDING


def test_an_employee_cannot_change_what_was_decided_for_them(world, trio):
    leave, duty = world.request(world.ana, 20), world.request(world.ana, 30, kind="must_work")
    api = world.api(world.ana.user)
    with changing_nothing():
        assert api.patch(f"/api/v1/requests/{leave.pk}/", {"last_day": day(21)}).status_code == 409
        assert api.delete(f"/api/v1/requests/{duty.pk}/").status_code == 403
