"""What every worker's network needs to know of the days and the letters."""

from enum import IntEnum
from typing import NamedTuple, Self

from solver.problem import Problem


class Role(IntEnum):
    """A day's part in a weekend."""

    NONE = 0
    FIRST = 1
    SECOND = 2
    WHOLE = 3


class Calendar(NamedTuple):
    """Hashable, so that what is made from it can be cached."""

    days: int
    cyclic: bool
    letters: str
    minutes: tuple[int, ...]  # [letter]
    roles: bytes  # [day]: its Role

    @classmethod
    def of(cls, problem: Problem) -> Self:
        roles = bytearray(problem.days)
        for group in problem.weekend_groups:
            first, last = min(group), max(group)
            if last - first > 1:  # It wraps round the end of a cyclic roster.
                first, last = last, first
            roles[first], roles[last] = Role.FIRST, Role.SECOND if last != first else Role.WHOLE
        minutes = tuple(problem.minutes.values())
        return cls(problem.days, problem.cyclic, problem.letters, minutes, bytes(roles))

    @property
    def weekends(self) -> int:
        return self.roles.count(Role.FIRST) + self.roles.count(Role.WHOLE)
