"""Every view agrees on who is at work, also between granted leave and its repair."""

import pytest

from rosters.domain.leave import requests
from rosters.domain.leave.cover_effect import effect_on_cover
from rosters.domain.solving import repairs
from rosters.models import Demand, Request, Team
from tests.support.roster_views import days_off_on_phone, exported, in_api, staff_views
from tests.support.world import day, lines


@pytest.fixture
def published(world):
    """Saturday needs both of them."""
    world.ana, world.bo = world.worker("Ana", user=world.employee), world.worker("Bo")
    world.demand([0, 0, 0, 0, 0, 2, 0])
    return world.publish(world.roster(lines={world.ana: "OWWWWWO", world.bo: "OOWWWWW"}))


def test_granted_leave_shows_in_every_view_before_its_repair(world, published):
    browser, snapshot = world.browser(), published.snapshot
    world.request(world.ana, 5, 6)
    for name, view in staff_views(browser, published).items():
        assert view == ({"Ana": "OWWWWLO", "Bo": "OOWWWWW"}, [0, 1, 2, 2, 2, 1, 1]), name
    answer = browser.get(f"/api/v1/rosters/{published.pk}/").json()
    assert in_api(browser, published)[world.ana.pk] == "OWWWWOO"
    assert [(each["rule"], each["days"]) for each in answer["breaches"]] == [("min", [5])]
    assert str(day(5)) in days_off_on_phone(world.browser(world.employee), world.employee)
    assert "every day is covered" not in browser.get(f"/rosters/{published.pk}/").text
    published.refresh_from_db()
    assert (lines(published)[world.ana], published.snapshot) == ("OWWWWWO", snapshot)


def test_leave_that_is_withdrawn_or_no_longer_charged_is_not_paid_as_leave(world):
    first, second = world.request(ana := world.worker(), 0), world.request(ana, 1)
    roster = world.publish(world.roster(lines={ana: "OOWWWOO"}))
    requests.withdraw_request(request=first, by=world.owner)
    requests.change_charged(request=second, charged=[], by=world.owner)
    for name, (days, _cover) in staff_views(world.browser(), roster).items():
        assert days == {"Ana": "OOWWWOO"}, name


@pytest.mark.parametrize("what", ["a leaver", "a closed day"])
def test_a_roster_that_is_out_of_date_does_not_say_that_all_is_well(world, published, what):
    if what == "a leaver":
        world.change(world.ana, last_day=day(3))
    else:
        Demand.objects.create(team=world.team, date=day(1), most=0)
    page = world.browser().get(f"/rosters/{published.pk}/").text
    cause = "last day of Ana." if what == "a leaver" else "now closed on Tue 2 Jan"
    assert (cause in page, "every day is covered" in page) == (True, False)


def test_a_repair_that_is_out_of_date_is_offered_again_and_not_shown_as_sound(world, published):
    world.request(world.ana, 2)
    draft = world.run(repairs.start_repair(roster=published, by=world.owner)).roster
    Demand.objects.create(team=world.team, date=day(1), most=0)
    browser, url = world.browser(), f"/rosters/{draft.pk}/"
    assert "now closed on" in browser.get(f"/rosters/{published.pk}/").text
    page = browser.get(url).text
    assert "The repair is out of date" in page
    assert not any(words in page for words in ("every day is covered", ">Accept<"))
    browser.post(f"{url}repair/")
    world.run(draft.jobs.first())
    assert ">Accept" in browser.get(url).text


def test_somebody_who_has_moved_still_counts_where_they_are_published(world, published):
    world.change(world.bo, team=Team.objects.create(company=world.company, name="Desk"))
    [saturday] = effect_on_cover(Request(worker=world.ana, first_day=day(5), last_day=day(5)))
    assert saturday.counts[0].left == 1
    page = world.browser(world.employee).get(f"/me/{world.ana.pk}/team/?week={day(0)}")
    assert page.context["days"][1] == (day(1), "Bo")


def test_leave_after_the_last_day_leaves_the_feed(world):
    world.request(ana := world.worker(user=world.employee), 0, 4)
    world.api().patch(f"/api/v1/workers/{ana.pk}/", {"last_day": day(1)})
    days = days_off_on_phone(world.browser(world.employee), world.employee)
    assert days == [str(day(0)), str(day(1))]


def test_past_leave_stays_in_the_export_of_the_team_in_which_it_was_taken(world, set_today):
    ana, desk = world.worker(), Team.objects.create(company=world.company, name="Desk")
    world.request(ana, 0, 1), world.request(ana, 20, 21)
    set_today(10)
    world.api().patch(f"/api/v1/workers/{ana.pk}/", {"team": desk.pk})
    for team, first in ((world.team, 0), (desk, 20)):
        rows = exported(world.browser().get(f"/teams/{team.pk}/leave.csv"))
        assert [row[3] for row in rows[1:]] == [str(day(first))]
