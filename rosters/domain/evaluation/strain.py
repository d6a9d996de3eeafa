"""What is tiring to work, as costs on one worker's line."""

from collections.abc import Iterator
from typing import NamedTuple

import solver
from rosters.domain.calendars.lines import Day
from rosters.domain.calendars.weekends import Streak, Weekends
from rosters.domain.evaluation.fair_shares import has_a_choice
from rosters.domain.evaluation.inputs import OFF_MARKS, Mark, Person
from rosters.domain.evaluation.weekend_runs import weekend_costs
from rosters.domain.evaluation.weights import PriorityWeights
from rosters.models import Worker
from rosters.models.staff import FULL_TIME
from solver.problem import ANY_SHIFT, Rule

OFF = Day.OFF.value
# Whoever is needed on no more than this part of the weekends can do with shorter runs of them.
FEW_WEEKENDS = 0.4


class Case(NamedTuple):
    """All that these costs depend on, of one worker."""

    working_days: int
    is_part_time: bool
    chooses_weekends: bool
    has_few_weekends: bool
    marks: str
    streak: Streak

    @classmethod
    def of(cls, worker: Worker, person: Person, weekends: Weekends, needed: float) -> "Case":
        """`needed` is the part of all weekends that is due from them."""
        return cls(
            worker.working_days,
            worker.is_part_time,
            has_a_choice(worker, set(weekends.weekend_days)),
            needed <= FEW_WEEKENDS,
            person.marks,
            person.streak or Streak(),
        )


def strain_rules(case: Case, weekends: Weekends, weights: PriorityWeights) -> Iterator[Rule]:
    if weights.long_run:
        # A part-timer's run is long once it has more days than they work in a week.
        usual = max(case.working_days, 2)
        yield solver.RunRule(name="long_run", of=ANY_SHIFT, soft_max=usual, over=weights.long_run)
    if weights.lone_day and case.working_days > 1:
        yield solver.RunRule(name="lone_day", of=ANY_SHIFT, soft_min=2, under=weights.lone_day)
    if weights.single_day_off:
        yield solver.RunRule(
            name="single_day_off", of=OFF, soft_min=2, under=weights.single_day_off
        )
    if weights.long_gap and case.is_part_time:
        yield from _long_gaps(case.marks, weights.long_gap)
    # Whoever always works at weekends, or never, has no choice that a cost could guide.
    if weights.weekend_run and case.chooses_weekends:
        # A part-timer's many days off can move to the weekend from one week to the next.
        sooner = case.has_few_weekends + (case.working_days < FULL_TIME)
        costs = {free - sooner: cost for free, cost in weights.weekend_run.items()}
        for rule in weekend_costs(costs, case.streak, weekends):
            yield rule.changed(name="weekend_run")
        yield from _half_weekends(case.marks, weekends, weights.half_weekend)


def _long_gaps(marks: str, weight: int) -> Iterator[Rule]:
    """Seven days off in a row, unless they were asked for or cannot be helped."""
    unplanned = OFF_MARKS - {Mark.ALWAYS_OFF, Mark.CLOSED}
    ends = [d for d in range(len(marks)) if unplanned.isdisjoint(marks[max(d - 6, 0) : d + 1])]
    if ends:
        yield solver.SequenceRule(name="long_gap", of=[OFF] * 7, days=ends, weight=weight)


def _half_weekends(marks: str, weekends: Weekends, weight: int) -> Iterator[Rule]:
    """Only where both days are open to the plan."""
    ends = [
        days[-1]
        for days in weekends.ending
        if len(days) == 2 and all(marks[day] == Mark.NONE for day in days if day >= 0)
    ]
    for half in ([ANY_SHIFT, OFF], [OFF, ANY_SHIFT]) if ends else ():
        yield solver.SequenceRule(name="half_weekend", of=half, days=ends, weight=weight)
