"""Half a day of leave costs half a day, and counts as at work."""

from datetime import date

from rosters.models import Demand, Job
from tests.support.actions import charged
from tests.support.leave import allowance, book, post_leave
from tests.support.world import breaches, day, lines


def test_mornings_are_charged_on_the_days_that_would_be_worked(world):
    ana = world.worker(allowance=30, always_off=[5, 6])
    Demand.objects.create(team=world.team, date=date(2011, 1, 6), most=0)
    book(world, ana, "2011-01-04", "2011-01-08", half="am")
    assert allowance(world, ana, "2011-01-04")["used"] == 1.5


def test_in_a_published_roster_it_is_marked_and_needs_no_repair(world, trio):
    leave = book(world, world.ana, day(0), half="pm")
    roster = world.api().get(f"/api/v1/rosters/{trio.pk}/").json()
    assert (roster["lines"][0]["days"][0], roster["breaches"], Job.objects.count()) == ("W", [], 0)
    assert world.api(world.ana.user).get("/api/v1/me/days-off/").json()["days"][0] == str(day(1))
    for page in (f"/rosters/{trio.pk}/", f"/rosters/{trio.pk}/print/"):
        assert 'half-pm" aria-label="Work. Afternoon off"' in world.browser().get(page).text
    own = world.browser(world.ana.user).get(f"/me/{world.ana.pk}/", {"month": "2091-01"})
    assert "Work, Afternoon off" in own.text
    payroll = world.browser().get(f"/rosters/{trio.pk}/days.csv").text
    assert "2091-01-01,Work,,Annual leave,pm" in payroll
    world.api().delete(f"/api/v1/requests/{leave.pk}/")
    assert "half-pm" not in world.browser().get(f"/rosters/{trio.pk}/").text


def test_a_plan_has_them_work_that_day_and_their_whole_week(world):
    world.request(ana := world.worker(), 0, kind="wish_off")
    book(world, ana, day(0), half="am")
    roster = world.planned()
    assert (lines(roster)[ana][0], lines(roster)[ana].count("W"), breaches(roster)) == ("W", 5, [])


def test_it_follows_the_roster_that_is_published(world):
    leave = book(world, ana := world.worker(), day(4), day(5), half="am")
    assert charged(leave) == [4]
    world.publish(world.roster(lines={ana: "WWWWOWO"}))
    assert charged(leave) == [5]


def test_two_halves_make_a_day_away_and_no_half_is_taken_twice(world, trio):
    book(world, world.ana, day(0), half="am")
    for again in ({"half": "am"}, {"half": None}, {"half": "noon"}):
        assert post_leave(world, world.ana, day(0), **again).status_code == 400
    book(world, world.ana, day(0), half="pm", of="Unpaid leave")
    assert world.api().get(f"/api/v1/rosters/{trio.pk}/").json()["lines"][0]["days"][0] == "O"
    assert Job.objects.get().kind == "repair"


def test_an_absence_takes_the_other_half_and_sickness_takes_both(world, trio):
    halves = [book(world, each, day(0), half="am") for each in (world.ana, world.bo)]
    for worker, of in ((world.ana, "Unpaid leave"), (world.bo, "Sickness")):
        body = {"worker": worker.pk, "first_day": day(0), "last_day": day(0)}
        body["leave_type"] = world.leave_type(of).pk
        world.api().post(f"/api/v1/rosters/{trio.pk}/absence/", body)
    assert [each.requests.last().half for each in (world.ana, world.bo)] == ["pm", ""]
    assert [*map(charged, halves)] == [[0], []]
