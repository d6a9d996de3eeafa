"""The home page, and the way from one roster to the next."""

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from rosters.display.site.home import MOST_TEAMS_IN_FULL
from rosters.domain.attendance.days import attendance_of
from rosters.domain.evaluation.later_leave import shown_review
from rosters.models import OutsideCover, Team
from tests.support.world import day


def days_on_home(world, user=None):
    (card,) = world.browser(user).get("/").context["cards"]
    return card.teams[0].days


def names(shown):
    return {shift and shift.name: people for shift, people in shown.at_work()}


def test_it_says_who_is_in_who_is_away_and_what_is_short(world, trio, set_today):
    set_today(2)
    assert "No published roster is short" in world.browser().get("/").text
    sick = world.request(world.ana, 3, of="Sickness")
    world.request(world.cy, 2, half="am")
    today, tomorrow = days_on_home(world, world.manager)
    assert (today.name, names(today), [*today.away()]) == (
        "Today",
        {None: ["Bo", "Cy"]},
        ["Cy (morning)"],
    )
    assert (tomorrow.name, names(tomorrow), [*tomorrow.away()]) == (
        "Tomorrow",
        {None: ["Cy"]},
        ["Ana"],
    )
    assert today.shortages == []
    assert [(s.text, s.url) for s in tomorrow.shortages] == [
        ("1 short", f"/requests/{sick.pk}/cover/?day={day(3)}")
    ]
    page = world.browser().get("/").text
    assert ("Short of people" in page, "Sickness" in page) == (True, False)

    OutsideCover.objects.create(team=world.team, date=day(3), name="Agency")
    tomorrow = days_on_home(world)[1]
    assert (names(tomorrow), tomorrow.shortages) == ({None: ["Cy", "Agency (from outside)"]}, [])


def test_a_leaver_is_not_in_and_a_draft_does_not_count(world, trio, set_today):
    world.roster(14, lines={world.ana: "WWWWWOO"})
    world.change(world.bo, last_day=day(12))
    set_today(13)
    today, tomorrow = days_on_home(world)
    assert names(today) == {None: ["Ana"]}
    assert [each.url for each in today.shortages] == [f"/rosters/{trio.pk}/"]
    assert (tomorrow.attendance.roster, tomorrow.shortages) == (None, [])


def test_it_agrees_with_the_roster_on_every_shift_and_class(ward, set_today):
    ward.demand([1] * 7, shift=ward.early)
    ward.demand([1] * 7, "nurse", shift=ward.night)
    ana, bo, cy = ward.worker("Ana", ["nurse"]), ward.worker("Bo", ["nurse"]), ward.worker("Cy")
    roster = ward.publish(ward.roster(lines={ana: "NNNOOEE", bo: "EEONNNO", cy: "OOEEENN"}))
    ward.request(bo, 4, of="Sickness")
    ward.request(cy, 2, 3)
    agency = OutsideCover.objects.create(
        team=ward.team, date=day(6), name="Temps", shift=ward.night
    )
    agency.classes.add(ward.skill("nurse"))
    ward.team.demand.update(least=3)  # For later rosters.
    found = {
        (number, short.shift.letter, short.skill, short.missing)
        for number, each in enumerate(attendance_of([ward.team], roster.period)[ward.team])
        for short in each.shortages
    }
    breaches = shown_review(roster).cover_breaches
    assert found == {(b.days[0], b.shifts, b.skill, b.limit - b.found) for b in breaches}
    assert {number for number, *_ in found} == {2, 3, 4}
    set_today(0)
    assert names(days_on_home(ward)[0]) == {"Early": ["Bo (nurse)"], "Night": ["Ana (nurse)"]}


def test_it_shows_only_ones_own_teams(world, published, desk, set_today):
    set_today(0)
    page = world.browser(world.member("other", teams=[desk], is_manager=True)).get("/").text
    assert ("Desk" in page, "Ward" in page, "Ana" in page) == (True, False, False)


def test_many_teams_have_a_row_each_and_take_no_more_queries(world, set_today):
    client, counts = world.browser(), []
    for more in (MOST_TEAMS_IN_FULL + 1, 3):
        set_today(-1)
        for _ in range(more):
            world.team = Team.objects.create(company=world.company, name=f"T{Team.objects.count()}")
            world.demand([1] * 7)
            world.publish(world.roster(lines={world.worker(): "OWWWWWO"}))
        set_today(0)
        with CaptureQueriesContext(connection) as queries:
            page = client.get("/").text
        counts.append(len(queries))
    assert counts[0] == counts[1]
    assert page.count("0 at work, 1 short") == page.count(">1 at work<") == MOST_TEAMS_IN_FULL + 4
    assert "Ana" in client.get(f"/teams/{world.team.pk}/day/?on={day(1)}").text


@pytest.mark.parametrize(("today", "opened"), [(-30, 0), (3, 0), (7, 1), (14, 2), (21, 2), (90, 2)])
def test_a_team_opens_on_its_current_roster(world, ana, set_today, today, opened):
    url, lines = f"/teams/{world.team.pk}/roster/", {ana: "WWWWWOO"}
    world.roster(repeating=True, lines=lines)
    assert world.browser().get(url).url == f"/teams/{world.team.pk}/"
    rosters = [world.publish(world.roster(start, lines=lines)) for start in (0, 7)]
    rosters.append(world.roster(21, lines=lines))
    world.act(rosters[1], "revise")  # People still work the published version.
    set_today(today)
    assert world.browser().get(url).url == f"/rosters/{rosters[opened].pk}/"


def test_a_roster_leads_to_the_one_before_and_after_it(world, published):
    later = world.roster(7, lines={world.ana: "WWWWWOO"})
    first, last = (
        world.browser().get(f"/rosters/{r.pk}/").context["around"] for r in (published, later)
    )
    assert (first.earlier, first.later.url) == (None, f"/rosters/{later.pk}/")
    assert (last.earlier.url, last.later.name) == (f"/rosters/{published.pk}/", "New roster")


def test_the_print_for_the_wall_shows_no_wishes(world, ana):
    world.request(ana, 0, kind="wish_off")
    world.request(ana, 5, kind="wish_off")
    url = f"/rosters/{world.publish(world.roster(lines={ana: 'WWWWWOO'})).pk}/"
    screen, wall = (world.browser().get(url + end).text for end in ("", "print/"))
    for sign in ("As wished", "Wished to be off", "Wish met", "Wish not met", "unmet"):
        assert (sign in screen, sign in wall) == (True, False), sign


def test_a_gap_leads_to_the_absence_that_caused_it_and_is_one_task(world, set_today):
    world.demand([2] + [0] * 6)
    ana, bo, cy = (world.worker(name) for name in ("Ana", "Bo", "Cy"))
    world.request(ana, 0)
    world.publish(world.roster(lines={ana: "OWWWWOO", bo: "WWWWWOO", cy: "WWWWWOO"}))
    set_today(0)
    sick = world.request(cy, 0, of="Sickness", is_absence=True)
    (shortage,) = days_on_home(world)[0].shortages
    assert shortage.url.startswith(f"/requests/{sick.pk}/cover/")
    assert [task.verb for task in world.browser().get("/").context["tasks"]] == ["Find cover"]


@pytest.mark.parametrize(
    ("today", "warned"), [(5, []), (6, ["Tomorrow"]), (8, ["Today"]), (30, [])]
)
def test_it_warns_when_the_rosters_run_out(world, published, set_today, today, warned):
    set_today(today)
    page = world.browser().get("/")
    assert [each.name for each in page.context["cards"][0].running_out] == warned
    assert ("No published roster is short" in page.text) == (today == 5)
