"""The nearest problem that has a roster."""

from collections.abc import Callable, Iterator
from math import ceil

from solver.budget import Budget
from solver.explain.clauses import Clause, worker_clauses, worker_under
from solver.explain.one_worker import Examiner
from solver.problem import (
    MAX_DEMAND_ROWS,
    MAX_NUMBER,
    CountRule,
    Demand,
    Problem,
    Rule,
    RunRule,
    SequenceRule,
    Worker,
)
from solver.rules import AnyRule, Count, Only, Pattern, Run, rules_of
from solver.transforms.restating import as_stated

STEEPNESS = 10
RULE_STEEPNESS = 3  # A day of a broken rule, against a worker too few.
SHORTAGE_LEVELS: tuple[Callable[[int], int], ...] = (
    lambda least: max(least - 1, 0),
    lambda least: 3 * least // 4,
    lambda least: min(least, 1),
)
# Where a worker's own rules clash, the earliest of these gives way.
GIVES_WAY = (
    "history", "min_work_run", "min_off_run", "max_weekends", "max_work_run", "runs", "sequences",
    "total_days_off", "days_off", "days_off_by_week", "counts", "only", "must_work", "must_off",
    "leave",
)  # fmt: skip


def soften(problem: Problem, budget: Budget) -> Problem:
    """Make missed demand a steep cost, and so too the rules that no line can keep."""
    cost = min(STEEPNESS * largest_gain(problem), MAX_NUMBER)
    demand = []
    for row in problem.demand:
        if row.target:
            demand.append(row.changed(min=None, max=None))
        for limits, side in ((row.min, "under"), (row.max, "over")):
            if limits:
                demand.append(_costing(row, limits, side, cost))
    for row in problem.demand if len(problem.demand) <= MAX_DEMAND_ROWS // 6 else ():
        # A deeper shortage costs a little more, so that it is spread over the days.
        for level in SHORTAGE_LEVELS if row.min else ():
            demand.append(_costing(row, [*map(level, row.min or ())], "under", cost // STEEPNESS))
    examiner = Examiner(problem, budget)
    rule_cost = min(RULE_STEEPNESS * cost, MAX_NUMBER)
    workers = [_with_a_line(problem, worker, examiner, rule_cost) for worker in problem.workers]
    version = problem.version if workers == problem.workers else 2
    # Not validated: it may have three rows for each one that a file may hold.
    return problem.model_copy(update={"version": version, "workers": workers, "demand": demand})


def _costing(row: Demand, target: list[int], side: str, cost: int) -> Demand:
    return Demand.model_validate(
        {"class": row.skill, "shifts": row.shifts, "target": target, side: cost}
    )


def _with_a_line(problem: Problem, worker: Worker, examiner: Examiner, cost: int) -> Worker:
    def firmness(clause: Clause) -> tuple[bool, int]:
        return clause.fixes_a_day, GIVES_WAY.index(clause.field)

    kept = every = worker_clauses(problem, worker)
    while conflict := examiner.own_conflict(worker, kept):
        weakest = min(conflict, key=firmness)
        kept = [clause for clause in kept if clause != weakest]
    if kept is every:
        return worker
    hard = worker_under(problem, worker, kept)
    counts = hard.counts + [rule.changed(min=None, max=None) for rule in worker.counts]
    runs = hard.runs + [rule.changed(min=None, max=None) for rule in worker.runs]
    sequences = hard.sequences + [rule for rule in worker.sequences if rule.weight is not None]
    dropped = [clause.rule for clause in every if clause.rule and clause not in kept]
    costs = [each for rule in dropped for each in _as_costs(problem, rule, cost)]
    return hard.changed(
        requests=worker.requests,
        current=worker.current,
        weekends_before=worker.weekends_before,
        counts=counts + [rule for rule in costs if isinstance(rule, CountRule)],
        runs=runs + [rule for rule in costs if isinstance(rule, RunRule)],
        sequences=sequences + [rule for rule in costs if isinstance(rule, SequenceRule)],
    )


def _as_costs(problem: Problem, rule: AnyRule, cost: int) -> Iterator[Rule]:
    """Soft rules that charge `cost` for each day by which a line breaks this hard one."""
    match rule:
        case Only() if others := "".join(x for x in problem.letters if x not in rule.letters):
            yield SequenceRule(of=[others], days=list(rule.days), weight=cost)
        case Pattern():
            yield as_stated(problem, rule, rule.source.name).changed(weight=cost)
        case Run():
            soft = as_stated(problem, rule, rule.source.name).changed(min=None, max=None)
            if rule.least:
                yield soft.changed(soft_min=rule.least, under=cost)
            if rule.most is not None:
                yield soft.changed(soft_max=rule.most, over=cost)
        case Count():
            count = as_stated(problem, rule, rule.source.name).changed(min=None, max=None)
            day = max(*problem.minutes.values(), 1) if rule.unit == "minutes" else 1
            if rule.least:
                yield count.changed(target=rule.least, under=ceil(cost / day))
            if rule.most is not None:
                yield count.changed(target=rule.most, over=ceil(cost / day))


def largest_gain(problem: Problem) -> int:
    """About the most that moving one day off, or changing one shift, can add to the score."""
    weights, workers = problem.weights, problem.workers
    wish = max((wish.weight for worker in workers for wish in worker.requests), default=0)
    rules = max((_largest_saving(problem, worker) for worker in workers), default=0)
    people = len(workers) * problem.people_per_worker
    cover = sum(row.over + row.under + 2 * row.spread * people for row in problem.demand)
    return max(1, 2 * weights.pair + 2 * weights.change + wish + rules + cover)


def _largest_saving(problem: Problem, worker: Worker) -> int:
    """In the costs of one worker's rules."""
    saving, longest = 0, max(problem.minutes.values())
    for rule in rules_of(problem, worker):
        if isinstance(rule, Count) and rule.has_costs:
            step = longest if rule.unit == "minutes" else 1
            steps = len(problem.weekend_groups if rule.unit == "weekends" else rule.days)
            furthest = max(rule.before + step * steps - rule.target, rule.target - rule.before)
            saving += step * (rule.over + rule.under + rule.spread * (2 * furthest + step))
        elif isinstance(rule, Run):
            saving += rule.over * (rule.soft_most + 1) + 2 * rule.under * rule.soft_least
        elif isinstance(rule, Pattern):
            saving += (rule.weight or 0) * len(rule.steps)
    return saving
