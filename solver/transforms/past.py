"""Planning a roster that has begun: its past days stay, and cannot stand in the way.

The past may hold a breach, and fixing those days as they were would leave no legal line.

In version 1, each worker gets a substitute past that keeps every rule and ends in the same run. The
days off and the weekends that the real past has used up are taken off their limits.

In version 2, no substitute need exist that suits all the rules. So the real past stays, and a rule
that it has broken is restated for the days to come.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from solver.checker import weekends_worked
from solver.problem import OFF, WORK, Demand, Problem, Worker
from solver.transforms.past_rules import open_letters, with_rules_after
from solver.transforms.resemblance import fix_days

SHORTEST_HISTORY = 28


def freeze_past(problem: Problem, letters: Mapping[str, str], past: int) -> Problem:
    """Fix the first `past` days of a roster that is not cyclic. `letters` has the lines as worked.

    What the past has used up still binds the days to come. A count that it has put out of reach
    moves to the nearest amount that the fixed days allow, though other rules may forbid that one.
    Where it has broken a run's rule, a least length above 6 holds as 6.
    """
    if not past:
        return problem
    demand = [_without_past_limits(problem, row, past) for row in problem.demand]
    if problem.version > 1:
        real = (_RealPast(problem, worker, letters[worker.id], past) for worker in problem.workers)
        return problem.changed(workers=[each.frozen_worker() for each in real], demand=demand)
    pasts = (_SubstitutePast(problem, w, letters[w.id], past) for w in problem.workers)
    return problem.changed(
        workers=[each.frozen_worker() for each in pasts],
        weekends=[days for days in problem.weekend_groups if max(days) >= past],
        demand=demand,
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

    def _with_days_fixed(self, worker: Worker, fixed: str) -> Worker:
        """With the letters `fixed` in the past, and the days off that are still due after them."""
        weekly = self._weekly_days_off(fixed)
        worker = worker.changed(
            leave=self._to_come(worker.leave),
            must_off=self._to_come(worker.must_off),
            must_work=self._to_come(worker.must_work),
            days_off_by_week=weekly,
            total_days_off=self._total_days_off(weekly, fixed),
            requests=[wish for wish in worker.requests if wish.day >= self.past],
            current=worker.current and fixed + worker.current[self.past :],
        )
        return fix_days(worker, fixed, range(len(fixed)), self.problem)

    def _to_come(self, days: Sequence[int]) -> list[int]:
        return [day for day in days if day >= self.past]

    def _weekly_days_off(self, fixed: str) -> list[list[int]] | None:
        if not self.problem.weeks:
            return None
        weeks = zip(self.worker.quotas(self.problem.weeks), self.problem.week_windows, strict=True)
        return [self._days_off_within(week, quota, fixed) for quota, week in weeks]

    def _total_days_off(self, weekly: list[list[int]] | None, fixed: str) -> list[int] | None:
        if not self.worker.total_days_off:
            return None
        days = self.problem.days
        fewest, most = map(sum, zip(*weekly or [[0, days]], strict=True))
        total = self._days_off_within(range(days), self.worker.total_days_off, fixed)
        return [min(max(end, fewest), most) for end in total]

    def _days_off_within(self, window: range, limits: Sequence[int], fixed: str) -> list[int]:
        """The days off in `fixed`, plus those still due, as far as they can still be had."""
        gone = range(window.start, min(window.stop, self.past))
        if not gone:
            return list(limits)
        left = self._open_letters[gone.stop : window.stop]
        fewest = sum(letters <= {OFF} for letters in left)
        most = sum(OFF in letters for letters in left)
        # Leave that was entered late has been had, though the line says work.
        taken = sum(day in self.worker.leave or self.line[day] == OFF for day in gone)
        assumed = fixed.count(OFF, gone.start, gone.stop)
        return [assumed + min(max(end - taken, fewest), most) for end in limits]

    @cached_property
    def _open_letters(self) -> list[set[str]]:
        return open_letters(self.problem, self.worker, "")


class _RealPast(_WorkerPast):
    """Version 2: the past days are fixed as they were worked."""

    def frozen_worker(self) -> Worker:
        problem, worked = self.problem, self.line[: self.past]
        worker = self._with_days_fixed(with_rules_after(problem, self.worker, worked), worked)
        if worker.max_weekends is None:
            return worker
        weekends = len(weekends_worked(problem, worked.ljust(problem.days, OFF)))
        return worker.changed(max_weekends=max(worker.max_weekends, weekends))


class _SubstitutePast(_WorkerPast):
    """Version 1: the past days are fixed to others that keep every rule."""

    def frozen_worker(self) -> Worker:
        return self._with_days_fixed(self.worker, self._substitute[-self.past :]).changed(
            history=self._substitute[: -self.past],
            weekends_before=self.worker.weekends_before + self._weekends_worked,
            max_weekends=self._weekends_left(),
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

    @cached_property
    def _weekends_worked(self) -> int:
        return sum(max(days) < self.past for days in weekends_worked(self.problem, self.line))

    def _weekends_left(self) -> int | None:
        if self.worker.max_weekends is None:
            return None
        last = self.past - 1
        begun = [last, last + 1] in self.problem.weekend_groups and self.line[last] == WORK
        return max(self.worker.max_weekends - self._weekends_worked, int(begun))
