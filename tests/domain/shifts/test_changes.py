"""Editing, repairing and swapping shifts, and what people are told of it."""

from datetime import time

import pytest

from rosters.display.roster.summary import Summary
from rosters.domain.drafts.stand_ins import stand_ins
from rosters.domain.drafts.versions import revise
from rosters.domain.evaluation.review import review_of
from rosters.domain.exchange.exports import ROSTER_SHEETS, TEAM_SHEETS
from rosters.domain.organisation.shifts import remove_shift
from rosters.domain.solving.repairs import repair_around
from rosters.domain.workflow.approval import unaccepted
from rosters.models import Roster
from rosters.sheets.writing import to_csv, to_xlsx
from tests.support.actions import away, repaired
from tests.support.effects import changing_nothing
from tests.support.sheets import load
from tests.support.shifts import messages, my_shifts, needs
from tests.support.world import day, lines, pins


@pytest.fixture
def week(ward):
    """One published week, in which each day needs an Early and a Late."""
    needs(ward, ward.early, 1)
    needs(ward, ward.late, 1)
    ward.ana, ward.bo, ward.cy = people = [ward.worker(name) for name in ("Ana", "Bo", "Cy")]
    for worker in people:
        ward.login_for(worker)
    days = ("EEEEEOO", "LLOOLLL", "OOLLLEE")
    ward.change(ward.rules, min_rest_hours=9)
    return ward.publish(ward.roster(lines=dict(zip(people, days, strict=True))))


def swap(world, asker, colleague, wanted, given, **more):
    body = {"colleague": colleague.pk, "wanted": day(wanted), "given": day(given)} | more
    return world.api(asker.user).post("/api/v1/swaps/", body)


def approve(world, asked, colleague):
    url = f"/api/v1/swaps/{asked.json()['id']}"
    assert world.api(colleague.user).post(f"{url}/agree/").status_code == 200
    return world.api(world.manager).post(f"{url}/approve/")


def published():
    return Roster.objects.get(status="published")


def test_a_shift_is_set_pinned_kept_by_a_plan_and_undone(ward):
    roster = ward.roster(lines={(ana := ward.worker()): "EEEEEOO"})
    [line] = ward.edit(roster, (ana, 4, {"shift": ward.night.pk})).json()["lines"]
    assert (line["days"], line["pins"], line["minutes"]) == ("WWWWWOO", "....P..", 4 * 450 + 480)
    assert line["shifts"] == [ward.early.pk] * 4 + [ward.night.pk, None, None]
    ward.edit(roster, (ana, 4, {"off": False}))
    assert ward.plan(roster).applied
    assert (lines(roster)[ana][4], pins(roster)[ana][4]) == ("N", "P")
    ward.act(roster, "undo", ward.owner)
    ward.act(roster, "undo")
    assert (lines(roster)[ana], pins(roster)[ana]) == ("EEEEEOO", ".......")


def test_with_no_shift_named_it_picks_one_that_keeps_the_rules_and_fills_a_gap(ward):
    ana, bo, cy = (ward.worker(name) for name in ("Ana", "Bo", "Cy"))
    needs(ward, ward.early, [0, 1, 0, 0, 0, 0, 0])
    needs(ward, ward.night, [0, 1, 0, 0, 0, 0, 0])
    roster = ward.roster(lines={ana: "LOOOOOO", bo: "OOOOOOO", cy: "LOOOOOO"})
    ward.edit(roster, *((worker, 1, {"off": False}) for worker in (ana, bo, cy)))
    assert [lines(roster)[worker][1] for worker in (ana, bo, cy)] == ["N", "E", "L"]


def test_a_day_off_has_no_shift(ward):
    roster = ward.roster(lines={(ana := ward.worker()): "EEEEEOO"})
    answer = ward.edit(roster, (ana, 0, {"off": True, "shift": ward.late.pk}))
    assert answer.json()["errors"] == {"cells[0]": ["A day off has no shift."]}
    assert lines(roster)[ana] == "EEEEEOO"


def test_a_copy_repeats_the_shifts(ward, week):
    assert lines(ward.roster(7, weeks=2, copy_of=week))[ward.cy] == "OOLLLEE" * 2


def test_a_changed_shift_is_told_and_shown(ward, week):
    draft = revise(roster=week, by=ward.owner)
    ward.edit(draft, (ward.ana, 1, {"shift": ward.late.pk}), (ward.bo, 1, {"shift": ward.early.pk}))
    ward.publish(draft)
    notice = ward.ana.user.notices.first()
    assert notice.subject.startswith("Your shifts have changed")
    assert notice.text == "Tue 2 Jan: Late in place of Early"
    assert ward.cy.user.notices.get().text.splitlines()[0] == "Wed 3 Jan: Late, 14:00–22:00"
    assert (
        "Tue 2 Jan: Early in place of Late"
        in ward.browser().get(f"/rosters/{draft.pk}/since/{week.pk}/").text
    )
    page = ward.browser(ward.ana.user).get(f"/me/{ward.ana.pk}/?month=2091-01").text
    assert "Late, 14:00–22:00, Changed" in page


def test_a_repair_may_move_somebody_to_another_shift(ward, week):
    job = away(ward, week, ward.ana, 4)
    changes = ward.api().get(f"/api/v1/jobs/{job.pk}/").json()["changes"]
    moved = [shift for change in changes for shift in change.get("shifts", [])]
    assert moved == [{"date": str(day(4)), "shift": ward.early.pk, "was": ward.late.pk}]
    assert "this repair changes 1 day" in ward.browser().get(f"/rosters/{job.roster_id}/").text
    assert [each["date"] for each in my_shifts(ward, ward.ana)] == [str(day(n)) for n in range(4)]


def test_last_nights_shift_is_no_breach_of_todays_absence(ward, set_today):
    roster = ward.publish(ward.roster(lines={(ana := ward.worker()): "NNNNNOO"}))
    set_today(2)
    draft = repaired(ward, roster, ana, 2)
    assert (lines(draft)[ana], messages(draft)) == ("NNONNOO", [])


def test_leave_on_a_day_off_still_takes_the_night_before_it(ward):
    ward.publish(ward.roster(lines={(ana := ward.worker()): "LLLLNOO"}))
    [job] = repair_around(ward.request(ana, 5, 6), by=ward.owner)
    assert ward.run(job).result["lines"][str(ana.pk)] == "LLLLLOO"


def test_a_repair_leaves_an_accepted_short_rest_alone(ward):
    ward.change(ward.rules, days_off_after_nights=2, weekly_rest_hours=35)
    ana = ward.worker()
    roster = ward.publish(ward.roster(weeks=2, lines={ana: "EEEEEOOLENLLOO"}))
    ward.publish(ward.roster(-7, lines={ana: "OOLLLLO"}))  # It adds a rule to the list.
    ward.change(ward.rules, weekly_rest_hours=33)
    draft = repaired(ward, roster, ana, 2)
    assert lines(draft)[ana] == "EEOEEOOLENLLOO"
    assert (len(messages(draft)), unaccepted(draft, review_of(draft))) == (3, [])


def test_who_could_come_in_on_a_shift(ward, week):
    ward.edit(draft := revise(roster=week, by=ward.owner), (ward.ana, 4, {"off": True}))
    ways = stand_ins(review_of(draft), 4, None, past=0, shift="E")
    assert {(w.person.name, w.shift.name, w.moves_from.name) for w in ways} == {
        ("Bo", "Early", "Late"),
        ("Cy", "Early", "Late"),
    }
    ward.change(ward.rules, min_rest_hours=11)  # Cy's Thursday ends at 22:00.
    assert [w.person.name for w in stand_ins(review_of(draft), 4, None, past=0, shift="E")] == [
        "Bo"
    ]


def test_two_people_swap_their_shifts_of_one_day(ward, week):
    options = ward.api(ward.ana.user).get(f"/api/v1/me/swap-options/?wanted={day(0)}").json()
    assert (ward.bo.pk, str(day(0))) in [(o["colleague"], o["given"]) for o in options["options"]]
    asked = swap(ward, ward.ana, ward.bo, 0, 0)
    assert ward.bo.user.notices.first().text == (
        "Mon 1 Jan: Ana works Late, 14:00–22:00; Bo works Early, 07:00–15:00."
    )
    assert approve(ward, asked, ward.bo).status_code == 200
    assert [lines(published())[each] for each in (ward.ana, ward.bo)] == ["LEEEEOO", "ELOOLLL"]


def test_a_swapped_day_off_takes_its_shift_along(ward, week):
    assert approve(ward, swap(ward, ward.ana, ward.bo, 3, 5), ward.bo).status_code == 200
    assert [lines(published())[each] for each in (ward.ana, ward.bo)] == ["EEEOELO", "LLOELOL"]


def test_a_swap_that_cuts_a_rest_short_or_changes_nothing_is_refused(ward, week):
    ward.change(ward.rules, min_rest_hours=11)
    assert swap(ward, ward.ana, ward.bo, 0, 0).status_code == 400
    assert swap(ward, ward.bo, ward.cy, 4, 4).status_code == 400
    assert swap(ward, ward.ana, ward.cy, 0, 0).status_code == 400


def test_nobody_is_held_to_a_swap_of_other_shifts_than_they_agreed_to(ward, week):
    asked = swap(ward, ward.ana, ward.bo, 4, 4)
    url = f"/api/v1/swaps/{asked.json()['id']}"
    ward.api(ward.bo.user).post(f"{url}/agree/")
    draft = revise(roster=week, by=ward.owner)
    ward.edit(draft, (ward.ana, 4, {"shift": ward.late.pk}), (ward.bo, 4, {"shift": ward.early.pk}))
    ward.publish(draft)
    manager = ward.api(ward.manager)
    with changing_nothing():
        assert "have changed since" in manager.post(f"{url}/approve/").json()["detail"]


def test_the_exports_have_shifts_and_import_back_without_harm(ward, week):
    grid, days = (ROSTER_SHEETS[what](week) for what in ("grid", "days"))
    assert list(grid.rows[3]) == ["Cy", "Off", "Off", *"LLLEE", 37.5, None, None, None]
    assert list(grid.rows[4]) == ["At work: Early, everyone", *[1] * 7, *[None] * 4]
    assert days.rows[1][6:11] == ["Early", "07:00", "15:00", 30, 7.5]
    assert days.rows[6][6:11] == [None] * 5
    ward.change(ward.ana, hours_per_week=22.5)
    for sheet in (grid, days, TEAM_SHEETS["staff"](ward.team)):
        for write in (to_csv, to_xlsx):
            batch = load(ward, write(sheet))
            assert (batch.error, batch.added, batch.changed) == ("", [], []), sheet.rows[0]


def test_the_grids_export_has_hours_against_contract_and_still_imports_back(ward):
    ana, bo = ward.worker(hours_per_week=22.5), ward.worker("Bo", hours_per_week=30)
    ward.publish(ward.roster(-7, lines={ana: "NNNOOOO", bo: "EEEEOOO"}))
    grid = ROSTER_SHEETS["grid"](ward.publish(ward.roster(lines={ana: "EEOOOOO", bo: "OOOLLLL"})))
    assert [list(row[8:]) for row in grid.rows[1:3]] == [[15, 22.5, 1.5, -6], [30, 30, 0, 0]]
    for write in (to_csv, to_xlsx):
        batch = load(ward, write(grid))
        assert (batch.error, batch.added, batch.changed) == ("", [], [])


def test_people_whom_a_sheet_leaves_out_start_off_as_its_preview_says(ward):
    ana, bo = ward.worker(), ward.worker("Bo")
    needs(ward, ward.early, 1)
    dates = ",".join(str(day(number)) for number in range(7))
    batch = load(ward, f"Name,{dates}\nAna,E,E,L,L,N,Off,Off\n".encode())
    assert "Days missing from the sheet, filled in as days off: 7" in batch.warnings
    assert lines(batch.roster) == {ana: "EELLNOO", bo: "OOOOOOO"}


def test_a_repair_says_why_it_takes_the_night_before(ward):
    roster = ward.publish(ward.roster(lines={(ana := ward.worker()): "OONNNNN"}))
    page = ward.browser().get(f"/rosters/{away(ward, roster, ana, 6).roster_id}/").text
    assert "Ana, Sat 6 Jan: that shift changes too, since it would run into the days away." in page


def test_a_repair_that_leaves_only_an_accepted_breach_is_offered_as_a_whole_one(ward):
    ward.change(ward.rules, max_night_run=2)
    ana, bo = ward.worker(), ward.worker("Bo")
    roster = ward.roster(lines={ana: "EEEEEOO", bo: "EENNNOO"}, pins={bo: (2, 3, 4)})
    job = away(ward, ward.publish(roster), ana, 1)
    page = ward.browser().get(f"/rosters/{job.roster_id}/").text
    assert job.result["reasons"]
    assert (">Accept<" in page, "Every repair would break a" in page) == (True, False)


def test_an_extra_day_stays_one_on_a_swapped_shift(ward, week):
    draft = revise(roster=week, by=ward.owner)
    ward.edit(draft, (ward.ana, 5, {"extra": True, "shift": ward.early.pk}))
    ward.publish(draft)
    assert approve(ward, swap(ward, ward.ana, ward.bo, 5, 5), ward.bo).status_code == 200
    assert (lines(published())[ward.ana], pins(published())[ward.ana]) == ("EEEEELO", ".....X.")


def test_a_swap_crosses_a_join_also_after_a_new_colour_and_a_new_shift(ward):
    for worker in (ana := ward.worker(), bo := ward.worker("Bo")):
        ward.login_for(worker)
    ward.publish(ward.roster(days=3, lines={ana: "EEE", bo: "OOE"}))
    ward.publish(ward.roster(3, days=4, lines={ana: "EEOO", bo: "EEEE"}))
    ward.change(ward.night, colour="grey")
    ward.shift("Twilight", "17:00", "23:00")
    assert approve(ward, swap(ward, ana, bo, 1, 5), bo).status_code == 200
    both = Roster.objects.filter(status="published").order_by("start")
    assert [(lines(each)[ana], messages(each)) for each in both] == [("EOE", []), ("EEEO", [])]


def test_an_absence_from_a_rosters_first_day_also_takes_the_night_before(ward):
    first = ward.publish(ward.roster(lines={(ana := ward.worker()): "OOLLLLN"}))
    away(ward, ward.publish(ward.roster(7, lines={ana: "NOOLLLL"})), ana, 7)
    assert ward.run(first.revisions.get().jobs.get()).result["lines"][str(ana.pk)] == "OOLLLLL"


def test_a_new_version_says_which_of_its_shifts_have_changed(ward):
    published = ward.publish(ward.roster(lines={ward.worker(): "EELLOOO"}))
    ward.change(ward.early, start=time(6))
    ward.change(ward.night, start=time(21))
    remove_shift(shift=ward.late, by=ward.owner)
    draft = revise(roster=published, by=ward.owner)
    assert [*Summary(draft, review_of(draft)).changed_shifts()] == [
        "Early is now 06:00–15:00. It was published as 07:00–15:00.",
        "Late has been removed from the team’s shifts.",
    ]


def test_payroll_has_the_hours_of_leave(ward):
    ward.request(ana := ward.worker(hours_per_week=37.5), 1)
    head, *rows = ROSTER_SHEETS["days"](ward.roster(lines={ana: "EOEEEOO"})).rows[:]
    assert [row[head.index("Leave hours")] for row in rows] == [None, 7.5, *[None] * 5]
