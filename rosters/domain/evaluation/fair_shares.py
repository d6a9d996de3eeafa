"""Sharing out weekends and public holidays over time, in proportion to the contract.

Each such duty is due from those who could do it, by their working days a week. A worker pays
for the square of the difference between what they have done and what was due, so that the
differences shrink from one roster to the next.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence, Set
from dataclasses import dataclass
from functools import cache
from math import copysign, floor
from operator import mul
from typing import NamedTuple

import solver
from rosters.domain.calendars.lines import NOT_WORKED, Day, Lines
from rosters.domain.evaluation.inputs import WORK_MARKS, Mark
from rosters.models import Demand, Worker
from rosters.period import Period

# A larger lead counts for only a part, or catching up would take many weekends in a row.
SMALL_LEAD, PART_OF_THE_REST = 3, 1 / 3

Duty = list[int]  # One day, or a weekend's. They are negative before the roster.


def fair_parts(workers: Collection[Worker], work: int) -> dict[int, float]:
    """Each one's part of so many working days."""
    return _in_proportion({worker.pk: worker.working_days for worker in workers}, work)


def _in_proportion(working_days: Mapping[int, int], work: int) -> dict[int, float]:
    contracts = sum(working_days.values()) or 1
    return {worker: work * days / contracts for worker, days in working_days.items()}


def has_a_choice(worker: Worker, weekdays: Set[int]) -> bool:
    """Whether a plan decides if they work on any of these weekdays."""
    return weekdays.isdisjoint(worker.always_on) and not weekdays <= set(worker.always_off)


class Record(NamedTuple):
    """How many duties one worker has done, and how many were due from them."""

    done: int
    due: float


@dataclass(frozen=True)
class Past:
    """A team's lines up to the day before `period`, and the days on which each is `excused`."""

    workers: Sequence[Worker]
    period: Period
    lines: Lines
    excused: Mapping[int, set[int]]

    def records(self, duties: Iterable[Duty]) -> dict[int, Record]:
        # A duty's first day, its last, and their weekdays.
        past = [
            (days[0], days[-1], frozenset(self.period.date_of(day).weekday() for day in days))
            for days in duties
            if days[-1] < 0
        ]
        stakes, done = {}, {}
        for worker in self.workers:
            stakes[worker.pk], done[worker.pk] = self._stakes_and_done(worker, past)
        columns = zip(
            zip(*done.values(), strict=True), zip(*stakes.values(), strict=True), strict=True
        )
        rates = [sum(worked) / (sum(staked) or 1) for worked, staked in columns]
        return {pk: Record(sum(done[pk]), sum(map(mul, stakes[pk], rates))) for pk in done}

    def _stakes_and_done(
        self, worker: Worker, duties: Sequence[tuple[int, int, frozenset[int]]]
    ) -> tuple[list[int], list[bool]]:
        """Their stake in a duty is their working days a week, or 0 if they had no part in it."""
        if worker.pk not in self.lines:
            return [0] * len(duties), [False] * len(duties)
        days, excused = self.lines[worker.pk].days, self.excused.get(worker.pk, ())
        kinds = {weekdays for _first, _last, weekdays in duties}
        stake = {kind: worker.working_days * has_a_choice(worker, kind) for kind in kinds}
        unknown = Day.NOT_ON_TEAM.value
        stakes = [
            0 if days[first] == unknown or (first in excused and last in excused) else stake[kind]
            for first, last, kind in duties
        ]
        return stakes, [
            own > 0 and (days[first] not in NOT_WORKED or days[last] not in NOT_WORKED)
            for own, (first, last, _kind) in zip(stakes, duties, strict=True)
        ]


@dataclass(frozen=True)
class Shares:
    """A roster's own days, with each worker's `marks` and the `demand` for everyone."""

    past: Past
    marks: Mapping[int, str]
    demand: Sequence[Demand | None]

    def rules(self, duties: Sequence[Duty], like: solver.CountRule) -> dict[int, solver.CountRule]:
        """A count for each worker who could do one of these duties in the roster."""
        leads = {pk: damped(r.done - r.due) for pk, r in self.past.records(duties).items()}
        open_days = defaultdict[int, list[int]](list)
        contracts = {worker.pk: worker.working_days for worker in self.past.workers}
        for days in (days for days in duties if days[0] >= 0):
            open_to = {marks for marks in {*self.marks.values()} if _is_open(days, marks)}
            sharing = {pk: own for pk, own in contracts.items() if self.marks[pk] in open_to}
            needed = min(max(map(self._needed, days)), len(sharing))
            for pk, part in _in_proportion(sharing, needed).items():
                leads[pk] -= part
                open_days[pk] += days
        count = cache(lambda days, lead: as_count(like.changed(days=[*days]), lead))
        return {pk: count(tuple(own), leads[pk]) for pk, own in open_days.items()}

    def _needed(self, day: int) -> int:
        """Beyond those who must work that day anyway."""
        cell = self.demand[day] or Demand()
        fixed = sum(marks[day] in WORK_MARKS for marks in self.marks.values())
        return max(cell.wanted - fixed, 0)


def _is_open(days: Duty, marks: str) -> bool:
    own = {marks[day] for day in days}
    return Mark.NONE in own and own.isdisjoint(WORK_MARKS)


def as_count(like: solver.CountRule, lead: float) -> solver.CountRule:
    """A count that is at its target once this lead is gone."""
    # Rounded twice, so that the noise of floats cannot tell equal workers apart.
    whole = floor(round(lead, 6) + 0.5)
    return like.changed(before=max(whole, 0), target=max(-whole, 0))


def damped(lead: float) -> float:
    rest = max(abs(lead) - SMALL_LEAD, 0)
    return lead - copysign(rest * (1 - PART_OF_THE_REST), lead)
