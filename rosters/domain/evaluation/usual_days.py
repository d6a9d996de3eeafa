"""The weekdays on which each part-timer is wanted, so that their weeks look alike.

They are those that they have worked most lately. Where that does not decide, they are days in a row
on which the team needs the most people. Weekends are left out, since those are shared out.
"""

from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from functools import partial
from itertools import combinations

import solver
from rosters.domain.calendars.daily_demand import DemandByClass
from rosters.domain.calendars.neighbours import Neighbours
from rosters.domain.evaluation.inputs import Mark
from rosters.models import Worker
from rosters.period import Period
from solver.problem import ANY_SHIFT, Rule

HABIT_DAYS = 56
LONE_DAY = 3  # Counts against a choice as much as this many people needed.

Needs = Counter[tuple[str | None, int]]  # People, by class and weekday.


def usual_weekdays(
    workers: Sequence[Worker],
    period: Period,
    weekend_days: Collection[int],
    weekly_demand: DemandByClass,
    neighbours: Neighbours,
) -> dict[int, set[int]]:
    """`weekly_demand` runs from Monday to Sunday."""
    closed = {day for day, cell in enumerate(weekly_demand[None]) if cell and cell.closes}
    weekdays = [day for day in range(7) if day not in weekend_days and day not in closed]
    needs: Needs = Counter()
    for skill, week in weekly_demand.items():
        needs.update({(skill, day): cell.wanted for day, cell in enumerate(week) if cell})
    habits = {
        worker: _habit(worker, period, neighbours) for worker in workers if worker.is_part_time
    }
    at_weekends = {day: needs[None, day] for day in weekend_days}
    busiest = [day for day, need in at_weekends.items() if need == max(at_weekends.values()) > 0]
    usual = {}
    # By id and not by name, since renaming somebody must not change the plan.
    for worker in sorted(habits, key=lambda w: (not habits[w], w.working_days, w.pk)):
        skills = [None, *(skill.name for skill in worker.classes.all())]
        merit = partial(_merit, habit=habits[worker], needs=needs, skills=skills, busiest=busiest)
        usual[worker.pk] = max(_choices(worker, weekdays, weekend_days), key=merit)
        needs.subtract((skill, day) for skill in skills for day in usual[worker.pk])
    return usual


def unusual_days(
    usual: Collection[int], marks: str, period: Period, weekend_days: Collection[int], weight: int
) -> Iterator[Rule]:
    wanted = {*usual, *weekend_days}
    days = [
        number
        for number, day in enumerate(period.dates)
        if day.weekday() not in wanted and marks[number] == Mark.NONE
    ]
    if days:
        yield solver.SequenceRule(name="unusual_day", of=[ANY_SHIFT], days=days, weight=weight)


def _habit(worker: Worker, period: Period, neighbours: Neighbours) -> Counter[int]:
    line = neighbours.before.get(worker.pk)
    worked = (day for day in range(-HABIT_DAYS, 0) if line and line.works(day))
    return Counter((period.start.weekday() + day) % 7 for day in worked)


def _choices(worker: Worker, weekdays: list[int], weekend_days: Collection[int]) -> list[set[int]]:
    fixed = {day for day in worker.always_on if day not in weekend_days}
    free = [day for day in weekdays if day not in worker.always_off and day not in fixed]
    size = min(max(worker.working_days - len(worker.always_on), 0), len(free))
    return [fixed.union(days) for days in combinations(free, size)]


def _merit(
    days: set[int],
    *,
    habit: Counter[int],
    needs: Needs,
    skills: Sequence[str | None],
    busiest: list[int],
) -> tuple[int, int]:
    lone = sum(days.isdisjoint([(day - 1) % 7, (day + 1) % 7]) for day in days)
    # With two days, they can take their turn at a weekend only beside one of them, or alone.
    if len(days) == 2 and busiest:
        lone += 2 * all(days.isdisjoint([(day - 1) % 7, (day + 1) % 7]) for day in busiest)
    needed = sum(needs[skill, day] for skill in skills for day in days)
    return sum(habit[day] for day in days), needed - LONE_DAY * lone
