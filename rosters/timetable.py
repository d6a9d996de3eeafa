"""A team's shifts as plain data. It is the one place where a shift and a date become moments."""

from dataclasses import dataclass, replace
from datetime import UTC, date, datetime, time, timedelta
from functools import cached_property
from typing import Self
from zoneinfo import ZoneInfo

HOUR, DAY_MINUTES = 60, 24 * 60
# As in the EU's and the UK's law, a night shift has three hours in the night.
NIGHT, NIGHT_WORK = range(23 * HOUR, 30 * HOUR), 3 * HOUR


@dataclass(frozen=True)
class ShiftTimes:
    """One shift. It belongs to the day on which it starts, and `letter` stands for it in a line."""

    id: int
    letter: str
    name: str
    code: str
    colour: str
    start: time
    end: time  # On the next day, unless it is after `start`.
    break_minutes: int = 0
    is_removed: bool = False

    @property
    def span(self) -> range:
        """Its minutes, counted from the midnight at which its day begins."""
        start, end = (HOUR * each.hour + each.minute for each in (self.start, self.end))
        return range(start, end if end > start else end + DAY_MINUTES)

    @cached_property
    def minutes(self) -> int:
        """The paid ones, on a day when the clocks do not change. A plan counts these."""
        return len(self.span) - self.break_minutes

    @property
    def passes_midnight(self) -> bool:
        return self.span.stop > DAY_MINUTES

    @cached_property
    def is_night(self) -> bool:
        night_before = range(NIGHT.stop - DAY_MINUTES)
        return self.overlap(NIGHT) + self.overlap(night_before) >= NIGHT_WORK

    @property
    def clock(self) -> str:
        return f"{self.start:%H:%M}–{self.end:%H:%M}"

    @property
    def label(self) -> str:
        return self.name if self.name == self.clock else f"{self.name}, {self.clock}"

    def overlap(self, minutes: range) -> int:
        return max(min(self.span.stop, minutes.stop) - max(self.span.start, minutes.start), 0)

    def on(self, day: date, time_zone: str) -> "DatedShift":
        zone, last_day = ZoneInfo(time_zone), day + timedelta(self.span.stop // DAY_MINUTES)
        # Through UTC, which moves a time that the clocks skip to one that exists.
        start, end = (
            datetime.combine(*each, zone).astimezone(UTC).astimezone(zone)
            for each in ((day, self.start), (last_day, self.end))
        )
        return DatedShift(self, day, start, end)


@dataclass(frozen=True)
class DatedShift:
    """A shift on one date, with its real start and end."""

    shift: ShiftTimes
    date: date
    start: datetime
    end: datetime

    @property
    def minutes(self) -> int:
        """The paid ones as they really pass: an hour more or less if the clocks change."""
        return max(minutes_between(self.start, self.end) - self.shift.break_minutes, 0)


@dataclass(frozen=True)
class Timetable:
    """The shifts of one roster.

    A new version of a roster has today's times, but its past days were worked by the `earlier`
    ones. Each of those is a date, with the shifts as they were on the days before it.
    """

    time_zone: str
    shifts: tuple[ShiftTimes, ...]
    earlier: tuple[tuple[date, tuple[ShiftTimes, ...]], ...] = ()

    @cached_property
    def by_letter(self) -> dict[str, ShiftTimes]:
        return {shift.letter: shift for shift in self.shifts}

    @cached_property
    def letters(self) -> str:
        return "".join(self.by_letter)

    @cached_property
    def nights(self) -> str:
        return "".join(shift.letter for shift in self.shifts if shift.is_night)

    @property
    def offered(self) -> list[ShiftTimes]:
        """Those that the team still has."""
        return [shift for shift in self.shifts if not shift.is_removed]

    def shift_on(self, day: date, letter: str) -> ShiftTimes | None:
        """None for a letter that is no shift, such as that of a day off."""
        if not self.earlier:
            return self.by_letter.get(letter)
        then = next((shifts for until, shifts in self.earlier if day < until), ())
        return next((s for s in then if s.letter == letter), None) or self.by_letter.get(letter)

    def dated(self, day: date, letter: str) -> DatedShift | None:
        shift = self.shift_on(day, letter)
        return shift.on(day, self.time_zone) if shift else None

    def most_like(self, other: ShiftTimes | None) -> ShiftTimes:
        """Its stand-in for another roster's shift, or with None for a whole working day."""
        is_night, start = (other.is_night, other.span.start) if other else (False, 9 * HOUR)
        return min(
            self.shifts,
            key=lambda s: (
                s.is_night != is_night,
                s.id != (other and other.id),
                abs(s.span.start - start),
            ),
        )

    def following(self, published: "Timetable", today: date) -> Self:
        """For a version that takes the place of one with the `published` times."""
        is_same = set(published.shifts) <= set(self.shifts)
        past = () if is_same else ((today, published.shifts),)
        return replace(self, earlier=published.earlier + past)


def minutes_between(first: datetime, last: datetime) -> int:
    """Python subtracts two times of one zone by the wall clock, so this does not."""
    return round((last.timestamp() - first.timestamp()) / 60)
