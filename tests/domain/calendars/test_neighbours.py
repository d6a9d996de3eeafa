"""What the rosters before and after one mean for it."""

from collections import Counter

from rosters.domain.evaluation.review import review_of
from rosters.models import Team
from tests.support.world import breaches, lines, solver_worker


def test_a_draft_is_the_history_until_something_is_published(world):
    ana = world.worker()
    first = world.roster(lines={ana: "WOOWWWW"})
    world.roster(lines={ana: "WWWWWOO"})
    following = world.roster(start=7)
    assert solver_worker(following, ana).history == "WWWWWOO"
    world.publish(first)
    assert solver_worker(following, ana).history == "WOOWWWW"


def test_history_does_not_jump_a_gap(world):
    ana = world.worker()
    world.publish(world.roster(lines={ana: "WOOWWWW"}))
    assert solver_worker(world.roster(start=14), ana).history == ""


def test_a_newcomer_owes_no_weekends(world):
    world.keep_old_priorities()
    busy, idle = world.worker("Busy"), world.worker("Idle")
    world.publish(world.roster(weeks=4, lines={busy: "OOWWWWW" * 4, idle: "WWWWWOO" * 4}))
    new, roster = world.worker("New"), world.roster(start=28)
    assert [solver_worker(roster, each).weekends_before for each in (busy, idle, new)] == [4, 0, 2]


def test_days_published_in_another_team_are_not_rostered_twice(world):
    ana = world.worker()
    world.publish(world.roster(lines={ana: "WWWWWOO"}))
    world.team = Team.objects.create(company=world.company, name="Desk")
    world.change(ana, team=world.team)
    assert lines(world.planned(weeks=2))[ana][:7] == "-------"


def test_a_roster_that_waits_for_approval_is_history_too(world):
    ana = world.worker()
    world.act(world.roster(lines={ana: "WOOWWWW"}), "submit")
    assert solver_worker(world.roster(start=7), ana).history == "WOOWWWW"


def test_a_later_draft_and_a_repeating_week_bind_nothing(world):
    ana = world.worker()
    world.roster(repeating=True, lines={ana: "OOWWWWW"})
    world.roster(14, lines={ana: "WWWWWOO"})
    assert breaches(world.roster(7, lines={ana: "WWOOWWW"})) == []


def test_a_break_that_the_next_roster_cuts_short_is_a_breach(world):
    world.change(world.rules, min_off_run=2)
    ana = world.worker(days_off=3)
    world.publish(world.roster(7, lines={ana: "WWWWOOO"}))
    assert breaches(world.roster(lines={ana: "OOWWWWO"})) == [("min_off_run", (6,))]


def test_runs_go_on_over_a_periods_edge(world):
    world.change(world.rules, max_work_run=5)
    ana = world.worker()
    world.publish(world.roster(lines={ana: "WOOWWWW"}))
    world.request(ana, 7, 11, "wish_on")
    assert not lines(world.planned(start=7))[ana].startswith("WW")
    assert breaches(world.roster(start=7, lines={ana: "WWOOWWW"})) == [("max_work_run", (0, 1))]


def test_a_last_day_off_may_stand_alone_and_the_next_period_finishes_the_break(world):
    world.change(world.rules, min_off_run=2)
    ana = world.worker(days_off=3)
    first = world.roster(lines={ana: "OOWWWWO"})
    assert breaches(first) == []
    world.publish(first)
    world.request(ana, 7, kind="wish_on")
    assert lines(world.planned(start=7))[ana].startswith("O")


def test_published_days_after_a_roster_bind_it_too(world):
    world.change(world.rules, max_work_run=5)
    ana = world.worker()
    world.publish(world.roster(start=7, lines={ana: "WWWWOOW"}))
    world.request(ana, 2, 6, "wish_on")
    roster = world.planned()
    assert not lines(roster)[ana].endswith("WW")
    assert breaches(roster) == []
    assert review_of(roster).bound(roster) == review_of(roster).score
    assert breaches(world.roster(lines={ana: "WWWOOWW"})) == [("max_work_run", (5, 6))]


def test_nobody_always_loses(world):
    workers = world.workers(12)
    world.demand([8, 8, 8, 8, 8, 6, 6])
    weekends = Counter()
    for period in range(3):
        roster = world.publish(world.planned(start=28 * period, weeks=4))
        weekends.update({row.person.id: row.weekends for row in review_of(roster).rows})
    assert len(weekends) == len(workers)
    assert max(weekends.values()) - min(weekends.values()) <= 2
