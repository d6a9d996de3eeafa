"""What carries over from one version of a roster to the next."""

from rosters.domain.drafts.versions import revise
from rosters.models import Demand, Team
from tests.support.actions import mended, with_an_extra_saturday
from tests.support.world import breaches, day, lines, pins


def test_a_newcomer_has_worked_no_past_day_in_any_later_version(world, published, set_today):
    set_today(4)
    cy = world.worker("Cy")
    second = mended(world, published)
    world.act(second, "submit")
    assert world.act(second, "approve", world.manager).status_code == 200
    set_today(5)
    assert lines(second)[cy][:5] == lines(mended(world, second))[cy][:5] == "----W"


def test_dropping_worked_days_needs_a_reason(world, published, set_today):
    set_today(4)
    world.change(world.ana, last_day=day(-1))
    draft = revise(roster=published, by=world.owner)
    world.act(draft, "submit")
    assert "have passed" in world.act(draft, "approve", world.manager).text


def test_a_second_draft_takes_on_an_extra_day(world, published):
    second = revise(roster=published, by=world.owner)
    with_an_extra_saturday(world, published)
    assert (pins(second)[world.ana][5], breaches(second)) == ("X", [])


def test_a_reason_for_breaches_outlives_its_version(world):
    first = world.publish(world.roster(lines={world.worker(): "WWWWWWO"}))
    second = world.publish(revise(roster=first, by=world.owner))
    assert "<q>It will do.</q>" in world.browser().get(f"/rosters/{second.pk}/").text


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
