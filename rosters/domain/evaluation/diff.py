"""What differs between two sets of lines, person by person."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from datetime import date
from typing import NamedTuple

from django.utils.translation import gettext as _

from rosters.domain.calendars.lines import Day, Lines, LineText
from rosters.domain.common.dates import day_name, days_name
from rosters.domain.evaluation.inputs import RosterInputs
from rosters.timetable import ShiftTimes, Timetable


class ShiftChange(NamedTuple):
    """A day that is worked on another shift than before, or at other times."""

    date: date
    was: ShiftTimes | None  # None if they were not at work.
    now: ShiftTimes


@dataclass(frozen=True)
class Change:
    """The days on which one worker's line has changed, by what they have become."""

    worker: int
    name: str
    off: list[date]
    work: list[date]
    extra: list[date]
    gone: list[date]  # No longer on the team.
    dated: bool = True
    shifts: list[ShiftChange] = field(default_factory=list)  # Also of `work` and `extra`.

    @property
    def dates(self) -> set[date]:
        return {*self.off, *self.work, *self.extra, *self.gone, *(s.date for s in self.shifts)}

    @property
    def size(self) -> int:
        return len(self.dates)

    def __str__(self) -> str:
        return "; ".join(self.parts())

    def parts(self) -> Iterator[str]:
        retimed: dict[ShiftTimes, date] = {}
        for change in self.shifts:
            if change.was and change.was.id == change.now.id:
                retimed.setdefault(change.now, change.date)
            else:
                yield self._of_shift(change)
        for shift, first in retimed.items():
            words = {"day": day_name(first, dated=self.dated), "clock": shift.clock}
            yield _("From %(day)s: %(shift)s is now %(clock)s") % (words | {"shift": shift.name})
        for days, text in (
            (not self.shifts and self.work, _("now works %(days)s")),
            (not self.shifts and self.extra, _("works %(days)s as an extra day")),
            (self.off, _("now off %(days)s")),
            (self.gone, _("no longer on this roster %(days)s")),
        ):
            if days:
                yield text % {"days": days_name(days, dated=self.dated)}

    def _of_shift(self, change: ShiftChange) -> str:
        day, was, now = change
        if was is None and day in self.extra:
            text = _("%(day)s: %(shift)s, %(clock)s, as an extra day")
        elif was is None:
            text = _("%(day)s: %(shift)s, %(clock)s, in place of a day off")
        else:
            text = _("%(day)s: %(shift)s in place of %(was)s")
        words = {"shift": now.name, "clock": now.clock, "was": was and was.name}
        return text % (words | {"day": day_name(day, dated=self.dated)})


def changes_between(
    inputs: RosterInputs,
    old: Lines,
    new: Lines,
    former: Mapping[int, str] | None = None,
    old_times: Timetable | None = None,
) -> list[Change]:
    """`former` names those who had a line in `old` and may have none now.

    `old_times` are the shifts as `old` had them, if they may have had other times.
    """
    names = {**(former or {}), **{person.id: person.name for person in inputs.people}}
    nobody, changes = LineText.not_on_team(inputs.period), []
    for worker, name in names.items():
        was, line = old.get(worker, nobody), new.get(worker, nobody)
        dates: dict[Day, list[date]] = {day: [] for day in Day}
        extra: list[date] = []
        for day in line.in_whole_days().days_differing_from(was.in_whole_days()):
            (extra if line.is_extra(day) else dates[line.day(day)]).append(inputs.dates[day])
        kinds = dates[Day.OFF], dates[Day.WORK], extra, dates[Day.NOT_ON_TEAM]
        shifts = [*_shift_changes(inputs, was, line, old_times)]
        if any(kinds) or shifts:
            changes.append(Change(worker, name, *kinds, not inputs.problem.cyclic, shifts))
    return changes


def _shift_changes(
    inputs: RosterInputs, old: LineText, new: LineText, old_times: Timetable | None
) -> Iterator[ShiftChange]:
    if (times := inputs.timetable) is None:
        return
    for number, day in enumerate(inputs.dates):
        was = (old_times or times).shift_on(day, old.letter(number))
        now = times.shift_on(day, new.letter(number))
        if now and (was is None or (was.id, was.clock) != (now.id, now.clock)):
            yield ShiftChange(day, was, now)
