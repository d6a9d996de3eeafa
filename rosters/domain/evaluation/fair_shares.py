"""Sharing out weekends and public holidays over time, in proportion to the contract.

Each such duty is due from those who could do it, by their working days a week. A worker pays
for the square of the difference between what they have done and what was due, so that the
differences shrink from one roster to the next.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from math import floor

import solver
from rosters.domain.calendars.lines import Lines
from rosters.domain.evaluation.inputs import WORK_MARKS, Mark
from rosters.models import Demand, Worker
from rosters.period import Period

HOLIDAY_LOOK_BACK = 364  # Days.

Duty = list[int]  # One day, or a weekend's. They are negative before the roster.


def fair_parts(workers: Collection[Worker], work: int) -> dict[int, float]:
    """Each one's part of so many working days."""
    contracts = sum(worker.working_days for worker in workers)
    return {worker.pk: work * worker.working_days / contracts for worker in workers}


def has_a_choice(worker: Worker, weekdays: set[int]) -> bool:
    """Whether a plan decides if they work on any of these weekdays."""
    return weekdays.isdisjoint(worker.always_on) and not weekdays.issubset(worker.always_off)


@dataclass
class Record:
    """How many duties one worker has done, and how many were due from them."""

    done: int = 0
    due: float = 0.0


@dataclass(frozen=True)
class Past:
    """A team's lines up to the day before `period`, and the days on which each is `excused`."""

    workers: Sequence[Worker]
    period: Period
    lines: Lines
    excused: Mapping[int, set[int]]

    def records(self, duties: Iterable[Duty]) -> dict[int, Record]:
        records = {worker.pk: Record() for worker in self.workers}
        for days in (days for days in duties if days[-1] < 0):
            weekdays = {self.period.date_of(day).weekday() for day in days}
            sharing = [worker for worker in self.workers if self._shared(worker, days, weekdays)]
            done = {worker.pk for worker in sharing if self.lines[worker.pk].count_worked(days)}
            for pk, part in fair_parts(sharing, len(done)).items():
                records[pk].done += pk in done
                records[pk].due += part
        return records

    def _shared(self, worker: Worker, days: Duty, weekdays: set[int]) -> bool:
        line = self.lines.get(worker.pk)
        if not (line and line.is_on_team(days[0]) and has_a_choice(worker, weekdays)):
            return False
        return not self.excused.get(worker.pk, set()).issuperset(days)


@dataclass(frozen=True)
class Shares:
    """A roster's own days, with each worker's `marks` and the `demand` for everyone."""

    past: Past
    marks: Mapping[int, str]
    demand: Sequence[Demand | None]

    def rules(self, duties: Sequence[Duty], like: solver.CountRule) -> dict[int, solver.CountRule]:
        """A count for each worker who could do one of these duties in the roster."""
        records, open_days = self.past.records(duties), defaultdict[int, list[int]](list)
        for days in (days for days in duties if days[0] >= 0):
            sharing = [worker for worker in self.past.workers if self._is_open(days, worker)]
            needed = min(max(map(self._needed, days)), len(sharing))
            for pk, part in fair_parts(sharing, needed).items():
                records[pk].due += part
                open_days[pk] += days
        rules = {}
        for pk, own in open_days.items():
            # Rounded twice, so that the noise of floats cannot tell equal workers apart.
            lead = floor(round(records[pk].done - records[pk].due, 6) + 0.5)
            rules[pk] = like.changed(days=own, before=max(lead, 0), target=max(-lead, 0))
        return rules

    def _is_open(self, days: Duty, worker: Worker) -> bool:
        marks = {self.marks[worker.pk][day] for day in days}
        return Mark.NONE in marks and marks.isdisjoint(WORK_MARKS)

    def _needed(self, day: int) -> int:
        """Beyond those who must work that day anyway."""
        cell = self.demand[day] or Demand()
        fixed = sum(marks[day] in WORK_MARKS for marks in self.marks.values())
        return max((cell.least if cell.ideal is None else cell.ideal) - fixed, 0)
