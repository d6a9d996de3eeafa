"""The calls to HiGHS: for an integer program, and for its linear relaxation."""

from dataclasses import dataclass
from math import inf

import highspy
import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import sparse

from solver.budget import Budget

Status = highspy.HighsModelStatus
STOPPED = (Status.kTimeLimit, Status.kInterrupt, Status.kSolutionLimit)
# With a cutoff there is seldom a solution to find, and many cheap nodes prove that soonest.
PROVING: dict[str, bool | int | float] = {
    "mip_heuristic_effort": 0.0,
    "mip_heuristic_run_feasibility_jump": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_root_reduced_cost": False,
    "mip_pscost_minreliable": 0,
    "mip_allow_restart": False,
}


@dataclass(frozen=True)
class Answer:
    """The best solution that HiGHS found, if any, and its bound."""

    values: NDArray[np.int64] | None
    bound: float  # No solution above the cutoff is worth more. -inf: there is none.


def maximise(
    gains: ArrayLike,
    most: ArrayLike,
    matrix: sparse.sparray,
    low: ArrayLike,
    high: ArrayLike,
    *,
    budget: Budget,
    cutoff: float = -inf,
    most_nodes: int | None = None,
) -> Answer:
    """Maximise gains . x over whole 0 <= x <= most, with low <= matrix x <= high."""
    program = _program(gains, most, matrix, low, high)
    program.integrality_ = [highspy.HighsVarType.kInteger] * program.num_col_

    highs = _highs(budget)
    highs.setOptionValue("mip_rel_gap", 0.0)
    highs.setOptionValue("objective_bound", -cutoff)
    for option, value in PROVING.items() if cutoff > -inf else ():
        highs.setOptionValue(option, value)
    if most_nodes is not None:
        highs.setOptionValue("mip_max_nodes", most_nodes)
    highs.cbMipInterrupt.subscribe(lambda event: event.interrupt(budget.spent))
    highs.passModel(program)
    highs.run()

    status, info = highs.getModelStatus(), highs.getInfo()
    found = info.primal_solution_status == highspy.kSolutionStatusFeasible
    values = np.rint(highs.getSolution().col_value).astype(np.int64) if found else None
    if status in (Status.kInfeasible, Status.kObjectiveBound):
        return Answer(values, -inf)
    trusted = status == Status.kOptimal or (status in STOPPED and info.mip_node_count > 0)
    return Answer(values, -info.mip_dual_bound if trusted else inf)


@dataclass(frozen=True)
class Relaxation:
    """A bound on an integer program, and how much of it each unit of a variable forfeits."""

    bound: float  # -inf: there is no solution. inf: time ran out.
    losses: NDArray[np.float64]


def relax(
    gains: NDArray[np.float64],
    most: NDArray[np.float64],
    matrix: sparse.sparray,
    low: NDArray[np.float64],
    high: NDArray[np.float64],
    *,
    budget: Budget,
) -> Relaxation:
    """The linear relaxation of what `maximise` solves. All of `most` must be finite."""
    highs = _highs(budget)
    for callback in (highs.cbSimplexInterrupt, highs.cbIpmInterrupt):
        callback.subscribe(lambda event: event.interrupt(budget.spent))
    highs.passModel(_program(gains, most, matrix, low, high))
    highs.run()
    if (status := highs.getModelStatus()) != Status.kOptimal:
        return Relaxation(-inf if status == Status.kInfeasible else inf, np.zeros(len(gains)))
    # Worked out from the duals, so that the bound holds even if those are slightly off.
    duals = -np.asarray(highs.getSolution().row_dual)
    limits = np.where(duals > 0, high, low)
    duals[np.isinf(limits)], limits[np.isinf(limits)] = 0, 0
    reduced = gains - matrix.T @ duals
    return Relaxation(duals @ limits + np.maximum(reduced, 0) @ most, np.maximum(-reduced, 0))


def _program(
    gains: ArrayLike, most: ArrayLike, matrix: sparse.sparray, low: ArrayLike, high: ArrayLike
) -> highspy.HighsLp:
    columns = sparse.csc_array(matrix)
    program = highspy.HighsLp()
    program.num_row_, program.num_col_ = columns.shape
    program.col_cost_ = -np.asarray(gains, float)
    program.col_lower_, program.col_upper_ = np.zeros(columns.shape[1]), np.asarray(most, float)
    program.row_lower_, program.row_upper_ = np.asarray(low, float), np.asarray(high, float)
    program.a_matrix_.start_, program.a_matrix_.index_ = columns.indptr, columns.indices
    program.a_matrix_.value_ = columns.data
    return program


def _highs(budget: Budget) -> highspy.Highs:
    highs = highspy.Highs()
    highs.silent()
    highs.setOptionValue("time_limit", max(budget.seconds, 1e-3))
    return highs
