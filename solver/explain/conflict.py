"""Cut a proof that no roster exists down to a few rules."""

from dataclasses import replace
from math import inf

import numpy as np

from solver.budget import Budget
from solver.compiled import FREE, Floats
from solver.explain.clauses import (
    Clause,
    demand_clauses,
    problem_under,
    smallest,
    worker_clauses,
    worker_under,
)
from solver.explain.existence import Proof, find_any_roster
from solver.explain.wording import reasons_for
from solver.lines.network import build_network
from solver.lines.packing import MAX_NODES_EACH
from solver.lines.pricing import Lines, best_lines
from solver.lines.rules import Calendar, Rules
from solver.problem import Problem, Worker
from solver.result import Reason
from solver.tight.prices import price

TRIAL_ITERATIONS = 10
TOLERANCE = 1e-12


def explain_worker(problem: Problem, worker: Worker, budget: Budget) -> list[Reason]:
    return reasons_for(problem, own_conflict(problem, worker, budget))


def own_conflict(problem: Problem, worker: Worker, budget: Budget) -> list[Clause]:
    """The few of a worker's own rules that leave them no line; none if they have one."""
    unpaid = np.zeros(problem.days)
    if _most_earnings(problem, worker, unpaid) > -inf:
        return []
    return _holding_down(problem, worker, unpaid, -inf, budget)


def explain_demand(
    problem: Problem, proof: Proof, rng: np.random.Generator, budget: Budget
) -> list[Reason]:
    """Why these workers cannot meet the demand."""
    if clash := _least_above_most(problem):
        return reasons_for(problem, clash)
    staff = [clause for worker in problem.workers for clause in worker_clauses(problem, worker)]
    demand = demand_clauses(problem)

    def trial(clauses: list[Clause]) -> Proof | None:
        if budget.spent:
            return None
        limited = (
            budget if budget.iterations is None else replace(budget, iterations=TRIAL_ITERATIONS)
        )
        found = find_any_roster(problem_under(problem, clauses), rng, limited.share(0.15))
        return found if isinstance(found, Proof) else None

    if not proof.simple:
        demand.sort(key=lambda clause: (-_weight(proof, clause), clause.days))
        demand = smallest(demand, lambda kept: trial(staff + kept) is not None)
        proof = trial(staff + demand) or replace(proof, prices=None)
    if proof.prices is None:
        staff = smallest(staff, lambda kept: trial(demand + kept) is not None)
        return reasons_for(problem, demand + staff)
    demand = [clause for clause in demand if _weight(proof, clause) > 0]
    return _explain_by_prices(problem, proof, proof.prices, demand, budget)


def _explain_by_prices(
    problem: Problem, proof: Proof, prices: Floats, demand: list[Clause], budget: Budget
) -> list[Reason]:
    """The proof stands as long as no worker can earn more, so keep just the rules that stop it."""
    model = proof.model
    priced, paid = price(model, prices), model.member @ prices
    staff: list[Clause] = []
    known: dict[tuple[int, tuple[Clause, ...]], list[Clause]] = {}
    # The proof's workers may be a trial's, with the same rules under other names.
    groups = dict(zip((w.id for w in model.workers), model.group_of.tolist(), strict=True))
    for worker in problem.workers:
        group = groups[worker.id]
        key = group, tuple(c._replace(worker=None) for c in worker_clauses(problem, worker))
        if key not in known:
            known[key] = _holding_down(problem, worker, paid[group], priced.earnings[group], budget)
        staff += [clause._replace(worker=worker.id) for clause in known[key]]
    supply = abs(round(float(model.group_sizes @ priced.earnings))) if proof.simple else None
    return reasons_for(problem, demand + staff, supply)


def _holding_down(
    problem: Problem, worker: Worker, paid: Floats, earnings: float, budget: Budget
) -> list[Clause]:
    """The few rules that keep a worker from earning more than `earnings`."""

    def enough(clauses: list[Clause]) -> bool:
        if budget.spent:
            return False
        most = _most_earnings(problem, worker_under(problem, worker, clauses), paid)
        return most <= earnings + TOLERANCE

    return smallest(list(worker_clauses(problem, worker)), enough)


def _most_earnings(problem: Problem, worker: Worker, paid: Floats) -> float:
    rules = Rules.of(worker, problem.weeks)
    calendar = replace(Calendar.of(problem), fair_weekends=False)
    if (network := build_network(rules, calendar, most_nodes=MAX_NODES_EACH)) is None:
        return inf
    if network.empty:
        return -inf
    only, zeros = np.zeros(1, np.int64), np.zeros((1, len(paid)))
    lines = Lines(network.nodes, network.layers[None], np.zeros(1), zeros, only, 0.0, 0.0)
    line, _ = best_lines(lines, only, paid[None], np.full(zeros.shape, FREE, np.int8))
    return float(paid @ line[0])


def _weight(proof: Proof, clause: Clause) -> float:
    """How much the proof leans on a clause of demand."""
    if proof.prices is None:
        return 0.0
    paid = float(proof.prices[proof.model.skills.index(clause.skill), clause.days[0]])
    return paid if clause.rule == "min" else -paid


def _least_above_most(problem: Problem) -> list[Clause]:
    cells: dict[tuple[str | None, tuple[int, ...]], Clause] = {}
    for clause in sorted(demand_clauses(problem), key=lambda clause: clause.rule):
        most = cells.setdefault((clause.skill, clause.days), clause)
        if clause.limit > most.limit:
            return [clause, most]
    return []
