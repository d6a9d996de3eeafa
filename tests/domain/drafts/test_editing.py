"""Hand edits, and undoing them."""

import pytest

from rosters.domain.solving import planning
from rosters.models import Team
from tests.support.world import breaches, day, lines, pins

OFF, WORK = {"off": True}, {"off": False}


@pytest.fixture
def draft(world, ana):
    return world.roster(weeks=2, lines={ana: "WWWWWOO" * 2})


def test_an_edit_is_saved_pinned_and_checked(world, draft, ana):
    roster = world.edit(draft, (ana, 5, WORK), (ana, 6, WORK)).json()
    no_shifts = {"shifts": [None] * 14, "minutes": 0, "minutes_due": None, "minutes_carried": None}
    assert roster["lines"] == [
        {"worker": ana.pk, "days": "W" * 12 + "OO", "pins": ".....PP......."} | no_shifts
    ]
    assert [breach["message"] for breach in roster["breaches"]] == [
        "0 days off this week; at least 2 needed",
        "12 days worked in a row; at most 6 allowed",
    ]
    assert roster == world.api().get(f"/api/v1/rosters/{draft.pk}/").json()
    assert roster["revision"] == 1


def test_a_pin_can_be_set_and_taken_out_alone(world, draft, ana):
    world.edit(draft, (ana, 0, {"pinned": True}), (ana, 1, OFF | {"pinned": False}), (ana, 2, OFF))
    world.edit(draft, (ana, 2, {"pinned": False}))
    assert (lines(draft)[ana][:3], pins(draft)[ana][:3]) == ("WOO", "P..")


def test_a_stale_write_and_a_published_roster_get_409(world, draft, ana):
    world.edit(draft, (ana, 0, {"pinned": True}))
    body = {"revision": 0, "cells": [{"worker": ana.pk, "date": day(1), "off": True}]}
    assert world.api().patch(f"/api/v1/rosters/{draft.pk}/cells/", body).status_code == 409
    world.publish(draft)
    assert world.edit(draft, (ana, 1, OFF)).status_code == 409
    assert lines(draft)[ana] == "WWWWWOO" * 2


@pytest.mark.parametrize(
    ("who", "offset", "cause"),
    [("ana", 14, "outside this roster"), ("joiner", 0, "not on the team"), ("other", 0, "not in")],
)
def test_one_bad_cell_saves_none(world, draft, ana, who, offset, cause):
    desk = Team.objects.create(company=world.company, name="Desk")
    people = {"ana": ana, "joiner": world.worker("J", first_day=day(3))}
    people["other"] = world.worker("O", team=desk)
    response = world.edit(draft, (ana, 0, OFF), (people[who], offset, WORK))
    assert (response.status_code, cause in response.json()["errors"]["cells[1]"][0]) == (400, True)
    assert lines(draft) == {ana: "WWWWWOO" * 2}


def test_an_edit_sees_data_that_changed_since_the_last(world, ana):
    earlier = world.roster(lines={ana: "WWWWWOO"})
    draft = world.roster(7, lines={ana: "WWWWWOO"})

    def rules():
        return [b["rule"] for b in world.edit(draft, (ana, 12, OFF)).json()["breaches"]]

    assert rules() == []
    world.request(ana, 8, kind="must_off")
    assert rules() == ["must_off"]
    world.edit(earlier, (ana, 5, WORK), (ana, 6, WORK))
    assert rules() == ["must_off", "max_work_run"]


def test_undo_and_redo_walk_back_and_forth(world, draft, ana):
    seen = [(lines(draft), pins(draft))]
    for offset in (0, 1, 0):
        world.edit(draft, (ana, offset, {"off": lines(draft)[ana][offset] == "W"}))
        seen.append((lines(draft), pins(draft)))
    for action, states in (("undo", seen[-2::-1]), ("redo", seen[1:])):
        for state in states:
            world.act(draft, action)
            assert (lines(draft), pins(draft)) == state
        assert world.act(draft, action).status_code == 400


def test_a_new_edit_ends_what_could_be_redone(world, draft, ana):
    world.edit(draft, (ana, 0, OFF))
    world.act(draft, "undo")
    world.edit(draft, (ana, 1, OFF))
    before = lines(draft)
    assert world.act(draft, "redo").status_code == 400
    assert lines(draft) == before


def test_undo_leaves_other_peoples_edits(world, draft, ana):
    world.edit(draft, (ana, 0, OFF), (ana, 1, OFF))
    world.edit(draft, (ana, 1, WORK), (ana, 2, OFF), user=world.owner)
    world.act(draft, "undo")
    assert (lines(draft)[ana][:3], pins(draft)[ana][:3]) == ("WWO", ".PP")


def test_planning_again_keeps_pins_marks_what_moved_and_can_be_undone(world, draft, ana):
    world.edit(draft, (ana, 2, OFF))
    before = lines(draft)
    world.plan(draft)
    after = lines(draft)[ana]
    assert (after[2], pins(draft)[ana].count("P"), breaches(draft)) == ("O", 1, [])
    moved = sum(was != now for was, now in zip(before[ana], after, strict=True))
    assert world.browser().get(f"/rosters/{draft.pk}/").text.count(". Changed") == 2 * moved > 0
    assert world.act(draft, "undo", world.owner).json()["bound"] is None
    assert lines(draft) == before
    redone = world.act(draft, "redo", world.owner).json()
    assert redone["bound"] == redone["score"]


def test_a_bound_does_not_outlive_the_pins_it_counted_on(world, draft, ana):
    world.edit(draft, (ana, 2, OFF), (ana, 4, OFF))
    world.plan(draft)
    assert world.edit(draft, (ana, 0, {"pinned": True})).json()["bound"] is not None
    assert world.edit(draft, (ana, 2, {"pinned": False})).json()["bound"] is None


def test_a_job_that_ends_after_an_edit_leaves_it(world, draft, ana):
    job = planning.start_plan(roster=draft, by=world.owner)
    world.edit(draft, (ana, 0, OFF))
    assert (world.run(job).state, job.applied) == ("done", False)
    assert lines(draft)[ana] == "OWWWWOOWWWWWOO"


def test_the_day_before_a_roster_is_outside_it(world, draft, ana):
    assert "outside this roster" in world.edit(draft, (ana, -1, WORK)).text


def test_pinning_an_extra_day_leaves_it_extra(world, draft, ana):
    world.edit(draft, (ana, 5, {"extra": True}))
    world.edit(draft, (ana, 5, {"pinned": True}))
    assert (pins(draft)[ana][5], breaches(draft)) == ("X", [])


def test_days_before_somebody_joins_stay_empty(world, draft):
    joiner = world.worker("Jo", first_day=day(1))
    world.edit(draft, (joiner, 0, OFF), (joiner, 1, OFF))
    assert (lines(draft)[joiner][:2], pins(draft)[joiner][:2]) == ("-O", ".P")
