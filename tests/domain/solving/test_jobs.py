"""A job is run once, and harms nothing when it goes wrong."""

from datetime import timedelta

import pytest
from django.utils import timezone

from rosters import tasks
from rosters.domain.solving import job_queue, planning, runner
from rosters.domain.solving.job_kinds import KINDS
from rosters.models import Job, Roster, Team
from tests.support.world import lines


@pytest.fixture
def draft(world):
    ana, omar = world.workers(2)
    return world.roster(lines={ana: "OWOWWWW", omar: "WOWOWWW"})


@pytest.fixture
def job(world, draft):
    return planning.start_plan(roster=draft, by=world.scheduler)


def assert_unharmed(world, draft, message):
    assert sorted(lines(draft).values()) == ["OWOWWWW", "WOWOWWW"]
    assert message in world.browser().get(f"/rosters/{draft.pk}/").text


def while_solving(monkeypatch, action):
    solve = runner._solve

    def interrupted(*arguments):
        result = solve(*arguments)
        action()
        return result

    monkeypatch.setattr(runner, "_solve", interrupted)


def test_the_broker_hears_of_a_job_only_after_the_commit(
    world, draft, sent_tasks, django_capture_on_commit_callbacks
):
    with django_capture_on_commit_callbacks(execute=True):
        planning.start_plan(roster=draft, by=world.scheduler)
        assert sent_tasks == []
    assert sent_tasks == ["rosters.run_job"]


def test_pressing_plan_twice_starts_one_job(world, draft, job):
    assert planning.start_plan(roster=draft, by=world.scheduler) == job


def test_a_message_that_arrives_twice_is_run_once(world, job):
    world.run(world.run(job))
    assert (job.state, job.attempts, job.roster.revision) == ("done", 1, 1)


def test_a_failure_says_so(world, draft, job):
    world.change(job, time_limit=-1)
    assert world.run(job).state == "failed"
    assert_unharmed(world, draft, "Planning failed")


def test_no_roster_says_so(world, draft):
    world.demand([2] * 7)
    world.plan(draft)
    assert_unharmed(world, draft, "need 14 working days in all. The team can give at most 10.")


def test_no_time_says_so(world, draft, job):
    world.change(job, time_limit=1e-9)
    world.run(job)
    assert_unharmed(world, draft, "No roster was found in time")


@pytest.mark.parametrize("late", [False, True])
def test_a_cancelled_job_writes_nothing(world, draft, job, monkeypatch, late):
    def cancel():
        world.browser().post(f"/jobs/{job.pk}/end/")

    while_solving(monkeypatch, cancel) if late else cancel()
    assert world.run(job).state == "cancelled"
    assert_unharmed(world, draft, "Planning was cancelled")


def test_a_job_does_not_overwrite_a_later_edit(world, draft, job, monkeypatch):
    while_solving(monkeypatch, lambda: Roster.objects.update(revision=5))
    assert (world.run(job).state, job.applied) == ("done", False)
    assert_unharmed(world, draft, "The plan was not used")


def test_a_draft_deleted_while_it_is_planned_stays_deleted(world, draft, job, monkeypatch):
    while_solving(monkeypatch, lambda: world.browser().post(f"/rosters/{draft.pk}/delete/"))
    runner.run_job(job.pk)
    assert not Roster.objects.exists()


def test_a_worker_that_was_given_up_for_lost_cannot_write(world, draft, job, monkeypatch):
    while_solving(monkeypatch, lambda: Job.objects.update(attempts=2))
    assert world.run(job).state == "running"
    assert_unharmed(world, draft, "Cancel")


@pytest.mark.parametrize(
    ("state", "attempts", "silent", "then", "messages"),
    [
        ("running", 1, 5, "running", 0),
        ("running", 1, 60, "queued", 1),
        ("running", 3, 60, "failed", 0),
        ("queued", 0, 60, "queued", 1),
        ("done", 1, 60, "done", 0),
    ],
)
def test_lost_jobs(world, job, sent_tasks, state, attempts, silent, then, messages):
    heartbeat = timezone.now() - timedelta(seconds=silent)
    world.change(job, state=state, attempts=attempts, heartbeat=heartbeat)
    job_queue.requeue_lost_jobs()
    job_queue.requeue_lost_jobs()
    assert (Job.objects.get().state, len(sent_tasks)) == (then, messages)


def test_the_page_says_when_the_data_has_changed_since(world, draft, job):
    world.run(job)
    client, url = world.browser(), f"/rosters/{draft.pk}/"
    world.change(world.team.workers.first(), name="Zoe")
    assert "The best roster" in client.get(url).text
    world.request(world.team.workers.first(), 0, 6)
    page = client.get(url).text
    assert "have changed since this was planned" in page
    assert "At work, but on leave" in page
    assert "The best roster" not in page


def test_the_papers_method_is_for_a_repeating_week(world):
    world.workers(3)
    world.demand([2] * 7)
    form = {"start": "2091-01-01", "weeks": 4, "method": "paper"}
    client, url = world.browser(), f"/teams/{world.team.pk}/"
    assert "can only plan a repeating week. Choose Standard" in client.post(url, form).text
    assert not Roster.objects.exists()
    client.post(url, form | {"repeating": "on"})
    job = world.run(Job.objects.get())
    assert (job.applied, job.result["bound"], job.roster.weeks) == (True, None, 1)


def test_companies_take_turns(world, draft):
    ours = [planning.start_plan(roster=world.roster(7 * n), by=world.owner) for n in (1, 2)]
    team = Team.objects.create(company=world.other_company, name="Theirs")
    team.workers.create(name="Bo", rule_set=world.other_company.rule_sets.first())
    roster = team.rosters.create(start=draft.start, end=draft.end, weeks=1)
    theirs = planning.start_plan(roster=roster, by=world.outsider)
    for _ in range(3):
        tasks.run_next_job()
    assert [*Job.objects.order_by("finished")] == [ours[0], theirs, ours[1]]


def test_a_plan_leaves_the_week_after_it_a_roster(world):
    ana = world.worker()
    for offset in (0, 1):
        world.request(ana, offset, kind="wish_off")
    world.change(world.rules, max_work_run=5)
    assert lines(world.planned())[ana] == "OOWWWWW"
    world.request(ana, 7, kind="must_work")
    assert "O" in lines(world.publish(world.planned()))[ana][2:]
    assert lines(world.planned(start=7))[ana][0] == "W"


def test_submitting_cancels_a_plan_under_way(world, draft, job):
    world.act(draft, "submit")
    assert Job.objects.get().state == "cancelled"


def test_the_longest_roster_can_be_planned_before_a_published_one(world):
    world.publish(world.roster(53 * 7, lines={world.worker(): "WWWWWOO"}))
    job = planning.start_plan(roster=world.roster(weeks=53), by=world.owner)
    assert job.problem["weeks"] == 53


def test_every_kind_has_a_row_and_only_an_offer_can_be_accepted(world, draft, job):
    offers = {kind: Job(kind=kind).is_offer for kind in Job.Kind}
    assert {kind: bool(row.accept) for kind, row in KINDS.items()} == offers
    refusal = world.api().post(f"/api/v1/jobs/{world.run(job).pk}/accept/")
    assert (refusal.status_code, "nothing to accept" in refusal.text) == (409, True)
    draft.refresh_from_db()
    assert draft.revision == 1
