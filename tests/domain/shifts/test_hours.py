"""Contracts in hours: what is due, and what is carried into the next roster."""

from datetime import time

import pytest

from rosters.domain.drafts.versions import revise
from rosters.domain.evaluation.loading import inputs_of
from rosters.domain.organisation.shifts import USUAL_REST, save_shift
from rosters.models import Demand
from rosters.period import Period
from tests.support.actions import change_worker, charged, repaired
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
        (
            "NNNNOOO",
            [
                (
                    "32 h in this roster; at most 30.5 h allowed, to stay "
                    "within one shift of their contract "
                    "hours"
                )
            ],
        ),
        (
            "NOOOOOO",
            [
                (
                    "8 h in this roster; at least 14.5 h needed, to stay within "
                    "one shift of their contract "
                    "hours"
                )
            ],
        ),
    ],
)
def test_a_roster_may_miss_the_contract_by_one_longest_shift(ward, line, expected):
    assert messages(ward.roster(lines={ward.worker(hours_per_week=22.5): line})) == expected


def test_the_days_off_are_then_the_fewest(ward):
    roster = ward.roster(lines={ward.worker(hours_per_week=45): "EEEEEEO"})
    assert messages(roster) == ["1 day off this week; at least 2 needed"]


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


def test_a_published_roster_shows_what_a_later_repair_carries_into_it(ward):
    ana = ward.worker(hours_per_week=22.5)
    first = ward.publish(ward.roster(lines={ana: "EEEOOOO"}))
    second = ward.publish(ward.roster(7, lines={ana: "EEEOOOO"}))
    ward.edit(draft := revise(roster=first, by=ward.owner), (ana, 3, {"shift": ward.early.pk}))
    ward.publish(draft)
    third = ward.publish(ward.roster(14, lines={ana: "EEEOOOO"}))
    assert (api_line(ward, second, ana)["minutes_carried"], messages(second)) == (450, [])
    ward.change(ana, carry_hours_from=day(21))
    assert api_line(ward, third, ana)["minutes_carried"] == 450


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


@pytest.mark.parametrize("hours", [37.5, 40])
def test_hours_owed_never_make_a_night_workers_plan_impossible(ward, hours):
    ward.change(ward.rules, **USUAL_REST)
    change_worker(ward, ana := ward.worker(hours_per_week=hours), shifts=[ward.night.pk])
    ward.publish(ward.roster(lines={ana: "OOOONNN"}))
    assert lines(ward.planned(start=7, weeks=4))[ana].count("N") == 16  # The most that fit.


def test_a_weekly_limit_counts_whole_shifts(ward):
    ward.change(ward.rules, max_hours_per_week=48)
    long_day = ward.shift("Day", "07:00", "21:00", 60)
    change_worker(ward, ana := ward.worker(hours_per_week=48), shifts=[long_day.pk])
    assert lines(ward.planned(weeks=4))[ana].count("D") == 12


def test_a_sick_week_of_long_days_leaves_nothing_to_make_up(ward):
    long_day = ward.shift("Day", "07:30", "20:00", 60)
    ana, bo = (ward.worker(name, hours_per_week=34.5) for name in ("Ana", "Bo"))
    change_worker(ward, ana, shifts=[long_day.pk])
    roster = ward.publish(ward.roster(weeks=2, lines=dict.fromkeys([ana, bo], "DDDOOOO" * 2)))
    for worker in (ana, bo):
        roster = ward.publish(repaired(ward, roster, worker, 0, 6))
        assert lines(roster)[worker] == "OOOOOOODDDOOOO"
    assert api_line(ward, roster, ana)["minutes_due"] == 34.5 * 60


def test_a_year_of_leave_leaves_no_debt(ward):
    ana, due = ward.worker(hours_per_week=37.5), 0
    ward.request(ana, 0, 363)
    for month in Period(day(0), day(363)).calendar_months:
        roster = ward.roster(month.start, days=min(month.stop, 364) - month.start)
        due += inputs_of(roster).people[0].hours.due
    assert abs(due) <= 6  # Each month is rounded to a minute.


def test_a_holiday_that_shortens_the_week_is_credited(ward):
    full, part = ward.worker(hours_per_week=37.5), ward.worker("Bo", hours_per_week=22.5)
    for closed in ({"weekday": 5}, {"weekday": 6}, {"date": day(4)}):
        Demand.objects.create(team=ward.team, most=0, **closed)
    roster = ward.roster(blank=True)
    assert [api_line(ward, roster, w)["minutes_due"] / 60 for w in (full, part)] == [30, 22.5]


def test_new_times_do_not_recount_the_days_that_were_worked(ward, set_today):
    ward.change(ward.rules, max_hours_per_week=40)
    published = ward.publish(
        ward.roster(weeks=4, lines={(ana := ward.worker(hours_per_week=37.5)): "EEEEEOO" * 4})
    )
    set_today(24)
    ward.early.end = time(16)
    save_shift(shift=ward.early, by=ward.owner)
    draft = revise(roster=published, by=ward.owner)
    assert (api_line(ward, draft, ana)["minutes"], messages(draft)) == (152 * 60, [])
    ward.publish(draft)
    assert api_line(ward, ward.roster(28, blank=True), ana)["minutes_carried"] == 2 * 60


def test_bank_staff_are_planned_only_where_nobody_else_can_be(ward):
    ward.change(ward.rules, short_part_time_runs=True)
    ana, bank = ward.worker(hours_per_week=15), ward.worker("Bank", hours_per_week=0)
    needs(ward, ward.early, [1, 1, 0, 0, 0, 0, 0])
    assert lines(ward.planned())[bank] == "O" * 7
    needs(ward, ward.night, [1, 1, 1, 0, 0, 0, 0])
    ward.request(ana, 9)
    roster = ward.publish(ward.planned(start=7))
    assert (lines(roster)[bank], messages(roster)) == ("NNNOOOO", [])
    line = api_line(ward, ward.roster(14, blank=True), bank)
    assert (line["minutes_due"], line["minutes_carried"]) == (None, None)


def test_a_team_of_bank_staff_alone_can_be_planned_and_shown(ward):
    bank = ward.worker("Bank", hours_per_week=0)
    needs(ward, ward.early, [1, 0, 0, 0, 0, 1, 0])
    assert ward.request(bank, 2).charged == []
    roster = ward.publish(ward.planned())
    assert lines(roster)[bank] == "EOOOOEO"
    assert ward.browser().get(f"/teams/{ward.team.pk}/demand/").status_code == 200
    assert "Weekends worked" in ward.browser(ward.login_for(bank)).get(f"/me/{bank.pk}/share/").text
