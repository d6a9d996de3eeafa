"""Cut a proof that no roster exists down to a few rules, and then look for other conflicts."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import chain

import numpy as np

from solver.budget import Budget
from solver.explain.clauses import Clause, demand_clauses, problem_under, smallest, worker_clauses
from solver.explain.existence import Proof, find_any_roster, simple_proofs
from solver.explain.one_worker import Examiner
from solver.explain.wording import Conflict, merged, reasons_for
from solver.problem import Problem, Worker
from solver.result import Reason
from solver.tight.model import NoLineError
from solver.tight.prices import Priced

TRIAL_ITERATIONS = 10
TRIAL_SHARE, NARROWING_SHARE = 0.15, 0.6


def explain(
    problem: Problem, cause: Proof | NoLineError, rng: np.random.Generator, budget: Budget
) -> list[Reason]:
    """The reasons of each conflict that time allows to be found, and always of one."""
    conflicts: list[Conflict] = []
    for conflict in _Inquiry(problem, rng, budget).conflicts(cause):
        if not (conflicts and budget.spent):  # Cut short, it would list rules with no part in it.
            conflicts.append(conflict)
        if budget.spent:
            break
    return reasons_for(problem, merged(conflicts))


class _Inquiry:
    """Each conflict that is found is set aside, so that the next is independent of it."""

    def __init__(self, problem: Problem, rng: np.random.Generator, budget: Budget) -> None:
        self.problem, self.rng, self.budget = problem, rng, budget
        self.examiner = Examiner(problem, budget)
        self.staff = {worker.id: worker_clauses(problem, worker) for worker in problem.workers}
        self.demand = demand_clauses(problem)

    def conflicts(self, cause: Proof | NoLineError) -> Iterator[Conflict]:
        proof = None
        if isinstance(cause, NoLineError):
            ids = {worker.id for worker in cause.workers}
            for worker in (worker for worker in self.problem.workers if worker.id in ids):
                yield from self._own_conflicts(worker)
        elif not _least_above_most(self.demand):
            proof = cause
        for clash in _least_above_most(self.demand):
            yield self._set_aside(Conflict(clash))
        while proof := proof or self._trial(self._staff_for(self.demand) + self.demand):
            proofs = simple_proofs(proof.model, proof.counts, self.budget) if proof.simple else ()
            for each in chain([proof], proofs):
                if conflict := self._demand_conflict(each):
                    yield self._set_aside(conflict)
            proof = None

    def _own_conflicts(self, worker: Worker) -> Iterator[Conflict]:
        found = self.examiner.own_conflict(worker, self.staff[worker.id]) or self.staff[worker.id]
        while found:
            yield Conflict(found)
            # A rule may clash with fixed days in several places, and each needs its own remedy.
            dropped = {clause for clause in found if clause.fixes_a_day} or set(found)
            self.staff[worker.id] = [c for c in self.staff[worker.id] if c not in dropped]
            found = self.examiner.own_conflict(worker, self.staff[worker.id])

    def _set_aside(self, conflict: Conflict) -> Conflict:
        dropped = set(conflict.clauses)
        self.demand = [clause for clause in self.demand if clause not in dropped]
        return conflict

    def _staff_for(self, demand: list[Clause]) -> list[Clause]:
        """The rules of those whom it counts. Everyone else has a line, and no part in it."""
        classes = {clause.skill for clause in demand}
        counted = (w for w in self.problem.workers if classes & {None, *w.classes})
        return [clause for worker in counted for clause in self.staff[worker.id]]

    def _trial(self, clauses: list[Clause]) -> Proof | None:
        budget = self.budget
        if budget.spent or all(clause.worker for clause in clauses):
            return None
        if budget.iterations is not None:
            budget = replace(budget, iterations=TRIAL_ITERATIONS)
        try:
            found = find_any_roster(
                problem_under(self.problem, clauses), self.rng, budget.share(TRIAL_SHARE)
            )
        except NoLineError:  # A conflict of one worker's, which there was no time to find before.
            return None
        return found if isinstance(found, Proof) else None

    def _narrowed(self, proof: Proof) -> tuple[list[Clause], Proof]:
        """Less demand that cannot be met either, with its own proof.

        Some time is left over, or the workers' rules could not be cut down after it.
        """
        budget = self.budget.share(NARROWING_SHARE)
        ranked = sorted(self.demand, key=lambda clause: (-self._weight(proof, clause), clause.days))
        latest = ranked, proof

        def is_too_much(kept: list[Clause]) -> bool:
            nonlocal latest
            if budget.spent or not (found := self._trial(self._staff_for(kept) + kept)):
                return False
            latest = kept, found
            return True

        is_too_much(smallest(ranked, is_too_much))
        return latest

    def _demand_conflict(self, proof: Proof) -> Conflict | None:
        """None if the proof leans on demand that has been set aside."""
        demand = self.demand
        if not proof.simple:
            demand, proof = self._narrowed(proof)
            if proof.priced is None:
                staff = self._staff_for(demand)
                return Conflict(
                    demand + smallest(staff, lambda kept: bool(self._trial(demand + kept)))
                )
        assert proof.priced
        demand = [clause for clause in demand if self._weight(proof, clause) > 0]
        if proof.simple and len(demand) < np.count_nonzero(proof.priced.prices):
            return None
        one_pool = proof.simple and proof.priced.prices.any(axis=1).sum() == 1
        if one_pool and demand[0].field == "min":
            size = proof.model.cover.sizes[proof.priced.prices.any(axis=1).argmax()]
            # If all of them at work would be too few, no worker's rule has a part in it.
            if (everyone := int(size) * len(demand)) < sum(c.limit[0] for c in demand):
                return Conflict(demand, everyone)
        earned = float(proof.model.group_sizes @ proof.priced.ceilings)
        supply = abs(round(earned)) if one_pool else None
        return Conflict(demand + self._holding_down(proof, proof.priced), supply)

    def _holding_down(self, proof: Proof, priced: Priced) -> list[Clause]:
        """The proof stands while no worker can earn more, so keep only the rules that stop it."""
        model, paid = proof.model, proof.model.pools.paid(priced.prices)
        groups = dict(zip((w.id for w in model.workers), model.group_of.tolist(), strict=True))
        staff: list[Clause] = []
        known: dict[tuple[int, tuple[Clause, ...]], list[Clause]] = {}
        for worker in self.problem.workers:
            group, clauses = groups[worker.id], self.staff[worker.id]
            key = group, tuple(clause._replace(worker=None) for clause in clauses)
            if key not in known:
                known[key] = self.examiner.holding_down(
                    worker, clauses, paid[group], priced.ceilings[group]
                )
            staff += [clause._replace(worker=worker.id) for clause in known[key]]
        return staff

    def _weight(self, proof: Proof, clause: Clause) -> float:
        """How much the proof leans on a clause of demand."""
        key = clause.skill, self.problem.spelled_out(clause.shifts)
        if proof.priced is None or key not in proof.model.pool_keys:
            return 0.0
        paid = float(proof.priced.prices[proof.model.pool_keys.index(key), clause.days[0]])
        return paid if clause.field == "min" else -paid


def _least_above_most(demand: list[Clause]) -> list[list[Clause]]:
    cells = {(c.skill, c.shifts, c.days): c for c in demand if c.field == "max"}
    return [
        [clause, most]
        for clause in demand
        if clause.limit
        > (most := cells.get((clause.skill, clause.shifts, clause.days), clause)).limit
    ]
