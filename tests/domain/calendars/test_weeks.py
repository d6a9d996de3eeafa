"""Weeks that start on another day than Monday, and changing that day."""

import pytest

from rosters.domain.drafts.rosters import next_start
from rosters.domain.evaluation.loading import inputs_of
from rosters.domain.evaluation.review import review_of
from rosters.models import Job
from tests.support.actions import charged
from tests.support.world import day, lines


def test_new_weeks_leave_no_day_that_cannot_be_rostered(world, published):
    world.change(world.company, week_start=6)
    assert next_start(world.team) == day(7)
    for start, status in ((7, 201), (8, 400), (13, 201)):
        body = {"team": world.team.pk, "start": day(start), "weeks": 1}
        assert world.api().post("/api/v1/rosters/", body).status_code == status


@pytest.mark.parametrize("week_start", range(1, 7))
def test_the_next_roster_leads_into_the_new_weeks(world, week_start):
    world.workers(7)
    world.demand([4] * 7)
    first = world.publish(world.planned(weeks=2))
    world.change(world.company, week_start=week_start)
    world.browser().post(f"/teams/{world.team.pk}/", {"start": next_start(world.team), "weeks": 2})
    second = world.publish(world.run(Job.objects.first()).roster)
    assert (second.start, next_start(world.team).weekday()) == (day(14), week_start)
    assert abs(second.days - 14) <= 3
    for worker, days in lines(second).items():
        new_weeks = (lines(first)[worker] + days)[7 + week_start :]
        assert {new_weeks[n : n + 7].count("O") for n in range(0, len(new_weeks), 7)} == {2}


def test_a_draft_does_not_hold_a_team_to_its_weeks(world):
    world.roster()
    world.change(world.company, week_start=6)
    assert next_start(world.team) == day(7)
    assert world.roster(7).period.first_weekday == 6


def test_a_team_that_keeps_its_weeks_is_charged_in_them(world, published):
    world.change(world.ana, days_off=4)
    world.change(world.company, week_start=3)
    assert len(charged(world.request(world.ana, 7, 11))) == 3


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
