"""Rest that is counted in hours, at its boundaries, across rosters, and when the clocks change."""

from datetime import UTC, datetime, time

import pytest
from icalendar import Calendar

from rosters.domain.drafts.versions import revise
from rosters.domain.evaluation.loading import inputs_of
from rosters.domain.exchange.exports import roster_days
from rosters.domain.organisation.shifts import save_shift
from rosters.models import Company
from tests.support.shifts import api_line, messages, my_shifts, needs, on
from tests.support.world import lines

REST = "min_rest_hours"


def test_early_after_late_is_never_planned(ward):
    ana = ward.worker()
    ward.request(ana, 2, kind="must_work")
    roster = ward.roster(lines={ana: "OLOOOOO"}, pins={ana: [1]})
    ward.change(wish := ward.request(ana, 2, kind="wish_on"), shift=ward.early)
    assert ward.plan(roster).applied
    assert wish.shift == ward.early
    assert lines(roster)[ana][1:3] in ("LL", "LN")


def test_by_hand_it_is_a_breach_that_says_9_hours(ward):
    roster = ward.roster(lines={(ana := ward.worker()): "LLLLLOO"})
    answer = ward.edit(roster, (ana, 4, {"shift": ward.early.pk})).json()
    [breach] = answer["breaches"]
    assert (breach["name"], breach["days"]) == (REST, [3, 4])
    assert breach["message"] == "9 h of rest between shifts; at least 11 h needed"


@pytest.mark.parametrize(
    ("monday", "expected"),
    [("2027-03-22", ["10 h of rest between shifts; at least 11 h needed"]), ("2027-03-29", [])],
)
def test_the_rest_is_an_hour_shorter_when_the_clocks_go_forward(ward, monday, expected):
    ward.shift("Day", "09:00", "17:00")
    assert messages(ward.roster(on(monday), lines={ward.worker(): "OOLLLLD"})) == expected


def test_so_it_is_where_two_rosters_meet_on_that_night(ward):
    ward.shift("Day", "09:00", "17:00")
    ana = ward.worker()
    ward.publish(ward.roster(on("2027-03-22"), days=6, lines={ana: "OOLLLL"}))
    roster = ward.roster(on("2027-03-28"), days=1, lines={ana: "D"})
    assert messages(roster) == ["10 h of rest between shifts; at least 11 h needed"]


@pytest.mark.parametrize(
    ("monday", "hours", "start", "end"),
    [
        ("2027-03-22", 7, "2027-03-27T22:00:00+00:00", "2027-03-28T06:00:00+01:00"),
        ("2027-10-25", 9, "2027-10-30T22:00:00+01:00", "2027-10-31T06:00:00+00:00"),
    ],
)
def test_a_night_has_its_real_length_for_people_and_8_hours_for_the_plan(
    ward, monkeypatch, monday, hours, start, end
):
    monkeypatch.setattr(Company, "today", lambda _: datetime.fromisoformat(monday).date())
    ward.login_for(ana := ward.worker(days_off=6))
    roster = ward.publish(ward.roster(on(monday), lines={ana: "OOOOONO"}))
    [shift] = my_shifts(ward, ana)
    assert (shift["date"], shift["start"], shift["end"]) == (start[:10], start, end)
    assert api_line(ward, roster, ana)["minutes"] == 8 * 60
    assert roster_days(roster).rows[6][6:11] == ["Night", "22:00", "06:00", 0, hours]
    feed = Calendar.from_ical(ward.browser().get(f"/calendar/{ana.user.feed_key}.ics").content)
    [event] = (each for each in feed.events if each["summary"] == "Night")
    assert event.start == datetime.fromisoformat(start).astimezone(UTC)
    assert event.duration.total_seconds() == 3600 * hours


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("LLLOEEE", ["33 h of weekly rest; at least 35 h needed"]),
        ("EEEOLLL", []),
        ("LLLOLLL", []),
        ("LLNOLLL", ["32 h of weekly rest; at least 35 h needed"]),
    ],
)
def test_a_single_day_off_gives_the_whole_weekly_rest(ward, line, expected):
    ward.change(ward.rules, weekly_rest_hours=35)
    assert messages(ward.roster(lines={ward.worker(days_off=1): line})) == expected


def test_a_weekly_rest_needs_a_day_off_and_can_need_two(ward):
    ward.change(ward.rules, weekly_rest_hours=50, max_work_run=None)
    roster = ward.roster(lines={ward.worker(days_off=0): "EEEEEEE", ward.worker("Bo"): "NNOOEEE"})
    assert messages(roster) == [
        "0 days off this week; at least 1 needed",
        "49 h of weekly rest; at least 50 h needed",
    ]


@pytest.mark.parametrize("monday", [7, 14])  # Within the roster, and just after it.
def test_no_shift_runs_past_midnight_into_leave(ward, monday):
    ana, bo = ward.worker(), ward.worker("Bo")
    ward.request(ana, monday, monday + 1)
    ward.request(ana, monday - 1, kind="must_work")
    ward.change(ward.request(ana, monday - 1, kind="wish_on"), shift=ward.night)
    needs(ward, ward.night, [0] * 6 + [1])
    roster = ward.planned(weeks=2)
    assert [lines(roster)[each][monday - 1] == "N" for each in (ana, bo)] == [False, True]
    ward.edit(roster, (ana, monday - 1, {"shift": ward.night.pk}))
    assert "This shift runs into their leave" in messages(roster)


@pytest.mark.parametrize(
    ("before", "first_days", "expected"),
    [
        ("OOLLLLL", "EO", ["9 h of rest between shifts; at least 11 h needed"]),
        ("OOLLLLL", "LO", []),
        ("OOLLNNN", "NO", ["4 nights in a row; at most 3 allowed"]),
        ("OOLLNNN", "OL", ["1 day off after nights; at least 2 needed"]),
        ("OOLLNNN", "OO", []),
    ],
)
def test_the_first_day_follows_on_from_the_last_roster(ward, before, first_days, expected):
    ward.change(ward.rules, max_night_run=3, days_off_after_nights=2)
    ward.publish(ward.roster(lines={(ana := ward.worker()): before}))
    assert messages(ward.roster(7, days=2, lines={ana: first_days})) == expected


def test_a_plan_follows_on_from_the_last_roster_too(ward):
    ward.change(ward.rules, max_night_run=3, days_off_after_nights=2)
    ana, bo, cy = (ward.worker(name) for name in ("Ana", "Bo", "Cy"))
    ward.publish(ward.roster(lines={ana: "OOLLLLL", bo: "OOLLNNN", cy: "EEEEEOO"}))
    needs(ward, ward.early, [1, 0, 0, 0, 0, 0, 0])
    needs(ward, ward.night, [1, 0, 0, 0, 0, 0, 0])
    planned = lines(ward.planned(start=7))
    assert (planned[ana][0], planned[bo][:2], planned[cy][0]) == ("N", "OO", "E")


def test_the_last_day_leads_into_the_next_published_roster(ward):
    ward.publish(ward.roster(7, lines={(ana := ward.worker()): "EOOEEEE"}))
    roster = ward.roster(lines={ana: "OOLLLLL"})
    assert messages(roster) == ["9 h of rest between shifts; at least 11 h needed"]


def test_after_a_change_of_times_only_drafts_are_checked_again(ward):
    ward.login_for(ana := ward.worker())
    ward.shift("Mid", "11:00", "19:00")
    published = ward.publish(ward.roster(lines={ana: "LMMOOLL"}))
    draft = ward.roster(7, lines={ana: "MLMOOMM"})
    seen = api_line(ward, published, ana), my_shifts(ward, ana), roster_days(published).rows[1]
    assert messages(published) == messages(draft) == []
    ward.late.end = time(1)
    save_shift(shift=ward.late, by=ward.owner)
    published.refresh_from_db()
    assert seen == (
        api_line(ward, published, ana),
        my_shifts(ward, ana),
        roster_days(published).rows[1],
    )
    assert messages(published) == []
    # Its first day follows the Late that was published, which still ends at 22:00.
    assert [
        b["days"] for b in ward.api().get(f"/api/v1/rosters/{draft.pk}/").json()["breaches"]
    ] == [[1, 2]]


def test_a_new_version_has_the_new_times_but_not_on_past_days(ward, set_today):
    ward.login_for(ana := ward.worker())
    published = ward.publish(ward.roster(lines={ana: "EEEEEOO"}))
    set_today(3)
    ward.early.start = time(6)
    save_shift(shift=ward.early, by=ward.owner)
    ward.publish(revise(roster=published, by=ward.owner))
    assert [each["start"][11:16] for each in my_shifts(ward, ana)] == ["07:00"] * 3 + ["06:00"] * 2
    assert ana.user.notices.first().text == "From Thu 4 Jan: Early is now 06:00–15:00"


def test_with_no_limit_two_shifts_still_cannot_overlap(ward):
    ward.change(ward.rules, min_rest_hours=None)
    ward.shift("Dawn", "05:00", "13:00")
    roster = ward.roster(lines={ward.worker(): "LENDDOO"})
    assert messages(roster) == ["One shift starts before the other has ended"]


def test_a_repeating_week_rests_across_its_own_join(ward):
    roster = ward.roster(repeating=True, lines={ward.worker(): "EOOLLLL"})
    assert messages(roster) == ["9 h of rest between shifts; at least 11 h needed"]
    assert ward.plan(roster).applied
    assert messages(roster) == []


def test_most_hours_in_a_week_count_the_other_rosters_part_of_it(ward):
    ward.change(ward.rules, max_hours_per_week=38)
    ward.publish(ward.roster(days=3, lines={(ana := ward.worker()): "EEL"}))
    assert messages(ward.roster(3, days=4, lines={ana: "LNOO"})) == []
    assert messages(ward.roster(3, days=4, lines={ana: "NNOO"})) == [
        "38.5 h this week; at most 38 h allowed"
    ]


def test_after_a_move_the_other_teams_times_count(ward, desk):
    ana, team = ward.worker(team=desk), ward.team
    ward.team = desk
    ward.shift("Evening", "16:00", "23:30")  # It has the letter of the ward's Early.
    ward.publish(ward.roster(lines={ana: "OOEEEEE"}))
    ward.team = team
    ward.change(ana, team=team)
    roster = ward.roster(7, lines={ana: "EOOEEEE"})
    assert messages(roster) == ["7.5 h of rest between shifts; at least 11 h needed"]


def test_rules_for_shifts_leave_a_team_of_whole_days_alone(world):
    world.keep_old_priorities()
    world.worker()
    before = inputs_of(roster := world.roster())
    world.change(world.rules, **dict.fromkeys(world.rules.SHIFT_RULES, 2))
    assert (inputs_of(roster).problem.version, inputs_of(roster).digest) == (1, before.digest)


def test_so_they_do_when_the_move_falls_within_a_roster(ward, desk):
    ward.change(ward.rules, days_off_after_nights=2)
    ana, team = ward.worker(team=desk), ward.team
    ward.team = desk
    ward.shift("Night", "22:00", "06:00")
    ward.publish(ward.roster(lines={ana: "OONNNNN"}))
    ward.team = team
    ward.change(ana, team=team)
    roster = ward.roster(weeks=2, lines={ana: "-------EEEEEOO"})
    assert messages(roster) == [
        "1 h of rest between shifts; at least 11 h needed",
        "0 days off after nights; at least 2 needed",
    ]
    assert ward.plan(roster).applied
    assert lines(roster)[ana][7:9] in ("OO", "NN", "NO")
