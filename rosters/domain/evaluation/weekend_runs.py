"""A limit or a cost on weekends in a row, as solver rules that go on from earlier rosters.

The solver sees only the Sunday of a weekend that it shares with the roster before. If the Saturday
was worked, a free Sunday would look like the end of the run. So counts carry that run on instead.
"""

from collections.abc import Mapping

import solver
from rosters.domain.calendars.weekends import Streak, Weekends
from solver.problem import ANY_SHIFT, Rule

WEEKENDS_IN_A_ROW = solver.RunRule(of=ANY_SHIFT, unit="weekends")


def weekend_limit(most: int, before: Streak, weekends: Weekends) -> list[Rule]:
    if not before.reaches_in:
        return [WEEKENDS_IN_A_ROW.changed(max=most, before=before.length)]
    so_far = min(before.length, most)
    counts = _next_weekends(most - so_far + 1, weekends)
    limits = [count.changed(before=so_far, max=most) for count in counts]
    return [WEEKENDS_IN_A_ROW.changed(max=most), *limits]


def weekend_costs(costs: Mapping[int, int], before: Streak, weekends: Weekends) -> list[Rule]:
    """`costs` has what each weekend pays for lying past the first so many of its run."""

    def cost_of(place: int) -> int:
        return sum(cost for free, cost in costs.items() if place > free)

    so_far = 0 if before.reaches_in else min(before.length, max(costs))
    rules: list[Rule] = [
        WEEKENDS_IN_A_ROW.changed(before=so_far, soft_max=free, over=cost)
        for free, cost in costs.items()
    ]
    for further in range(1, max(costs) + 1) if before.reaches_in else ():
        if cost := cost_of(before.length + further) - cost_of(further):
            counts = _next_weekends(further, weekends)
            rules += (count.changed(target=further - 1, over=cost) for count in counts)
    return rules


def _next_weekends(number: int, weekends: Weekends) -> list[solver.CountRule]:
    """A count of so many weekends after the shared one, if the roster has as many."""
    if len(following := weekends.touched[1 : number + 1]) < number:
        return []
    days = [day for weekend in following for day in weekend]
    return [solver.CountRule(of=ANY_SHIFT, unit="weekends", days=days)]
