"""Rosters of shifts and days off: `solve` plans one, and `check` judges one.

No Django, no dates and no files. Importing this package is quick; the first `solve` loads the rest.
"""

from solver.checker import Breach, Report, check
from solver.headcount import Headcount, headcount
from solver.parsing import parse
from solver.problem import (
    CountRule,
    Demand,
    OnlyRule,
    Problem,
    ProblemError,
    Request,
    RunRule,
    SequenceRule,
    Shift,
    Weights,
    Worker,
)
from solver.repairing import follow, repair
from solver.result import Progress, Reason, Result, Stage, Status
from solver.solving import (
    DEFAULT_TIME_LIMIT,
    METHODS,
    Method,
    closest,
    prepare,
    require_method_fits,
    solve,
)

__all__ = [
    "DEFAULT_TIME_LIMIT",
    "METHODS",
    "Breach",
    "CountRule",
    "Demand",
    "Headcount",
    "Method",
    "OnlyRule",
    "Problem",
    "ProblemError",
    "Progress",
    "Reason",
    "Report",
    "Request",
    "Result",
    "RunRule",
    "SequenceRule",
    "Shift",
    "Stage",
    "Status",
    "Weights",
    "Worker",
    "check",
    "closest",
    "follow",
    "headcount",
    "parse",
    "prepare",
    "repair",
    "require_method_fits",
    "solve",
]
