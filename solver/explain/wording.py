"""Gather clauses into reasons that a person can read."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import chain
from typing import NamedTuple

from solver.explain.clauses import FIELDS, Clause
from solver.problem import OFF, Problem
from solver.result import Reason
from solver.rules import AnyRule, Count, Only, Pattern, Source

MOST_NAMED = 6
PHRASES = {
    "leave": "on leave on {days}",
    "must_off": "must be off on {days}",
    "must_work": "must work on {days}",
    "days_off": "{limit} days off, leave included, in {days}",
    "days_off_by_week": "{limit} days off, leave included, in {days}",
    "total_days_off": "{limit} days off in all",
    "max_work_run": "at most {limit} days running",
    "min_work_run": "at least {limit} days running",
    "min_off_run": "breaks of at least {limit} days",
    "max_weekends": "at most {limit} weekends worked",
    "history": "a run goes on from the days before day 0",
}


class Conflict(NamedTuple):
    """Clauses that cannot all hold."""

    clauses: list[Clause]
    supply: int | None = None  # The nearest that the workers can come to its demand, in all.


def merged(conflicts: Iterable[Conflict]) -> list[Conflict]:
    """Conflicts that differ only in whose they are, or only in the day of demand, become one."""
    alike: dict[object, Conflict] = {}
    for place, (clauses, supply) in enumerate(conflicts):
        key: object = place
        if all(clause.worker for clause in clauses):
            key = tuple(clause._replace(worker=None) for clause in clauses)
        elif supply is not None or not any(clause.worker for clause in clauses):
            key = (
                frozenset(c if c.worker else c._replace(days=(), limit=()) for c in clauses),
                supply is None,
            )
        earlier, supplied = alike.get(key, Conflict([], 0))
        total = None if supply is None or supplied is None else supply + supplied
        alike[key] = Conflict(list(dict.fromkeys(earlier + clauses)), total)
    return list(alike.values())


def reasons_for(problem: Problem, conflicts: Iterable[Conflict]) -> list[Reason]:
    """The conflicts are numbered by their first day. Those of no day in particular come first."""

    def first_day(conflict: Conflict) -> int:
        demand = [clause for clause in conflict.clauses if not clause.worker]
        return min((c.days[0] for c in demand or conflict.clauses if c.days), default=-1)

    return [
        replace(reason, conflict=number)
        for number, conflict in enumerate(sorted(conflicts, key=first_day))
        for reason in _reasons(problem, conflict)
    ]


def _reasons(problem: Problem, conflict: Conflict) -> Iterator[Reason]:
    """Demand first, then each rule once, with all the workers whom it binds alike."""
    demand: dict[Clause, list[Clause]] = defaultdict(list)
    fixed: dict[tuple[Clause, str], set[int]] = defaultdict(set)
    shared: dict[Clause, list[str]] = defaultdict(list)
    workers = {worker.id: worker for worker in problem.workers}
    for clause in sorted(conflict.clauses, key=lambda clause: clause.days):
        if clause.worker is None:
            demand[clause._replace(days=(), limit=())].append(clause)
        elif clause.fixes_a_day and isinstance(clause.rule, Only):
            kind = Clause(clause.field, rule=clause.rule._replace(days=()))
            fixed[kind, clause.worker].update(clause.days)
        else:
            shared[clause._replace(worker=None)].append(clause.worker)
            # Leave raises the week's days off, so it is part of that reason.
            if clause.field == "days_off" and (
                leave := {*workers[clause.worker].leave} & {*clause.days}
            ):
                fixed[Clause("leave", rule=Only(Source("leave"), OFF, ())), clause.worker] |= leave
    for (kind, worker), days in fixed.items():
        shared[kind._replace(days=tuple(sorted(days)))].append(worker)

    places = {name: place for place, name in enumerate(workers)}
    for cells in demand.values():
        yield _demand_reason(cells, conflict.supply)
    for clause in sorted(shared, key=lambda c: (FIELDS.index(c.field), c.days, c.limit)):
        yield _worker_reason(problem, clause, sorted(set(shared[clause]), key=places.__getitem__))


def _demand_reason(cells: list[Clause], supply: int | None) -> Reason:
    field, skill, shifts = cells[0].field, cells[0].skill, cells[0].shifts
    days, limits = [cell.days[0] for cell in cells], [cell.limit[0] for cell in cells]
    whom = "worker" if set(limits) == {1} else "workers"
    whom += "" if skill is None else f" of class {skill!r}"
    whom += f" for {_either(shifts)}" if shifts else ""
    amounts = ", ".join(map(str, limits if len(set(limits)) > 1 else limits[:1]))
    message = f"At {'least' if field == 'min' else 'most'} {amounts} {whom} on {_days(days)}"
    if supply is not None and len(days) > 1:
        can = "can give at most" if field == "min" else "must give"
        message += f": {sum(limits)} working days in all, but the workers {can} {supply}"
    elif supply is not None:
        message += (
            f", but at most {supply} can work" if field == "min" else f", but {supply} must work"
        )
    return Reason(field, [], skill, days, f"{message}.", limits, supply, shifts=shifts)


def _worker_reason(problem: Problem, clause: Clause, workers: list[str]) -> Reason:
    names = ", ".join(workers[:MOST_NAMED])
    if len(workers) > MOST_NAMED:
        names += f" and {len(workers) - MOST_NAMED} more"
    name = shifts = None
    if clause.rule is None or clause.field in PHRASES:
        limit = " to ".join(map(str, dict.fromkeys(clause.limit)))
        phrase = PHRASES[clause.field].format(days=_days(clause.days), limit=limit)
    else:
        rule, name = clause.rule, clause.rule.source.name
        shifts = problem.spelled_out(
            "".join(rule.steps) if isinstance(rule, Pattern) else rule.letters
        )
        phrase = _general_phrase(problem, rule, clause.days) + (f" ({name})" if name else "")
    if more := len(clause.likewise):
        phrase += f", and likewise in {more} more week{'s' * (more > 1)}"
    days, limits = [*chain(clause.days, *clause.likewise)], [*clause.limit]
    return Reason(
        clause.field, workers, None, days, f"{names}: {phrase}.", limits, None, name, shifts
    )


def _general_phrase(problem: Problem, rule: AnyRule, days: Sequence[int]) -> str:
    def named(letters: str) -> str:
        return "work" if letters == problem.spelled_out(None) and letters[1:] else _either(letters)

    when = f" on {_days(days)}" if days else ""
    if isinstance(rule, Only):
        return f"only {named(rule.letters)}{when}"
    if isinstance(rule, Pattern):
        return f"never {', then '.join(map(named, rule.steps))}{when and f', ending{when}'}"
    if rule.most is None:
        limits = f"at least {rule.least}"
    elif rule.least in (0, rule.most):
        limits = f"{'exactly' if rule.least else 'at most'} {rule.most}"
    else:
        limits = f"{rule.least} to {rule.most}"
    amount = f"{limits} {rule.unit} of {named(rule.letters)}"
    before = f", with {rule.before} before day 0" if rule.before else ""
    return (
        f"{amount}{when or ' in all'}{before}"
        if isinstance(rule, Count)
        else f"{amount} in a row{before}"
    )


def _either(letters: str) -> str:
    words = ["time off" if letter == OFF else letter for letter in letters]
    return " or ".join(filter(None, [", ".join(words[:-1]), words[-1]]))


def _days(days: Sequence[int]) -> str:
    if len(days) > 2 and days[-1] - days[0] == len(days) - 1:
        return f"days {days[0]} to {days[-1]}"
    return f"day{'s' * (len(days) > 1)} {', '.join(map(str, days))}"
