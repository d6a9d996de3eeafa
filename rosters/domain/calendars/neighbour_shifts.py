"""The shifts that other rosters give on the days before, after and beside this one.

Those may be another team's, or have had other times, or be whole days. Rest and hours are counted
by the times that were published. For all else, each becomes the most similar of this roster's.
"""

from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field, replace
from typing import Self

from django.db.models import QuerySet

from rosters.domain.calendars.lines import LETTERS, Day, LineText, with_known_shifts
from rosters.domain.calendars.neighbours import (
    UNKNOWN,
    Neighbours,
    by_certainty,
    lines_before,
    published_lines_of,
)
from rosters.domain.calendars.timetables import from_stored
from rosters.domain.calendars.weekends import LOOK_BACK
from rosters.models import Line, Roster
from rosters.period import Period
from rosters.timetable import DatedShift, Timetable

NEAR = 7  # Days. No rest and no shared week reaches further.


@dataclass(frozen=True)
class NeighbourShifts:
    """By worker. In the lines, a whole working day is still W."""

    before: dict[int, LineText] = field(default_factory=dict)
    after: dict[int, LineText] = field(default_factory=dict)
    near: dict[int, dict[int, DatedShift]] = field(default_factory=dict)  # By day number.

    @classmethod
    def of(cls, roster: Roster, timetable: Timetable, workers: Collection[int], ahead: int) -> Self:
        if roster.repeating:
            return cls()
        period, near = roster.period, defaultdict[int, dict[int, DatedShift]](dict)
        published = published_lines_of(workers)
        before, after, _elsewhere = (
            _read(lines, days, timetable, period, near)
            for lines, days in (
                (lines_before(roster, workers), period.preceding(LOOK_BACK)),
                (published, period.following(ahead)),
                (published.exclude(roster__team=roster.team), period),
            )
        )
        return cls(before, after, dict(near))

    def in_place_of(self, whole_days: Neighbours, timetable: Timetable) -> Neighbours:
        """The same neighbours, with one of the roster's shifts on each working day."""
        letters = timetable.most_like(None).letter + timetable.letters

        def merged(own: dict[int, LineText], plain: dict[int, LineText]) -> dict[int, LineText]:
            return {
                worker: LineText(with_known_shifts(own.get(worker, line).days, letters), line.pins)
                for worker, line in plain.items()
            }

        return replace(
            whole_days,
            before=merged(self.before, whole_days.before),
            after=merged(self.after, whole_days.after),
        )


def _read(
    lines: QuerySet[Line],
    days: Period,
    own: Timetable,
    period: Period,
    near: dict[int, dict[int, DatedShift]],
) -> dict[int, LineText]:
    """Their lines on these `days`, in the letters of `own`. It adds to `near` as it goes."""
    found, unknown = dict[int, LineText](), LineText.not_on_team(days)
    fields = LETTERS, "roster", "roster__timetable"
    tables: dict[int, tuple[Timetable, dict[int, str]]] = {}
    for worker, start, letters, roster, stored in by_certainty(lines, days, *fields):
        if roster not in tables:
            theirs = from_stored(stored) or own  # A draft has none, and is this team's.
            tables[roster] = theirs, {ord(s.letter): own.most_like(s).letter for s in theirs.shifts}
        theirs, table = tables[roster]
        line = LineText.unpinned(letters.translate(table))
        found[worker] = found.get(worker, unknown).overlaid(line, at=days.number_of(start))
        for number, letter in _near_letters(period, days, period.number_of(start), letters):
            near[worker].pop(number, None)
            if dated := theirs.dated(period.date_of(number), letter):
                near[worker][number] = dated
    return found


def _near_letters(
    period: Period, days: Period, first: int, letters: str
) -> Iterator[tuple[int, str]]:
    start = max(period.number_of(days.start), -NEAR, first)
    stop = min(period.number_of(days.end) + 1, period.days + NEAR, first + len(letters))
    for number in range(start, stop):
        if (letter := letters[number - first]) != UNKNOWN:
            yield number, letter


def on_nights(line: LineText, timetable: Timetable) -> LineText:
    """At work on its nights alone. Of a roster of whole days, nothing is known."""
    others = {s.letter: Day.OFF.value for s in timetable.shifts if not s.is_night}
    table = str.maketrans(others | {Day.WORK.value: UNKNOWN})
    return LineText.unpinned(line.days.translate(table))
