"""Sickness during leave, and an absence with no known end."""

import pytest

from rosters.domain.leave import absences
from rosters.models import Event
from rosters.tasks import sweep
from tests.support.actions import ask_for_leave, change_worker, charged, move
from tests.support.leave import act_on, allowance, book, post_leave, spans_of
from tests.support.world import day


@pytest.mark.parametrize("when", ["before", "published", "afterwards"])
def test_sickness_during_leave_gives_the_days_back_while_it_stands(world, set_today, when):
    leave = book(world, ana := world.worker(allowance=20), day(0), day(11))
    if when == "published":
        world.publish(world.roster(weeks=2, lines={ana: "O" * 14}))
    set_today(30 if when == "afterwards" else -1)
    sick = book(world, ana, day(3), day(7), of="Sickness")
    assert (len(charged(leave)), charged(sick)) == (7, [3, 4, 7])
    assert allowance(world, ana, day(0))["used"] == 7
    move(world, sick, 3, 3)
    assert allowance(world, ana, day(0))["used"] == 9
    world.api().delete(f"/api/v1/requests/{sick.pk}/")
    assert (len(charged(leave)), leave.given_back) == (10, [])
    recounts = Event.objects.filter(action="recounted", details__cause="sickness").order_by("pk")
    assert [event.details["days"] for event in recounts] == [-3, 2, 1]


def test_a_sick_call_in_a_roster_gives_them_back_too(world):
    leave = book(world, ana := world.worker(), day(0), day(2))
    roster = world.publish(world.roster(lines={ana: "OOOWWOO"}))
    body = {"worker": ana.pk, "first_day": day(2), "last_day": day(3)}
    body["leave_type"] = world.leave_type("Sickness").pk
    answer = world.api(world.manager).post(f"/api/v1/rosters/{roster.pk}/absence/", body)
    assert answer.status_code == 202
    assert (charged(leave), charged(ana.requests.last())) == ([0, 1], [2, 3])


def test_both_follow_a_later_change_and_no_day_is_charged_twice(world):
    leave = book(world, ana := world.worker(), day(0), day(6))
    sick = book(world, ana, day(2), day(4), of="Sickness")
    change_worker(world, ana, days_off=4)
    assert (charged(leave), charged(sick)) == ([0, 1], [2])
    act_on(world, leave, "charge", charged=[day(0)])
    act_on(world, sick, "withdraw")
    assert charged(leave) == [0, 2]


@pytest.mark.parametrize("of", ["Annual leave", "Sickness"])
def test_nothing_else_can_lie_on_sickness(world, of):
    book(world, ana := world.worker(), day(1), of="Sickness")
    assert "overlaps" in post_leave(world, ana, day(0), day(2), of=of).text


def test_sickness_on_leave_cannot_become_other_leave(world):
    book(world, ana := world.worker(), day(0), day(4))
    sick, unpaid = book(world, ana, day(1), of="Sickness"), world.leave_type("Unpaid leave")
    answer = world.api().patch(f"/api/v1/requests/{sick.pk}/", {"leave_type": unpaid.pk})
    assert "overlaps" in answer.text


def test_their_own_report_of_past_sickness_counts_once_it_is_approved(world, set_today):
    leave = book(world, ana := world.worker(user=world.employee), day(0), day(4))
    set_today(8)
    sick = book(world, ana, day(1), day(2), of="Sickness", user=world.employee)
    assert (sick.state, len(charged(leave))) == ("pending", 5)
    act_on(world, sick, "approve")
    assert charged(leave) == [0, 3, 4]


def test_leave_that_waits_keeps_its_type_and_gets_back_what_sickness_frees(world):
    ana = world.worker(user=world.employee)
    book(world, ana, day(0), day(4), of="Unpaid leave", user=world.employee)
    sick = book(world, ana, day(1), day(3), of="Sickness")
    assert spans_of(ana, "pending") == [(1, 1), (5, 5)]
    move(world, sick, 1, 1)
    assert spans_of(ana, "pending") == [(1, 1), (3, 5)]
    assert {each.leave_type.name for each in ana.requests.filter(state="pending")} == {
        "Unpaid leave"
    }


def test_an_open_end_grows_each_day_until_it_is_ended(world, set_today):
    ana = world.worker(user=world.employee)
    sick = book(world, ana, day(0), of="Sickness", open_ended=True)
    leave = book(world, ana, day(2))
    ask_for_leave(world, ana, 3, 4)
    absences.extend(sick, day(3))
    assert (charged(sick), charged(leave), spans_of(ana, "pending")) == ([0, 1, 2, 3], [], [(5, 5)])
    assert "still away today" in world.manager.notices.first().subject
    ended = {"last_day": day(1), "open_ended": False}
    world.api().patch(f"/api/v1/requests/{sick.pk}/", ended)
    assert (charged(sick), charged(leave), spans_of(ana, "pending")) == ([0, 1], [2], [(4, 5)])


def test_the_sweep_extends_it_to_today_but_not_past_their_last_day(world, sent_tasks):
    today = world.company.today()
    days_ago = [today - (day(number) - day(0)) for number in range(4)]
    ana, leaver = world.worker(), world.worker("Bo", last_day=days_ago[2])
    both = [book(world, w, days_ago[3], of="Sickness", open_ended=True) for w in (ana, leaver)]
    sweep()
    for each in both:
        each.refresh_from_db()
    assert [(each.last_day, each.open_ended) for each in both] == [
        (today, True),
        (days_ago[2], False),
    ]
    events = Event.objects.count()
    sweep()
    assert Event.objects.count() == events
