"""Compare: three ways side by side, what a rule costs, and taking one."""

import pytest

from rosters.display.planning.figures import side_by_side
from rosters.domain.evaluation.review import review_of
from rosters.domain.organisation.priorities import WAYS, way_of
from rosters.models import Job
from tests.support.world import breaches, day, lines


def compare(world, roster):
    answer = world.api().post(f"/api/v1/rosters/{roster.pk}/compare/", {"time_limit": 8})
    assert answer.status_code == 202
    return world.run(Job.objects.get(pk=answer.json()["id"]))


def figures(world, job):
    return world.api().get(f"/api/v1/jobs/{job.pk}/comparison/").json()


def take(world, job, way):
    return world.api().post(f"/api/v1/jobs/{job.pk}/accept/", {"way": way})


@pytest.fixture
def job(world):
    world.workers(3)
    world.demand([2] * 7)
    return compare(world, world.roster(weeks=2))


@pytest.mark.slow
def test_the_ways_differ_as_their_names_say(world):
    world.workers(7)
    world.demand([5] * 5 + [4] * 2)
    world.publish(world.planned(weeks=4))
    job = compare(world, world.roster(28, weeks=4))
    answer = figures(world, job)
    longest, balanced, short = (each["figures"] for each in answer["ways"])
    assert [each["way"] for each in answer["ways"]] == [*WAYS]
    assert longest["single_days_off"] < balanced["single_days_off"] < short["single_days_off"]
    assert longest["long_runs"] > balanced["long_runs"] > short["long_runs"]
    assert longest["weekends_in_a_row"] > short["weekends_in_a_row"]
    assert lines(job.roster) == {}


def test_a_costly_rule_is_named_with_what_easing_it_would_gain_and_lose(world, ana):
    world.change(world.rules, max_work_run=4)  # Then five working days a week force single days.
    job = compare(world, world.roster(weeks=4))
    costs = {each["rule"]: each["message"] for each in figures(world, job)["rule_costs"]}
    assert costs["max_work_run"].startswith(
        "Allowing one more working day in a row would cut single days"
    )
    assert costs["max_work_run"].endswith("But it would raise the longest stretch from 4 to 5.")
    assert costs["max_work_run"] in world.browser().get(f"/rosters/{job.roster_id}/compare/").text


def test_no_cost_is_told_of_a_rule_that_binds_nobody(world):
    world.workers(3, always_off=[5, 6])
    assert figures(world, compare(world, world.roster(weeks=2)))["rule_costs"] == []


@pytest.mark.parametrize("way", WAYS)
def test_one_click_takes_a_plan_and_keeps_its_priorities(world, job, way):
    [shown] = [each for each in figures(world, job)["ways"] if each["way"] == way]
    page = world.browser().post(f"/jobs/{job.pk}/take/", {"way": way}, follow=True).text
    world.team.refresh_from_db()
    assert way_of(world.team) == way
    assert {w.pk: days for w, days in lines(job.roster).items()} == {
        line["worker"]: line["days"] for line in shown["lines"]
    }
    assert breaches(job.roster) == []
    assert "have changed since" not in page
    assert "The best roster" in page


def test_a_team_of_release_1_gets_the_whole_default_with_balanced(world):
    world.keep_old_priorities()
    world.workers(2)
    assert take(world, compare(world, world.roster()), "balanced").status_code == 200
    world.team.refresh_from_db()
    assert {getattr(world.team, name) for name in world.team.PRIORITIES} == {2}


def test_a_plan_is_not_taken_once_the_data_has_changed(world, job):
    world.request(world.team.workers.first(), 1)
    assert take(world, job, "short_runs").status_code == 409
    page = world.browser().get(f"/rosters/{job.roster_id}/compare/").text
    assert ("have changed since this was compared" in page, 'name="way"' in page) == (True, False)
    world.team.refresh_from_db()
    assert (way_of(world.team), lines(job.roster)) == ("balanced", {})


def test_a_plan_with_an_eased_rule_cannot_be_taken(world, job):
    assert "balanced:averaged" in job.result["variants"]
    assert take(world, job, "balanced:averaged").status_code == 400
    taken = world.browser().post(f"/jobs/{job.pk}/take/", {"way": "balanced:averaged"})
    assert (taken.status_code, lines(job.roster)) == (409, {})


def test_pins_stay_in_every_way_and_taking_one_can_be_undone(world, ana):
    roster = world.roster(lines={ana: "WOWOWWW"}, pins={ana: [1]})
    job = compare(world, roster)
    assert {each["lines"][0]["days"][1] for each in figures(world, job)["ways"]} == {"O"}
    take(world, job, "longest_breaks")
    assert lines(roster)[ana] != "WOWOWWW"
    world.act(roster, "undo")
    assert lines(roster)[ana] == "WOWOWWW"


def test_with_no_roster_the_page_gives_the_reasons(world, ana):
    world.demand([2] * 7)
    world.browser().post(
        f"/teams/{world.team.pk}/", {"start": day(0), "weeks": 1, "begin": "compare"}
    )
    job = world.run(Job.objects.get())
    assert "need 14 working days" in world.browser().get(f"/rosters/{job.roster_id}/compare/").text


def test_each_row_marks_its_winner_and_a_tie_of_all_marks_none(world, ana):
    both = ("WWWWWOO" * 2, "WOWWWWOOWWWWOW")
    reviews = [review_of(world.roster(weeks=2, lines={ana: line})) for line in both]
    rows = {r.measure.key: [(v.number, v.is_best) for v in r.values] for r in side_by_side(reviews)}
    assert rows["single_days_off"] == [(0, True), (67, False)]
    assert rows["longest_run"] == [(5, False), (4, True)]
    assert rows["free_weekends"] == [(100, True), (0, False)]
    assert rows["lone_days"] == [(0, False), (0, False)]


def test_a_teams_own_mix_is_compared_too_and_taking_it_changes_no_priority(world, ana):
    world.change(world.team, short_runs=1, regular_weekends=3)
    job = compare(world, world.roster())
    assert [each["way"] for each in figures(world, job)["ways"]] == [*WAYS, "own"]
    assert take(world, job, "own").status_code == 200
    world.team.refresh_from_db()
    assert (world.team.short_runs, world.team.regular_weekends, len(lines(job.roster))) == (1, 3, 1)
