"""Why no rotation exists: a few rules that cannot all hold, found by leaving the others out."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace
from itertools import chain
from math import inf

from solver.budget import Budget
from solver.explain.clauses import Clause, demand_clauses, problem_under, smallest, worker_clauses
from solver.explain.wording import Conflict, reasons_for
from solver.incumbent import Incumbent
from solver.result import Reason
from solver.rotations.cycles import Cycle, Rotation
from solver.rotations.search import is_impossible, relaxed_bound
from solver.rules import Count, Run

TRIAL_SHARE = 0.2

Bundle = list[Clause]  # The same clause in several weeks. It is kept or left out as one.


def explain(rotation: Rotation, budget: Budget) -> list[Reason]:
    """If time runs out, more rules are listed than are needed."""

    def plainly_cannot_hold(bundles: list[Bundle]) -> bool:
        trial = rotation_under(rotation, [*chain(*bundles)])
        return not budget.spent and relaxed_bound(trial, budget.share(TRIAL_SHARE)) == -inf

    def cannot_hold(bundles: list[Bundle]) -> bool:
        trial = rotation_under(rotation, [*chain(*bundles)])
        return not budget.spent and is_impossible(
            trial, Incumbent(trial.week), budget.share(TRIAL_SHARE)
        )

    everyone = rotation.week.model_copy(update={"workers": rotation.people})
    demand = [[clause] for clause in demand_clauses(everyone)]
    # Rules before demand, so that a cycle with no legal line is blamed on its own rules alone.
    conflict = [*chain(*map(_bundles, rotation.cycles)), *demand]
    if plainly_cannot_hold(conflict):
        conflict = smallest(conflict, plainly_cannot_hold)
    conflict = smallest(conflict, cannot_hold)
    clauses = [clause for bundle in conflict for clause in _summed_up(bundle)]
    supply = None
    if [clause.field for clause in clauses] == ["min"]:
        [row] = problem_under(rotation.week, clauses).demand
        supply = sum(cycle.heads(row)[0] * len(cycle.crews) for cycle in rotation.cycles)
    longest = max((cycle.problem for cycle in rotation.cycles), key=lambda each: each.days)
    frame = longest.with_workers(cycle.worker for cycle in rotation.cycles)
    return reasons_for(frame, [Conflict(clauses, supply)])


def _bundles(cycle: Cycle) -> list[Bundle]:
    """Or a rule for every week would need a trial for each, and make the weeks differ."""
    bundles: dict[Clause, Bundle] = defaultdict(list)
    for clause in worker_clauses(cycle.problem, cycle.worker):
        key, rule = clause, clause.rule
        if isinstance(rule, Count) and rule.unit == "weekends":  # These may be windows that slide.
            key = clause._replace(days=(), rule=rule._replace(days=()))
        elif rule and not isinstance(rule, Run) and len({day // 7 for day in clause.days}) == 1:
            weekdays = tuple(day % 7 for day in clause.days)
            key = clause._replace(days=weekdays, rule=rule._replace(days=weekdays))
        bundles[key].append(clause)
    return [*bundles.values()]


def _summed_up(bundle: Bundle) -> Iterable[Clause]:
    first, *others = bundle
    if first.fixes_a_day:  # These are gathered into one reason as they are.
        return bundle
    return [first._replace(likewise=tuple(clause.days for clause in others))]


def rotation_under(rotation: Rotation, clauses: list[Clause]) -> Rotation:
    """With these rules alone, and nothing to score."""

    def of(worker: str | None) -> list[Clause]:
        return [clause for clause in clauses if clause.worker == worker]

    cycles = (
        replace(cycle, problem=problem_under(cycle.problem, of(cycle.worker.id)))
        for cycle in rotation.cycles
    )
    return Rotation(problem_under(rotation.week, of(None)), tuple(cycles))
