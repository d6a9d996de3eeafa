"""Someone is away."""

from random import Random

import pytest

from rosters.domain.common.errors import ConflictError
from rosters.domain.drafts.versions import revise
from rosters.domain.evaluation.loading import inputs_of
from rosters.domain.solving import repairs
from rosters.models import Job, Request, Roster
from solver.transforms.costs import unscored
from tests.solver.tiny import brute_force
from tests.support.actions import away, repaired
from tests.support.world import breaches, day, lines, pins


def changed(old, new):
    return sum(a != b for worker in old for a, b in zip(old[worker], new[worker], strict=True))


@pytest.fixture
def tight(world):
    """Three people, and no spare day but on Sunday."""
    world.demand([2, 2, 2, 2, 2, 2, 2])
    ana, bo, cy = world.workers(3)
    return world.roster(lines={ana: "OOWWWWW", bo: "WWOOWWW", cy: "WWWWOOW"}), ana, bo, cy


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(12))
def test_a_repair_changes_as_few_days_as_brute_force(world, seed):
    rng = Random(seed)
    world.change(world.rules, max_work_run=rng.choice([4, 5, 6]), min_off_run=rng.choice([1, 2]))
    workers = [world.worker(name, days_off=rng.choice([2, 2, 3])) for name in "ABCD"]
    world.demand([2, 2, 2, 2, 2, 1, 1] if seed % 3 else [2, 3, 2, 3, 2, 2, 1])
    roster = world.planned()
    before, sick = lines(roster), rng.choice(workers)
    first = rng.choice([d for d in range(6) if before[sick][d] == "W"])
    job = away(world, roster, sick, first, first + 1)
    problem = unscored(inputs_of(roster).problem).model_dump(exclude_none=True)
    problem["weights"] = {"pair": 0, "change": 1}
    problem["demand"] = [{"min": row["min"]} for row in problem["demand"]]
    for worker, record in zip(workers, problem["workers"], strict=True):
        record["current"] = before[worker]
    fewest = brute_force(problem)
    repairs.accept_repair(job=job, by=world.owner)
    assert bool(job.result["reasons"]) == bool(breaches(roster)) == (fewest is None)
    assert fewest is None or changed(before, lines(roster)) == -fewest


def test_a_repair_waits_for_an_answer(world, tight):
    roster, ana, bo, _ = tight
    before, job = lines(roster), away(world, roster, ana, 2)
    page = world.browser().get(f"/rosters/{roster.pk}/").text
    assert "this repair changes 2 days" in page
    assert "now works Wed 3 Jan; now off Sun 7 Jan" in page
    assert world.api().get(f"/api/v1/jobs/{job.pk}/").json()["changes"][1] == {
        "worker": bo.pk,
        **{"work": [str(day(2))], "off": [str(day(6))], "extra": []},
    }
    assert lines(roster) == before
    world.browser().post(f"/jobs/{job.pk}/accept/")
    assert (changed(before, lines(roster)), breaches(roster)) == (3, [])


@pytest.mark.parametrize(("form", "state"), [({}, "approved"), ({"absence": ""}, "withdrawn")])
def test_a_discarded_repair_changes_nothing(world, tight, form, state):
    roster, ana, *_ = tight
    before, job = lines(roster), away(world, roster, ana, 2)
    assert repairs.is_proposal(job, job.roster)
    world.browser().post(f"/jobs/{job.pk}/dismiss/", form)
    assert world.browser().post(f"/jobs/{job.pk}/accept/").status_code == 409
    assert (lines(roster), Request.objects.get().state) == (before, state)


@pytest.mark.parametrize("since", ["edit", "leave", "days"])
def test_a_repair_is_not_accepted_over_later_changes(world, tight, since, set_today):
    roster, ana, bo, _ = tight
    job = away(world, roster, ana, 2)
    assert repairs.is_proposal(job, job.roster)
    {
        "edit": lambda: world.edit(roster, (bo, 2, {"pinned": True})),
        "leave": lambda: world.request(bo, 2),
        "days": lambda: set_today(3),
    }[since]()
    with pytest.raises(ConflictError):
        repairs.accept_repair(job=job, by=world.owner)


def test_one_extra_day_restores_what_swaps_cannot(world, tight):
    roster, ana, bo, _ = tight
    closest = away(world, roster, ana, 2, 3)
    assert "Every repair would break a rule" in world.browser().get(f"/rosters/{roster.pk}/").text
    world.browser().post(f"/rosters/{roster.pk}/repair/", {"extra_day": ""})
    job = world.run(Job.objects.first())
    assert job.absence == closest.absence
    repairs.accept_repair(job=job, by=world.owner)
    assert (lines(roster)[bo], pins(roster)[bo].count("X"), breaches(roster)) == ("WWWWWWO", 1, [])


def test_an_old_breach_does_not_block_a_repair(world, set_today):
    world.demand([1] * 7)
    ana, bo = world.workers(2)
    days = {ana: "WWWWWWWOOWWWWWOOWWWWW", bo: "OOWWWWWWWOOWWWWWOOWWW"}
    published = world.publish(world.roster(weeks=3, lines=days))
    set_today(15)
    draft = repaired(world, published, ana, 16)
    assert (draft.replaces, draft.status, lines(published)) == (published, "draft", days)
    assert {worker: line[:15] for worker, line in lines(draft).items()} == {
        worker: line[:15] for worker, line in days.items()
    }
    assert (lines(draft)[ana][16], lines(draft)[bo][16]) == ("O", "W")
    assert all(max(when) < 15 for _, when in breaches(draft))


def test_a_repair_leaves_an_accepted_breach_to_come(world):
    world.demand([0] * 7)
    ana, bo = world.workers(2)
    published = world.publish(world.roster(lines={ana: "WWWWWWO", bo: "WWWWWOO"}))
    assert lines(repaired(world, published, bo, 0)) == {ana: "WWWWWWO", bo: "OWWWWOO"}


@pytest.mark.parametrize(
    ("first", "cause"),
    [(1, "Past days cannot be changed here. Choose"), (9, "This roster runs from")],
)
def test_an_absence_lies_in_the_days_to_come(world, tight, set_today, first, cause):
    roster, ana, *_ = tight
    set_today(2)
    form = {"worker": ana.pk, "first_day": day(first)}
    assert cause in world.browser().post(f"/rosters/{roster.pk}/absence/", form).text
    assert (Request.objects.count(), Roster.objects.count()) == (0, 1)


def test_an_accepted_short_day_does_not_come_back_in_a_repair(world):
    world.demand([3, 1, 1, 1, 1, 0, 0])
    ana, bo = world.workers(2)
    published = world.publish(world.roster(lines={ana: "WWWWWOO", bo: "WWWWWOO"}))
    assert away(world, published, bo, 3).result["reasons"] == []


def test_discarding_an_absence_leaves_no_draft_behind(world, tight):
    published = world.publish(tight[0])
    job = away(world, published, tight[1], 2)
    assert repairs.dismiss_job(job=job, with_absence=True, by=world.owner) == published
    assert [*Roster.objects.all()] == [published]


def test_an_absence_may_run_into_booked_leave(world, tight):
    world.request(tight[1], 4, 5)
    away(world, tight[0], tight[1], 2, 4)
    assert [(each.first_day, each.last_day) for each in Request.objects.all()] == [
        (day(2), day(3)),
        (day(4), day(5)),
    ]


def test_an_absence_over_the_end_of_a_roster_repairs_the_next_too(world, tight):
    first, ana, *_ = tight
    second = world.publish(world.roster(7, lines=lines(first)))
    away(world, first, ana, 6, 9)
    assert Job.objects.filter(roster__replaces=second, kind="repair").count() == 1


def test_the_extra_day_is_never_that_of_somebody_who_is_owed_days_off(world):
    world.demand([1, 1, 1, 1, 1, 1, 1])
    ana, bo = world.workers(2)
    world.request(ana, 0, 4)  # Five days are charged, so her weekend is due too.
    roster = world.roster(lines={ana: "OOOOOWW", bo: "WWWWWOO"})
    job = world.run(repairs.start_repair(roster=roster, extra_day=True, by=world.owner))
    repairs.accept_repair(job=job, by=world.owner)
    assert (lines(roster)[ana], pins(roster)[ana]) == ("OOOOOOO", ".......")
    assert (bool(job.result["reasons"]), [rule for rule, _ in breaches(roster)]) == (True, ["min"])


def test_a_repair_names_only_the_gaps_that_are_new(world):
    world.demand([3, 2, 1, 1, 1, 0, 0])
    ana, bo = world.workers(2)
    job = away(world, world.publish(world.roster(lines={ana: "WWWWWOO", bo: "WWWWWOO"})), bo, 1)
    gaps = world.browser().get(f"/rosters/{job.roster_id}/").context["proposal"].gaps
    assert [gap.place for gap in gaps] == ["Everyone, Tue 2 Jan"]


def test_an_absence_is_charged_by_the_drafts_working_days(world, tight):
    roster, ana, *_ = tight
    repairs.report_absence(
        roster=roster, worker=ana, first_day=day(0), last_day=day(2), by=world.owner
    )
    assert Request.objects.get().charged == [str(day(2))]


def test_a_second_absence_shares_the_draft_and_replaces_the_repair(world, tight):
    published = world.publish(tight[0])
    first, second = (
        repairs.report_absence(
            roster=published, worker=w, first_day=day(6), last_day=day(6), by=world.owner
        )
        for w in tight[1:3]
    )
    first.refresh_from_db()
    assert (first.roster, first.state) == (second.roster, "cancelled")


def test_discarding_an_absence_keeps_a_draft_that_was_edited(world, tight):
    job = away(world, world.publish(tight[0]), tight[1], 2)
    world.edit(job.roster, (tight[2], 6, {"off": True}))
    repairs.dismiss_job(job=job, with_absence=True, by=world.owner)
    assert Roster.objects.count() == 2


def test_the_absence_stays_once_its_repair_is_accepted(world, tight):
    job = away(world, tight[0], tight[1], 2)
    repairs.accept_repair(job=job, by=world.owner)
    world.browser().post(f"/jobs/{job.pk}/dismiss/", {"absence": ""})
    assert Request.objects.get().state == "approved"


def test_a_short_day_in_the_past_does_not_block_a_plan_and_today_can_change(world, set_today):
    world.demand([1, 1, 1, 0, 0, 0, 0])
    ana = world.worker()
    draft = revise(roster=world.publish(world.roster(lines={ana: "OWOWWWW"})), by=world.owner)
    set_today(2)
    assert world.plan(draft).applied
    assert lines(draft)[ana][:3] == "OWW"
