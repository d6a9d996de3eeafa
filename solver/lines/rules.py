"""One worker's hard rules, in the form that the search uses."""

from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple, Self

import numpy as np

from solver.compiled import FREE, RESTS, WORKS, Days, Ints
from solver.problem import OFF, WORK, Problem, Worker

NO_STATE = -1
OPENS_WEEKEND, CLOSES_WEEKEND = 1, 2


@dataclass(frozen=True)
class Calendar:
    """What the networks need to know of the days. It is the same for every worker."""

    days: int
    cyclic: bool
    weekend_role: tuple[int, ...]  # For each day: 0, OPENS_WEEKEND or CLOSES_WEEKEND.
    fair_weekends: bool

    @classmethod
    def of(cls, problem: Problem) -> Self:
        role = [0] * problem.days
        for group in problem.weekend_groups:
            first, last = min(group), max(group)
            if last - first > 1:  # It wraps round the end of a cyclic roster.
                first, last = last, first
            role[last] = CLOSES_WEEKEND
            role[first] = OPENS_WEEKEND
        return cls(problem.days, problem.cyclic, tuple(role), problem.weights.weekend > 0)


class Runs(NamedTuple):
    """The limits on days in a row, and the days before day 0 that a run may continue."""

    max_work: int | None
    min_work: int
    min_off: int
    history: str


class Rules(NamedTuple):
    """Hashable, so that workers with equal rules share one network."""

    quotas: tuple[tuple[int, int], ...]
    total: tuple[int, ...] | None
    must_work: frozenset[int]
    must_off: frozenset[int]
    runs: Runs
    max_weekends: int | None

    @classmethod
    def of(cls, worker: Worker, weeks: int) -> Self:
        # Only the last run matters, and whether anything is known before it.
        history = worker.history[max(0, len(worker.history.rstrip(worker.history[-1:])) - 1) :]
        return cls(
            tuple(worker.quotas(weeks)),
            tuple(worker.total_days_off) if worker.total_days_off else None,
            frozenset(worker.must_work),
            frozenset(worker.must_off + worker.leave),
            Runs(worker.max_work_run, worker.min_work_run, worker.min_off_run, history),
            worker.max_weekends,
        )

    def fixed(self, days: int) -> Days:
        fixed = np.full(days, FREE, np.int8)
        fixed[list(self.must_work)] = WORKS
        fixed[list(self.must_off)] = RESTS
        return fixed


class Automaton(NamedTuple):
    """The run rules as a state machine that reads a line one day at a time."""

    after: Ints  # [state, RESTS or WORKS]: the next state, or NO_STATE
    yesterday: Ints  # [state]: RESTS, WORKS, or FREE when nothing is known
    starts: Ints  # A cyclic line may start in any state, and must end in the same one.


class _State(NamedTuple):
    letter: str
    worked: int  # Days running, counted only where there is a most.
    owed: int  # Days until the run is long enough to end.


@lru_cache(maxsize=1024)
def automaton(runs: Runs, days: int, cyclic: bool) -> Automaton:
    most = runs.max_work
    if most is not None and cyclic:
        most = min(most, days)
    elif most is not None and most >= days + len(runs.history):
        most = None
    least = {WORK: max(runs.min_work, 1), OFF: max(runs.min_off, 1)}

    def step(state: _State, letter: str) -> _State:
        worked = state.worked + 1 if letter == WORK and most is not None else 0
        owed = state.owed if state.letter in (letter, "") else least[letter]
        return _State(letter, worked, min(max(owed - 1, 0), days + len(runs.history)))

    def allowed(state: _State, letter: str) -> bool:
        if letter == WORK and most is not None and state.worked >= most:
            return False
        return letter == state.letter or state.owed == 0

    start = _State(OFF if cyclic else "", 0, 0)
    for letter in runs.history:
        start = step(start, letter)
    states, numbers, after = [start], {start: 0}, []
    for state in states:
        row = [NO_STATE, NO_STATE]
        for choice, letter in ((RESTS, OFF), (WORKS, WORK)):
            if allowed(state, letter):
                if (following := step(state, letter)) not in numbers:
                    numbers[following] = len(states)
                    states.append(following)
                row[choice] = numbers[following]
        after.append(row)
    yesterday = [{OFF: RESTS, WORK: WORKS, "": FREE}[state.letter] for state in states]
    return Automaton(np.array(after), np.array(yesterday), np.arange(len(states) if cyclic else 1))
