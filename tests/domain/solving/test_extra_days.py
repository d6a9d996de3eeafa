"""Working days on top of the contract, through later plans and repairs."""

from rosters.domain.drafts.versions import revise
from tests.support.actions import mended, repaired, with_an_extra_saturday
from tests.support.world import lines, pins


def test_being_away_on_an_extra_day_gives_no_further_day_off(world, published):
    draft = repaired(world, with_an_extra_saturday(world, published), world.ana, 5)
    assert lines(draft)[world.ana] == "WWWWWOO"


def test_a_repair_keeps_an_accepted_day_unless_they_are_away_on_it(world, published):
    world.change(world.ana, always_off=[5])
    draft = repaired(world, with_an_extra_saturday(world, published), world.bo, 2)
    assert pins(draft)[world.ana][5] == "X"
    assert lines(repaired(world, draft, world.ana, 5))[world.ana][5] == "O"


def test_a_day_is_no_longer_extra_once_a_plan_gives_it_back(world, published):
    draft = revise(roster=with_an_extra_saturday(world, published), by=world.owner)
    world.plan(draft)
    assert (lines(draft)[world.ana].count("O"), "X" in pins(draft)[world.ana]) == (2, False)


def test_an_extra_day_outlives_a_change_of_contract(world, published, set_today):
    worked = with_an_extra_saturday(world, published)
    set_today(6)
    world.change(world.ana, days_off=1)
    assert pins(mended(world, worked))[world.ana][5] == "X"
