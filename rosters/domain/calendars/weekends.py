"""Weekends as people count them, also where two rosters share one."""

from collections.abc import Collection
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from rosters.domain.calendars.lines import NOT_WORKED
from rosters.period import Period

LOOK_BACK = 364  # Days. Weekends and holidays are shared out over so many.


class Streak(NamedTuple):
    """The weekends in a row that somebody has worked just before a roster.

    With `reaches_in`, the last of them ends on the roster's first day, and has been worked already.
    """

    length: int = 0
    reaches_in: bool = False


@dataclass(frozen=True)
class Weekends:
    """The weekends in and before a period, as lists of day numbers."""

    period: Period
    weekend_days: Collection[int]

    @cached_property
    def _all(self) -> list[list[int]]:
        around = self.period.part(range(-LOOK_BACK, self.period.days + 1))
        return [[day - LOOK_BACK for day in days] for days in around.weekends(self.weekend_days)]

    @cached_property
    def earlier(self) -> list[list[int]]:
        return [days for days in self._all if days[-1] < 0]

    @cached_property
    def ending(self) -> list[list[int]]:
        """Those that end in the period. The first may begin on day -1."""
        return [days for days in self._all if 0 <= days[-1] < self.period.days]

    @cached_property
    def touched(self) -> list[list[int]]:
        """The days that the period has of each."""
        return self.period.weekends(self.weekend_days)

    @property
    def every_day(self) -> list[int]:
        return [day for days in self._all for day in days if day < self.period.days]

    @property
    def first_is_shared(self) -> bool:
        return self.ending[:1] == [[-1, 0]]

    def streak_before(self, days_before: str) -> Streak:
        def worked(days: list[int]) -> bool:
            known = (day for day in days if -day <= len(days_before))
            return any(days_before[day] not in NOT_WORKED for day in known)

        length = 0
        while length < len(self.earlier) and worked(self.earlier[-length - 1]):
            length += 1
        reaches_in = self.first_is_shared and worked([-1])
        return Streak(length + reaches_in, reaches_in)

    def longest_streak(self, before: Streak, days: str) -> int:
        """The most weekends in a row up to one that this line adds."""
        longest, length = 0, before.length
        for weekend in self.touched[before.reaches_in :]:
            worked = any(days[day] not in NOT_WORKED for day in weekend)
            length = length + 1 if worked else 0
            longest = max(longest, length)
        return longest
