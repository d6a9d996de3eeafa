"""Adding, changing and removing shifts, and what that does to workers, demand and old rosters."""

import pytest

from rosters.domain.calendars.lines import lines_of
from rosters.domain.evaluation.loading import inputs_of
from rosters.domain.organisation.privacy import erase, worker_data
from rosters.domain.organisation.rule_presets import PRESETS
from rosters.domain.organisation.staff import delete_team
from rosters.models import RuleSet, Shift, Team
from tests.support.actions import away, change_worker, repaired
from tests.support.effects import changing_nothing
from tests.support.shifts import api_line, messages, my_shifts, needs
from tests.support.world import day, lines

NIGHT = {"name": "Twilight", "code": "T", "start": "21:30", "end": "07:30", "break_minutes": 45}


def test_a_shift_may_run_past_midnight_and_its_minutes_leave_out_the_break(world):
    shift = world.api().post("/api/v1/shifts/", NIGHT | {"team": world.team.pk}).json()
    assert shift.items() >= (NIGHT | {"minutes": 555, "is_night": True, "colour": "navy"}).items()


@pytest.mark.parametrize(
    ("start", "end", "is_night"),
    [
        ("18:00", "02:00", True),
        ("17:00", "01:00", False),
        ("03:00", "11:00", True),
        ("04:00", "12:00", False),
    ],
)
def test_a_night_has_three_hours_between_23_and_6(world, start, end, is_night):
    assert world.shift("Some", start, end).times.is_night == is_night


@pytest.mark.parametrize(
    ("fields", "says"),
    [
        ({"code": "e"}, "code: Early has this code already."),
        ({"code": "Off"}, "stands for a day off"),
        ({"code": "A B"}, "cannot hold a space"),
        ({"name": "EARLY"}, "already has a shift with this name"),
        ({"break_minutes": 600}, "break_minutes: The break must be shorter"),
        ({"start": "25:00"}, "start:"),
        ({"start": "21:30:15"}, "start: Give hours and minutes only"),
    ],
)
def test_a_bad_shift_is_refused_with_its_cause(ward, fields, says):
    api = ward.api()
    with changing_nothing():
        answer = api.post("/api/v1/shifts/", NIGHT | {"team": ward.team.pk} | fields)
    assert (answer.status_code, says in answer.json()["detail"]) == (400, True), answer.json()


def test_another_teams_shift_is_refused_everywhere(ward, desk):
    other, ana, api = ward.shift("Far", "09:00", "17:00", team=desk).pk, ward.worker(), ward.api()
    roster, stranger = ward.roster(blank=True), ward.worker("Bo", team=desk)
    wish = {"worker": ana.pk, "kind": "wish_on", "first_day": day(1), "last_day": day(1)}
    cells = {"revision": 1, "cells": [{"worker": ana.pk, "date": day(0), "shift": other}]}
    for send, path, body in (
        (api.patch, f"workers/{ana.pk}", {"shifts": [other]}),
        (api.patch, f"workers/{ana.pk}", {"shifts_by_weekday": {"0": [other]}}),
        (api.patch, f"workers/{ana.pk}", {"shifts_by_weekday": {"7": [ward.early.pk]}}),
        (api.patch, f"workers/{ana.pk}", {"preferred_shift": other}),
        (api.patch, f"workers/{ana.pk}", {"apart_from": [stranger.pk]}),
        (api.patch, f"workers/{ana.pk}", {"apart_from": [ana.pk]}),
        (api.post, "demand", {"team": ward.team.pk, "weekday": 0, "shift": other}),
        (api.post, "requests", wish | {"shift": other}),
        (api.post, "requests", wish | {"shift": ward.early.pk, "kind": "leave"}),
        (api.patch, f"rosters/{roster.pk}/cells", cells),
    ):
        with changing_nothing():
            assert send(f"/api/v1/{path}/", body).status_code == 400, body


def test_a_worker_has_shifts_that_they_may_work_also_by_weekday(ward):
    ana = ward.worker()
    by_weekday = {"2": [ward.late.pk, ward.night.pk]}
    change_worker(ward, ana, shifts=[ward.early.pk], shifts_by_weekday=by_weekday, always_on=[2])
    roster = ward.roster(lines={ana: "OOEEELE"})
    breaches = ward.api().get(f"/api/v1/rosters/{roster.pk}/").json()["breaches"]
    assert sorted(b["days"] for b in breaches if b["name"] == "shifts") == [[2], [5]]
    assert ward.plan(roster).applied
    line = lines(roster)[ana]
    assert (line[2] in "LN", {*line[:2], *line[3:]}) == (True, {"E", "O"})


def test_a_move_leaves_the_old_teams_shifts_behind(ward, desk):
    change_worker(ward, ana := ward.worker(), shifts=[ward.early.pk], avoided_shift=ward.late.pk)
    change_worker(ward, ana, team=desk.pk)
    ana.refresh_from_db()
    assert (list(ana.shifts.all()), ana.avoided_shift) == ([], None)


def test_a_team_takes_up_shifts_and_its_old_rosters_stay(world, trio):
    def shown():
        return world.api().get(f"/api/v1/rosters/{trio.pk}/").json()

    draft = world.roster(14, lines={world.ana: "WWWWWOO"}, pins={world.ana: [0]})
    before, digest = shown(), inputs_of(draft).digest
    early, late = world.shift("Early", "07:00", "15:00"), world.shift("Late", "14:00", "22:00")
    assert (shown(), inputs_of(draft).digest) == (before, digest)
    world.team.demand.all().delete()
    needs(world, early, 1)
    needs(world, late, 1)
    # The old roster is still repaired in whole days, to what the shifts add up to.
    job = away(world, trio, world.ana, 3, extra_day=True)
    assert set("".join(job.result["lines"].values())) == {"W", "O"}
    assert job.result["lines"][str(world.bo.pk)][3] == "W"
    world.api().post(f"/api/v1/rosters/{draft.pk}/compare/")
    assert not any(api_line(world, draft, world.ana)["shifts"])
    assert world.plan(draft).applied
    world.act(draft, "undo", world.owner)
    assert (lines(draft)[world.ana], api_line(world, draft, world.ana)["minutes"]) == ("WWWWWOO", 0)
    world.act(draft, "redo", world.owner)
    assert set("".join(lines(draft).values())) == {"E", "L", "O"}
    assert (lines(draft)[world.ana][0] != "O", messages(draft)) == (True, [])
    assert set(api_line(world, draft, world.ana)["days"]) == {"W", "O"}
    assert set(lines_of(draft)[world.ana.pk].days) == {"W", "O"}


def test_a_removed_shift_stays_in_published_rosters_and_leaves_drafts(ward):
    ward.login_for(ana := ward.worker())
    needs(ward, ward.late, 0)
    published, draft = (
        ward.publish(ward.roster(lines={ana: "LLLLLOO"})),
        ward.roster(7, lines={ana: "LNNNNOO"}),
    )
    before = api_line(ward, published, ana), my_shifts(ward, ana)
    assert ward.api().delete(f"/api/v1/shifts/{ward.late.pk}/").status_code == 204
    assert (api_line(ward, published, ana), my_shifts(ward, ana)) == before
    assert messages(draft) == ["Not a shift that they may work on this day"]
    assert not ward.team.demand.exists()
    assert ward.shift("Late", "13:00", "21:00").letter != ward.late.letter
    assert ward.plan(draft).applied
    assert "L" not in lines(draft)[ana]


def test_somebodys_only_shift_cannot_be_removed(ward):
    change_worker(ward, ward.worker(), shifts=[ward.night.pk])
    api = ward.api()
    with changing_nothing():
        refusal = api.delete(f"/api/v1/shifts/{ward.night.pk}/").json()
    assert "Ana may work only Night" in refusal["detail"]


def test_a_team_can_go_back_to_whole_days(ward):
    draft = ward.roster(lines={(ana := ward.worker()): "EEEEEOO"})
    for shift in Shift.objects.all():
        assert ward.api().delete(f"/api/v1/shifts/{shift.pk}/").status_code == 204
    assert ward.plan(draft).applied
    assert set(lines(draft)[ana]) == {"W", "O"}


def test_a_team_with_shifts_can_be_removed(ward):
    needs(ward, ward.night, 1)
    ward.roster(lines={ward.worker(preferred_shift=ward.early): "EEEEEOO"})
    delete_team(team=ward.team, by=ward.owner)
    assert (Team.objects.count(), Shift.objects.count()) == (0, 0)


def test_their_data_has_their_shifts_and_erasing_forgets_their_dislikes(ward):
    ana, bo = ward.worker(hours_per_week=7.5, avoided_shift=ward.night), ward.worker("Bo")
    ana.apart_from.add(bo)
    roster = ward.publish(ward.roster(lines={ana: "EOOOOOO", bo: "LLLLLOO"}))
    data = worker_data(ana)
    assert (data["hours_per_week"], data["avoided_shift__name"]) == (7.5, "Night")
    assert ([each["name"] for each in data["shifts_worked"]], "Bo" in str(data)) == (
        ["Early"],
        False,
    )
    erase(company=ward.company, worker=ana, user=None, by=ward.owner)
    ana.refresh_from_db()
    assert (ana.avoided_shift, list(bo.apart_from.all())) == (None, [])
    assert api_line(ward, roster, ana)["minutes"] == 450
    assert "Ana" not in ward.browser().get(f"/rosters/{roster.pk}/by-shift/").text


@pytest.mark.parametrize(
    ("key", "limits"),
    [
        ("eu", (11, 35, 48)),
        ("uk", (11, 24, 48)),
        ("uk-young", (12, 48, 40)),
        ("france", (11, 35, 48)),
        ("germany", (11, 35, 48)),
        ("romania", (12, 48, 48)),
        ("moldova", (11, None, None)),
    ],
)
def test_a_preset_fills_in_the_rules_for_shifts(ward, key, limits):
    page = ward.browser().get(f"/companies/{ward.company.pk}/rule-sets/new/?preset={key}")
    assert tuple(page.context["form"][name].value() for name in RuleSet.SHIFT_RULES[:3]) == limits
    assert str(PRESETS[key].shift_source)[:12] in page.text


@pytest.mark.parametrize("removed", ["N", "ELN"])
def test_a_repair_leaves_removed_shifts_where_they_were_published(ward, removed):
    ana, bo = ward.worker(), ward.worker("Bo", hours_per_week=37.5)
    roster = ward.publish(ward.roster(lines={ana: "EEEEEOO", bo: "OONNNNN"}))
    for shift in Shift.objects.filter(letter__in=removed):
        ward.api().delete(f"/api/v1/shifts/{shift.pk}/")
    draft = repaired(ward, roster, ana, 1)
    assert (lines(draft), messages(draft)) == ({ana: "EOEEEOO", bo: "OONNNNN"}, [])


def test_hours_can_be_cleared_in_a_team_of_whole_days(world):
    ana = world.worker(hours_per_week=30)
    form = {
        "name": "Ana",
        "team": world.team.pk,
        "rule_set": world.rules.pk,
        "days_off_per_month": 8,
    }
    page = world.browser().post(f"/workers/{ana.pk}/", form | {"hours_per_week": 30})
    assert "days off by the week, and not by the month" in page.text
    assert world.browser().post(f"/workers/{ana.pk}/", form).status_code == 302
