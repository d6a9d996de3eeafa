"""A span of dates. It is the one place where dates become day numbers, and days become weeks."""

from calendar import monthrange
from collections.abc import Collection
from dataclasses import dataclass, field, replace
from datetime import date, timedelta
from math import ceil
from typing import Self


@dataclass(frozen=True)
class Period:
    """The days from `start` to `end`, both included.

    The solver and the lines know days only by number: `start` is day 0. Weeks begin on the weekday
    `week_start`, by default that of `start`. So the first and the last week can be short.
    """

    start: date
    end: date
    week_start: int | None = field(default=None, compare=False)

    @classmethod
    def of_days(cls, start: date, days: int) -> Self:
        return cls(start, start + timedelta(days - 1))

    @classmethod
    def of_weeks(cls, start: date, weeks: int) -> Self:
        return cls.of_days(start, 7 * weeks)

    @classmethod
    def month_of(cls, day: date) -> Self:
        return cls(day.replace(day=1), day.replace(day=monthrange(day.year, day.month)[1]))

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
        return self.part(range(-days, 0))

    def following(self, days: int) -> Self:
        """That many days just after it."""
        return self.part(range(self.days, self.days + days))

    def part(self, numbers: range) -> Self:
        """The days with these numbers, which may lie outside it. The weeks stay the same."""
        start, end = self.date_of(numbers.start), self.date_of(numbers.stop - 1)
        return replace(self, start=start, end=end).with_weeks_from(self.first_weekday)

    def with_weeks_from(self, weekday: int) -> Self:
        return replace(self, week_start=None if weekday == self.start.weekday() else weekday)

    def inside(self, numbers: range) -> range:
        """Those of these day numbers that it has."""
        return range(self._clipped(numbers.start), self._clipped(numbers.stop))

    @property
    def weeks(self) -> int:
        """Its length in weeks, rounded up."""
        return ceil(self.days / 7)

    @property
    def first_weekday(self) -> int:
        return self.start.weekday() if self.week_start is None else self.week_start

    @property
    def is_whole_weeks(self) -> bool:
        return self.starts_week(0) and self.starts_week(self.days)

    @property
    def is_month(self) -> bool:
        month = self.month_of(self.start)
        return (self.start, self.end) == (month.start, month.end)

    @property
    def calendar_weeks(self) -> list[range]:
        """The day numbers of each week that it touches, with those that lie outside it."""
        firsts = range(self.calendar_week(0).start, self.days, 7)
        return [range(first, first + 7) for first in firsts]

    @property
    def calendar_months(self) -> list[range]:
        """Likewise, those of each month."""
        months, day = [], self.start
        while day <= self.end:
            month = self.month_of(day)
            months.append(range(self.number_of(month.start), self.number_of(month.end) + 1))
            day = month.end + timedelta(1)
        return months

    def calendar_week(self, number: int) -> range:
        """The day numbers of the whole week that holds this day."""
        first = number - (self.start.weekday() + number - self.first_weekday) % 7
        return range(first, first + 7)

    @property
    def week_windows(self) -> list[range]:
        """The day numbers that it has of each week."""
        return [*map(self.inside, self.calendar_weeks)]

    def week_window(self, number: int) -> range:
        return self.inside(self.calendar_week(number))

    def starts_week(self, number: int) -> bool:
        return self.calendar_week(number).start == number

    def in_whole_weeks(self) -> Self:
        """With its first and last week filled up."""
        weeks = self.calendar_weeks
        return self.part(range(weeks[0].start, weeks[-1].stop))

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
