"""Swapping days off between two workers."""

import pytest

from rosters.domain.drafts.versions import revise
from rosters.domain.solving.repairs import accept_repair, is_proposal, repair_around
from rosters.domain.workflow.swap_options import SwapFinder
from rosters.models import Job, Roster, Swap
from tests.support.actions import ask_by_api
from tests.support.world import breaches, day, lines


def test_only_swaps_that_keep_every_rule_and_all_cover_are_offered(world, trio):
    def options():
        return {
            (each.swap.colleague.name, each.swap.given, each.swap.length)
            for each in SwapFinder(world.ana).options(day(3))
        }

    assert options() == {("Bo", day(1), 1), ("Bo", day(2), 1)}
    world.request(world.bo, 1, kind="must_work")
    assert options() == {("Bo", day(2), 1)}
    world.demand([0, 0, 1, 0, 0, 0, 0], "senior")
    world.bo.classes.add(world.skill("senior"))
    assert options() == set()


def test_an_approved_swap_is_a_new_version(world, trio, agreed):
    world.worker("Joiner")
    assert world.api(world.manager).post(f"{agreed}approve/").json()["state"] == "approved"
    new = Roster.objects.get(status="published")
    changed = {world.ana: "WOWOWWWWOOWWWW", world.bo: "WWOWOWWWWWOOWW"}
    assert (new.version, lines(new), breaches(new)) == (2, lines(trio) | changed, [])


def test_a_repair_says_when_it_takes_back_a_swap(world, trio, agreed):
    world.api(world.manager).post(f"{agreed}approve/")
    (job,) = repair_around(world.request(world.cy, 3), by=world.owner)
    assert world.run(job).result["reasons"] == []
    page = world.browser().get(f"/rosters/{job.roster_id}/").text
    assert "a day off that came from a swap: Ana." in page


@pytest.mark.parametrize("spared", [0, 1])
def test_a_repair_spares_a_swapped_day_where_another_will_do(world, spared):
    world.demand([1] * 7)
    *off, sick = world.workers(3)
    roster = world.publish(world.roster(lines=dict.fromkeys(off, "OOWWWWW") | {sick: "WWWWWOO"}))
    days = {"wanted": day(0), "given": day(5), "state": "approved"}
    Swap.objects.create(worker=off[spared], colleague=sick, team=world.team, **days)
    (job,) = repair_around(world.request(sick, 0), by=world.owner)
    assert "takes back" not in world.browser().get(f"/rosters/{world.run(job).roster_id}/").text
    assert (job.roster.replaces, job.result["lines"][str(off[spared].pk)][0]) == (roster, "O")


def test_a_swap_is_checked_again_when_it_is_approved(world, trio, agreed):
    world.request(world.bo, 3)
    assert world.api(world.manager).post(f"{agreed}approve/").status_code == 400
    assert (Swap.objects.get().state, Roster.objects.count()) == ("agreed", 1)


def test_an_open_draft_takes_on_the_whole_of_a_swap(world, trio, agreed):
    draft = Roster.objects.get(
        pk=world.api().post(f"/api/v1/rosters/{trio.pk}/revise/").json()["id"]
    )
    world.edit(draft, (world.ana, 2, {"pinned": True}), (world.ana, 3, {"pinned": True}))
    world.api(world.manager).post(f"{agreed}approve/")
    assert lines(draft) == lines(Roster.objects.get(status="published")) != lines(trio)


@pytest.mark.parametrize("solved", [False, True])
def test_a_swap_keeps_a_waiting_repair(world, trio, agreed, solved):
    leave = world.request(world.cy, 9)
    (first,) = repair_around(leave, by=world.owner)
    if solved:
        world.run(first)
    assert world.api(world.manager).post(f"{agreed}approve/").status_code == 200
    again = world.run(Job.objects.first())
    assert (again != first, again.absence, is_proposal(again, again.roster)) == (True, leave, True)
    assert lines(accept_repair(job=again, by=world.owner))[world.ana][:7] == "WOWOWWW"


def test_swaps_that_cannot_be_asked_for(world, trio, set_today):
    def offer(by):
        body = {"worker": world.ana.pk, "colleague": world.bo.pk}
        return world.api(by).post("/api/v1/swaps/", body | {"wanted": day(3), "given": day(2)})

    assert offer(world.bo.user).status_code == 403
    set_today(3)
    assert "has passed" in offer(world.ana.user).text
    set_today(2)
    assert offer(world.ana.user).status_code == 201
    assert "already asked" in offer(world.ana.user).text
    world.change(world.bo, user=None)
    assert "no login" in offer(world.ana.user).text


def test_a_colleague_can_say_no(world, trio):
    body = {"colleague": world.bo.pk, "wanted": day(3), "given": day(2)}
    swap = world.api(world.ana.user).post("/api/v1/swaps/", body).json()
    answer = world.api(world.bo.user).post(f"/api/v1/swaps/{swap['id']}/decline/")
    assert answer.json()["state"] == "declined"


def test_a_declined_swap_changes_no_days_and_stays_declined(world, trio, agreed):
    assert world.api(world.manager).post(f"{agreed}decline/").json()["state"] == "declined"
    assert [*Roster.objects.all()] == [trio]
    assert world.api(world.ana.user).delete(agreed).status_code == 409


@pytest.mark.parametrize("who", ["ana", "bo"])
def test_a_manager_approves_their_own_swap_only_if_nobody_else_could(world, agreed, who):
    for worker in (world.ana, world.bo):
        worker.user.memberships.update(is_manager=True)
    api = world.api(getattr(world, who).user)
    assert api.post(f"{agreed}approve/").status_code == 403
    assert Swap.objects.get().state == "agreed"
    for other in (world.owner, world.manager):
        other.memberships.all().delete()
    assert api.post(f"{agreed}approve/").status_code == 200
    assert Swap.objects.get().state == "approved"


def test_a_version_that_waits_holds_up_a_swap_but_not_leave(world, trio, agreed):
    world.act(revise(roster=trio, by=world.owner), "submit")
    assert world.api(world.manager).post(f"{agreed}approve/").status_code == 409
    url = f"/api/v1/requests/{ask_by_api(world, world.cy, 0, 0).json()['id']}/approve/"
    assert (world.api(world.manager).post(url).status_code, Job.objects.count()) == (200, 0)


def test_somebody_on_leave_is_no_cover_for_a_swap(world, trio):
    world.demand([0, 0, 1, 0, 0, 0, 0], "senior")
    for worker in (world.bo, world.cy):
        worker.classes.add(world.skill("senior"))
    assert day(2) in {each.swap.given for each in SwapFinder(world.ana).options(day(3))}
    world.request(world.cy, 2)
    assert day(2) not in {each.swap.given for each in SwapFinder(world.ana).options(day(3))}
