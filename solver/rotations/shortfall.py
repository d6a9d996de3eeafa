"""How many more people a team needs to have a rotation."""

from collections import Counter
from collections.abc import Iterator
from math import inf

from solver.budget import Budget
from solver.explain.clauses import worker_clauses
from solver.incumbent import Incumbent
from solver.problem import Worker
from solver.rotations.briefs import Brief
from solver.rotations.conflict import rotation_under
from solver.rotations.cycles import Rotation
from solver.rotations.search import is_impossible, relaxed_bound

TRIAL_SHARE = 0.3


def more_people(brief: Brief, budget: Budget) -> dict[str, int]:
    """How many to add who are like each of some people. Empty if that does not help.

    Each round adds whoever fills the most of what is short. So the number is enough, and for a
    team with one kind of contract it is also the least.
    """
    added = Counter[str]()
    for shortage in (_relaxed_shortage, _shortage):  # The quick one gets most of the way.
        short = shortage(brief, budget)
        while short:
            trials = [
                (shortage(brief.with_more(like, count), budget), count, like)
                for like, count in _ways_to_grow(brief)
            ]
            left, count, like = min(trials, key=lambda trial: (trial[0] - short) / trial[1])
            if short == inf or left >= short:
                return {}
            brief, short = brief.with_more(like, count), left
            added[like.id] += count
    return dict(added)


def _ways_to_grow(brief: Brief) -> Iterator[tuple[Worker, int]]:
    for cycle in brief.rotation().cycles:
        first, sizes = cycle.crews[0][0], [*map(len, cycle.crews)]
        if len(sizes) == brief.crews:  # Only the smallest crew counts, so all of those must grow.
            yield first, sizes.count(min(sizes))
        else:
            # A limit on weekends can make one more of no use, where two more are.
            yield from ((first, count) for count in (1, 2))


def _relaxed_shortage(brief: Brief, budget: Budget) -> float:
    return abs(round(relaxed_bound(_softened(brief), budget), 4))


def _shortage(brief: Brief, budget: Budget) -> float:
    """The fewest working days by which a week's demand can be missed."""
    incumbent = Incumbent((soft := _softened(brief)).week)
    is_impossible(soft, incumbent, budget.share(TRIAL_SHARE))
    return inf if incumbent.score is None else -incumbent.score


def _softened(brief: Brief) -> Rotation:
    """With its hard rules alone, and a point lost for each working day that is missing."""
    whole = brief.rotation()
    rules = [each for cycle in whole.cycles for each in worker_clauses(cycle.problem, cycle.worker)]
    bare = rotation_under(whole, rules)
    demand = [
        row.changed(min=None, target=row.min, under=1, over=0, spread=0)
        for row in whole.week.demand
    ]
    return Rotation(bare.week.changed(demand=demand), bare.cycles)
