"""Counts that state a contract: its hours, and the days off that version 1's fields cannot.

Transforms know them by their names, and treat those of days off as they treat those fields.
"""

from solver.problem import OFF, CountRule, Problem

IN_A_WEEK, IN_A_MONTH, IN_ALL = "days_off", "days_off_per_month", "total_days_off"

CONTRACT_HOURS = "hours_per_week"


def is_days_off(rule: CountRule) -> bool:
    return rule.name in (IN_A_WEEK, IN_A_MONTH, IN_ALL) and (rule.of, rule.unit) == (OFF, "days")


def days_of(problem: Problem, rule: CountRule) -> set[int]:
    return set(range(problem.days) if rule.days is None else rule.days)
