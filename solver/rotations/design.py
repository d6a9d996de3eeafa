"""A team's rotation: designed afresh, or made from the weeks that its people already work."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from time import monotonic

from solver.budget import Budget
from solver.incumbent import Incumbent, Listener
from solver.problem import Problem
from solver.result import Result, Status
from solver.rotations.briefs import Brief
from solver.rotations.cycles import Cycle, Rotation
from solver.rotations.ordering import in_best_order
from solver.solving import prepare

COUNTING_SHARE = 0.5  # Of the time limit, and on top of it.
ORDERING_SHARE, EXPLAINING_SHARE = 0.3, 0.3
CHANGE = 1000  # More than one changed day gains by any priority.


@dataclass(frozen=True)
class Designed(Result):
    """Each cycle is known by the id of one of its people. `crews` has the ids of all, by week.

    Where there is no rotation, `more` says how many more people like each of those would give one.
    """

    crews: dict[str, list[list[str]]] = field(default_factory=dict)
    more: dict[str, int] = field(default_factory=dict)
    changes: int | None = None  # The days that differ from the weeks that were rotated.


def design(
    brief: Brief,
    *,
    time_limit: float,
    first_week: Problem | None = None,
    on_progress: Listener | None = None,
    should_stop: Callable[[], bool] | None = None,
) -> Designed:
    """The best rotation that time allows, or the reasons why none exists.

    `first_week` is the dated week in which it begins. People are placed to suit its history.
    """
    from solver.rotations.placing import placed  # Imported late, as in `solve`.
    from solver.rotations.shortfall import more_people

    prepare()
    budget = Budget(monotonic() + time_limit, should_stop)
    designed = _solved(brief.rotation(), budget, on_progress)
    if first_week and (lines := designed.lines):
        crews = {key: placed(designed.crews[key], lines[key], first_week) for key in lines}
        return replace(designed, crews=crews)
    if designed.status != Status.INFEASIBLE:
        return designed
    budget = replace(budget, deadline=budget.deadline + COUNTING_SHARE * time_limit)
    return replace(designed, more=more_people(brief, budget))


def rotate(
    brief: Brief,
    weeks: Mapping[str, str],
    *,
    time_limit: float,
    should_stop: Callable[[], bool] | None = None,
) -> Designed:
    """Everybody works their own week, and then those of the others in their cycle.

    If no order of the weeks is found that keeps the rules, the fewest days are changed that mend
    the best one. Failing that, it is returned with its breaches, and with no score.
    """
    prepare()
    budget, whole = Budget(monotonic() + time_limit, should_stop), brief.rotation()
    share = ORDERING_SHARE / len(whole.cycles)
    cycles = tuple(in_best_order(cycle, weeks, budget.share(share)) for cycle in whole.cycles)
    lines = {c.worker.id: "".join(weeks[crew[0].id] for crew in c.crews) for c in cycles}
    ordered = Rotation(whole.week, cycles)
    as_it_is = Designed(Status.FEASIBLE, lines=lines, crews=_crews(ordered), changes=0)
    if not (report := ordered.check(lines)).breaches:
        return replace(as_it_is, score=report.score)
    close = tuple(_close_to(cycle, lines[cycle.worker.id]) for cycle in cycles)
    mended = _solved(Rotation(whole.week, close), budget)
    if mended.lines is None:
        return as_it_is
    days = (zip(lines[key], line, strict=True) for key, line in mended.lines.items())
    changes = sum(was != now for each in days for was, now in each)
    return replace(mended, status=Status.FEASIBLE, bound=None, changes=changes)


def _solved(rotation: Rotation, budget: Budget, on_progress: Listener | None = None) -> Designed:
    from solver.rotations.pipeline import solve_rotation

    incumbent = Incumbent(rotation.week, on_progress, judge=rotation.check)
    result = solve_rotation(rotation, incumbent, budget, explaining=EXPLAINING_SHARE)
    return Designed(**vars(result), crews=_crews(rotation))


def _crews(rotation: Rotation) -> dict[str, list[list[str]]]:
    return {
        cycle.worker.id: [[person.id for person in crew] for crew in cycle.crews]
        for cycle in rotation.cycles
    }


def _close_to(cycle: Cycle, line: str) -> Cycle:
    problem = cycle.problem.changed(
        weights=cycle.problem.weights.changed(change=CHANGE),
        workers=[cycle.worker.changed(current=line)],
    )
    return replace(cycle, problem=problem)
