"""Days that are already fixed after a roster limit the runs and sequences at its end.

The format only looks backwards. So a version 1 problem gets one more week, which is fixed to how
the next period begins. In version 2 the known days become rules about the roster's own last days.

Weekends are taken to go on as in the roster's last week. Counts, and sequences that list their
days, are about this roster alone.
"""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace

from solver.checker import Breach, line_breaches
from solver.problem import (
    ANY_SHIFT,
    MAX_DAYS,
    MAX_WEEKS,
    OFF,
    WORK,
    Problem,
    Request,
    Shift,
    Worker,
)
from solver.rules import AnyRule, Pattern, Run, Source, rules_of
from solver.transforms.further_week import followed_by
from solver.transforms.past import freeze_past
from solver.transforms.restating import (
    LONGEST_SEQUENCE,
    general_rules,
    other_letters,
    too_long_windows,
    units_of,
    with_rules,
)

ONE_WEEK = Problem(weeks=1, workers=[])
RUN_RULES = {"max_work_run", "min_work_run", "min_off_run"}
NEXT_PERIOD = "next_period"  # The name of the rules that the known days become.


def between_known_days(
    problem: Problem, letters: Mapping[str, str], past: int, days_after: Mapping[str, str]
) -> Problem:
    """Both `freeze_past` and `extend_by_known_days`, in the order that the version needs."""
    if problem.version == 1:  # The further week has no letters to freeze.
        return extend_by_known_days(freeze_past(problem, letters, past), days_after)
    # Freezing restates runs and sequences for this roster's days, so the join must read them first.
    return freeze_past(extend_by_known_days(problem, days_after), letters, past)


def extend_by_known_days(problem: Problem, days_after: Mapping[str, str]) -> Problem:
    """Make each line fit the worker's known `days_after` the problem's last day.

    A breach that lies wholly in those days is ignored. In version 2, a run's least length and its
    costs see no further back than the last 7 days, and a run of weekends has no cost past the end.
    """
    if not any(days_after.values()):
        return problem
    if problem.version > 1:
        return problem.with_workers(
            _leading_to(problem, worker, days_after.get(worker.id, ""))
            for worker in problem.workers
        )
    if problem.weeks == MAX_WEEKS:
        return problem
    workers = [
        _fixed_to(worker, _first_run(worker, days_after.get(worker.id, "")))
        for worker in problem.workers
    ]
    return followed_by(problem, Problem(weeks=1, workers=workers))


def join_breaches(
    worker: Worker, line: str, future: str, problem: Problem | None = None
) -> list[Breach]:
    """Runs and sequences that break a rule where this line meets the next period.

    They are marked on this line's days. Without the `problem`, weekends are the default ones.
    """
    if not future:
        return []
    as_work = (re.sub(f"[^{OFF}]", WORK, each) for each in (worker.history, line, future))
    breaches = _version_1_breaches(worker, *as_work)
    if worker.runs or worker.sequences:
        frame = problem or _frame_for(worker, line, future)
        breaches += _general_breaches(frame, worker, line, future)
    return breaches


def _leading_to(problem: Problem, worker: Worker, future: str) -> Worker:
    if not future:
        return worker
    rules = general_rules(problem, worker)
    for rule in rules_of(problem, worker):
        if isinstance(rule, Run):
            rules += _run_ends(problem, worker, rule._replace(source=Source(NEXT_PERIOD)), future)
        elif isinstance(rule, Pattern) and len(rule.days) == problem.days:
            rules += _sequence_starts(rule, future, last=problem.days - 1)
    if future[0] == OFF and problem.weights.pair:  # A last day off makes a pair with it.
        pair = Request(day=problem.days - 1, off=True, weight=problem.weights.pair)
        worker = worker.changed(requests=[*worker.requests, pair])
    return with_rules(problem, worker, rules)


def _sequence_starts(rule: Pattern, future: str, *, last: int) -> Iterator[Pattern]:
    """Each beginning of the sequence that `future` would complete."""
    for cut in range(max(len(rule.steps) - len(future), 1), len(rule.steps)):
        if all(letter in step for letter, step in zip(future, rule.steps[cut:], strict=False)):
            yield Pattern(Source(NEXT_PERIOD), rule.steps[:cut], (last,), rule.weight)


def _run_ends(problem: Problem, worker: Worker, rule: Run, future: str) -> Iterator[AnyRule]:
    """The last days that `future` would make part of too long a run, or of too short a one."""
    days, last = problem.days, (problem.days - 1,)
    known = dict(enumerate(worker.history, -len(worker.history))) | dict(enumerate(future, days))
    units = units_of(rule, _weekends_going_on(problem, len(future)), days + len(future))
    own = [*too_long_windows(rule, units_of(rule, problem.weekend_groups, days), known)]
    # The last window has the fewest days of this roster, so it implies those before it.
    windows = [*too_long_windows(rule, units, known)]
    yield from (window for window in windows[-1:] if window not in own)
    if rule.unit == "weekends":
        return
    ahead, others = len(future) - len(future.lstrip(rule.letters)), other_letters(problem, rule)
    for length in range(LONGEST_SEQUENCE + 1):
        ending, whole = (rule.letters,) * length, length + ahead
        if rule.over and 0 < length <= rule.soft_most < whole:
            yield Pattern(rule.source, ending, last, rule.over)
        if whole and ahead < len(future) and length < LONGEST_SEQUENCE:
            if whole < rule.least:
                yield Pattern(rule.source, (others, *ending), last)
            elif cost := rule.under * max(rule.soft_least - whole, 0):
                yield Pattern(rule.source, (others, *ending), last, cost)


def _weekends_going_on(problem: Problem, more_days: int) -> list[list[int]]:
    weekends = sorted(map(sorted, problem.weekend_groups))
    weekdays = {day % 7 for days in weekends for day in days if day >= problem.days - 7}
    for day in range(problem.days, problem.days + more_days):
        if day % 7 in weekdays and weekends[-1] == [day - 1]:
            weekends[-1].append(day)
        elif day % 7 in weekdays:
            weekends.append([day])
    return weekends


def _general_breaches(problem: Problem, worker: Worker, line: str, future: str) -> Iterator[Breach]:
    """The checker reads both periods as one line."""
    end, future = len(line), future[: MAX_DAYS - len(line)]
    both = _frame(end + len(future), problem.shifts)
    both = both.changed(weekends=_weekends_going_on(problem, len(future)))
    rules = Worker(
        id=worker.id, history=worker.history, runs=worker.runs, sequences=worker.sequences
    )
    own = line_breaches(problem, rules, line)
    for breach in line_breaches(both, rules, line + future):
        first, last = min(breach.days), max(breach.days)
        # A run that ends or begins at the join is cut short by the day on its other side.
        reach = int(breach.found < breach.limit)
        if first < end + reach and last >= end - reach and breach not in own:
            yield replace(breach, days=tuple(d for d in breach.days if d < end) or (end - 1,))


def _frame_for(worker: Worker, line: str, future: str) -> Problem:
    sets = [run.of for run in worker.runs] + [each for s in worker.sequences for each in s.of]
    letters = set("".join([worker.history, line, future, *sets])) - {OFF, ANY_SHIFT}
    shifts = [Shift(id=letter) for letter in sorted(letters)]
    return _frame(len(line), shifts or None)


def _frame(days: int, shifts: list[Shift] | None) -> Problem:
    return ONE_WEEK.changed(version=2, weeks=None, day_count=days, shifts=shifts)


def _version_1_breaches(worker: Worker, history: str, line: str, future: str) -> list[Breach]:
    """The checker reads the next period's beginning as a line, with this roster as its history."""
    run_rules = worker.model_dump(include=RUN_RULES)
    afterwards = Worker(id=worker.id, history=history + line, **run_rules)
    last_run, breaches = len(line) - len(line.rstrip(line[-1])), []
    for breach in line_breaches(ONE_WEEK, afterwards, _first_run(worker, future)):
        if breach.days[0] == 0:
            in_line = breach.found - (len(breach.days) if line[-1] == future[0] else 0)
            length = min(max(in_line, 1), last_run)
            breaches.append(replace(breach, days=tuple(range(len(line) - length, len(line)))))
    return breaches


def _first_run(worker: Worker, future: str) -> str:
    """The next period's first run, filled up to a week with days that break no rule."""
    longest = worker.max_work_run or 7
    if not future:
        return OFF * 7
    length = len(future) - len(future.lstrip(future[0]))
    if length == len(future):  # Nothing is known to end it, so it cannot be too short.
        length = max(length, worker.min_work_run if future[0] == WORK else worker.min_off_run)
    if future[0] == WORK:
        return (WORK * min(length, longest) + OFF * 7)[:7]
    return (OFF * length + WORK * longest + OFF * 7)[:7]


def _fixed_to(worker: Worker, week: str) -> Worker:
    work, off = ([day for day in range(7) if week[day] == letter] for letter in (WORK, OFF))
    return Worker(id=worker.id, days_off=len(off), must_work=work, must_off=off, current=week)
