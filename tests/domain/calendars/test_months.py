"""Rosters of any dates, and the weeks, weekends and months that two of them share.

1 January 2091 is a Monday, so January ends on a Wednesday and March on a Saturday.
"""

from datetime import date
from itertools import groupby

import pytest

import solver
from rosters.domain.drafts.rosters import next_start
from rosters.domain.drafts.versions import revise
from rosters.domain.evaluation.breach_text import describe
from rosters.domain.evaluation.review import review_of
from rosters.domain.solving import repairs
from rosters.models import Roster
from rosters.period import Period
from tests.support.actions import away, charged
from tests.support.world import MONDAY, day, lines


def said(roster):
    roster.refresh_from_db()
    return [describe(breach) for breach in review_of(roster).breaches]


def in_turn(world, lengths, start=0):
    """Each worker's days over all the rosters. Publishing needs no reason: there is no breach."""
    whole = {}
    for days in lengths:
        roster = world.planned(start=start, days=days)
        assert said(roster) == []
        for worker, line in lines(world.publish(roster)).items():
            whole[worker] = whole.get(worker, "") + line
        start += days
    return whole


def weekly_days_off(line):
    return {line[first : first + 7].count("O") for first in range(0, len(line) - 6, 7)}


def longest(flags):
    return max((len([*run]) for flag, run in groupby(flags) if flag), default=0)


def months(count):
    return [Period.month_of(date(2091, month, 1)).days for month in range(1, count + 1)]


def test_a_program_gives_the_last_day_and_may_then_start_on_any_weekday(world):
    world.workers(3)
    world.demand([2] * 7)
    body = {"team": world.team.pk, "start": "2091-02-01", "end": "2091-03-03"}
    roster = Roster.objects.get(pk=world.api().post("/api/v1/rosters/", body).json()["id"])
    world.plan(roster)
    answer = world.api().get(f"/api/v1/rosters/{roster.pk}/").json()
    assert (answer["end"], answer["weeks"], answer["week_start"]) == ("2091-03-03", 5, 0)
    problem = solver.parse(world.api().get(f"/api/v1/rosters/{roster.pk}/problem/").json())
    report = solver.check(problem, {str(each["worker"]): each["days"] for each in answer["lines"]})
    assert (problem.days, report.breaches, report.score) == (31, [], answer["score"])
    assert answer["bound"] >= solver.solve(problem, time_limit=3).score
    assert next_start(world.team) == date(2091, 3, 4)


@pytest.mark.parametrize(
    ("fields", "place", "cause"),
    [
        ({}, "weeks", "either the number of weeks or the last day"),
        ({"weeks": 1, "end": day(6)}, "weeks", "either the number of weeks or the last day"),
        ({"end": day(-1)}, "end", "before the first day"),
        ({"end": day(371)}, "end", "at most 371 days"),
        ({"end": day(6), "repeating": True}, "end", "no last day"),
        ({"start": day(2), "weeks": 1}, "start", "give its last day"),
    ],
)
def test_a_period_that_cannot_be_is_refused_by_its_field(world, fields, place, cause):
    answer = world.api().post("/api/v1/rosters/", {"team": world.team.pk, "start": MONDAY} | fields)
    assert cause in answer.json()["errors"][place][0]
    assert not Roster.objects.exists()


def test_a_team_that_plans_by_the_month_is_offered_the_next_one(world, ana, set_today):
    set_today(9)
    world.api().patch(f"/api/v1/teams/{world.team.pk}/", {"plans_by": "months"})
    url = f"/teams/{world.team.pk}/"
    initial = world.browser().get(url).context["form"].initial
    assert (initial["start"], initial["length"]) == (date(2091, 2, 1), "months")
    form = {"start": initial["start"], "length": "months", "begin": "blank"}
    assert "February 2091" in world.browser().post(url, form, follow=True).text
    set_today(70)  # February has ended, and March has no roster yet.
    world.team.refresh_from_db()
    assert next_start(world.team) == date(2091, 3, 1)


@pytest.mark.parametrize(
    ("before", "after", "breach"),
    [
        ("OWW", "WWWO", None),
        ("OWW", "WWOO", "3 days off this week; at most 2 allowed"),
        ("WWW", "OWWW", "1 day off this week; at least 2 needed"),
        ("OOO", "WWWW", None),  # That is the earlier roster's breach.
    ],
)
def test_a_shared_week_has_one_quota_whichever_part_comes_first(world, ana, before, after, breach):
    earlier = world.roster(days=3, lines={ana: before})
    later = world.roster(3, days=4, lines={ana: after})
    assert said(later) == [*filter(None, [breach])]
    assert bool(said(earlier)) == (before == "OOO")
    world.publish(later)
    assert bool(said(earlier)) == (before + after != "OWWWWWO")


def test_the_earlier_roster_must_leave_the_quota_possible(world, ana):
    assert said(world.roster(days=6, lines={ana: "WWOWWW"})) == []
    world.request(ana, 6, kind="must_work")
    assert said(Roster.objects.get()) == ["1 day off this week; at least 2 needed"]


def test_the_reason_says_that_a_week_is_shared(world, ana):
    world.publish(world.roster(days=3, lines={ana: "OOW"}))
    world.request(ana, 5, kind="must_off")
    roster = world.plan(world.roster(3, days=4)).roster
    page = world.browser().get(f"/rosters/{roster.pk}/").text
    assert "In the week of Mon 1 Jan, Ana must have 2 of the 7 days off." in page
    assert "Thu 4 Jan – Sun 7 Jan is in this roster. Days off counted outside it: 2." in page


@pytest.mark.slow
@pytest.mark.parametrize("has_old_priorities", [False, True])
def test_twelve_months_in_turn_keep_every_week_and_run(world, has_old_priorities):
    if has_old_priorities:
        world.keep_old_priorities()
    world.workers(7)
    world.demand([5] * 7)  # Not one day is spare.
    whole = in_turn(world, months(12))
    assert [weekly_days_off(line) for line in whole.values()] == [{2}] * 7
    assert max(longest(letter == "W" for letter in line) for line in whole.values()) <= 6


@pytest.mark.parametrize("averaged", [False, True])
def test_periods_of_any_length_follow_one_another(world, averaged):
    world.change(world.rules, averaged=averaged)
    world.workers(4)
    world.demand([3] * 5 + [2] * 2)
    whole = in_turn(world, [1, 5, 2, 23, 3, 1])
    assert [line.count("O") for line in whole.values()] == [10] * 4
    assert averaged or [weekly_days_off(line) for line in whole.values()] == [{2}] * 4


@pytest.mark.parametrize("lengths", [months(2), [14, 14, 14, 17], [7] * 8 + [3]], ids=str)
def test_a_contract_may_give_days_off_by_the_month(world, lengths):
    world.change(world.rules, min_days_off=1)
    world.workers(4, days_off_per_month=9)
    world.demand([2] * 7)
    for line in in_turn(world, lengths).values():
        assert (line[:31].count("O"), line[31:].count("O")) == (9, 9)
        assert min(weekly_days_off(line)) >= 1


def test_a_month_has_its_leave_on_top_and_a_joiner_has_a_part(world):
    ana = world.worker(days_off_per_month=9)
    bo = world.worker("Bo", days_off_per_month=9, first_day=day(21))
    world.request(ana, 7, 11)
    found = lines(world.planned(days=31))
    assert found[ana].count("O") == 9 + 5
    assert found[bo].count("W") in (7, 8)


def test_a_breach_of_a_monthly_contract_says_so(world):
    ana = world.worker(days_off_per_month=4)
    roster = world.roster(weeks=2, lines={ana: "WWWWOOOWWWWWOO"})
    assert said(roster) == ["5 days off this month; at most 4 allowed"]


@pytest.mark.parametrize(
    ("published", "away_on", "due"),
    [
        ("OOW", (3, 6), [3, 4, 5, 6]),
        ("WWW", (3, 6), [3, 4]),
        ("OOW", (0, 6), [2, 3, 4, 5, 6]),
        ("WOW", (2, 4), [2, 3, 4]),
    ],
)
def test_leave_in_a_shared_week_counts_the_published_days(world, ana, published, away_on, due):
    world.publish(world.roster(days=3, lines={ana: published}))
    assert charged(world.request(ana, *away_on)) == due


def publish_split_week(world, demand):
    """Three people in a week that is published as three days and four."""
    world.demand(demand)
    world.people = world.workers(3)
    week = dict(zip(world.people, ("OOWWWWW", "WWOOWWW", "WWWWOOW"), strict=True))
    return [
        world.publish(world.roster(a, days=b - a, lines={w: line[a:b] for w, line in week.items()}))
        for a, b in ((0, 3), (3, 7))
    ]


@pytest.fixture
def split_week(world):
    """No day is spare."""
    return publish_split_week(world, [2] * 6 + [3])


def test_an_extra_day_in_a_shared_week_is_not_given_back_by_the_next_roster(world, split_week):
    first, second = split_week
    job = away(world, first, world.people[2], 0, extra_day=True)
    repaired = world.publish(repairs.accept_repair(job=job, by=world.owner))
    assert repaired.lines.get(worker=world.people[0]).pins == "X.."
    assert said(repaired) == said(revise(roster=second, by=world.owner)) == []


def test_a_repair_keeps_the_quota_that_the_next_roster_counts_on(world, split_week):
    job = away(world, split_week[0], world.people[2], 0)
    draft = repairs.accept_repair(job=job, by=world.owner)
    assert said(draft) == ["1 at work; at least 2 needed"]


@pytest.fixture
def spare_sunday(world):
    job = away(world, publish_split_week(world, [2] * 7)[0], world.people[2], 0)
    assert job.result["reasons"] == []
    return repairs.accept_repair(job=job, by=world.owner)


def both_halves(world, worker):
    rosters = Roster.objects.filter(status="published").order_by("start")
    return "".join(lines(roster)[worker] for roster in rosters), [*map(said, rosters)]


def test_a_repair_may_give_the_day_off_in_the_other_roster(world, spare_sunday):
    page = world.browser().get(f"/rosters/{spare_sunday.pk}/").text
    assert "Worker 00 works on Mon 1 Jan, and is off on Sun 7 Jan instead." in page
    assert (said(spare_sunday), both_halves(world, world.people[0])[0]) == ([], "OOWWWWW")
    world.act(spare_sunday, "submit")
    assert world.act(spare_sunday, "approve", world.manager).status_code == 200
    assert both_halves(world, world.people[0]) == ("WOWWWWO", [[], []])
    assert "yes" not in world.browser().get(f"/rosters/{spare_sunday.pk}/days.csv").text


def test_a_lent_day_that_can_no_longer_be_given_back_is_an_extra_day(world, spare_sunday):
    world.request(world.people[1], 6)
    assert "so it is an extra day" in world.browser().get(f"/rosters/{spare_sunday.pk}/").text
    published = world.publish(spare_sunday)
    assert published.lines.get(worker=world.people[0]).pins == "X.."
    assert both_halves(world, world.people[0]) == ("WOWWWWW", [[], []])


def test_the_later_roster_may_give_the_day_off_in_the_earlier_one_unless_it_has_passed(
    world, set_today
):
    split_week = publish_split_week(world, [2, 2, 1, 2, 2, 2, 3])
    set_today(3)
    assert away(world, split_week[1], world.people[0], 4).result["reasons"]
    set_today(2)
    job = world.run(repairs.start_repair(roster=split_week[1], by=world.owner))
    world.publish(repairs.accept_repair(job=job, by=world.owner))
    assert both_halves(world, world.people[2]) == ("WWOWWOW", [[], []])


def test_removing_an_absence_removes_its_repair_from_both_rosters(world, split_week):
    job = away(world, split_week[0], world.people[0], 2, 4)
    assert Roster.objects.filter(status="draft").count() == 2
    assert repairs.dismiss_job(job=job, with_absence=True, by=world.owner) == split_week[0]
    assert not Roster.objects.filter(status="draft").exists()


def test_the_form_reads_only_the_length_that_was_chosen(world, ana):
    form = {"start": MONDAY, "weeks": 500, "length": "dates", "begin": "blank"}
    client, url = world.browser(), f"/teams/{world.team.pk}/"
    assert [*client.post(url, form).context["form"].errors] == ["end"]
    client.post(url, form | {"length": "months"})
    assert Roster.objects.get().days == 31


def test_a_contract_needs_days_off_by_the_week_or_by_the_month(world):
    world.change(world.team, plans_by="months")
    form = {"names": "Ivy", "days_off": "", "rule_set": world.rules.pk}
    client, url = world.browser(), f"/teams/{world.team.pk}/people/new/"
    assert [*client.post(url, form).context["form"].errors] == ["days_off"]
    client.post(url, form | {"days_off_per_month": 10})
    assert world.team.workers.get().days_off_per_month == 10


def test_a_repair_of_a_month_that_has_begun_keeps_its_past(world, set_today):
    people = world.workers(5)
    world.demand([3] * 7)
    roster = world.publish(world.planned(start=3, days=18))
    before = lines(roster)
    sick = next(worker for worker in people if before[worker][8] == "W")
    set_today(10)
    draft = repairs.accept_repair(job=away(world, roster, sick, 11), by=world.owner)
    assert said(draft) == []
    assert {w: line[:7] for w, line in lines(draft).items()} == {w: before[w][:7] for w in people}


def test_a_copy_of_a_month_completes_the_shared_week(world, ana):
    pattern = "WWWOOWW" + "WWWWOOW" + "WWOOWWW" + "OOWWWWW"
    world.change(world.rules, max_work_run=None)
    january = world.publish(world.roster(days=31, lines={ana: pattern + "OOW"}))
    february = world.roster(31, days=28, copy_of=january)
    assert lines(february)[ana] == pattern[24:] + pattern[:24]
    assert said(february) == []


def test_a_month_prints_on_one_page_and_exports_its_own_days(world, ana):
    roster = world.roster(90, days=30, blank=True)  # April begins on a Sunday: six weeks.
    url, client = f"/rosters/{roster.pk}/", world.browser()
    sheets = client.get(f"{url}print/").text.split('class="sheet"')[1:]
    assert [sheet.count("data-date") for sheet in sheets] == [30]
    rows = client.get(f"{url}days.csv").text.splitlines()[1:]
    assert (len(rows), "2091-04-01" in rows[0], "2091-04-30" in rows[-1]) == (30, True, True)


def test_the_grid_shows_all_of_the_shared_week(world, ana):
    world.publish(world.roster(days=5, lines={ana: "OWWWW"}))
    roster = world.roster(5, days=9, blank=True)
    columns = world.browser().get(f"/rosters/{roster.pk}/").context["grid"].columns
    assert [column.number for column in columns if "week" in column.classes.split()] == [-5, 2]


@pytest.mark.parametrize(
    ("lengths", "week_start"), [([13, 7, 7, 8], 0), ([14, 7, 14], 0), ([13, 14, 8], 6)], ids=str
)
def test_most_weekends_in_a_row_holds_from_roster_to_roster(world, lengths, week_start):
    world.change(world.company, week_start=week_start)
    world.change(world.rules, max_weekend_run=2, max_work_run=7)
    ana, *_ = world.workers(6)
    world.demand([3] * 7)
    for saturday in range(5, 35, 7):
        world.request(ana, saturday, kind="wish_on")
    for line in in_turn(world, lengths).values():
        assert longest(line[sat : sat + 2] != "OO" for sat in range(5, 35, 7)) <= 2


@pytest.mark.parametrize("sunday", "WO")
def test_a_saturday_in_the_roster_before_counts_toward_weekends_in_a_row(world, ana, sunday):
    world.change(world.rules, max_weekend_run=2, max_work_run=None)
    world.publish(world.roster(days=13, lines={ana: "OOWWWWW" + "OWWWWW"}))
    roster = world.roster(13, days=8, lines={ana: sunday + "OOWWWWW"})
    assert [text for text in said(roster) if "weekend" in text] == [
        "3 weekends in a row; at most 2 allowed"
    ]
    assert review_of(roster).rows[0].weekends_in_a_row == 3


def test_weekends_in_a_row_count_those_of_the_next_published_roster(world, ana):
    world.change(world.rules, max_weekend_run=2)
    world.publish(world.roster(7, weeks=2, lines={ana: "OOWWWWW" * 2}))
    assert said(world.roster(lines={ana: "OOWWWWW"})) == ["3 weekends in a row; at most 2 allowed"]
    assert lines(world.planned())[ana].endswith("OO")


def test_the_reason_names_the_limit_on_weekends_in_a_row(world, ana):
    world.change(world.rules, max_weekend_run=2)
    world.publish(world.roster(days=13, lines={ana: "OOWWWWW" + "OWWWWW"}))
    world.request(ana, 19, kind="must_work")
    roster = world.plan(world.roster(13, days=8)).roster
    page = world.browser().get(f"/rosters/{roster.pk}/").text
    assert "Ana may work at most 2 weekends in a row." in page
