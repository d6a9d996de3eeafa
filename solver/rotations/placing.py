"""Who starts in which week of a cycle, so that it follows on from the days before."""

from collections.abc import Sequence
from itertools import islice

import numpy as np
from scipy.optimize import linear_sum_assignment

from solver.checker import check_line
from solver.problem import Problem, Worker
from solver.transforms.future import RUN_RULES

# The rules that reach back into a worker's history.
ACROSS_THE_JOIN = {*RUN_RULES, "runs", "sequences"}


def placed(crews: Sequence[Sequence[str]], line: str, first_week: Problem) -> list[list[str]]:
    """The same people in crews of the same sizes, with the fewest breaches where the cycle begins.

    Those who share a cycle have the same rules, so this leaves the rotation as good as it was.
    """
    people = [each for crew in crews for each in crew]
    known = {worker.id: worker for worker in first_week.workers}
    if {*people} - known.keys() or not any(known[each].history for each in people):
        return [[*crew] for crew in crews]
    seats = [line[7 * week :][:7] for week, crew in enumerate(crews) for _ in crew]
    weeks, kinds = np.unique(seats, return_inverse=True)
    faults = np.array([[_faults(first_week, known[p], str(w)) for p in people] for w in weeks])
    breaches, costs = faults[kinds].transpose(2, 0, 1)
    _, order = linear_sum_assignment(breaches * (len(people) * np.ptp(costs) + 1) + costs)
    seated = (people[each] for each in order)
    return [[*islice(seated, len(crew))] for crew in crews]


def _faults(problem: Problem, worker: Worker, week: str) -> tuple[int, int]:
    report = check_line(problem, worker, week)
    return sum(each.rule in ACROSS_THE_JOIN for each in report.breaches), -report.score
