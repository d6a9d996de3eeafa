"""A worker's line of days, and reading and writing a roster's lines.

Only this module knows the letters of a line. Other code asks a `Day` or a `LineText`. In a roster
with shifts, a `LineText` has each shift's letter in place of W.
"""

import re
from collections.abc import Collection, Iterable, Iterator, Mapping
from datetime import date
from enum import StrEnum
from typing import NamedTuple

from django.db.models import Value
from django.db.models.functions import Coalesce, NullIf

from rosters.models import Line, Roster
from rosters.period import Period
from solver import problem

NOT_WORKED = (problem.OFF, Line.NOT_ON_TEAM)
DAYS_ON_TEAM = re.compile(f"[^{Line.NOT_ON_TEAM}]+")
ANY_WORK = re.compile(f"[^{problem.OFF}{Line.NOT_ON_TEAM}]")


class Day(StrEnum):
    """What a line says of one day. The value is the letter that is stored."""

    WORK = problem.WORK
    OFF = problem.OFF
    NOT_ON_TEAM = Line.NOT_ON_TEAM

    @staticmethod
    def of(letter: str) -> "Day":
        """Every letter that is not known to mean something else is work."""
        return _BY_LETTER.get(letter) or Day.WORK

    @property
    def works(self) -> bool:
        return self not in NOT_WORKED

    @property
    def is_off(self) -> bool:
        return self == problem.OFF

    @property
    def is_on_team(self) -> bool:
        return self != Line.NOT_ON_TEAM


_BY_LETTER = {day.value: day for day in Day}


def whole_days(letters: str) -> str:
    """With W in place of each shift."""
    return with_known_shifts(letters, problem.WORK)


def with_known_shifts(letters: str, shifts: str) -> str:
    """Work that is on none of these `shifts` becomes the first of them."""
    if not letters.strip(shifts + "".join(NOT_WORKED)):
        return letters
    return ANY_WORK.sub(lambda work: work[0] if work[0] in shifts else shifts[0], letters)


class LineText(NamedTuple):
    """One worker's days in a roster, and their pins. Each has one letter for each day number."""

    days: str
    pins: str

    @classmethod
    def unpinned(cls, days: str) -> "LineText":
        return cls(days, Line.UNPINNED * len(days))

    @classmethod
    def not_on_team(cls, period: Period) -> "LineText":
        return cls.unpinned(Day.NOT_ON_TEAM * period.days)

    def day(self, number: int) -> Day:
        return Day.of(self.days[number])

    def letter(self, number: int) -> str:
        return self.days[number]

    def in_whole_days(self) -> "LineText":
        return LineText(whole_days(self.days), self.pins)

    def each_day(self) -> list[Day]:
        return [*map(Day.of, self.days)]

    def works(self, number: int) -> bool:
        return self.days[number] not in NOT_WORKED

    def is_off(self, number: int) -> bool:
        return self.days[number] == problem.OFF

    def is_on_team(self, number: int) -> bool:
        return self.days[number] != Line.NOT_ON_TEAM

    def is_pinned(self, number: int) -> bool:
        return self.pins[number] != Line.UNPINNED

    def is_extra(self, number: int) -> bool:
        return self.pins[number] == Line.EXTRA

    def count_off(self, numbers: range) -> int:
        return self.days.count(problem.OFF, numbers.start, numbers.stop)

    def dated(self, start: date) -> Iterator[tuple[date, Day]]:
        """The days on which they are on the team, for a line that begins on this date."""
        for when, letter in zip(
            Period.of_days(start, len(self.days)).dates, self.days, strict=True
        ):
            if letter != Line.NOT_ON_TEAM:
                yield when, Day.of(letter)

    def count_worked(self, numbers: Iterable[int]) -> int:
        return sum([self.days[number] not in NOT_WORKED for number in numbers])

    @property
    def due(self) -> list[bool]:
        """Whether each day is a working day of the contract. An extra day is not."""
        return [self.works(day) and not self.is_extra(day) for day in range(len(self.days))]

    @property
    def days_on_team(self) -> list[int]:
        return [day for day, letter in enumerate(self.days) if letter != Line.NOT_ON_TEAM]

    @property
    def pinned_days(self) -> list[int]:
        if not self.pins.strip(Line.UNPINNED):  # Most lines have none, and every one is asked.
            return []
        return [day for day, pin in enumerate(self.pins) if pin != Line.UNPINNED]

    @property
    def extra_days(self) -> list[int]:
        return [*filter(self.is_extra, self.pinned_days)]

    @property
    def lent_days(self) -> list[int]:
        return [day for day in self.pinned_days if self.pins[day] == Line.LENT]

    def days_differing_from(self, other: "LineText") -> list[int]:
        """A day that differs only in its pin is not among them."""
        pairs = enumerate(zip(self.days, other.days, strict=True))
        return [day for day, (a, b) in pairs if a != b] if self.days != other.days else []

    def with_cell(self, day: int, letter: str, pin: str) -> "LineText":
        days, pins = self
        return LineText(days[:day] + letter + days[day + 1 :], pins[:day] + pin + pins[day + 1 :])

    def with_letter(self, day: int, letter: str) -> "LineText":
        """Unpinned, but an extra day stays one on another shift."""
        is_extra = self.is_extra(day) and letter not in NOT_WORKED
        return self.with_cell(day, letter, Line.EXTRA if is_extra else Line.UNPINNED)

    def with_days(self, days: str) -> "LineText":
        """A pin stays only where its day does. A whole working day may be given a shift."""

        def pin_for(pin: str, was: str, now: str) -> str:
            stays = was == now or (was == problem.WORK and now not in NOT_WORKED)
            return pin if stays else Line.UNPINNED

        if days == self.days:
            return self
        return LineText(days, "".join(map(pin_for, self.pins, self.days, days)))

    def with_days_off(self, numbers: Iterable[int]) -> "LineText":
        return self.with_days(_mixed(self.days, problem.OFF * len(self.days), numbers))

    def with_days_of(self, other: "LineText", numbers: Iterable[int]) -> "LineText":
        """These days as the other line has them, but without its pins."""
        return self.with_days(_mixed(self.days, other.days, numbers))

    def with_cells_of(self, other: "LineText", numbers: Collection[int]) -> "LineText":
        """These days as the other line has them, and with its pins."""
        return LineText(
            _mixed(self.days, other.days, numbers), _mixed(self.pins, other.pins, numbers)
        )

    def overlaid(self, other: "LineText", *, at: int) -> "LineText":
        """With the days that another line has on the team. Its first day is this one's `at`."""
        days, pins = self
        for stretch in DAYS_ON_TEAM.finditer(other.days, max(-at, 0), max(len(days) - at, 0)):
            first, stop = stretch.span()
            days = days[: at + first] + other.days[first:stop] + days[at + stop :]
            pins = pins[: at + first] + other.pins[first:stop] + pins[at + stop :]
        return LineText(days, pins)

    def without_pins(self, numbers: Iterable[int]) -> "LineText":
        return LineText(self.days, _mixed(self.pins, Line.UNPINNED * len(self.pins), numbers))

    def cells_differing_from(self, other: "LineText") -> set[int]:
        """The days that differ in anything, if only in their pin."""
        pins = enumerate(zip(self.pins, other.pins, strict=True))
        return {*self.days_differing_from(other), *(day for day, (a, b) in pins if a != b)}


def _mixed(letters: str, others: str, numbers: Iterable[int]) -> str:
    mixed = list(letters)
    for number in numbers:
        mixed[number] = others[number]
    return "".join(mixed)


Lines = Mapping[int, LineText]  # By worker.


# For `values_list`: the letters of a `LineText`.
LETTERS = Coalesce(NullIf("shifts", Value("")), "days")


def read_lines(roster: Roster) -> dict[int, LineText]:
    rows = roster.lines.values_list("worker", LETTERS, "pins")
    return {worker: LineText(days, pins) for worker, days, pins in rows}


def read_line(roster: Roster | None, worker: int) -> LineText | None:
    rows = roster.lines.filter(worker=worker).values_list(LETTERS, "pins") if roster else ()
    return next((LineText(days, pins) for days, pins in rows), None)


def lines_of(roster: Roster) -> dict[int, LineText]:
    """In whole days, whether or not the roster has shifts."""
    return {worker: line.in_whole_days() for worker, line in read_lines(roster).items()}


def lines_of_each(rosters: Collection[int]) -> dict[int, dict[int, LineText]]:
    found: dict[int, dict[int, LineText]] = {roster: {} for roster in rosters}
    rows = Line.objects.filter(roster__in=rosters).values_list("roster", "worker", LETTERS, "pins")
    for roster, worker, days, pins in rows:
        found[roster][worker] = LineText(days, pins)
    return found


def save_lines(roster: Roster, lines: Lines, minutes_over: Mapping[int, int] | None = None) -> None:
    """Write these lines of a locked roster, as a new revision."""
    rows = [
        Line(
            roster=roster,
            worker_id=worker,
            days=(days := whole_days(line.days)),
            shifts="" if days == line.days else line.days,
            pins=line.pins,
            minutes_over=minutes_over.get(worker) if minutes_over else None,
        )
        for worker, line in lines.items()
    ]
    Line.objects.bulk_create(
        rows,
        update_conflicts=True,
        unique_fields=["roster", "worker"],
        update_fields=["days", "shifts", "pins", "minutes_over"],
    )
    roster.revision += 1
    roster.save_changes()
