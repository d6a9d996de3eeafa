"""What a team's priorities make a line cost, and what plans then look like."""

import pytest

from rosters.domain.evaluation.loading import inputs_of
from rosters.domain.evaluation.review import review_of
from rosters.domain.evaluation.weights import PriorityWeights
from rosters.models import Team
from solver.checker import line_score
from tests.support.world import day, lines, solver_worker

WEIGHTS = PriorityWeights.of(Team())
STREAK = WEIGHTS.weekend_run


def cost(roster, worker, name, line):
    """What the rules of this name take from the line's score."""
    problem, whole = inputs_of(roster).problem, solver_worker(roster, worker)
    others = {
        kind: [rule for rule in getattr(whole, kind) if rule.name != name]
        for kind in ("counts", "runs", "sequences")
    }
    return line_score(problem, whole.changed(**others), line) - line_score(problem, whole, line)


def lead(roster, worker, name):
    [rule] = [rule for rule in solver_worker(roster, worker).counts if rule.name == name]
    return rule.before - rule.target


@pytest.mark.parametrize(
    ("name", "line", "expected"),
    [
        ("long_run", "OOWWWWWOOWWWWW", 0),
        ("long_run", "OWWWWWWOOWWWWO", WEIGHTS.long_run),
        ("lone_day", "WOOWWWWOWWOWWW", 0),
        ("lone_day", "WOWOWWWOOWWWWW", WEIGHTS.lone_day),
        ("single_day_off", "OWWWWWOOWWWWWO", 0),
        ("single_day_off", "WOWWOWWOOWWWWW", 2 * WEIGHTS.single_day_off),
        ("half_weekend", "OOWWWWWWWWWWOO", 0),
        ("half_weekend", "OWWWWWOOWWWWOW", 2 * WEIGHTS.half_weekend),
    ],
)
def test_each_kind_of_strain_has_its_cost(world, ana, name, line, expected):
    assert cost(world.roster(weeks=2), ana, name, line) == expected


def test_each_further_weekend_in_a_row_costs_more(world, ana):
    world.demand([1] * 7)
    roster = world.roster(weeks=5)
    found = [cost(roster, ana, "weekend_run", ("OOWWWWW" * n).ljust(35, "O")) for n in (2, 3, 4, 5)]
    third, fourth, fifth = (sum(STREAK[n] for n in range(2, place)) for place in (3, 4, 5))
    assert found == [0, third, third + fourth, third + fourth + fifth]


def test_where_few_are_needed_at_weekends_a_run_of_them_costs_sooner(world):
    ana, *_ = world.workers(10)
    world.demand([7] * 5 + [3] * 2)
    assert cost(world.roster(weeks=2), ana, "weekend_run", "OOWWWWW" * 2) == STREAK[2]


def test_a_free_sunday_does_not_hide_the_saturday_before_it(world, ana):
    world.demand([1] * 7)
    world.publish(world.roster(days=20, lines={ana: "OOWWWWW" * 2 + "OWWWWW"}))
    roster = world.roster(20, days=8)
    assert cost(roster, ana, "weekend_run", "O" + "OOWWWWW") == STREAK[2] + STREAK[3]


def test_nobody_pays_for_weekends_that_their_contract_fixes(world):
    student = world.worker(days_off=5, always_on=[5])
    roster, line = world.roster(weeks=6), "OOOOWWO" * 6
    assert cost(roster, student, "weekend_run", line) == 0
    assert cost(roster, student, "half_weekend", line) == 0


def test_weekend_days_are_due_in_proportion_to_the_contract(world):
    full, part = world.worker("Full", days_off=1), world.worker("Part", days_off=4)
    world.publish(world.roster(weeks=3, lines={full: "OWWWWWW" * 3, part: "OOOOWWW" * 3}))
    new, roster = world.worker("New"), world.roster(21)
    assert [lead(roster, each, "weekend_days") for each in (full, part, new)] == [-2, 2, 0]


def test_a_large_lead_is_remembered_for_a_year_but_made_up_slowly(world):
    busy, idle = world.worker("Busy"), world.worker("Idle")
    world.publish(world.roster(weeks=9, lines={busy: "OOWWWWW" * 9, idle: "WWWWWOO" * 9}))
    assert [lead(world.roster(7 * week), busy, "weekend_days") for week in (9, 50, 61)] == [5, 5, 0]


def test_weekends_on_leave_are_not_owed(world):
    ana, bo = world.worker("Ana"), world.worker("Bo")
    world.request(ana, 0, 20)
    world.publish(world.roster(weeks=3, lines={ana: "O" * 21, bo: "OOWWWWW" * 3}))
    assert [lead(world.roster(21), each, "weekend_days") for each in (ana, bo)] == [0, 0]


def test_holidays_are_shared_out_over_more_than_twelve_weeks(world):
    people = world.workers(4)
    world.demand([2] * 7)
    worked = dict.fromkeys(people, 0)
    for monday in range(0, 6 * 56, 56):
        world.company.holidays.create(date=day(monday + 2), name="Feast")
        for worker, line in lines(world.publish(world.planned(start=monday))).items():
            worked[worker] += line[2] == "W"
    assert max(worked.values()) - min(worked.values()) <= 1
    assert sum(worked.values()) < 6 * 4


def test_part_timers_keep_their_weekdays_and_have_no_long_gap(world):
    world.workers(3)
    two, three = world.worker("Two", days_off=5), world.worker("Three", days_off=4)
    world.demand([3] * 5 + [2] * 2)
    whole = {two: "", three: ""}
    for start in (0, 14, 28):
        found = lines(world.publish(world.planned(start=start, weeks=2)))
        whole = {worker: whole[worker] + found[worker] for worker in whole}
    for worker, line in whole.items():
        weekdays = [n % 7 for n, letter in enumerate(line) if letter == "W" and n % 7 < 5]
        commonest = sorted(map(weekdays.count, range(5)))[-worker.working_days :]
        assert sum(commonest) >= 0.9 * len(weekdays)
        assert "O" * 9 not in line


def test_a_part_timers_usual_days_are_those_that_they_have_worked(world):
    ana = world.worker(days_off=5)
    world.publish(world.roster(weeks=2, lines={ana: "OWOOWOO" * 2}))
    roster = world.roster(14)
    assert cost(roster, ana, "unusual_day", "OWOOWOO") == 0
    assert cost(roster, ana, "unusual_day", "WWOOOOO") == WEIGHTS.unusual_day


def test_a_two_day_worker_starts_beside_the_busiest_day_of_the_weekend(world):
    ana = world.worker(days_off=5)
    world.demand([4, 4, 3, 3, 3, 6, 2])
    assert cost(world.roster(), ana, "unusual_day", "OOOWWOO") == 0


def test_spare_people_come_in_on_weekdays_and_not_at_weekends(world):
    world.workers(12)
    world.demand([3] * 5 + [2] * 2)
    at_work = [day.count("W") for day in zip(*lines(world.planned()).values(), strict=True)]
    assert at_work[5:] == [2, 2]


def test_leave_is_no_long_gap(world):
    ana = world.worker(days_off=5)
    assert cost(world.roster(weeks=2), ana, "long_gap", "WWOOOOOOOOWWOO") == 2 * WEIGHTS.long_gap
    world.request(ana, 4, 6)
    assert cost(world.roster(weeks=2), ana, "long_gap", "WWOOOOOOOOWWOO") == 0


@pytest.mark.slow
def test_the_default_ends_long_streaks_of_weekends(world):
    world.workers(10)
    world.demand([8] * 5 + [5] * 2)
    rosters = [world.publish(world.planned(start=start, weeks=4)) for start in (0, 28, 56)]
    rows = [row for roster in rosters for row in review_of(roster).rows]
    assert max(row.weekends_in_a_row for row in rows) <= 4
    assert not any(1 in row.runs for row in rows)


def test_a_team_of_release_1_has_a_problem_of_version_1_and_is_offered_the_default(world, ana):
    world.keep_old_priorities()
    roster, url = world.roster(), f"/teams/{world.team.pk}/"
    problem = inputs_of(roster).problem
    assert (problem.version, problem.weights.pair, problem.weights.weekend) == (1, 20, 4)
    world.change(world.team, wishes=3)
    assert "Use the balanced default" in world.browser().get(url).text
    assert "Use the balanced default" not in world.browser(world.manager).get(url).text
    world.browser().post(f"{url}priorities/default/")
    world.team.refresh_from_db()
    assert {name: getattr(world.team, name) for name in Team.PRIORITIES} == (
        dict.fromkeys(Team.PRIORITIES, 2) | {"wishes": 3}
    )
    assert "Use the balanced default" not in world.browser().get(url).text
