"""Rest and hours, worked out again from nothing but the clock times that employees are given."""

from collections import Counter
from datetime import UTC, datetime, timedelta
from itertools import pairwise

from django.db import transaction
from hypothesis import event, example, given, settings
from hypothesis import strategies as st

import solver
from rosters.domain.evaluation.loading import inputs_of
from rosters.domain.evaluation.review import review_of
from tests.support.shifts import my_shifts, on

HOUR = timedelta(hours=1)
# Start, end and break. One ends at midnight, and one begins in the hour that the clocks skip.
TIMES = [
    ("07:00", "15:00", 30),
    ("09:00", "17:00", 45),
    ("14:00", "22:00", 30),
    ("16:00", "00:00", 0),
    ("21:30", "07:30", 60),
    ("08:00", "20:30", 60),
    ("01:30", "09:00", 20),
]
# Each roster's first day is one of these plus a few, so the clocks change within it or at a join.
CHANGES = [
    ("Europe/London", "2027-03-18"),
    ("Europe/London", "2027-10-21"),
    ("America/New_York", "2027-03-04"),
    ("Australia/Lord_Howe", "2027-09-23"),
]
teams = st.fixed_dictionaries(
    {
        "times": st.lists(st.sampled_from(TIMES), min_size=2, max_size=3, unique=True),
        "change": st.sampled_from(CHANGES),
        "first_days": st.integers(7, 12),
        "rest": st.sampled_from([8, 11, 12.5]),
        "weekly_rest": st.sampled_from([24, 35, 48]),
        "most_hours": st.sampled_from([40, 48]),
    }
)
WARD = {"times": TIMES[::2][:3], "change": CHANGES[0], "first_days": 10}
WARD |= {"rest": 11, "weekly_rest": 35, "most_hours": 48}


def set_up(world, team):
    zone, first = team["change"]
    world.change(world.company, time_zone=zone)
    limits = {"min_rest_hours": team["rest"], "weekly_rest_hours": team["weekly_rest"]}
    world.change(world.rules, max_hours_per_week=team["most_hours"], **limits)
    shifts = [world.shift(name, *times) for name, times in zip("ABC", team["times"], strict=False)]
    return shifts, [(on(first), team["first_days"]), (on(first) + team["first_days"], 8)]


def faults(world, worker, team, breaks):
    """By rule, from the published times alone."""
    found, shifts = set(), my_shifts(world, worker)
    spans = [[datetime.fromisoformat(s[end]) for end in ("start", "end")] for s in shifts]
    days = [datetime.fromisoformat(each["date"]) for each in shifts]
    for ((_, end), one), ((start, _), other) in pairwise(zip(spans, days, strict=True)):
        rest = (start.astimezone(UTC) - end.astimezone(UTC)) / HOUR
        if rest < team["rest"]:
            found.add("min_rest_hours")
        if (other - one).days > 1 and rest < team["weekly_rest"]:
            found.add("weekly_rest_hours")
    weeks = Counter()
    for shift, (start, end), when in zip(shifts, spans, days, strict=True):
        # A plan counts a shift by the clock on the wall, and as if it skipped no hour.
        start = start.replace(hour=1, minute=30) if shift["start"][11:13] == "02" else start
        by_the_clock = (end.replace(tzinfo=None) - start.replace(tzinfo=None)) / HOUR
        weeks[when.isocalendar().week] += by_the_clock - breaks[shift["shift"]] / 60
    if max(weeks.values(), default=0) > team["most_hours"] + 1e-9:
        found.add("max_hours_per_week")
    return found, weeks.total()


@settings(max_examples=20)
@given(teams, st.lists(st.text("ABCOO", min_size=20, max_size=20), min_size=4, max_size=4))
def test_a_roster_has_a_breach_exactly_if_its_clock_times_do(world, team, letters):
    with transaction.atomic():
        shifts, periods = set_up(world, team)
        workers = world.workers(len(letters))
        known = [line.replace("C", "O") if len(shifts) == 2 else line for line in letters]
        said, first = {worker.pk: set() for worker in workers}, 0
        for worker in workers:
            world.login_for(worker)
        for start, days in periods:
            own = {w: line[first : first + days] for w, line in zip(workers, known, strict=True)}
            for breach in review_of(
                world.publish(world.roster(start, days=days, lines=own))
            ).breaches:
                said[int(breach.worker)].add(breach.name)
            first += days
        for worker in workers:
            found, _hours = faults(world, worker, team, {s.pk: s.break_minutes for s in shifts})
            event(f"faults: {len(found)}")
            assert found == said[worker.pk] & {*world.rules.SHIFT_RULES}
        transaction.set_rollback(True)


@settings(max_examples=4)
@given(teams, st.lists(st.sampled_from([15, 22.5, 30]), min_size=4, max_size=4))
@example(WARD, [37.5, 37.5, 30, 22.5])
def test_planned_rosters_keep_rest_and_hours_by_their_clock_times(world, team, contracts):
    with transaction.atomic():
        shifts, periods = set_up(world, team)
        workers = [world.worker(f"P{n}", hours_per_week=h) for n, h in enumerate(contracts)]
        for worker, shift in zip(workers, shifts * 2, strict=False):
            world.login_for(worker)
            world.change(worker, preferred_shift=shift)
        for shift in shifts:
            world.demand([0] * 7, shift=shift, ideal=1)
        for start, days in periods:
            roster = world.roster(start, days=days)
            result = solver.solve(inputs_of(roster).problem, iterations=0, time_limit=60)
            roster.delete()
            planned = {worker: result.lines[str(worker.pk)] for worker in workers}
            world.publish(world.roster(start, days=days, lines=planned))
        longest = max(shift.minutes for shift in shifts) / 60
        for worker, weekly in zip(workers, contracts, strict=True):
            found, hours = faults(world, worker, team, {s.pk: s.break_minutes for s in shifts})
            assert found == set()
            assert abs(hours - weekly * (team["first_days"] + 8) / 7) <= longest + 0.02
        transaction.set_rollback(True)
