"""From a rotation to its lines, or to the reasons why it has none."""

from functools import cache
from math import inf

from numpy.random import default_rng

from solver.budget import Budget
from solver.incumbent import Incumbent
from solver.problem import Problem, Worker
from solver.result import Result
from solver.rotations.annealing import annealed
from solver.rotations.conflict import explain
from solver.rotations.cycles import Rotation
from solver.rotations.network import Network
from solver.rotations.search import is_impossible


def solve_rotation(
    rotation: Rotation,
    incumbent: Incumbent,
    budget: Budget,
    gap: float = 0,
    seed: int = 0,
    *,
    explaining: float = 1.0,
) -> Result:
    """`explaining` is the part of the time left that the reasons may take."""
    if not is_impossible(rotation, incumbent, budget, gap, seed):
        return incumbent.result()
    with incumbent.stage("explain"):
        reasons = explain(rotation, budget.share(explaining))
    return incumbent.infeasible(reasons)


@cache
def load_annealing() -> None:
    """Compile or load its inner loops, so that no search pays for that."""
    problem = Problem(version=2, weeks=2, cyclic=True, rotation=True, workers=[Worker(id="a")])
    next(annealed(Rotation.of(problem), [Network.of(problem, Budget(inf))], default_rng(0)))
