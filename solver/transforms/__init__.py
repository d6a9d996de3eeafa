"""Functions from a problem to another problem, or from one of its workers to another.

An application builds a problem once, and changes it only through these. Each result is validated.
"""

from solver.transforms.days_off import CONTRACT_HOURS, IN_A_MONTH, IN_A_WEEK, IN_ALL
from solver.transforms.future import (
    NEXT_PERIOD,
    between_known_days,
    extend_by_known_days,
    join_breaches,
)
from solver.transforms.given_cover import with_given_cover
from solver.transforms.limits import (
    allow_extra_day,
    fewer_days_off,
    tolerate,
    with_extra_days,
    with_extra_shifts,
)
from solver.transforms.past import freeze_past
from solver.transforms.resemblance import FIXED_SHIFT, fix_days, match_totals, stay_close_to
from solver.transforms.restating import rule_lists

__all__ = [
    "CONTRACT_HOURS",
    "FIXED_SHIFT",
    "IN_ALL",
    "IN_A_MONTH",
    "IN_A_WEEK",
    "NEXT_PERIOD",
    "allow_extra_day",
    "between_known_days",
    "extend_by_known_days",
    "fewer_days_off",
    "fix_days",
    "freeze_past",
    "join_breaches",
    "match_totals",
    "rule_lists",
    "stay_close_to",
    "tolerate",
    "with_extra_days",
    "with_extra_shifts",
    "with_given_cover",
]
