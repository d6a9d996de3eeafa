"""A swap within a week that two published rosters share."""

import pytest

from rosters.models import Roster
from tests.support.world import breaches, day, lines

WEEK = ("WOOWWWW", "WWWOOWW")


@pytest.fixture
def halves(world):
    world.demand([1] * 7)
    world.ana, world.bo = people = [world.worker(name) for name in ("Ana", "Bo")]
    for worker in people:
        world.login_for(worker)
    for first, stop in ((0, 3), (3, 7)):
        days = {worker: line[first:stop] for worker, line in zip(people, WEEK, strict=True)}
        world.publish(world.roster(first, days=stop - first, lines=days))


def offer(world, wanted, given, length=1):
    body = {"colleague": world.bo.pk, "wanted": day(wanted), "given": day(given), "length": length}
    return world.api(world.ana.user).post("/api/v1/swaps/", body)


def published():
    return Roster.objects.filter(status="published").order_by("start")


@pytest.mark.usefixtures("halves")
def test_it_is_found_agreed_and_published_in_both(world):
    page = world.browser(world.ana.user).get(f"/me/{world.ana.pk}/swap/?day={day(3)}").text
    assert "You are off on Thu 4 Jan, and work on Tue 2 Jan." in page
    url = f"/api/v1/swaps/{offer(world, 3, 1).json()['id']}/"
    world.api(world.bo.user).post(f"{url}agree/")
    assert world.api(world.manager).post(f"{url}approve/").status_code == 200
    week = [
        "".join(lines(roster)[each] for roster in published()) for each in (world.ana, world.bo)
    ]
    assert week == ["WWOOWWW", "WOWWOWW"]
    assert [(roster.version, breaches(roster)) for roster in published()] == [(2, []), (2, [])]


@pytest.mark.usefixtures("halves")
def test_a_rule_that_only_both_rosters_together_break_refuses_it(world):
    world.change(world.rules, min_off_run=2)
    assert offer(world, 3, 1).status_code == 400
    assert offer(world, 3, 1, length=2).status_code == 201


@pytest.mark.usefixtures("halves")
def test_it_is_refused_while_one_of_the_two_needs_a_repair(world):
    world.request(world.bo, 6)
    assert offer(world, 3, 1).status_code == 400


def test_a_day_off_cannot_move_into_another_week(world):
    world.ana, world.bo = people = [world.worker(name) for name in ("Ana", "Bo")]
    for worker in people:
        world.login_for(worker)
    for first, stop in ((0, 10), (10, 14)):
        days = {worker: (line * 2)[first:stop] for worker, line in zip(people, WEEK, strict=True)}
        world.publish(world.roster(first, days=stop - first, lines=days))
    assert [offer(world, 10, given).status_code for given in (2, 9)] == [400, 201]
