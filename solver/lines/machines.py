"""Rules as state machines, which read a line one day at a time and charge as they go."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from solver.compiled import Floats, Ints, Ints32
from solver.lines.calendar import Calendar, Role
from solver.rules import Only, Pattern, Run

FORBIDDEN = -1
ANY_START = -1  # A cyclic line may start in any state, and must end in the same one.

# From a kind of day, a state and a letter, to the next state and a cost. None forbids the step.
Step = Callable[[int, Any, str], tuple[Hashable, int] | None]


class Machine(NamedTuple):
    """Tables by kind of day, state and symbol. A symbol is a letter, plus any tag."""

    kinds: Ints  # [day]
    after: Ints32  # [kind, state, symbol]: the next state, or FORBIDDEN
    cost: Floats  # [kind, state, symbol]
    tags: Ints  # [state]: added to the symbol of each step from it, for later machines to read
    start: int


class RunState(NamedTuple):
    """A run in progress, whose length is 0 if there is none."""

    length: int
    may_be_short: bool = False  # Its start is not known.
    weekend_counted: bool = False


class Started(NamedTuple):
    """A rule, and the state in which a worker's history leaves it."""

    rule: Run | Pattern
    state: RunState | int


def started(rule: Run | Pattern, history: str, *, cyclic: bool) -> Started:
    """Histories that bind the days to come in the same way give equal results."""
    if isinstance(rule, Pattern):
        matched = 0
        for letter in history[-len(rule.steps) :]:
            matched = _advanced(rule, matched, letter) % 2 ** (len(rule.steps) - 1)
        return Started(rule, matched)
    if rule.unit == "weekends":
        return Started(rule, RunState(min(rule.before, _longest_known(rule))))
    length = len(history) - len(history.rstrip(rule.letters))
    unknown = length == len(history) and length < max(rule.least, rule.soft_least) and not cyclic
    return Started(rule, RunState(min(length, _longest_known(rule)), unknown))


@lru_cache(maxsize=1024)
def machine_of(start: Started, calendar: Calendar) -> Machine:
    rule, state = start
    if isinstance(rule, Pattern):
        kinds = [day in rule.days for day in range(calendar.days)]
        return tabulated(_pattern_step(rule), state, kinds, calendar)
    if rule.unit == "weekends":
        step = _weekend_step(_run_step(rule, calendar.weekends if calendar.cyclic else None))
        return tabulated(step, state, list(calendar.roles), calendar)
    step = _run_step(rule, calendar.days if calendar.cyclic else None)
    return tabulated(step, state, [0] * calendar.days, calendar)


def only_machine(rules: Iterable[Only], calendar: Calendar) -> Machine:
    after = np.zeros((calendar.days, 1, len(calendar.letters)), np.int32)
    for rule in rules:
        barred = [place for place, each in enumerate(calendar.letters) if each not in rule.letters]
        for day in rule.days if barred else ():
            after[day, 0, barred] = FORBIDDEN
    return Machine(np.arange(calendar.days), after, np.zeros(after.shape), np.zeros(1, np.int64), 0)


def tagging_machine(tags: Sequence[int], calendar: Calendar) -> Machine:
    """Tags a weekend's second day with the first day's letter, so that it is counted only once."""
    after = np.zeros((2, max(tags) + 1, len(tags)), np.int32)
    after[1] = tags
    kinds = np.array([role == Role.FIRST for role in calendar.roles], np.int64)
    offsets = len(tags) * np.arange(max(tags) + 1)
    return Machine(kinds, after, np.zeros(after.shape), offsets, _start(calendar))


def _start(calendar: Calendar) -> int:
    return ANY_START if calendar.cyclic else 0


def _advanced(rule: Pattern, matched: int, letter: str) -> int:
    """Bit k says that the last k + 1 days match the first k + 1 steps."""
    fitting = sum(1 << place for place, letters in enumerate(rule.steps) if letter in letters)
    return (matched << 1 | 1) & fitting


def _pattern_step(rule: Pattern) -> Step:
    def step(applies: int, matched: int, letter: str) -> tuple[int, int] | None:
        complete, matched = divmod(_advanced(rule, matched, letter), 2 ** (len(rule.steps) - 1))
        if not (complete and applies):
            return matched, 0
        return None if rule.weight is None else (matched, rule.weight)

    return step


def _longest_known(rule: Run) -> int:
    """All runs of this length or more are alike to the rule."""
    return max(rule.least, rule.most or 0, rule.soft_least, rule.soft_most)


def _run_step(rule: Run, cycle: int | None) -> Step:
    """In a `cycle` of so many steps, only an endless run reaches that length."""
    longest, most, soft_most = _longest_known(rule), rule.most, rule.soft_most
    if cycle is not None:
        longest, soft_most = min(longest, cycle), min(soft_most, cycle)
        most = most if most is None else min(most, cycle - 1)

    def step(_kind: int, run: RunState, letter: str) -> tuple[RunState, int] | None:
        if letter in rule.letters:
            if most is not None and run.length >= most:
                return None
            longer = run._replace(length=min(run.length + 1, longest))
            return longer, rule.over * (run.length >= soft_most)
        if not run.length or run.may_be_short:
            return RunState(0), 0
        if run.length < rule.least:
            return None
        return RunState(0), rule.under * max(rule.soft_least - run.length, 0)

    return step


def _weekend_step(run_step: Step) -> Step:
    """A run grows at the first day of a weekend that counts, and ends with one that has none."""

    def step(role: int, run: RunState, letter: str) -> tuple[RunState, int] | None:
        if role == Role.NONE or run.weekend_counted:
            return RunState(run.length), 0
        if (moved := run_step(role, run, letter)) is None:
            return None
        following, cost = moved
        assert isinstance(following, RunState)
        if role != Role.FIRST:
            return following, cost
        counted = following.length > 0 or cost > 0
        return (following._replace(weekend_counted=True) if counted else run), cost

    return step


def tabulated(step: Step, start: Hashable, kinds: Sequence[int], calendar: Calendar) -> Machine:
    """The tables of all the states that a line can reach."""
    states, numbers, depths, entries = [start], {start: 0}, [0], []
    for number, state in enumerate(states):
        if depths[number] > calendar.days:
            break
        for kind in set(kinds):
            for place, letter in enumerate(calendar.letters):
                if (moved := step(kind, state, letter)) is None:
                    continue
                if numbers.setdefault(moved[0], len(states)) == len(states):
                    states.append(moved[0])
                    depths.append(depths[number] + (not calendar.cyclic))
                entries.append((kind, number, place, numbers[moved[0]], moved[1]))
    shape = max(kinds) + 1, len(states), len(calendar.letters)
    after, cost = np.full(shape, FORBIDDEN, np.int32), np.zeros(shape)
    *places, successors, costs = np.array(entries, np.int64).reshape(-1, 5).T
    after[*places], cost[*places] = successors, costs
    tags = np.zeros(len(states), np.int64)
    return Machine(np.array(kinds, np.int64), after, cost, tags, _start(calendar))
