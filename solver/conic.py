"""The one call to the conic solver."""

import logging
import warnings

import cvxpy as cp

logger = logging.getLogger(__name__)


def solve_conic(program: cp.Problem, seconds: float) -> bool:
    """Whether the variables now hold values. They may be inaccurate, and are only ever a guide."""
    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", message="Solution may be inaccurate")
            program.solve(solver=cp.CLARABEL, time_limit=max(seconds, 1e-3), max_threads=1)
    except Exception:  # Whatever the cause, the search can go on without this step.
        logger.info("The conic solver failed", exc_info=True)
        return False
    return program.status in cp.settings.SOLUTION_PRESENT
