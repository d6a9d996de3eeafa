"""Counts that state a contract's days off, where the fields of version 1 cannot.

Transforms know them by their names, and treat them as they treat those fields.
"""

from solver.problem import OFF, CountRule, Problem

IN_A_WEEK, IN_A_MONTH, IN_ALL = "days_off", "days_off_per_month", "total_days_off"


def is_days_off(rule: CountRule) -> bool:
    return rule.name in (IN_A_WEEK, IN_A_MONTH, IN_ALL) and (rule.of, rule.unit) == (OFF, "days")


def days_of(problem: Problem, rule: CountRule) -> set[int]:
    return set(range(problem.days) if rule.days is None else rule.days)
