"""Where the next roster starts, and filling it without a plan."""

from datetime import date, timedelta

import pytest

from rosters.domain.drafts.rosters import next_start
from rosters.models import Demand, Roster
from tests.support.world import MONDAY, breaches, day, lines


def test_next_start(world):
    today = world.company.today()
    assert today <= next_start(world.team) < today + timedelta(7)
    world.roster(start=70, repeating=True)
    world.roster(weeks=2)
    assert next_start(world.team) == day(14)


def test_a_copy_charges_leave_by_its_own_working_days(world):
    Demand.objects.create(team=world.team, weekday=6, most=0)
    ana = world.worker()
    pattern = world.roster(repeating=True, lines={ana: "WOWWWWO"})
    leave = world.request(ana, 5, 15)
    assert breaches(world.roster(weeks=2, copy_of=pattern)) == []
    leave.refresh_from_db()
    assert leave.charged == [str(day(n)) for n in (5, 7, 9, 10, 11, 12, 14, 15)]


def test_the_pattern_is_the_first_roster_to_copy(world, published):
    pattern = world.roster(-7, repeating=True, lines={world.ana: "WWWWWOO"})
    form = world.browser().get(f"/teams/{world.team.pk}/").context["form"]
    assert [*form.fields["copy_of"].queryset] == [pattern, published]


def test_a_copys_charges_last_as_long_as_the_copy(world):
    ana = world.worker()
    leave, other = world.request(ana, 0, 1), world.request(ana, 100)
    copy = world.roster(copy_of=world.roster(repeating=True, lines={ana: "OOWWWWW"}))
    world.api().delete(f"/api/v1/requests/{other.pk}/")
    assert breaches(copy) == []
    world.api().delete(f"/api/v1/rosters/{copy.pk}/")
    leave.refresh_from_db()
    assert len(leave.charged) == 2


def test_the_next_start_is_the_first_gap(world, published):
    world.roster(start=21)
    assert next_start(world.team) == day(7)
    world.roster(start=7, weeks=2)
    assert next_start(world.team) == day(28)


def test_a_blank_roster_has_only_the_fixed_and_closed_days_off(world, ana):
    world.demand([0] * 7)
    world.team.demand.filter(weekday=6).update(most=0)
    world.request(ana, 1)
    assert lines(world.roster(blank=True)) == {ana: "WOWWWWO"}


@pytest.mark.parametrize("week_start", [0, 6, 3])
def test_a_repeated_week_keeps_its_weekdays_over_a_new_year(world, ana, week_start):
    pattern = world.roster(repeating=True, lines={ana: "WWWWWOO"})
    world.change(world.company, week_start=week_start)
    start = (world.company.start_of_week(date(2091, 12, 3)) - MONDAY).days
    roster = world.roster(start, weeks=8, copy_of=pattern)
    days = zip(roster.dates, lines(roster)[ana], strict=True)
    assert all((letter == "O") == (when.weekday() > 4) for when, letter in days)
    assert roster.end.year == 2092


def test_a_copy_takes_the_days_off_but_not_the_leave(world, ana):
    world.request(ana, 0)
    source = world.roster(weeks=2, lines={ana: "OWWWWOOWWOOWWW"})
    world.request(ana, 15)
    joiner = world.worker("Jo", first_day=day(17))
    form = {"start": day(14), "weeks": 3, "begin": "copy", "copy_of": source.pk}
    world.browser().post(f"/teams/{world.team.pk}/", form)
    copy = Roster.objects.get(start=day(14))
    assert lines(copy) == {ana: "WOWWWOOWWOOWWWWWWWWOO", joiner: "---" + "W" * 18}
    assert not copy.jobs.exists()
