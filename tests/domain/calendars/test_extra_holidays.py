"""A public holiday that comes on top of the days off."""

import pytest

from rosters.domain.evaluation.review import review_of
from rosters.models import Demand
from rosters.models.demand import HOLIDAY
from tests.support.world import breaches, day, lines


@pytest.fixture
def team(world):
    """Wednesday 3 January is a holiday, on which two are needed."""
    world.company.holidays.create(date=day(2), name="Founding day")
    world.change(world.team, holidays_are_extra=True)
    Demand.objects.create(team=world.team, weekday=HOLIDAY, least=2)
    return world


@pytest.mark.parametrize(
    ("line", "is_allowed"),
    [
        ("WWWWWOO", True),
        ("WWOWWOO", True),
        ("WWOWWWO", True),
        ("WWWWOOO", False),
        ("WWOWOOO", False),
    ],
)
def test_only_the_holiday_itself_is_the_further_day_off(team, line, is_allowed):
    team.team.demand.all().delete()
    assert (breaches(team.roster(lines={team.worker(): line})) == []) == is_allowed


def test_without_the_setting_it_is_one_of_the_days_off(team):
    team.change(team.team, holidays_are_extra=False)
    roster = team.roster(lines={team.worker(): "WWOWWOO"})
    assert ("days_off", tuple(range(7))) in breaches(roster)


@pytest.mark.parametrize("pattern", ["", "WWWWW--" * 2 + "--WWWWW"])
def test_those_who_are_not_needed_work_a_day_less(team, pattern):
    team.workers(6)
    team.demand([3, 3, 3, 3, 3, 1, 1])
    if pattern:
        team.rotation(pattern)
    planned = lines(team.planned(weeks=2)).values()
    assert (
        sorted((line[2], line[:7].count("W")) for line in planned)
        == [("O", 4)] * 4 + [("W", 5)] * 2
    )
    assert {line[7:].count("W") for line in planned} == {5}


def test_the_demand_comes_first(team):
    team.workers(4)
    team.demand([4, 4, 4, 4, 2, 2, 2])  # All 20 days that the contracts give.
    assert [line.count("W") for line in lines(team.planned()).values()] == [5] * 4


def test_it_is_not_given_twice_to_an_office_that_closes_or_to_somebody_on_leave(team):
    team.team.demand.update(least=0, most=0)
    ana, bo = team.worker("Ana", always_off=[5, 6]), team.worker("Bo", always_off=[5, 6])
    team.request(bo, 0, 2)
    assert lines(team.planned()) == {ana: "WWOWWOO", bo: "OOOWWOO"}


@pytest.mark.parametrize(
    ("earlier", "allowed"), [("WWOW", "WOO"), ("WWWW", "WOO"), ("WWOO", "WWO")]
)
def test_a_week_that_two_rosters_share_gives_it_once(team, earlier, allowed):
    team.team.demand.all().delete()
    ana = team.worker()
    first = team.publish(team.roster(days=4, lines={ana: earlier}))
    assert review_of(first).breaches == []
    one_more = "O" * (allowed.count("O") + 1)
    assert breaches(team.roster(4, days=3, lines={ana: one_more.rjust(3, "W")})) != []
    assert breaches(team.roster(4, days=3, lines={ana: allowed})) == []
