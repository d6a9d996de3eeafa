"""From a rotation to its lines, or to the reasons why it has none."""

from solver.budget import Budget
from solver.incumbent import Incumbent
from solver.result import Result
from solver.rotations.conflict import explain
from solver.rotations.cycles import Rotation
from solver.rotations.search import is_impossible


def solve_rotation(rotation: Rotation, incumbent: Incumbent, budget: Budget, gap: float) -> Result:
    if not is_impossible(rotation, incumbent, budget, gap):
        return incumbent.result()
    with incumbent.stage("explain"):
        reasons = explain(rotation, budget)
    return incumbent.infeasible(reasons)
