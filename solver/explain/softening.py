"""The nearest problem that has a roster."""

from collections.abc import Callable

from solver.budget import Budget
from solver.explain.clauses import worker_clauses, worker_under
from solver.explain.conflict import own_conflict
from solver.problem import MAX_DEMAND_ROWS, MAX_NUMBER, Demand, Problem, Worker

STEEPNESS = 10
SHORTAGE_LEVELS: tuple[Callable[[int], int], ...] = (
    lambda least: max(least - 1, 0),
    lambda least: 3 * least // 4,
    lambda least: min(least, 1),
)
# Where a worker's own rules clash, the earliest of these gives way.
GIVES_WAY = (
    "history", "min_work_run", "min_off_run", "max_weekends", "max_work_run",
    "total_days_off", "days_off", "days_off_by_week", "must_work", "must_off", "leave",
)  # fmt: skip
NOT_RULES = ("requests", "current", "weekends_before")


def soften(problem: Problem, budget: Budget) -> Problem:
    """Make missed demand a steep cost, and drop what it must of rules that no line can keep."""
    cost = min(STEEPNESS * largest_gain(problem), MAX_NUMBER)
    demand = []
    for row in problem.demand:
        if row.target:
            demand.append(row.model_copy(update={"min": None, "max": None}))
        for limits, side in ((row.min, "under"), (row.max, "over")):
            if limits:
                demand.append(
                    Demand.model_validate({"class": row.skill, "target": limits, side: cost})
                )
    for row in problem.demand if len(problem.demand) <= MAX_DEMAND_ROWS // 6 else ():
        # A deeper shortage costs a little more, so that it is spread over the days.
        for level in SHORTAGE_LEVELS if row.min else ():
            shallower = {"class": row.skill, "target": [*map(level, row.min or ())]}
            demand.append(Demand.model_validate(shallower | {"under": cost // STEEPNESS}))
    workers = [_with_a_line(problem, worker, budget) for worker in problem.workers]
    return problem.model_copy(update={"workers": workers, "demand": demand})


def _with_a_line(problem: Problem, worker: Worker, budget: Budget) -> Worker:
    preferences = {field: getattr(worker, field) for field in NOT_RULES}
    while conflict := own_conflict(problem, worker, budget):
        weakest = min(conflict, key=lambda clause: GIVES_WAY.index(clause.rule))
        kept = [clause for clause in worker_clauses(problem, worker) if clause != weakest]
        worker = worker_under(problem, worker, kept).model_copy(update=preferences)
    return worker


def largest_gain(problem: Problem) -> int:
    """About the most that moving one day off can add to the score."""
    weights, workers = problem.weights, problem.workers
    before = max((worker.weekends_before for worker in workers), default=0)
    wish = max((wish.weight for worker in workers for wish in worker.requests), default=0)
    weekend = weights.weekend * (2 * (before + len(problem.weekend_groups)) + 1)
    cover = sum(row.over + row.under + 2 * row.spread * len(workers) for row in problem.demand)
    return max(1, 2 * weights.pair + 2 * weights.change + wish + weekend + cover)
