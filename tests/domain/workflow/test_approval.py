"""From a draft to a published roster, and on to its next version."""

import re

import pytest

from rosters.models import Event, Membership, Notice, Roster
from tests.support.world import day, lines

DAYS = "WWWWWOO"


def status_of(roster):
    return Roster.objects.get(pk=roster.pk).status


@pytest.fixture
def draft(world):
    world.ana, world.bo = world.worker("Ana"), world.worker("Bo")
    return world.roster(lines={world.ana: DAYS, world.bo: DAYS})


def revised(world, published, *cells):
    answer = world.api().post(f"/api/v1/rosters/{published.pk}/revise/")
    assert answer.status_code == 201
    draft = Roster.objects.get(pk=answer.json()["id"])
    world.edit(draft, *((worker, offset, {"off": off}) for worker, offset, off in cells))
    return draft


def test_approval_by_api_can_name_the_data_that_it_saw(world):
    roster = world.roster(lines={world.worker(): "WWWWWOO"})
    seen = world.act(roster, "submit").json()["digest"]
    world.worker("Bo")
    assert world.act(roster, "approve", world.manager, comment="Ok", digest=seen).status_code == 409
    assert status_of(roster) == "submitted"
    seen = world.api().get(f"/api/v1/rosters/{roster.pk}/").json()["digest"]
    assert world.act(roster, "approve", world.manager, comment="Ok", digest=seen).status_code == 200
    assert status_of(roster) == "published"


def test_submit_send_back_submit_approve(world, draft):
    assert world.act(draft, "approve", world.manager).status_code == 409
    assert world.act(draft, "submit").json()["status"] == "submitted"
    assert world.edit(draft, (world.ana, 0, {"off": True})).status_code == 409
    assert "waits for approval" in world.browser(world.manager).get("/").text
    assert world.act(draft, "reject", world.manager, comment="Not Ana").json()["status"] == "draft"
    assert "Not Ana" in world.browser().get(f"/rosters/{draft.pk}/").text
    world.act(draft, "submit")
    assert world.act(draft, "approve").status_code == 403
    assert world.act(draft, "approve", world.manager).json()["status"] == "published"
    history = world.browser().get(f"/teams/{world.team.pk}/history/").text
    assert all(f"<b>Manager</b> {deed}" in history for deed in ("sent back", "published"))


def test_approval_names_the_revision_and_the_data_that_were_seen(world, draft):
    seen = world.act(draft, "submit").json()["revision"]
    world.act(draft, "take-back")
    world.edit(draft, (world.ana, 0, {"pinned": True}))
    world.act(draft, "submit")
    assert world.act(draft, "approve", world.manager, revision=seen).status_code == 409
    form = {"revision": draft.revision, "digest": "of other data"}
    assert (
        world.browser(world.manager).post(f"/rosters/{draft.pk}/approve/", form).status_code == 409
    )
    assert status_of(draft) == "submitted"


def test_a_breach_needs_a_recorded_reason_once(world, draft):
    world.act(draft, "submit")
    world.request(world.ana, 0, kind="must_off")
    assert world.act(draft, "approve", world.manager, comment=" ").status_code == 400
    assert world.act(draft, "approve", world.manager, comment="She agreed").status_code == 200
    assert Event.objects.get(action="published").details == {
        "comment": "She agreed",
        "accepted": ["Ana, Mon 1 Jan: At work, but must be off"],
    }
    second = revised(world, draft, (world.bo, 4, True), (world.bo, 6, False))
    world.act(second, "submit")
    assert world.act(second, "approve", world.manager).status_code == 200


@pytest.mark.parametrize(
    ("setting", "alone", "status"),
    [(None, False, 403), (None, True, 200), (False, False, 200), (True, True, 403)],
)
def test_approving_ones_own(world, draft, setting, alone, status):
    world.change(world.company, second_person=setting)
    if alone:
        Membership.objects.filter(user=world.manager).update(all_teams=False)
    world.act(draft, "submit", world.owner)
    assert world.act(draft, "approve", world.owner).status_code == status
    assert status_of(draft) == ("published" if status == 200 else "submitted")


def test_versions_are_kept_compared_and_restored(world, draft):
    first = world.publish(draft)
    second = world.publish(revised(world, first, (world.ana, 4, True), (world.ana, 6, False)))
    first.refresh_from_db()
    assert (first.status, lines(first)[world.ana], second.version) == ("superseded", DAYS, 2)
    page = world.browser().get(f"/rosters/{second.pk}/since/{first.pk}/").text
    assert "<b>Ana</b> now works Sun 7 Jan; now off Fri 5 Jan" in page
    third = world.api().post(f"/api/v1/rosters/{first.pk}/restore/").json()
    assert (third["status"], third["version"], third["replaces"]) == ("draft", 3, second.pk)
    assert [line["days"] for line in third["lines"]] == [DAYS, DAYS]


def test_a_second_draft_does_not_undo_what_was_published_meanwhile(world, draft):
    first = world.publish(draft)
    slow = revised(world, first, (world.bo, 0, True), (world.bo, 6, False))
    world.act(slow, "submit")
    world.publish(revised(world, first, (world.ana, 4, True), (world.ana, 6, False)))
    assert world.act(slow, "approve", world.manager).status_code == 409
    assert lines(world.publish(slow)) == {world.ana: "WWWWOOW", world.bo: "OWWWWOW"}


def test_two_drafts_for_the_same_days_are_not_both_published(world, draft):
    rival = world.roster(weeks=2, lines={world.ana: DAYS * 2, world.bo: DAYS * 2})
    world.act(rival, "submit")
    world.publish(draft)
    assert world.act(rival, "approve", world.manager).status_code == 409
    assert (status_of(draft), status_of(rival)) == ("published", "submitted")


def test_an_empty_or_repeating_roster_cannot_be_submitted(world, draft):
    assert world.act(world.roster(7), "submit").status_code == 400
    assert world.act(world.roster(repeating=True, blank=True), "submit").status_code == 409
    assert {roster.status for roster in Roster.objects.all()} == {"draft"}


def test_only_those_whose_days_changed_are_told(world, draft):
    ana, bo = world.login_for(world.ana), world.login_for(world.bo)
    first = world.publish(draft)
    assert Notice.objects.get(user=bo).text == "Sat 6 Jan – Sun 7 Jan"
    Notice.objects.all().delete()
    world.publish(revised(world, first, (world.ana, 4, True), (world.ana, 6, False)))
    told = Notice.objects.filter(user__in=[ana, bo]).values_list("user", "text")
    assert [*told] == [(ana.pk, "Now works Sun 7 Jan; now off Fri 5 Jan.")]
    page = world.browser(ana).get(f"/me/{world.ana.pk}/?month={day(0):%Y-%m}").text
    assert page.count(", Changed") == 2


def test_planning_a_new_version_leaves_the_past(world, draft, set_today):
    published = world.publish(draft)
    set_today(3)
    world.request(world.ana, 0, 1, "wish_off")
    job = world.plan(revised(world, published))
    assert (job.applied, lines(job.roster)[world.ana][:3]) == (True, "WWW")


def test_a_late_approval_of_days_now_past_needs_a_reason(world, draft, set_today):
    second = revised(world, world.publish(draft), (world.ana, 2, True), (world.ana, 6, False))
    world.act(second, "submit")
    set_today(5)
    assert "have passed" in world.act(second, "approve", world.manager).text
    assert world.act(second, "approve", world.manager, comment="As worked").status_code == 200


@pytest.mark.parametrize(("days", "status"), [("WWWWWOO", "published"), ("WWWWWWW", "submitted")])
def test_somebody_alone_publishes_in_one_step_unless_a_reason_is_needed(world, days, status):
    roster, client = world.roster(lines={world.worker(): days}), world.browser(world.owner)
    url = f"/rosters/{roster.pk}/publish/"
    assert url not in client.get(f"/rosters/{roster.pk}/").text
    world.manager.memberships.all().delete()
    assert url in client.get(f"/rosters/{roster.pk}/").text
    client.post(url, {"revision": roster.revision})
    roster.refresh_from_db()
    assert roster.status == status


def test_the_manager_hears_of_a_submission_and_the_scheduler_of_the_answer(world, draft):
    world.act(draft, "submit", comment="Ready")
    assert [notice.text for notice in world.manager.notices.all()] == ["Ready"]
    world.act(draft, "reject", world.manager, comment="Not Ana")
    assert [notice.text for notice in world.scheduler.notices.all()] == ["Not Ana"]


def test_the_pages_own_form_approves(world, draft):
    world.act(draft, "submit")
    client, url = world.browser(world.manager), f"/rosters/{draft.pk}/"
    form = dict(re.findall(r'name="(revision|digest)" value="(\w+)"', client.get(url).text))
    client.post(f"{url}approve/", form)
    assert (sorted(form), Roster.objects.get().status) == (["digest", "revision"], "published")


@pytest.mark.parametrize("action", ["take-back", "reject"])
def test_a_published_roster_cannot_become_a_draft_again(world, draft, action):
    assert world.act(world.publish(draft), action, world.owner).status_code == 409
    assert status_of(draft) == "published"


def test_somebody_who_left_since_the_plan_is_not_published(world, draft):
    world.change(world.bo, last_day=day(-1))
    assert lines(world.publish(draft)) == {world.ana: DAYS}


def test_a_second_draft_takes_on_a_joiner_and_the_next_number(world, draft):
    first = world.publish(draft)
    slow, cy = revised(world, first), world.worker("Cy")
    world.publish(revised(world, first, (cy, 0, True), (cy, 1, True)))
    slow.refresh_from_db()
    assert (lines(slow).get(cy), slow.version) == ("OOWWWWW", 3)


def test_restoring_leaves_the_days_that_have_been_worked(world, draft, set_today):
    first = world.publish(draft)
    world.publish(revised(world, first, (world.ana, 0, True), (world.ana, 6, False)))
    set_today(1)
    third = world.api().post(f"/api/v1/rosters/{first.pk}/restore/").json()
    assert [line["days"] for line in third["lines"]] == ["OWWWWOO", DAYS]
