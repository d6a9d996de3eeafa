"""What a plan respects, and what it says when there is no roster."""

import pytest
from django.utils import timezone

from benchmarks.problems import generate
from rosters.display.planning.jobs import progress_of
from rosters.domain.solving import searches
from solver.incumbent import STAGES
from tests.support.world import breaches, lines


@pytest.mark.parametrize("stage", STAGES)
def test_only_the_first_stages_say_that_they_look_for_a_first_roster(world, stage):
    world.worker()
    job = world.plan(world.roster())
    job.state, job.progress, job.heartbeat = "running", {"stage": stage}, timezone.now()
    assert (progress_of(job).stage == "Finding a first roster") == (stage in ("build", "start"))


def test_a_plan_ends_when_more_time_would_not_be_noticed():
    order = searches.SearchOrder(searches.plan, generate("team", 200, 8, seed=1), "tight", 3000, 0)
    result = searches.plan(order, searches.Listener(lambda _: None, lambda: False))
    assert 0 < result.bound - result.score <= searches.PLAN_GAP * result.bound


def test_the_closest_roster_spreads_a_shortage(world):
    world.workers(3)
    world.demand([3] * 7)
    roster = world.plan(world.roster(), kind="closest").roster
    assert sorted(days.count("W") for days in zip(*lines(roster).values(), strict=True)) == [
        2
    ] * 6 + [3]


def test_the_last_window_is_checked(world):
    world.change(world.rules, max_work_run=5)
    ana = world.worker(days_off=1)
    roster = world.roster(lines={ana: "OWWWWWW"}, pins={ana: range(1, 7)})
    assert world.plan(roster).result["status"] == "infeasible"
    page = world.browser().get(f"/rosters/{roster.pk}/").text
    assert "A pin keeps Ana at work on Tue 2 Jan – Sun 7 Jan." in page
    assert "Ana may work at most 5 days in a row." in page


def test_no_roster_comes_with_the_names_the_date_and_a_way_out(world):
    ana, omar, _ = (world.worker(name, ["keyholder"]) for name in ("Ana", "Omar", "Wei"))
    world.demand([1, 2, 1, 1, 1, 1, 1], "keyholder")
    world.request(ana, 8)
    world.request(omar, 8)
    roster = world.roster(weeks=2)
    world.plan(roster)
    client = world.browser()
    page = client.get(f"/rosters/{roster.pk}/").text
    assert (
        "Tue 9 Jan needs 2 people with the skill class keyholder. At most 1 of the 3 can work."
    ) in page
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
