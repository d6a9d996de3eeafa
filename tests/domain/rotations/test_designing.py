import re

import pytest
from django.core.exceptions import ValidationError

from rosters import tasks
from rosters.domain.rotations import designing
from rosters.domain.rotations.review import RotationReview
from rosters.domain.rotations.rotations import save_rotation
from rosters.domain.solving import job_queue, planning
from rosters.models import DesignJob, Rotation
from tests.support.shifts import needs
from tests.support.world import breaches, day, lines


def page(world, rotation):
    return world.browser().get(f"/rotations/{rotation.pk}/").text


def use(world, rotation):
    rotation.first_day = day(0)
    return save_rotation(rotation=rotation, by=world.owner)


def test_a_desk_of_20_shares_its_weekends_exactly_and_nobody_works_three_in_a_row(world):
    people = world.workers(20)
    world.demand([14] * 5 + [6] * 2)
    rotation = world.designed()
    assert "best possible rotation" in page(world, rotation)
    use(world, rotation)
    worked = dict.fromkeys(people, "")
    for start in range(0, 140, 28):
        roster = world.planned(start=start, weeks=4)
        assert breaches(roster) == []
        worked = {each: worked[each] + line for each, line in lines(world.publish(roster)).items()}
    weekends = [
        "".join("W" if "W" in line[sat : sat + 2] else "O" for sat in range(5, 140, 7))
        for line in worked.values()
    ]
    assert not any("WWW" in each * 2 for each in weekends)
    assert len({each.count("W") for each in weekends}) == 1
    assert all(line in rotation.cycles.get().days * 2 for line in worked.values())


def test_contracts_and_classes_get_their_own_cycles(world):
    world.workers(4)
    for name in "AB":
        world.worker(name, days_off=4), world.worker(name * 2, ["Nurse"])
    world.worker("Unasked class", ["First aid"])
    world.demand([4] * 7), world.demand([1] * 7, "Nurse")
    rotation = world.designed()
    assert sorted(cycle.crews for cycle in rotation.cycles.all()) == [2, 2, 5]
    assert RotationReview(rotation).breaches == []


def test_crews_work_their_weeks_together(world):
    world.workers(12), world.demand([6] * 7)
    [cycle] = world.designed(crews=4).cycles.all()
    assert (len(cycle.days), [p.crew for p in cycle.placements.all()]) == (
        28,
        sorted([0, 1, 2, 3] * 3),
    )


def test_with_shifts_the_hours_come_out_right_over_the_cycle(ward):
    ward.workers(4, hours_per_week=33), needs(ward, ward.early, 1), needs(ward, ward.night, 1)
    checked = RotationReview(rotation := ward.designed())
    assert checked.breaches == []
    assert abs(checked.figures(rotation.cycles.get()).minutes - 33 * 60) <= 4 * 60 / 4


@pytest.mark.parametrize("week_start", [5, 6])
def test_weeks_start_on_the_companys_weekday(world, week_start):
    world.change(world.company, week_start=week_start)
    world.workers(4), world.demand([4, 2, 2, 2, 2, 1, 1])
    rotation = world.designed()
    assert rotation.anchor.weekday() == week_start
    assert rotation.cycles.get().days[7 - week_start :: 7] == "WWWW"
    assert RotationReview(rotation).breaches == []


def test_leavers_later_joiners_and_bank_staff_are_left_out(ward):
    kept = ward.workers(2)
    ward.worker("Gone", last_day=day(-1)), ward.worker("Soon", first_day=day(30))
    ward.worker("Bank", hours_per_week=0)
    assert {place.worker for place in ward.designed().cycles.get().placements.all()} == {*kept}


def test_a_team_that_is_too_small_is_told_how_many_it_takes(world):
    world.workers(5), world.demand([5] * 7)
    text = page(world, rotation := world.designed())
    assert "You need 7 people, and the team has 5. Add 2 people like Worker 00" in text
    assert "Worker 00, Worker 01, Worker 02, Worker 03 and Worker 04 must have 2 of the 7" in text
    world.worker("Ana"), world.worker("Bo")
    assert "has changed since" in page(world, rotation)
    world.browser().post(f"/rotations/{rotation.pk}/design/")
    tasks.run_next_job()
    assert rotation.cycles.get().crews == 7


def test_a_shop_that_closes_on_sundays_is_also_told_how_many_it_takes(world):
    world.workers(5), world.demand([7] * 6)
    world.team.demand.create(weekday=6, least=0, most=0)
    assert "You need 9 people" in page(world, world.designed())


def test_a_day_on_which_all_must_work_asks_for_nobody_who_has_yet_to_join(world):
    world.workers(3), world.worker("Soon", first_day=day(30))
    world.team.demand.create(weekday=0, everyone=True)
    assert world.designed(crews=2).cycles.get().days[::7] == "WW"


def test_too_few_hours_are_told_by_the_week(ward):
    ward.workers(3, hours_per_week=20), needs(ward, ward.early, 2)
    assert "The shifts need 105 hours a week, and the contracts have 60" in page(
        ward, ward.designed()
    )


def test_a_limit_on_weekends_holds_round_the_whole_cycle(world):
    world.change(world.rules, max_weekends=2, max_work_run=7)
    world.workers(6), world.demand([3] * 7)
    figures = RotationReview(rotation := world.designed()).figures(rotation.cycles.get())
    assert (figures.weekends, figures.weekends_in_a_row <= 2) == (3, True)


def test_a_limit_on_weekends_holds_in_any_four_round_the_cycle(world):
    world.change(world.rules, max_weekends=2, max_work_run=7)
    world.workers(13), world.demand([8] * 5 + [5] * 2)
    days = world.designed().cycles.get().days
    worked = 2 * ["W" in days[sat : sat + 2] for sat in range(5, len(days), 7)]
    assert max(sum(worked[first : first + 4]) for first in range(13)) == 2


def test_a_limit_on_weekends_is_one_reason_and_more_people_meet_it(world):
    world.change(world.rules, max_weekends=1, max_work_run=None)
    world.workers(6), world.demand([2] * 7)
    text = page(world, world.designed())
    assert "You need 8 people" in text
    assert text.count("must not work more weekends out of four than their rest rules allow") == 1


def test_people_are_placed_so_that_the_roster_before_leads_into_the_pattern(world):
    people = world.workers(7)
    world.demand([5] * 7)
    before = ["OOWWWWW", "WOOWWWW", "OWWWWWW", "WWWWWOO", "WWOOWWW", "WWWWOOW", "WWWOOWW"]
    world.publish(world.roster(start=-7, lines=dict(zip(people, before, strict=True))))
    cycle = use(world, world.designed()).cycles.get()
    pattern = {each.worker: cycle.letters(each.crew, day(0), 14) for each in cycle.placements.all()}
    assert lines(world.planned(weeks=2)) == pattern


def test_rules_that_one_week_cannot_keep_say_who_has_only_one(world):
    world.change(world.rules, max_weekends=3, min_work_run=2)
    world.workers(3), world.worker("Pat", days_off=4, always_off=[2])
    text = page(world, world.designed())
    assert "Pat must always be off on Wednesday." in text
    assert (
        "Pat must work the same days every week, because nobody else has the same "
        "contract and skill classes to rotate with."
    ) in text


def test_nobody_to_design_for_stores_nothing(world):
    with pytest.raises(ValidationError, match="Nobody is on this team"):
        world.designed()
    assert not Rotation.objects.exists()


def test_one_click_rotates_a_repeating_week(world):
    weeks = ["OOWWWWW", "WWOOWWW", "WOOWWWW"]
    week = world.roster(repeating=True, lines=dict(zip(world.workers(3), weeks, strict=True)))
    world.browser().post(f"/rosters/{week.pk}/rotate/")
    tasks.run_next_job()
    rotation = Rotation.objects.get()
    assert sorted(re.findall(".{7}", rotation.cycles.get().days)) == sorted(weeks)
    assert "rows of the repeating week, worked one after another" in page(world, rotation)
    assert RotationReview(rotation).breaches == []
    assert [*lines(week).values()] == weeks


def test_a_dated_roster_is_not_rotated(world):
    roster = world.roster(lines={world.worker(): "WWWWWOO"})
    answer = world.api().post(f"/api/v1/rosters/{roster.pk}/rotate/")
    assert (answer.status_code, Rotation.objects.exists()) == (400, False)


def test_a_cancelled_search_leaves_no_cycles(world):
    world.worker()
    rotation = designing.design_rotation(team=world.team, by=world.owner)
    assert "Waiting for the planner" in page(world, rotation)
    world.browser().post(f"/rotations/{rotation.pk}/stop/")
    assert not designing.run_design(rotation.jobs.get().pk)
    assert "The search was cancelled" in page(world, rotation)


def test_designs_and_plans_wait_in_one_queue_and_a_lost_one_is_queued_again(world, monkeypatch):
    world.worker()
    design = designing.design_rotation(team=world.team, by=world.owner).jobs.get()
    plan = planning.start_plan(roster=world.roster(), by=world.owner)
    assert job_queue.next_in_turn()[:2] == (DesignJob, design.pk)
    job_queue.claim(design.pk, DesignJob)
    assert job_queue.next_in_turn()[:2] == (type(plan), plan.pk)
    monkeypatch.setattr(job_queue, "LOST_AFTER", -job_queue.LOST_AFTER)
    job_queue.requeue_lost_jobs()
    assert DesignJob.objects.get().state == "queued"
