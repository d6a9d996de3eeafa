"""Gather clauses into reasons that a person can read."""

from collections import defaultdict
from collections.abc import Sequence

from solver.explain.clauses import Clause
from solver.problem import Problem
from solver.result import Reason

FIXED_DAYS = ("leave", "must_off", "must_work")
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


def reasons_for(
    problem: Problem, clauses: Sequence[Clause], supply: int | None = None
) -> list[Reason]:
    """Demand first, then each rule once, with all the workers whom it binds alike."""
    demand: dict[tuple[str, str | None], list[Clause]] = defaultdict(list)
    fixed: dict[tuple[str, str], set[int]] = defaultdict(set)
    shared: dict[Clause, list[str]] = defaultdict(list)
    workers = {worker.id: worker for worker in problem.workers}
    for clause in sorted(clauses, key=lambda clause: clause.days):
        if clause.worker is None:
            demand[clause.rule, clause.skill].append(clause)
        elif clause.rule in FIXED_DAYS:
            fixed[clause.rule, clause.worker].update(clause.days)
        else:
            shared[clause._replace(worker=None)].append(clause.worker)
            # Leave raises the week's days off, so it is part of that reason.
            if clause.rule == "days_off" and (
                leave := {*workers[clause.worker].leave} & {*clause.days}
            ):
                fixed["leave", clause.worker] |= leave
    for (rule, worker), days in fixed.items():
        shared[Clause(rule, tuple(sorted(days)))].append(worker)

    places = {name: place for place, name in enumerate(workers)}
    rules = list(PHRASES)
    return [_demand_reason(cells, supply) for cells in demand.values()] + [
        _worker_reason(clause, sorted(shared[clause], key=places.__getitem__))
        for clause in sorted(shared, key=lambda c: (rules.index(c.rule), c.days, c.limit))
    ]


def _demand_reason(cells: list[Clause], supply: int | None) -> Reason:
    rule, skill = cells[0].rule, cells[0].skill
    days, limits = [cell.days[0] for cell in cells], [cell.limit[0] for cell in cells]
    whom = "workers" if skill is None else f"workers of class {skill!r}"
    amounts = ", ".join(map(str, limits if len(set(limits)) > 1 else limits[:1]))
    message = f"At {'least' if rule == 'min' else 'most'} {amounts} {whom} on {_days(days)}"
    if supply is not None:
        message += f": {sum(limits)} in all, but " if len(days) > 1 else ", but "
        message += f"at most {supply} can work" if rule == "min" else f"{supply} must work"
    return Reason(rule, [], skill, days, f"{message}.", limits, supply)


def _worker_reason(clause: Clause, workers: list[str]) -> Reason:
    names = ", ".join(workers[:MOST_NAMED])
    if len(workers) > MOST_NAMED:
        names += f" and {len(workers) - MOST_NAMED} more"
    limit = " to ".join(map(str, dict.fromkeys(clause.limit)))
    phrase = PHRASES[clause.rule].format(days=_days(clause.days), limit=limit)
    return Reason(
        clause.rule, workers, None, [*clause.days], f"{names}: {phrase}.", [*clause.limit]
    )


def _days(days: Sequence[int]) -> str:
    if len(days) > 2 and days[-1] - days[0] == len(days) - 1:
        return f"days {days[0]} to {days[-1]}"
    return f"day{'s' * (len(days) > 1)} {', '.join(map(str, days))}"
