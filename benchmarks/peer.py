"""The problem as one would write it for OR-Tools CP-SAT: a variable for each worker and day."""

from itertools import pairwise
from time import monotonic
from typing import Any

from ortools.sat.python import cp_model

import solver
from benchmarks.runs import Run
from solver.problem import OFF, WORK


def solve_with_peer(problem: solver.Problem, *, time_limit: float, threads: int) -> Run:
    """Building the model is not counted against the peer's time."""
    model = cp_model.CpModel()
    works = {w.id: [model.new_bool_var("") for _ in range(problem.days)] for w in problem.workers}
    score = sum(_add_worker(model, problem, worker, works[worker.id]) for worker in problem.workers)
    for row in problem.demand:
        score -= _add_demand(
            model, problem, row, [works[w.id] for w in problem.workers if row.counts(w)]
        )
    model.maximize(score)

    peer, trace = cp_model.CpSolver(), _Trace()
    peer.parameters.max_time_in_seconds, peer.parameters.num_workers = time_limit, threads
    status = peer.solve(model, trace)
    seconds = monotonic() - trace.began
    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return Run("infeasible" if status == cp_model.INFEASIBLE else "unknown", seconds=seconds)
    lines = {
        w: "".join(WORK if peer.value(day) else OFF for day in days) for w, days in works.items()
    }
    report = solver.check(problem, lines)
    # Short of the optimum its helper variables may understate a roster, so the checker scores it.
    if report.breaches or report.score < round(peer.objective_value):
        raise RuntimeError("the peer's model is not the problem")
    name = "optimal" if status == cp_model.OPTIMAL else "feasible"
    return Run(name, report.score, round(peer.best_objective_bound), seconds, trace.points)


class _Trace(cp_model.CpSolverSolutionCallback):  # type: ignore[misc, unused-ignore]
    def __init__(self) -> None:
        super().__init__()
        self.began, self.points = monotonic(), list[tuple[float, int]]()

    def on_solution_callback(self) -> None:
        self.points.append((monotonic() - self.began, round(self.objective_value)))


def _add_worker(model: Any, problem: solver.Problem, worker: solver.Worker, days: list[Any]) -> Any:
    for week, (least, most) in enumerate(worker.quotas(problem.weeks)):
        model.add_linear_constraint(7 - sum(days[7 * week : 7 * week + 7]), least, most)
    if worker.total_days_off:
        model.add_linear_constraint(problem.days - sum(days), *worker.total_days_off)
    model.add_bool_and([days[day] for day in worker.must_work])
    model.add_bool_and([~days[day] for day in worker.must_off + worker.leave])

    history = [model.new_constant(int(letter == WORK)) for letter in worker.history]
    before = days if problem.cyclic else history
    _add_runs(model, worker, before + days, len(before), problem.cyclic)

    weights, score = problem.weights, 0
    known = before[-1:] + days
    for first, second in pairwise(known if weights.pair else []):
        pair = model.new_bool_var("")
        model.add_bool_and([~first, ~second]).only_enforce_if(pair)
        model.add_bool_or([first, second, pair])
        score += weights.pair * pair
    wishes = [(wish.day, wish.off, wish.weight) for wish in worker.requests]
    wishes += [
        (day, letter == OFF, weights.change) for day, letter in enumerate(worker.current or "")
    ]
    score -= sum(weight * (days[day] if off else 1 - days[day]) for day, off, weight in wishes)
    return score - _add_weekends(model, problem, worker, days)


def _add_runs(
    model: Any, worker: solver.Worker, known: list[Any], first: int, cyclic: bool
) -> None:
    """Forbid each bad pattern that ends on day 0, which is `known[first]`, or later."""
    longest = worker.max_work_run
    if longest is not None and cyclic:
        longest = min(longest, first - 1)
    for end in range(first, len(known)):
        if longest is not None and end >= longest:
            model.add_bool_or([~day for day in known[end - longest : end + 1]])
        for least, inside in ((worker.min_work_run, True), (worker.min_off_run, False)):
            for length in range(1, min(least, end)):
                run = [day if inside else ~day for day in known[end - length - 1 : end + 1]]
                model.add_bool_or([run[0], *(~day for day in run[1:-1]), run[-1]])


def _add_weekends(
    model: Any, problem: solver.Problem, worker: solver.Worker, days: list[Any]
) -> Any:
    if not problem.weights.weekend and worker.max_weekends is None:
        return 0
    worked = [model.new_bool_var("") for _ in problem.weekend_groups]
    for weekend, group in zip(worked, problem.weekend_groups, strict=True):
        model.add_max_equality(weekend, [days[day] for day in group])
    if worker.max_weekends is not None:
        model.add(sum(worked) <= worker.max_weekends)
    least, most = worker.weekends_before, worker.weekends_before + len(worked)
    square = model.new_int_var(least**2, most**2, "")
    for count in range(least, most):
        model.add(square >= (2 * count + 1) * (least + sum(worked)) - count * (count + 1))
    return problem.weights.weekend * square


def _add_demand(model: Any, problem: solver.Problem, row: solver.Demand, lines: list[Any]) -> Any:
    cost = 0
    for day in range(problem.days):
        count = model.new_int_var(0, len(lines), "")
        model.add(count == sum(line[day] for line in lines))
        if row.min:
            model.add(count >= problem.daily(row.min)[day])
        if row.max:
            model.add(count <= problem.daily(row.max)[day])
        if row.target:
            target = problem.daily(row.target)[day]
            furthest = max(target, len(lines))
            over, under = (model.new_int_var(0, furthest, "") for _ in range(2))
            model.add(count - target == over - under)
            cost += row.over * over + row.under * under
            if row.spread:
                square = model.new_int_var(0, furthest**2, "")
                model.add_multiplication_equality(square, [count - target, count - target])
                cost += row.spread * square
    return cost
