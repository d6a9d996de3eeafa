"""Planning a roster that has begun: its past days stay, and cannot stand in the way.

The past may hold a breach, and fixing those days as they were would leave no legal line. So each
worker gets a substitute past that keeps every rule and ends in the same run. The days off and the
weekends that the real past has used up are taken off their limits.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from solver.checker import weekends_worked
from solver.problem import OFF, WORK, Demand, Problem, Worker

SHORTEST_HISTORY = 28


def freeze_past(problem: Problem, letters: Mapping[str, str], past: int) -> Problem:
    """Fix the first `past` days. `letters` has each worker's line as it was worked."""
    if not past:
        return problem
    pasts = (_WorkerPast(problem, worker, letters[worker.id], past) for worker in problem.workers)
    return problem.changed(
        workers=[each.frozen_worker() for each in pasts],
        weekends=[days for days in problem.weekend_groups if max(days) >= past],
        demand=[_without_past_limits(problem, row, past) for row in problem.demand],
    )


def _without_past_limits(problem: Problem, row: Demand, past: int) -> Demand:
    return row.changed(
        min=row.min and [0] * past + problem.daily(row.min)[past:],
        max=row.max and [len(problem.workers)] * past + problem.daily(row.max)[past:],
    )


@dataclass(frozen=True)
class _WorkerPast:
    """The first `past` days of one worker's `line`, and what they leave of each limit."""

    problem: Problem
    worker: Worker
    line: str
    past: int

    def frozen_worker(self) -> Worker:
        worker, past = self.worker, self.past
        weekly = self._weekly_days_off()
        return worker.changed(
            history=self._substitute[:-past],
            leave=self._to_come(worker.leave),
            must_off=self._substitute_days(OFF) + self._to_come(worker.must_off),
            must_work=self._substitute_days(WORK) + self._to_come(worker.must_work),
            days_off_by_week=weekly,
            total_days_off=self._total_days_off(weekly),
            weekends_before=worker.weekends_before + self._weekends_worked,
            max_weekends=self._weekends_left(),
            requests=[wish for wish in worker.requests if wish.day >= past],
            current=worker.current and self._substitute[-past:] + worker.current[past:],
        )

    @cached_property
    def _substitute(self) -> str:
        """A history and past days that keep the run rules, and end in the run that was worked."""
        worker, known = self.worker, self.worker.history + self.line[: self.past]
        letter = known[-1]
        run = len(known) - len(known.rstrip(letter))
        if run == len(known):  # Its start is unknown, so it cannot be too short.
            run = max(run, worker.min_work_run if letter == WORK else worker.min_off_run)
        if letter == WORK:
            ending = WORK * min(run, worker.max_work_run or run)
        else:
            ending = WORK * worker.min_work_run + OFF * run
        length = max(SHORTEST_HISTORY + self.past, len(ending))
        return ending.rjust(length, OFF)

    def _substitute_days(self, letter: str) -> list[int]:
        return [day for day, each in enumerate(self._substitute[-self.past :]) if each == letter]

    def _to_come(self, days: Sequence[int]) -> list[int]:
        return [day for day in days if day >= self.past]

    def _weekly_days_off(self) -> list[list[int]]:
        weeks = zip(self.worker.quotas(self.problem.weeks), self.problem.week_windows, strict=True)
        return [self._days_off_within(week, quota) for quota, week in weeks]

    def _total_days_off(self, weekly: list[list[int]]) -> list[int] | None:
        if not self.worker.total_days_off:
            return None
        fewest, most = map(sum, zip(*weekly, strict=True))
        total = self._days_off_within(range(self.problem.days), self.worker.total_days_off)
        return [min(max(end, fewest), most) for end in total]

    def _days_off_within(self, window: range, limits: Sequence[int]) -> list[int]:
        """The substitute's days off, plus those still due, as far as they can still be had."""
        worker = self.worker
        gone = range(window.start, min(window.stop, self.past))
        if not gone:
            return list(limits)
        left = set(window).difference(gone)
        fewest = len(left.intersection(worker.leave + worker.must_off))
        most = len(left.difference(worker.must_work))
        # Leave that was entered late has been had, though the line says work.
        taken = sum(day in worker.leave or self.line[day] == OFF for day in gone)
        assumed = self._substitute[-self.past :].count(OFF, gone.start, gone.stop)
        return [assumed + min(max(end - taken, fewest), most) for end in limits]

    @cached_property
    def _weekends_worked(self) -> int:
        return sum(max(days) < self.past for days in weekends_worked(self.problem, self.line))

    def _weekends_left(self) -> int | None:
        if self.worker.max_weekends is None:
            return None
        last = self.past - 1
        begun = [last, last + 1] in self.problem.weekend_groups and self.line[last] == WORK
        return max(self.worker.max_weekends - self._weekends_worked, int(begun))
