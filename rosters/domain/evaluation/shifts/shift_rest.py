"""Rest that is counted in hours, as sequences of shifts that are forbidden.

They are worked out for each date, so they follow the clocks when those change. Where a rest
begins or ends in another roster, it is counted from the times that were published there.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import datetime
from functools import lru_cache

from rosters.domain.calendars.lines import Day
from rosters.domain.evaluation.inputs import Person, RosterInputs
from rosters.domain.evaluation.shifts.team_shifts import WorkerShifts
from rosters.period import Period
from rosters.timetable import HOUR, DatedShift, Timetable, minutes_between
from solver import Breach, SequenceRule, Worker

OFF = Day.OFF.value
DAILY_REST, WEEKLY_REST, AFTER_NIGHTS = (
    "min_rest_hours",
    "weekly_rest_hours",
    "days_off_after_nights",
)
MOST_DAYS_OFF = 5  # A sequence has 7 days at most. So many give more rest than a rule can ask.


def rest_rules(shifts: WorkerShifts, minutes: int, *, days_off: int) -> list[SequenceRule]:
    """No rest that holds at least `days_off` days off may be shorter than so many minutes."""
    # A repeating week has no dates, so its clocks never change.
    zone = "UTC" if shifts.is_repeating else shifts.timetable.time_zone
    timetable, period = replace(shifts.timetable, time_zone=zone), shifts.period
    within = _within_roster(timetable, period, shifts.is_repeating, minutes, days_off)
    return [*within, *_beside_other_rosters(shifts, minutes, days_off)]


@lru_cache(maxsize=32)  # Workers with the same rule set have the same.
def _within_roster(
    timetable: Timetable, period: Period, is_cyclic: bool, minutes: int, days_off: int
) -> list[SequenceRule]:
    dated = {day: _on(timetable, period, day) for day in range(-MOST_DAYS_OFF - 1, period.days)}
    last_days: dict[tuple[str, ...], list[int]] = defaultdict(list)
    for between in range(days_off, MOST_DAYS_OFF + 1):
        for day in range(0 if is_cyclic else between + 1, period.days):
            for first in dated[day - between - 1]:
                if too_soon := _starting_too_soon(first.end, dated[day], minutes):
                    last_days[first.shift.letter, *[OFF] * between, too_soon].append(day)
    return [SequenceRule(of=[*steps], days=days) for steps, days in last_days.items()]


def _beside_other_rosters(
    shifts: WorkerShifts, minutes: int, days_off: int
) -> Iterator[SequenceRule]:
    """At the roster's ends, and where they come from another team or go to one."""
    period, gaps = shifts.period, range(days_off, MOST_DAYS_OFF + 1)
    for known, other in sorted(shifts.near.items()):
        for gap, day in shifts.own_days_from(known, +1, gaps):
            options = _on(shifts.timetable, period, day)
            if too_soon := _starting_too_soon(other.end, options, minutes):
                yield SequenceRule(of=[*[OFF] * min(gap, day), too_soon], days=[day])
        for gap, day in shifts.own_days_from(known, -1, gaps):
            too_late = "".join(
                each.shift.letter
                for each in _on(shifts.timetable, period, day)
                if minutes_between(each.end, other.start) < minutes
            )
            after = min(gap, period.days - 1 - day)
            if too_late:
                yield SequenceRule(of=[too_late, *[OFF] * after], days=[day + after])


def _on(timetable: Timetable, period: Period, day: int) -> list[DatedShift]:
    dated = (timetable.dated(period.date_of(day), letter) for letter in timetable.letters)
    return [each for each in dated if each]


def _starting_too_soon(end: datetime, options: Sequence[DatedShift], minutes: int) -> str:
    return "".join(s.shift.letter for s in options if minutes_between(end, s.start) < minutes)


def after_nights(shifts: WorkerShifts, days_off: int) -> Iterator[SequenceRule]:
    """The next day may only be another night, and the days after a day off only be off."""
    every, nights = shifts.timetable.letters, shifts.timetable.nights
    day_shifts = "".join(letter for letter in every if letter not in nights)
    following = [day_shifts, *[every] * days_off][:days_off]
    for had, letters in enumerate(following):
        if nights and letters:
            yield SequenceRule(of=[nights, *[OFF] * had, letters])
    # A night before the roster is in their history. One within it was in another team.
    for known, other in sorted(shifts.near.items()):
        if known >= 0 and other.shift.is_night:
            for had, day in shifts.own_days_from(known, +1, range(days_off)):
                if following[had]:
                    yield SequenceRule(of=[*[OFF] * had, following[had]], days=[day])


def measured(
    breach: Breach, inputs: RosterInputs, person: Person, worker: Worker, letters: str
) -> Breach:
    """The checker only says that a sequence was found. This says how short the rest in it is."""
    if breach.rule != "sequences" or breach.name not in (DAILY_REST, WEEKLY_REST, AFTER_NIGHTS):
        return breach
    steps, limit = worker.sequences[breach.position or 0].of, person.limits.get(breach.name, 0)
    if breach.name == AFTER_NIGHTS:
        return replace(breach, found=steps.count(OFF), limit=int(limit))
    found = min(_rests_round(breach.days, steps, inputs, person, letters))
    return replace(breach, found=found, limit=round(HOUR * limit))


def _rests_round(
    days: Sequence[int], steps: Sequence[str], inputs: RosterInputs, person: Person, letters: str
) -> Iterator[int]:
    """In minutes: the rest within the sequence, or else where it meets another roster."""
    assert inputs.timetable is not None
    timetable, period = inputs.timetable, inputs.period
    if inputs.problem.cyclic:
        timetable = replace(timetable, time_zone="UTC")
    # Counted back from the last day, since the days of a repeating week may wrap round.
    first = timetable.dated(period.date_of(days[-1] - len(steps) + 1), letters[days[0]])
    last = timetable.dated(period.date_of(days[-1]), letters[days[-1]])
    if first and last and len(steps) > 1:
        yield minutes_between(first.end, last.start)
        return
    for day, (start, end) in person.other_shifts.items():
        if last and day < days[-1]:
            yield minutes_between(end, last.start)
        if first and day > days[0]:
            yield minutes_between(first.end, start)
