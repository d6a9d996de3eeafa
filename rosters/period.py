"""A span of dates. It is the one place where dates become day numbers, and days become weeks."""

from collections.abc import Collection
from dataclasses import dataclass
from datetime import date, timedelta
from math import ceil
from typing import Self


@dataclass(frozen=True)
class Period:
    """The days from `start` to `end`, both included.

    The solver and the lines know days only by number: `start` is day 0. Weeks are counted from
    `start` too, so only the last one can be short.
    """

    start: date
    end: date

    @classmethod
    def of_days(cls, start: date, days: int) -> Self:
        return cls(start, start + timedelta(days - 1))

    @classmethod
    def of_weeks(cls, start: date, weeks: int) -> Self:
        return cls.of_days(start, 7 * weeks)

    def __contains__(self, day: date) -> bool:
        return self.start <= day <= self.end

    @property
    def days(self) -> int:
        return (self.end - self.start).days + 1

    @property
    def dates(self) -> list[date]:
        return [self.start + timedelta(number) for number in range(self.days)]

    def number_of(self, day: date) -> int:
        """It is negative before the period, and `days` or more after it."""
        return (day - self.start).days

    def date_of(self, number: int) -> date:
        return self.start + timedelta(number)

    def numbers_of(self, other: "Period") -> range:
        """The days of this period that also lie in the other."""
        return range(self.days_before(other.start), self._clipped(self.number_of(other.end) + 1))

    def days_before(self, day: date) -> int:
        """How many of its days lie before this date."""
        return self._clipped(self.number_of(day))

    def preceding(self, days: int) -> Self:
        """That many days just before it."""
        return self.of_days(self.date_of(-days), days)

    def following(self, days: int) -> Self:
        """That many days just after it."""
        return self.of_days(self.date_of(self.days), days)

    @property
    def weeks(self) -> int:
        """A short last week counts too."""
        return ceil(self.days / 7)

    @property
    def week_windows(self) -> list[range]:
        """The day numbers of each week."""
        return [self.week_window(first) for first in range(0, self.days, 7)]

    def week_window(self, number: int) -> range:
        """The day numbers of the week that holds this day."""
        first = number - number % 7
        return range(first, min(first + 7, self.days))

    def starts_week(self, number: int) -> bool:
        return self.week_window(number).start == number

    def in_whole_weeks(self) -> Self:
        """With its last week filled up."""
        return self.of_weeks(self.start, self.weeks)

    def weekends(self, weekend_days: Collection[int], *, cyclic: bool = False) -> list[list[int]]:
        """The day numbers of each weekend. A `cyclic` period's first day follows its last."""
        groups: list[list[int]] = []
        for number, day in enumerate(self.dates):
            if day.weekday() not in weekend_days:
                continue
            if groups and groups[-1] == [number - 1]:
                groups[-1].append(number)
            else:
                groups.append([number])
        last = self.days - 1
        if cyclic and len(groups) > 1 and (groups[0], groups[-1]) == ([0], [last]):
            return [*groups[1:-1], [last, 0]]
        return groups

    def _clipped(self, number: int) -> int:
        return min(max(number, 0), self.days)
