"""The path from which release 1 offered this error. It is defined in `solver.incumbent`."""

from solver.incumbent import Incumbent as Standing
from solver.incumbent import SolverFaultError

__all__ = ["SolverFaultError", "Standing"]
