"""Contracts in hours: what is due, and what is carried into the next roster."""

import pytest

from rosters.domain.drafts.versions import revise
from tests.support.actions import charged, repaired
from tests.support.shifts import api_line, messages, needs, on
from tests.support.world import day, lines, pins

HOURS = "hours_per_week"


def test_february_has_150_hours_and_the_difference_goes_into_march(ward):
    ana = ward.worker(hours_per_week=37.5)
    needs(ward, ward.night, [1, 1, 1, 0, 0, 0, 0])  # Each is half an hour longer than a day.
    february = ward.publish(ward.planned(start=on("2027-02-01"), days=28))
    line = api_line(ward, february, ana)
    over = line["minutes"] - 150 * 60
    assert (line["minutes_due"], line["minutes_carried"]) == (150 * 60, 0)
    assert 0 < abs(over) <= 8 * 60
    march = ward.planned(start=on("2027-03-01"), days=31)
    line = api_line(ward, march, ana)
    assert (line["minutes_due"], line["minutes_carried"]) == (round(37.5 * 60 * 31 / 7), over)
    assert abs(over + line["minutes"] - line["minutes_due"]) <= 8 * 60
    assert "From before" in ward.browser().get(f"/rosters/{march.pk}/").text


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("EEEOOOO", []),
        ("EEOOOOO", []),
        ("NNNNOOO", ["32 h in this roster; at most 30.5 h"]),
        ("NOOOOOO", ["8 h in this roster; at least 14.5 h"]),
    ],
)
def test_a_roster_may_miss_the_contract_by_one_longest_shift(ward, line, expected):
    assert messages(ward.roster(lines={ward.worker(hours_per_week=22.5): line})) == expected


def test_the_days_off_are_then_the_fewest(ward):
    roster = ward.roster(lines={ward.worker(hours_per_week=45): "EEEEEEO"})
    assert messages(roster) == ["1 day off this week; at least 2"]


def test_a_day_of_leave_is_credited_with_the_average_working_day(ward):
    ana = ward.worker(hours_per_week=22.5)
    assert charged(ward.request(ana, 0, 6)) == [0, 1, 2]
    ward.request(ana, 7)
    assert api_line(ward, ward.roster(weeks=2, blank=True), ana)["minutes_due"] == 15 * 60


def test_a_joiner_owes_a_part(ward):
    ana = ward.worker(hours_per_week=35, first_day=day(10))
    assert api_line(ward, ward.roster(weeks=2, blank=True), ana)["minutes_due"] == 20 * 60


def test_hours_that_cannot_be_worked_do_not_stop_a_plan(ward):
    ana = ward.worker(hours_per_week=37.5)
    ward.demand([0] * 7, most=0)
    assert lines(ward.planned()) == {ana: "OOOOOOO"}


def test_a_later_repair_changes_what_is_carried_and_settling_ends_it(ward):
    ana = ward.worker(hours_per_week=22.5)
    first = ward.publish(ward.roster(lines={ana: "EEEOOOO"}))
    ward.publish(ward.roster(7, lines={ana: "NNNOOOO"}))
    third = ward.roster(14, blank=True)
    assert api_line(ward, third, ana)["minutes_carried"] == 90
    ward.edit(draft := revise(roster=first, by=ward.owner), (ana, 3, {"shift": ward.early.pk}))
    assert api_line(ward, third, ana)["minutes_carried"] == 90
    ward.publish(draft)
    assert api_line(ward, third, ana)["minutes_carried"] == 90 + 450
    ward.change(ana, carry_hours_from=day(7))
    assert api_line(ward, third, ana)["minutes_carried"] == 90


def test_an_extra_day_is_on_top_and_is_not_carried(ward):
    ana, bo = ward.worker(hours_per_week=22.5), ward.worker("Bo", hours_per_week=22.5)
    needs(ward, ward.early, 1)
    roster = ward.publish(ward.roster(lines={ana: "EEEEOOO", bo: "OOOOEEE"}))
    draft = repaired(ward, roster, bo, 6, extra_day=True)
    assert (lines(draft)[ana], pins(draft)[ana], messages(draft)) == ("EEEEOOE", "......X", [])
    ward.publish(draft)
    assert api_line(ward, ward.roster(7, blank=True), ana)["minutes_carried"] == 450


def test_without_shifts_hours_change_nothing(world):
    roster = world.roster(lines={(ana := world.worker(hours_per_week=20)): "WWWWWOO"})
    assert messages(roster) == []
    line = api_line(world, roster, ana)
    assert (line["shifts"], line["minutes"], line["minutes_due"]) == ([None] * 7, 0, None)
