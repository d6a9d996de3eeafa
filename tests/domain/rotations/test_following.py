from datetime import date

import pytest

from rosters.domain.evaluation.loading import inputs_of
from rosters.domain.evaluation.review import review_of
from rosters.domain.rotations.rotations import delete_rotation, save_rotation
from rosters.domain.solving import repairs, trade_offs
from rosters.models import Priority, Team
from tests.support.shifts import needs, on
from tests.support.world import breaches, day, lines

FOUR_OFF = "WWWWOOOO"
DESK = "WWWWW-- WWWW--W WWW--WW WW--WWW W--WWWW --WWWWW -WWWWW-"
RELAXED = {"max_work_run": None}


def changes(roster):
    roster.refresh_from_db()
    return sum(len(row.person.days_off_pattern(row.line)) for row in review_of(roster).rows)


def repeated(pattern, first, days):
    return "".join(pattern[(first + number) % len(pattern)] for number in range(days))


@pytest.mark.parametrize("contract", [{}, {"days_off_per_month": 9}])
def test_months_carry_on_over_new_year_whatever_the_contract_says(world, contract):
    ana, bo = world.workers(2, **contract)
    world.demand([1] * 7), world.rotation("WWWW----", crews=2, anchor=3)
    for first, days in (("2091-12-01", 31), ("2092-01-01", 31), ("2092-02-01", 29)):
        roster = world.planned(start=on(first), days=days)
        assert lines(roster) == {
            ana: repeated(FOUR_OFF, on(first) - 3, days),
            bo: repeated(FOUR_OFF, on(first) + 1, days),
        }
        assert breaches(roster) == []
        world.publish(roster)


def test_shifts_are_followed_though_their_hours_differ_from_the_contract(ward):
    people = ward.workers(5, hours_per_week=20)
    for shift in (ward.early, ward.late, ward.night):
        needs(ward, shift, 1)
    ward.rotation(classic="five_crews")
    roster = ward.planned(days=31)
    assert lines(roster) == {
        each: repeated("EELLNNOOOO", 2 * crew, 31) for crew, each in enumerate(people)
    }
    assert breaches(roster) == []


def test_leave_that_leaves_enough_cover_changes_nobody_else(world):
    ana, *_ = world.workers(7)
    world.change(world.rules, **RELAXED), world.demand([4] * 7), world.rotation(DESK)
    leave = world.request(ana, 7, 13)
    assert leave.charged == [day(n).isoformat() for n in (7, 8, 9, 10, 13)]
    assert changes(roster := world.planned(weeks=3)) == 0
    assert lines(roster)[ana] == "WWWWWOO" + "OOOOOOO" + "WWWOOWW"


def test_leave_that_leaves_a_gap_is_covered_with_the_fewest_changes(world):
    ana, *_ = world.workers(7)
    world.change(world.rules, **RELAXED), world.demand([5, 4, 4, 4, 4, 4, 4]), world.rotation(DESK)
    world.request(ana, 7)
    roster = world.planned(weeks=3)
    assert (changes(roster), breaches(roster)) == (2, [])
    page = world.browser().get(f"/rosters/{roster.pk}/").text
    assert "differ from the pattern <b>2</b>" in page
    assert "In the pattern: Off" in page


@pytest.mark.parametrize(("priority", "changed"), [(Priority.NORMAL, 4), (Priority.IGNORE, 0)])
def test_a_wish_is_met_by_an_exchange_unless_wishes_are_ignored(world, priority, changed):
    ana, *_ = world.workers(7)
    world.change(world.rules, **RELAXED), world.change(world.team, wishes=priority)
    world.demand([5] * 7), world.rotation(DESK), world.request(ana, 2, kind="wish_off")
    roster = world.planned(weeks=2)
    assert (changes(roster), lines(roster)[ana][2] == "O") == (changed, bool(changed))


def test_a_day_that_is_owed_is_made_up_at_once_and_not_handed_on(world):
    ana = world.worker()
    world.publish(world.roster(lines={ana: "WOOWWWW"}))
    world.change(world.rules, min_off_run=2, averaged=True)
    world.rotation("-WWWWW-", crews=1, anchor=7, first_day=7)
    world.publish(first := world.planned(start=7, weeks=4))
    assert (changes(first) > 0, changes(world.planned(start=35, weeks=4))) == (True, 0)


def test_cover_may_take_the_days_that_a_contract_has_beyond_the_pattern(world):
    ana, *_ = world.workers(4)
    world.demand([2] * 7), world.rotation("WWWW----", crews=4), world.request(ana, 0, 1)
    assert breaches(world.planned(weeks=2)) == []


def test_a_rotation_can_begin_wherever_a_roster_without_it_could(world):
    ana = world.worker()
    world.publish(world.roster(lines={ana: "OWWWWWW"}))
    world.rotation("WWWWWW- ---WWWW", crews=1, anchor=7, first_day=7)
    world.change(world.rules, min_off_run=2)
    roster = world.planned(start=7)
    assert (lines(roster)[ana][:2], breaches(roster)) == ("OO", [])


def test_a_wished_day_off_is_made_up_though_the_contract_would_let_it_go(ward):
    ana = ward.worker(hours_per_week=30)
    ward.rotation("EEEE---"), ward.request(ana, 0, kind="wish_off")
    line = lines(ward.planned())[ana]
    assert (line[0], line.count("O")) == ("O", 3)


def test_a_closed_day_needs_no_other_change(world):
    ana = world.worker()
    world.rotation("WWWWW--"), world.team.demand.create(date=day(2), least=0, most=0)
    assert lines(world.planned()) == {ana: "WWOWWOO"}


def test_a_joiner_takes_a_leavers_place_in_one_click(world):
    ana, _bo = world.worker("Ana", last_day=day(9)), world.worker("Bo")
    world.demand([1] * 7)
    rotation, cy = world.rotation("WWWW----", crews=2), world.worker("Cy", first_day=day(10))
    url, browser = f"/rotations/{rotation.pk}/", world.browser()
    assert "Cy is not in a crew. Ana leaves crew 1 after Wed 10 Jan" in browser.get(url).text
    place = {f"worker-{cy.pk}": f"{rotation.cycles.get().pk}:0"}
    browser.post(f"{url}places/", place | {"revision": rotation.revision})
    assert "is not in a crew" not in browser.get(url).text
    planned = lines(roster := world.planned(weeks=3))
    assert planned[ana][:10] + planned[cy][10:] == repeated(FOUR_OFF, 0, 21)
    assert breaches(roster) == []


def test_those_with_no_place_are_planned_round_the_others(world):
    ana = world.worker("Ana")
    world.rotation("WWWWW--"), world.demand([1] * 7)
    bo = world.worker("Bo")
    planned = lines(world.planned(weeks=2))
    assert (planned[ana], planned[bo].count("O"), planned[bo][5:7]) == ("WWWWWOO" * 2, 4, "WW")


@pytest.mark.parametrize("first_day", [3, 7, 14])
def test_a_rotation_may_begin_within_a_roster_or_just_after_it(world, first_day):
    ana = world.worker()
    world.rotation("WWW---", crews=1, first_day=first_day)
    roster = world.planned(weeks=2)
    assert lines(roster)[ana][first_day:] == repeated("WWWOOO", 0, 14)[first_day:]
    assert breaches(roster) == []


def test_a_pattern_in_whole_days_leaves_the_shifts_to_the_plan(world):
    ana = world.worker()
    world.rotation("WW-WW--")
    world.shift("Early", "07:00", "15:00"), needs(world, world.shift("Late", "14:00", "22:00"), [1])
    line = lines(roster := world.planned())[ana]
    assert (line[0], [n for n in range(7) if line[n] == "O"], changes(roster)) == (
        "L",
        [2, 5, 6],
        0,
    )


def test_a_pattern_that_breaks_a_rest_rule_gives_way_to_it(world):
    world.worker(), world.rotation("--WWWWW WW--WWW WWWWW--")
    roster = world.planned(weeks=3)
    assert (breaches(roster), changes(roster) > 0) == ([], True)


@pytest.mark.parametrize(("weekends", "kept"), [("WW--", True), ("WWW-", False)])
def test_most_weekends_in_four_lets_a_pattern_have_two_of_them_together(world, weekends, kept):
    world.worker(), world.change(world.rules, max_weekends=2, **RELAXED)
    world.rotation(" ".join("--WWWWW" if x == "W" else "WWWWW--" for x in weekends), crews=1)
    roster = world.planned(weeks=weekends.count("W"))
    assert (breaches(roster), changes(roster) == 0) == ([], kept)


def test_a_blank_roster_starts_from_the_pattern(world):
    ana = world.worker()
    world.rotation("WW-", crews=1)
    assert lines(world.roster(blank=True)) == {ana: "WWOWWOW"}


def test_a_rotation_that_is_not_in_use_changes_no_draft(world):
    roster = world.roster(lines={world.worker(): "WWWWWOO"})
    before, rotation = inputs_of(roster).digest, world.rotation("--WWWWW", first_day=None)
    assert inputs_of(roster).digest == before
    rotation.first_day = day(0)
    save_rotation(rotation=rotation, by=world.owner)
    assert inputs_of(roster).digest != before


def test_granted_leave_is_counted_again_when_the_pattern_changes(world):
    leave = world.request(world.worker(), 0, 6)
    rotation = world.rotation("WWW----")
    leave.refresh_from_db()
    assert leave.charged == [day(n).isoformat() for n in range(3)]
    delete_rotation(rotation=rotation, by=world.owner)
    leave.refresh_from_db()
    assert len(leave.charged) == 5


def test_somebody_who_moves_to_another_team_leaves_the_pattern(world):
    ana = world.worker()
    world.rotation("W------")
    world.change(ana, team=Team.objects.create(company=world.company, name="Desk"))
    assert len(world.request(ana, 0, 6).charged) == 5


def test_a_sick_day_is_repaired_and_comparing_still_works(world):
    ana, *_ = world.workers(7)
    world.change(world.rules, **RELAXED), world.demand([5, 4, 4, 4, 4, 4, 4]), world.rotation(DESK)
    draft = world.planned(weeks=2)
    compared = world.run(trade_offs.start_trade_off(roster=draft, by=world.owner, time_limit=3))
    assert compared.result["status"] == "optimal"
    days = {"first_day": day(0), "last_day": day(0)}
    job = repairs.report_absence(roster=world.publish(draft), worker=ana, by=world.owner, **days)
    assert changes(repairs.accept_repair(job=world.run(job), by=world.owner)) == 2


def test_an_employee_sees_their_pattern_beyond_what_is_published(ward):
    ana = ward.worker(last_day=day(19))
    ward.rotation("EEN----"), ward.publish(ward.planned()), ward.request(ana, 14)
    page = ward.browser(ward.login_for(ana)).get(f"/me/{ana.pk}/?month=2091-01")
    shown = {each.date: each for week in page.context["month"].weeks for each in week}
    assert [shown[day(n)].label for n in (0, 7, 10, 14, 20)] == [
        "Early, 07:00–15:00",
        "Early, 07:00–15:00, Provisional",
        "Off, Provisional",
        "Off, Leave",
        "Not published yet",
    ]
    assert not shown[day(7)].swappable
    days = ward.api(ana.user).get("/api/v1/me/pattern/", {"from": day(0), "to": day(9)}).json()
    assert [(date.fromisoformat(each["date"]), each["name"]) for each in days["days"]] == [
        (day(7), "Early"),
        (day(8), "Early"),
        (day(9), "Night"),
    ]


def test_an_employee_sees_nothing_of_a_rotation_that_is_not_in_use(world):
    ana = world.worker()
    world.rotation("WWWWW--", first_day=None)
    assert (
        "rovisional"
        not in world.browser(world.login_for(ana)).get(f"/me/{ana.pk}/?month=2091-01").text
    )
