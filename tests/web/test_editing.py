"""Hand edits, undo, and the other ways to fill a roster."""

from datetime import date

import pytest

from rosters.domain.drafts.stand_ins import stand_ins
from rosters.domain.evaluation.review import review_of
from rosters.domain.solving import planning
from rosters.models import Roster, Team
from tests.web.world import MONDAY, breaches, day, lines, pins

OFF, WORK = {"off": True}, {"off": False}


@pytest.fixture
def ana(world):
    return world.worker()


@pytest.fixture
def draft(world, ana):
    return world.roster(weeks=2, lines={ana: "WWWWWOO" * 2})


def test_an_edit_is_saved_pinned_and_checked(world, draft, ana):
    roster = world.edit(draft, (ana, 5, WORK), (ana, 6, WORK)).json()
    assert roster["lines"] == [
        {"worker": ana.pk, "days": "W" * 12 + "OO", "pins": ".....PP......."}
    ]
    assert [breach["message"] for breach in roster["breaches"]] == [
        "0 days off this week; at least 2",
        "12 days running; at most 6",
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
    assert world.act(draft, "redo").status_code == 400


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


def test_a_blank_roster_has_only_the_fixed_and_closed_days_off(world, ana):
    world.demand([0] * 7)
    world.team.demand.filter(weekday=6).update(most=0)
    world.request(ana, 1)
    assert lines(world.roster(blank=True)) == {ana: "WOWWWWO"}


@pytest.mark.parametrize("week_start", [0, 6, 3])
def test_a_repeated_week_keeps_its_weekdays_over_a_new_year(world, ana, week_start):
    pattern = world.roster(repeating=True, lines={ana: "WWWWWOO"})
    world.change(world.company, week_start=week_start)
    start = (world.company.start_of_week(date(2091, 12, 3)) - MONDAY).days
    roster = world.roster(start, weeks=8, copy_of=pattern)
    days = zip(roster.dates, lines(roster)[ana], strict=True)
    assert all((letter == "O") == (when.weekday() > 4) for when, letter in days)
    assert roster.end.year == 2092


def test_a_copy_takes_the_days_off_but_not_the_leave(world, ana):
    world.request(ana, 0)
    source = world.roster(weeks=2, lines={ana: "OWWWWOOWWOOWWW"})
    world.request(ana, 15)
    joiner = world.worker("Jo", first_day=day(17))
    form = {"start": day(14), "weeks": 3, "begin": "copy", "copy_of": source.pk}
    world.browser().post(f"/teams/{world.team.pk}/", form)
    copy = Roster.objects.get(start=day(14))
    assert lines(copy) == {ana: "WOWWWOOWWOOWWWWWWWWOO", joiner: "---" + "W" * 18}
    assert not copy.jobs.exists()


def test_who_could_come_in(world):
    world.change(world.rules, max_work_run=5)
    world.demand([0, 0, 2, 4, 4, 4, 0])
    swaps, extra, pinned, away = world.workers(4)
    world.request(away, 2)
    days = {swaps: "WWOWWWO", extra: "WOOWWWW", pinned: "WWOWWWO", away: "WOOWWWO"}
    for offset in (0, 6):
        world.request(extra, offset, kind="must_work")
    review = review_of(world.roster(lines=days, pins={pinned: [2]}))
    ways = [(way.person.id, way.instead, way.extra) for way in stand_ins(review, 2, None, past=0)]
    assert ways in [[(swaps.pk, day(n), False), (extra.pk, None, True)] for n in (0, 1)]
    assert [way.person.id for way in stand_ins(review, 2, None, past=2)] == [extra.pk]
    assert stand_ins(review, 2, "senior", past=0) == []


def test_the_print_layout_repeats_names_and_dates_for_each_few_weeks(world, ana):
    roster = world.roster(weeks=8, lines={ana: "WWWWWOO" * 8})
    sheets = world.browser().get(f"/rosters/{roster.pk}/print/").text.split('class="sheet"')[1:]
    assert [(sheet.count("data-date"), "Ana" in sheet) for sheet in sheets] == [(28, True)] * 2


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
