"""Writing rules back into a worker, and saying a run's limits with rules that have days.

A transform reads a worker's rules with `rules_of`, changes them, and hands them to `with_rules`.
A run holds on every day. Where it must hold on some only, sequences and counts take its place.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from solver.problem import CountRule, OnlyRule, Problem, Rule, RunRule, SequenceRule, Worker
from solver.rules import AnyRule, Count, Only, Pattern, Run, rules_of

LONGEST_SEQUENCE = 7
LIST_OF = {OnlyRule: "only", CountRule: "counts", RunRule: "runs", SequenceRule: "sequences"}


def rule_lists(rules: Iterable[Rule]) -> dict[str, Any]:
    """Rules of any kinds, as fields of a `Worker`."""
    lists: dict[str, Any] = {}
    for rule in rules:
        lists.setdefault(LIST_OF[type(rule)], []).append(rule)
    return lists


def general_rules(problem: Problem, worker: Worker) -> list[AnyRule]:
    return [rule for rule in rules_of(problem, worker) if rule.source.position is not None]


def with_rules(problem: Problem, worker: Worker, rules: Iterable[AnyRule]) -> Worker:
    """These in place of the worker's general rules. One from version 1 is named for its field."""
    stated = []
    for rule in rules:
        field, name, position = rule.source
        stated.append(as_stated(problem, rule, field if position is None else name))
    emptied: dict[str, Any] = {field: [] for field in LIST_OF.values()}
    return worker.changed(**emptied | rule_lists(stated))


def as_stated(
    problem: Problem, rule: AnyRule, name: str | None
) -> OnlyRule | CountRule | RunRule | SequenceRule:
    """A rule as a problem would give it."""
    if isinstance(rule, Run):
        return _run_rule(rule, name)
    days = None if len(rule.days) == problem.days else list(rule.days)
    if isinstance(rule, Only):
        return OnlyRule(name=name, of=rule.letters, days=days)
    if isinstance(rule, Count):
        return _count_rule(rule, name, days)
    return SequenceRule(name=name, of=list(rule.steps), days=days, weight=rule.weight)


def limits_after(problem: Problem, rule: Run, history: str, past: str) -> Iterator[AnyRule]:
    """A run's hard limits, for just the days after the letters `past`.

    No sequence is longer than 7 days, so a least length above 6 holds as 6.
    """
    days = range(len(past), problem.days)
    if rule.unit == "days" and rule.most is not None and rule.most < LONGEST_SEQUENCE:
        yield Pattern(rule.source, (rule.letters,) * (rule.most + 1), days)
    else:
        known = dict(enumerate(history + past, -len(history)))
        yield from too_long_windows(rule, units_of(rule, problem.weekend_groups, days.stop), known)
    if others := other_letters(problem, rule):
        for length in range(1, min(rule.least, LONGEST_SEQUENCE - 1)):
            yield Pattern(rule.source, (others, *[rule.letters] * length, others), days)


def other_letters(problem: Problem, rule: Run) -> str:
    return "".join(letter for letter in problem.letters if letter not in rule.letters)


def units_of(rule: Run, weekends: list[list[int]], days: int) -> list[list[int]]:
    """The days of each thing that the run counts: single days, or weekends."""
    return sorted(weekends, key=min) if rule.unit == "weekends" else [[d] for d in range(days)]


def too_long_windows(
    rule: Run, units: Sequence[list[int]], known: Mapping[int, str]
) -> Iterator[Count]:
    """A count for each stretch of `units` that would be too long, and that `known` leaves open.

    `known` has the letters that are settled, by day. Those of the history have negative days.
    """
    if rule.most is None:
        return
    before = rule.before
    while rule.unit == "days" and known.get(-before - 1, "?") in rule.letters:
        before += 1
    for end in range(max(rule.most - before, 0), len(units)):
        undecided = [
            [day for day in unit if day not in known]
            for unit in units[max(end - rule.most, 0) : end + 1]
            if not any(known.get(day, "?") in rule.letters for day in unit)
        ]
        if undecided and all(undecided):  # An empty one is settled, and breaks the run.
            days = tuple(sorted(day for unit in undecided for day in unit))
            settled = rule.most + 1 - len(undecided)
            yield Count(rule.source, rule.letters, days, rule.unit, most=rule.most, before=settled)


def _count_rule(rule: Count, name: str | None, days: list[int] | None) -> CountRule:
    return CountRule.model_validate(
        {
            "name": name,
            "of": rule.letters,
            "unit": rule.unit,
            "days": days,
            "before": rule.before,
            "min": rule.least or None,
            "max": rule.most,
            "target": rule.target if rule.has_costs else None,
            "over": rule.over,
            "under": rule.under,
            "spread": rule.spread,
        }
    )


def _run_rule(rule: Run, name: str | None) -> RunRule:
    return RunRule.model_validate(
        {
            "name": name,
            "of": rule.letters,
            "unit": rule.unit,
            "before": rule.before,
            "min": rule.least or None,
            "max": rule.most,
            "soft_min": rule.soft_least if rule.under else None,
            "under": rule.under,
            "soft_max": rule.soft_most if rule.over else None,
            "over": rule.over,
        }
    )
