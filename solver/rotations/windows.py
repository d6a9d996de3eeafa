"""A limit on the weekends worked among any few in a row.

The problem format says that with a count for each window. Those would make every week of a cycle
differ from the others, so the search reads them all as one automaton.
"""

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from solver.lines.calendar import Calendar, Role
from solver.lines.machines import Machine, tabulated
from solver.problem import Problem
from solver.rotations.cycles import windows
from solver.rules import Count

LONGEST_WINDOW = 8  # Each weekend more can double the automaton's states.

Worked = tuple[bool, ...]  # The last weekends, and at the end the one that is under way or next.


class SlidingLimit(NamedTuple):
    """Of any `length` weekends in a row, at `most` so many have one of `letters`."""

    letters: str
    most: int
    length: int

    def machine(self, calendar: Calendar) -> Machine:
        return tabulated(self._step, (False,) * self.length, [*calendar.roles], calendar)

    def _step(self, role: int, worked: Worked, letter: str) -> tuple[Worked, int] | None:
        if role == Role.NONE:
            return worked, 0
        worked = (*worked[:-1], worked[-1] or letter in self.letters)
        if sum(worked) > self.most:
            return None
        return worked if role == Role.FIRST else (*worked[1:], False), 0


def sliding_limits(
    problem: Problem, counts: Iterable[Count]
) -> tuple[list[SlidingLimit], list[Count]]:
    """The limits that some of these counts make up, and the other counts."""
    alike, others = defaultdict[tuple[str, int], list[Count]](list), []
    for rule in counts:
        is_plain = rule.unit == "weekends" and not (rule.least or rule.before or rule.has_costs)
        if is_plain and rule.most is not None:
            alike[rule.letters, rule.most].append(rule)
        else:
            others.append(rule)
    limits, lengths = [], range(2, min(LONGEST_WINDOW + 1, len(problem.weekend_groups)))
    for (letters, most), rules in alike.items():
        days = {tuple(rule.days) for rule in rules}
        if length := next((n for n in lengths if days == {*windows(problem, n)}), None):
            limits.append(SlidingLimit(letters, most, length))
        else:
            others += rules
    return limits, others
