"""A day that is offered to all who could take it."""

import pytest

from rosters.domain.cover.gaps import gap_on
from rosters.domain.cover.open_shifts import offer_open_shift, take_open_shift
from rosters.domain.cover.ways import ways_of_volunteers
from rosters.models import OpenShift, Roster
from tests.support.effects import changing_nothing
from tests.support.forms import form_in
from tests.support.interleaving import overtaken
from tests.support.leave import act_on, book
from tests.support.world import breaches, day, lines, pins


@pytest.fixture
def offer(world, week, call_in_sick):
    return offer_open_shift(leave=call_in_sick(world.ana, 0), day=day(0), by=world.scheduler)


def accept(world, offer, worker):
    return world.api(worker.user).post(f"/api/v1/open-shifts/{offer.pk}/accept/")


def test_it_is_offered_to_those_who_could_keep_every_rule(world, week, call_in_sick):
    world.change(world.bo, always_off=[0])
    world.change(world.di, user=None)
    offer = offer_open_shift(leave=call_in_sick(world.ana, 0), day=day(0), by=world.scheduler)
    assert [*offer.offered_to.all()] == [world.cy]
    assert world.cy.user.notices.first().subject == "Can you work on Mon 1 Jan?"
    assert accept(world, offer, world.bo).status_code == 404


def test_the_first_to_accept_gets_it_and_it_is_published(world, offer):
    assert accept(world, offer, world.bo).json()["taken_by"] == world.bo.pk
    roster = Roster.objects.get(status="published")
    assert (lines(roster)[world.bo], pins(roster)[world.bo]) == ("WOWWWWW", "X......")
    assert (lines(roster)[world.ana], breaches(roster)) == ("OWWWWOO", [])
    assert "Bo has taken" in world.manager.notices.first().subject
    assert not world.cy.user.notices.filter(seen=False, subject__startswith="Can you").exists()
    assert "quicker" in accept(world, offer, world.cy).json()["detail"]


def test_two_at_once_cannot_both_get_it(committed, sent_tasks):
    world = committed
    world.demand([1])
    ana, bo, cy = (world.worker(name) for name in ("Ana", "Bo", "Cy"))
    world.login_for(bo), world.login_for(cy)
    world.publish(world.roster(lines={ana: "WWWWWOO", bo: "OOWWWWW", cy: "OOWWWWW"}))
    offer, api = (
        offer_open_shift(leave=world.request(ana, 0), day=day(0), by=world.owner),
        world.api(cy.user),
    )
    answer, _ = overtaken(
        lambda: api.post(f"/api/v1/open-shifts/{offer.pk}/accept/"),
        by=lambda: take_open_shift(offer=offer, worker=bo, by=bo.user),
    )
    monday = {w: line[0] for w, line in lines(Roster.objects.get(status="published")).items()}
    assert (answer.status_code, monday) == (409, {ana: "O", bo: "W", cy: "O"})


@pytest.mark.parametrize("why", ["back", "covered", "withdrawn", "own leave", "past"])
def test_it_cannot_be_taken_once_things_have_moved_on(world, offer, set_today, why):
    cover = {"date": day(0), "worker": world.cy.pk, "extra": True}
    {
        "back": lambda: act_on(world, offer.absence, "withdraw"),
        "covered": lambda: act_on(world, offer.absence, "cover", world.manager, **cover),
        "withdrawn": lambda: world.api().delete(f"/api/v1/open-shifts/{offer.pk}/"),
        "own leave": lambda: book(world, world.bo, day(0)),
        "past": lambda: set_today(1),
    }[why]()
    api = world.api(world.bo.user)
    assert "Take it" not in world.browser(world.bo.user).get(f"/me/{world.bo.pk}/").text
    with changing_nothing():
        assert api.post(f"/api/v1/open-shifts/{offer.pk}/accept/").status_code == 409


def test_it_is_not_taken_on_other_terms_than_were_shown(world, offer):
    phone, action = world.browser(world.bo.user), f"/open-shifts/{offer.pk}/take/"
    shown = form_in(phone.get(f"/me/{world.bo.pk}/"), action)
    world.change(world.rules, min_days_off=2)  # An extra day is no longer allowed.
    assert "has changed" in phone.post(action, shown, follow=True).text
    shown = form_in(phone.get(f"/me/{world.bo.pk}/"), action)
    assert "off instead" in shown["terms"][0]
    assert "It is yours" in phone.post(action, shown, follow=True).text


def test_a_day_is_offered_once_and_only_if_somebody_could_take_it(world, offer):
    body, api = {"request": offer.absence_id, "date": day(0)}, world.api()
    assert api.post("/api/v1/open-shifts/", body).status_code == 409
    api.delete(f"/api/v1/open-shifts/{offer.pk}/")
    world.team.workers.update(user=None)
    assert "Nobody with a login" in api.post("/api/v1/open-shifts/", body).text
    assert OpenShift.objects.get().state == "withdrawn"


def test_of_two_who_are_missing_only_one_need_hold_the_class(world, week, call_in_sick):
    world.demand([1], "Keyholder")
    for worker in (world.ana, world.di):
        worker.classes.add(world.skill("Keyholder"))
    leave = call_in_sick(world.ana, 0)
    assert [way.name for way in ways_of_volunteers(gap_on(leave, day(0)))] == ["Di"]
    call_in_sick(world.ed, 0)
    assert [way.name for way in ways_of_volunteers(gap_on(leave, day(0)))] == ["Bo", "Cy", "Di"]


def test_the_offer_and_its_notices_end_with_the_absence(world, offer):
    act_on(world, offer.absence, "withdraw")
    assert OpenShift.objects.get().state == "withdrawn"
    assert not world.bo.user.notices.filter(seen=False, subject__startswith="Can you").exists()
