import pytest
from django.core.exceptions import ValidationError

from rosters.display.rotations.board import RotationBoard
from rosters.domain.calendars.patterns import pattern_lines
from rosters.domain.organisation.shifts import remove_shift
from rosters.domain.rotations.patterns import CLASSICS, pattern_text, read_pattern
from rosters.domain.rotations.places import Places
from rosters.domain.rotations.review import RotationReview
from rosters.domain.rotations.rotations import rotations_to_come
from rosters.period import Period
from tests.support.effects import changing_nothing
from tests.support.shifts import needs
from tests.support.world import day


def listed(rotation):
    return [f"{each.place}: {each.what}" for each in RotationBoard(rotation).breaches]


def marked(rotation):
    rows = RotationReview(rotation).review.rows
    return [sorted({day for breach in row.breaches for day in breach.days}) for row in rows]


def command(world, rotation, action="edit", *cells, **fields):
    rotation.refresh_from_db()
    cells = [{"worker": row, "date": day(offset)} | change for row, offset, change in cells]
    body = {"action": action, "revision": rotation.revision, "digest": "", "cells": cells} | fields
    return world.browser().post(f"/rotations/{rotation.pk}/change/", body, "application/json")


@pytest.mark.parametrize("text", ["EELN--", "e e l n - -", "Early, early, L;N off O", "EE\tLN\n–."])
def test_a_pattern_is_read_as_people_write_it(ward, text):
    assert read_pattern(text, ward.team.current_shifts()) == "EELNOO"


def test_a_long_code_is_not_read_as_two_short_ones(ward):
    long_day, shifts = ward.shift("Long", "07:00", "19:00", code="LE"), ward.team.current_shifts()
    letters = read_pattern("LE L E -", shifts)
    assert (letters, pattern_text(letters, shifts)) == (f"{long_day.letter}LEO", "LE L E -")


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"pattern": "WW X--"}, "Day 3 is “X”. Write W for work"),
        ({"pattern": " "}, "Type a pattern, or choose"),
        ({"pattern": "WWWW----", "crews": 9}, "The pattern has only 8 days"),
        ({"pattern": "W" * 201, "crews": 1}, "takes 201 weeks"),
        ({"pattern": "WW-", "crews": 2, "step": 4}, "The pattern has only 3 days"),
        ({"pattern": "WW-", "classic": "pitman"}, "and not both"),
    ],
)
def test_a_pattern_that_cannot_be_used_is_refused_and_stays_in_the_form(world, fields, message):
    browser = world.browser()
    with changing_nothing():
        page = browser.post(f"/teams/{world.team.pk}/rotations/new/", fields | {"anchor": day(0)})
    assert message in page.text
    assert fields["pattern"].strip() in page.text


@pytest.mark.parametrize("key", CLASSICS)
def test_each_classic_covers_its_shifts_on_every_day(ward, key):
    classic = CLASSICS[key]
    ward.workers(classic.crews)
    shifts = {"D": ward.early, "E": ward.early, "L": ward.late, "N": ward.night}
    for shift in {shifts[letter] for letter in classic.days.replace("-", "")}:
        needs(ward, shift, 1)
    rotation = ward.rotation(classic=key)
    assert rotation.cycles.get().step == classic.step
    assert RotationReview(rotation).review.cover_breaches == []


def test_a_classic_needs_the_shifts_that_it_has(world):
    world.shift("Day", "09:00", "17:00")
    with pytest.raises(ValidationError, match="needs a night shift"):
        world.rotation(classic="dupont")


def test_a_breach_across_the_patterns_own_join_is_marked_at_both_ends(world):
    world.workers(2)
    rotation = world.rotation("WWW--WW ---WWWW")
    assert listed(rotation) == ["Crew 2, from Thu 4 Jan: 7 days worked in a row; at most 6 allowed"]
    assert marked(rotation) == [[0, 1, 2], [3, 4, 5, 6]]


def test_rest_is_checked_across_the_join_and_listed_once(ward):
    ward.workers(3)
    [breach] = listed(ward.rotation("E-L", crews=3))
    assert breach.endswith("9 h of rest between shifts; at least 11 h needed")


def test_a_fixed_weekday_is_broken_only_where_the_pattern_meets_it(world):
    world.worker(always_off=[6])
    assert marked(world.rotation("W-", crews=1)) == [[6]]


def test_a_rule_that_only_some_have_names_them(ward):
    ward.worker("Ana"), ward.worker("Bo").shifts.set([ward.early])
    assert listed(ward.rotation("N------ E------")) == [
        "Crew 1, Mon 1 Jan, when worked by Bo: Not a shift that they may work on this day"
    ]


def test_too_many_weekends_in_four_are_one_breach_across_the_join(world):
    world.change(world.rules, max_weekends=2, max_work_run=None), world.worker()
    [breach] = listed(world.rotation("--WWWWW " * 2 + "WWWWW-- " * 4 + "--WWWWW " * 2))
    assert breach.endswith("4 weekends worked; at most 2 allowed")


def test_weekends_that_never_end_are_a_breach(world):
    world.change(world.rules, max_weekend_run=2), world.worker()
    [breach] = listed(world.rotation("--WWWWW"))
    assert breach.endswith("3 weekends in a row; at most 2 allowed")


def test_cover_is_that_of_the_worst_turn(world):
    world.workers(3), world.demand([2] + [0] * 6)
    rotation = world.rotation("WWWWW-- -WWWWW-")
    assert RotationReview(rotation).review.covers[0].counts == [1, 3, 3, 3, 3, 1, 0]
    assert listed(rotation) == ["Everyone, Mon 1 Jan: 1 at work; at least 2 needed"]


def test_a_pattern_that_differs_from_the_contracts_says_so(world):
    world.workers(2)
    page = world.browser().get(f"/rotations/{world.rotation('WWWW----', crews=2).pk}/").text
    assert "averages 3.5 days a week. The contract differs for Worker 00 and Worker 01" in page


def test_an_edit_changes_the_day_for_every_crew_and_can_be_undone(ward):
    ward.workers(2)
    rotation = ward.rotation("EE--", crews=2)
    answer = command(
        ward, rotation, "edit", (2, 3, {"shift": ward.late.pk}), (1, 2, {"off": False})
    )
    assert rotation.cycles.get().days == "ELLO"
    assert answer.json()["parts"]["grid"].count("<b>L</b>") == 14
    assert command(ward, rotation, "undo").json()["state"]["redo"]
    assert rotation.cycles.get().days == "EEOO"
    command(ward, rotation, "redo")
    assert rotation.cycles.get().days == "ELLO"


def test_a_stale_or_impossible_edit_changes_nothing(ward):
    rotation = ward.rotation("EEEEE--")
    stale = command(ward, rotation, "edit", (1, 0, {"off": True}), revision=0)
    assert (stale.status_code, "grid" in stale.json()["parts"]) == (409, True)
    for cell in ((2, 0, {"off": True}), (1, 0, {"shift": 0})):
        assert command(ward, rotation, "edit", (1, 1, {"off": True}), cell).status_code == 400
    assert rotation.cycles.get().days == "EEEEEOO"


def test_with_fewer_crews_nobody_loses_their_place(world):
    people, rotation = world.workers(3), world.rotation("WWWWW-- --WWWWW W--WWWW")
    world.browser().post(f"/cycles/{rotation.cycles.get().pk}/", {"pattern": "WW-", "crews": 2})
    assert [crew.people for crew in Places.of(rotation).crews] == [people[::2], [people[1]]]


@pytest.mark.parametrize(
    ("pattern", "crews"), [("EEEE----", 2), ("EELLNN----", 5), ("EEEEE-- --LLLLL", 2), ("---", 1)]
)
def test_the_usual_number_of_crews(ward, pattern, crews):
    assert ward.rotation(pattern).cycles.get().crews == crews


def test_a_later_rotation_takes_over_and_a_short_one_hands_back(world):
    ana = world.worker()
    first, short = world.rotation("W"), world.rotation("-", first_day=2)
    world.change(short, last_day=day(3)), world.rotation("W-", first_day=6)
    line = pattern_lines({ana.pk: world.team.pk}, Period(day(-1), day(9)))[ana.pk]
    assert line.days == "-WWOOWWWOWO"
    assert rotations_to_come(world.team)[0] == (first, day(5))


def test_a_rotation_with_no_pattern_cannot_be_used(world):
    body = {"team": world.team.pk, "anchor": day(0), "first_day": day(0)}
    assert "no pattern yet" in world.api().post("/api/v1/rotations/", body).text


def test_a_removed_shift_is_pointed_out(ward):
    rotation = ward.rotation("EELL---")
    remove_shift(shift=ward.late, by=ward.owner)
    assert "shown here as Early" in ward.browser().get(f"/rotations/{rotation.pk}/").text


def test_a_designed_rotation_keeps_its_weekdays(world):
    world.worker()
    url = f"/api/v1/rotations/{world.designed().pk}/"
    assert "start on a Monday" in world.api().patch(url, {"anchor": day(1)}).text
    assert world.api().patch(url, {"anchor": day(7)}).status_code == 200
