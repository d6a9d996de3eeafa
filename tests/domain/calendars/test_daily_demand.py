"""The demand that holds on a date, and public holidays."""

from rosters.domain.evaluation.loading import inputs_of
from rosters.models import Demand
from tests.support.world import day, lines, solver_worker


def test_a_date_overrides_its_weekday(world):
    world.workers(5)
    world.demand([2] * 7)
    Demand.objects.create(team=world.team, date=day(9), least=1, ideal=3, most=4)
    [row] = inputs_of(world.roster(weeks=2)).problem.demand
    assert (row.min[2], row.target[2], row.max[2]) == (2, 2, 5)
    assert (row.min[9], row.target[9], row.max[9]) == (1, 3, 4)


def test_a_closed_day_needs_no_class_and_no_standing_worker(world):
    ana = world.worker(classes=["key"], always_on=[2])
    world.demand([0, 0, 1, 0, 0, 0, 0], "key")
    Demand.objects.create(team=world.team, date=day(2), most=0)
    assert lines(world.planned())[ana][2] == "O"


def test_a_whole_class_must_work_except_those_on_leave(world):
    ana, omar = (world.worker(name, ["release"]) for name in ("Ana", "Omar"))
    wei = world.worker("Wei")
    Demand.objects.create(
        team=world.team, skill_class=world.skill("release"), weekday=5, everyone=True
    )
    world.request(omar, 5)
    roster = world.roster()
    assert [solver_worker(roster, each).must_work for each in (ana, omar, wei)] == [[5], [], []]


def test_holidays_are_marked_and_have_their_own_demand(world):
    world.change(world.company, holiday_region="DE-BY")
    world.company.holidays.create(date=day(2), name="Stocktaking")
    world.demand([3] * 7)
    Demand.objects.create(team=world.team, weekday=7, least=1)
    Demand.objects.create(team=world.team, date=day(2), least=2)
    roster = world.roster(lines={world.worker(): "WWWWWOO"})
    inputs = inputs_of(roster)
    assert inputs.holidays == {0: "New Year's Day", 2: "Stocktaking", 5: "Epiphany"}
    assert inputs.problem.demand[0].min == [1, 3, 2, 3, 3, 1, 3]
    assert 'title="Sat 6 Jan, Epiphany"' in world.browser().get(f"/rosters/{roster.pk}/").text
