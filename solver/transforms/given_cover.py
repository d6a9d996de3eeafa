"""Cover that comes from people who are not in the problem."""

from collections.abc import Sequence

from solver.problem import Demand, Problem


def with_given_cover(problem: Problem, given: Sequence[Sequence[int]]) -> Problem:
    """`given` has, for each row of demand, how many are there anyway on each of the first days."""

    def lowered(row: Demand, counts: Sequence[int]) -> Demand:
        there = [*counts, *[0] * problem.days]
        return row.changed(
            **{
                name: [max(wanted - there[day], 0) for day, wanted in enumerate(problem.daily(old))]
                for name in ("min", "max", "target")
                if (old := getattr(row, name))
            }
        )

    pairs = zip(problem.demand, given, strict=True)
    return problem.changed(demand=[lowered(row, own) if any(own) else row for row, own in pairs])
