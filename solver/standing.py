"""Release 1's path for what is now `solver.incumbent`."""

from solver.incumbent import Incumbent as Standing
from solver.incumbent import SolverFaultError

__all__ = ["SolverFaultError", "Standing"]
