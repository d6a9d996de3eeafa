"""What the days that have passed leave of a worker's general rules."""

from collections.abc import Iterator, Sequence

from solver.checker import JUDGES, Breach
from solver.problem import OFF, Problem, Worker
from solver.rules import AnyRule, Count, Only, Run, rules_of
from solver.transforms.days_off import days_of, is_days_off
from solver.transforms.restating import limits_after, with_rules

NO_LIMIT = {"max_work_run": None, "min_work_run": 1, "min_off_run": 1}


def open_letters(problem: Problem, worker: Worker, past: str) -> list[set[str]]:
    """The letters that each day may still have, after the letters `past`."""
    letters = [set(problem.letters) for _ in range(problem.days)]
    for rule in rules_of(problem, worker):
        if isinstance(rule, Only):
            for day in rule.days:
                letters[day].intersection_update(rule.letters)
    return [*map(set, past), *letters[len(past) :]]


def with_rules_after(problem: Problem, worker: Worker, past: str) -> Worker:
    """Their runs and general rules, such that a line which begins with `past` can keep them."""
    worker = _with_late_leave(problem, worker, past)
    letters, rules = open_letters(problem, worker, past), list[AnyRule]()
    weekends = ([day for day in days if day < len(past)] for days in problem.weekend_groups)
    so_far = problem.changed(
        weeks=None, day_count=len(past), weekends=[*filter(None, weekends)], workers=[], demand=[]
    )
    for rule in rules_of(problem, worker):
        field, is_general = rule.source.field, rule.source.position is not None
        if isinstance(rule, Run) and _is_broken(so_far, worker, past, rule):
            rules += limits_after(problem, rule, worker.history, past)
            if is_general:
                rules.append(rule._replace(least=0, most=None))  # Its costs stay.
            else:
                worker = worker.changed(**{field: NO_LIMIT[field]})
        elif is_general:
            rules += _for_days_to_come(problem, rule, letters, len(past))
    return with_rules(problem, worker, rules)


def _with_late_leave(problem: Problem, worker: Worker, past: str) -> Worker:
    """Leave that was entered late has been had, though the line says work."""
    if not (late := {day for day in worker.leave if day < len(past) and past[day] != OFF}):
        return worker
    counts = [
        rule.changed(before=rule.before + len(late & days_of(problem, rule)))
        if is_days_off(rule)
        else rule
        for rule in worker.counts
    ]
    return worker.changed(counts=counts)


def _is_broken(so_far: Problem, worker: Worker, past: str, rule: Run) -> bool:
    return any(isinstance(each, Breach) for each in JUDGES[Run](so_far, worker, past, rule))


def _for_days_to_come(
    problem: Problem, rule: AnyRule, letters: Sequence[set[str]], past: int
) -> Iterator[AnyRule]:
    if isinstance(rule, Run):
        yield rule
    elif isinstance(rule, Count):
        yield _within_reach(problem, rule, letters) if rule.days and rule.days[0] < past else rule
    elif days := tuple(day for day in rule.days if day >= past):
        yield rule._replace(days=days)


def _within_reach(problem: Problem, rule: Count, letters: Sequence[set[str]]) -> Count:
    """A limit that can no longer be kept moves to the nearest amount that can still be had."""
    sizes = problem.minutes if rule.unit == "minutes" else dict.fromkeys(problem.letters, 1)
    adds = {
        day: [sizes[letter] * (letter in rule.letters) for letter in letters[day]] or [0]
        for day in rule.days
    }
    units = problem.weekend_groups if rule.unit == "weekends" else [[day] for day in rule.days]
    fewest, most = (
        rule.before + sum(max(end(adds.get(day, [0])) for day in unit) for unit in units)
        for end in (min, max)
    )
    return rule._replace(
        least=min(rule.least, most), most=None if rule.most is None else max(rule.most, fewest)
    )
