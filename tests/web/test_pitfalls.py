"""Faults that people report in other rostering tools, each with its right answer."""

from collections import Counter
from datetime import UTC, date, datetime

import pytest
from django.utils import timezone

from rosters.domain.drafts.rosters import next_start
from rosters.domain.evaluation.loading import inputs_of
from rosters.domain.evaluation.review import review_of
from rosters.models import Demand, Request, Team
from tests.web.world import breaches, day, lines, solver_worker


def test_the_last_window_is_checked(world):
    world.change(world.rules, max_work_run=5)
    ana = world.worker(days_off=1)
    roster = world.roster(lines={ana: "OWWWWWW"}, pins={ana: range(1, 7)})
    assert world.plan(roster).result["status"] == "infeasible"
    page = world.browser().get(f"/rosters/{roster.pk}/").text
    assert "Ana: pinned to work on Tue 2 Jan – Sun 7 Jan." in page
    assert "Ana may work at most 5 days running." in page


def test_runs_go_on_over_a_periods_edge(world):
    world.change(world.rules, max_work_run=5)
    ana = world.worker()
    world.publish(world.roster(lines={ana: "WOOWWWW"}))
    world.request(ana, 7, 11, "wish_on")
    assert not lines(world.planned(start=7))[ana].startswith("WW")
    assert breaches(world.roster(start=7, lines={ana: "WWOOWWW"})) == [("max_work_run", (0, 1))]


def test_a_last_day_off_may_stand_alone_and_the_next_period_finishes_the_break(world):
    world.change(world.rules, min_off_run=2)
    ana = world.worker(days_off=3)
    first = world.roster(lines={ana: "OOWWWWO"})
    assert breaches(first) == []
    world.publish(first)
    world.request(ana, 7, kind="wish_on")
    assert lines(world.planned(start=7))[ana].startswith("O")


def test_published_days_after_a_roster_bind_it_too(world):
    world.change(world.rules, max_work_run=5)
    ana = world.worker()
    world.publish(world.roster(start=7, lines={ana: "WWWWOOW"}))
    world.request(ana, 2, 6, "wish_on")
    roster = world.planned()
    assert not lines(roster)[ana].endswith("WW")
    assert breaches(roster) == []
    assert review_of(roster).bound(roster) == review_of(roster).score
    assert breaches(world.roster(lines={ana: "WWWOOWW"})) == [("max_work_run", (5, 6))]


def test_no_roster_comes_with_the_names_the_date_and_a_way_out(world):
    ana, omar, _ = (world.worker(name, ["keyholder"]) for name in ("Ana", "Omar", "Wei"))
    world.demand([1, 2, 1, 1, 1, 1, 1], "keyholder")
    world.request(ana, 8)
    world.request(omar, 8)
    roster = world.roster(weeks=2)
    world.plan(roster)
    client = world.browser()
    page = client.get(f"/rosters/{roster.pk}/").text
    assert "Tue 9 Jan needs 2 people of the class keyholder. Of 3, at most 1 can work." in page
    assert "Ana and Omar are on leave on Tue 9 Jan." in page
    assert f'href="/teams/{world.team.pk}/requests/"' in page

    client.post(f"/rosters/{roster.pk}/plan/", {"kind": "closest"})
    world.run(roster.jobs.first())
    assert breaches(roster) == [("min", (8,))]
    assert client.get(f"/rosters/{roster.pk}/").text.count(' short"') == 1


def test_the_plan_counts_a_pin(world):
    ana = world.worker(days_off=1)
    world.request(ana, 8, 13, "wish_on")
    world.request(ana, 1, 6, "wish_on")
    free = lines(world.planned(weeks=2))[ana]
    assert free == "OWWWWWWOWWWWWW"
    pinned = world.roster(weeks=2, lines={ana: "W" * 14}, pins={ana: [7]})
    world.plan(pinned)
    assert lines(pinned)[ana][7] == "W"
    assert "W" * 7 not in lines(pinned)[ana]
    assert pinned.lines.get().pins == ".......P......"


@pytest.mark.parametrize(
    ("week_start", "weekend", "groups"),
    [
        (6, [5, 6], [[0], [6, 7], [13]]),
        (6, [4, 5], [[5, 6], [12, 13]]),
        (3, [4, 5], [[1, 2], [8, 9]]),
        (5, [4, 5], [[0], [6, 7], [13]]),
    ],
)
def test_monday_is_not_special(world, week_start, weekend, groups):
    world.change(world.company, week_start=week_start, weekend_days=weekend)
    world.workers(4)
    world.demand([4, 0, 0, 0, 0, 0, 0])
    assert next_start(world.team).weekday() == week_start
    roster = world.planned(start=week_start, weeks=2)
    assert inputs_of(roster).problem.weekends == groups
    monday = -week_start % 7
    for line in lines(roster).values():
        assert (line[:7].count("O"), line[7:].count("O")) == (2, 2)
        assert line[monday] == line[monday + 7] == "W"
    client = world.browser()
    columns = client.get(f"/rosters/{roster.pk}/").context["grid"].columns
    assert {c.day.weekday() for c in columns if "weekend" in c.classes} == set(weekend)
    first_column = client.get(f"/teams/{world.team.pk}/demand/").context["weekdays"][0]
    assert first_column == f"{day(week_start):%a}"


def test_a_weekend_split_over_two_weeks_counts_once(world):
    world.change(world.company, week_start=6)
    ana = world.worker()
    assert review_of(world.roster(6, 2, {ana: "OOWWWWWWWWWWOO"})).rows[0].weekends == 1
    assert inputs_of(world.roster(6, repeating=True)).problem.weekends == [[6, 0]]


@pytest.mark.parametrize("zone", ["America/Los_Angeles", "Pacific/Auckland"])
@pytest.mark.parametrize("when", ["2027-03-14", "2027-11-07"])
def test_dates_do_not_drift_with_the_clock(world, settings, zone, when):
    settings.TIME_ZONE = "Asia/Tokyo"
    world.change(world.company, time_zone=zone)
    ana, client, api = world.worker(first_day=when), world.browser(), world.api()
    entry = {"worker": ana.pk, "kind": "leave", "first_day": when}
    client.post(f"/teams/{world.team.pk}/requests/", entry)
    url = f"/api/v1/requests/{Request.objects.get().pk}/"
    for _ in range(3):
        form = client.get(f"/workers/{ana.pk}/").context["form"]
        assert f'value="{when}"' in str(form["first_day"])
        values = {field.name: field.value() or "" for field in form if field.value()}
        assert client.post(f"/workers/{ana.pk}/", values).status_code == 302
        stored = api.put(url, api.get(url).json()).json()
        assert (stored["first_day"], stored["last_day"]) == (when, when)
    offset = (date.fromisoformat(when) - day(0)).days - 6
    assert solver_worker(world.roster(start=offset), ana).must_off[-1] == 6


@pytest.mark.parametrize(("zone", "today"), [("America/Los_Angeles", 13), ("Pacific/Auckland", 14)])
def test_today_is_the_companys(world, monkeypatch, zone, today):
    monkeypatch.setattr(timezone, "now", lambda: datetime(2027, 3, 14, 7, tzinfo=UTC))
    world.change(world.company, time_zone=zone)
    assert world.company.today() == date(2027, 3, today)


def test_rest_days_are_not_charged_as_leave(world):
    ana = world.worker()
    assert len(world.request(ana, 3, 8).charged) == 4
    line = lines(world.planned(weeks=2))[ana]
    assert (line[:9], line[7:].count("W")) == ("WWWOOOOOO", 3)


def test_leave_is_charged_by_the_published_roster(world):
    ana = world.worker()
    world.publish(world.roster(lines={ana: "WOOWWWW"}))
    assert world.request(ana, 0, 3).charged == [str(day(0)), str(day(3))]


@pytest.mark.parametrize(("first", "last"), [(39, 41), (37, 43)])
def test_overlapping_leave_is_refused_naming_the_first(world, first, last):
    ana = world.worker()
    world.request(ana, 38, 42)
    entry = {"worker": ana.pk, "kind": "leave", "first_day": day(first), "last_day": day(last)}
    page = world.browser().post(f"/teams/{world.team.pk}/requests/", entry).text
    assert "overlaps what Ana already has: leave, Thu 8 Feb – Mon 12 Feb" in page
    assert Request.objects.count() == 1


def test_nobody_always_loses(world):
    workers = world.workers(12)
    world.demand([8, 8, 8, 8, 8, 6, 6])
    weekends = Counter()
    for period in range(3):
        roster = world.publish(world.planned(start=28 * period, weeks=4))
        weekends.update({row.person.id: row.weekends for row in review_of(roster).rows})
    assert len(weekends) == len(workers)
    assert max(weekends.values()) - min(weekends.values()) <= 2


def test_a_contract_change_does_not_rewrite_the_past(world):
    ana, omar, wei = (world.worker(name) for name in ("Ana", "Omar", "Wei"))
    world.demand([2] * 7)
    roster = world.publish(world.planned(weeks=2))
    before = world.api().get(f"/api/v1/rosters/{roster.pk}/").json()
    world.change(ana, days_off=3)
    world.change(omar, last_day=day(2))
    world.change(wei, team=Team.objects.create(company=world.company, name="Desk"))
    Demand.objects.update(least=3)
    assert world.api().get(f"/api/v1/rosters/{roster.pk}/").json() == before
    assert (len(before["lines"]), before["breaches"]) == (3, [])


def test_a_joiners_first_week_is_pro_rata(world):
    ana = world.worker(first_day=day(3))
    roster = world.planned()
    line = lines(roster)[ana]
    assert line.startswith("---")
    assert line.count("W") in (2, 3)
    assert world.browser().get(f"/rosters/{roster.pk}/").text.count(' absent" aria-label') == 3
    assert review_of(world.roster(lines={ana: "---WWOO"})).rows[0].breaks == [2]
