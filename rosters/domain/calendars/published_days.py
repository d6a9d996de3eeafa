"""What employees may know: published days, and approved leave. Never a draft."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property
from typing import Any, Self

from django.db.models import F, Q, QuerySet

from rosters.domain.calendars.away import away_days, leave_between, leave_days
from rosters.domain.calendars.lines import LETTERS, Day, LineText
from rosters.domain.calendars.timetables import from_stored
from rosters.models import Line, Request, Roster, Swap, Team, Worker
from rosters.period import Period
from rosters.timetable import DatedShift

State = Request.State


@dataclass(frozen=True)
class OwnDays:
    """One worker's days between two dates."""

    letters: dict[date, Day]
    changed: set[date]  # By the last version that changed any of theirs.
    leave: set[date]
    asked: set[date]  # Leave that waits for an answer.
    rostered: dict[date, DatedShift] = field(default_factory=dict)  # Also on days of leave.
    halves: dict[date, str] = field(default_factory=dict)  # The half that is leave.

    @classmethod
    def of(cls, worker: Worker, first: date, last: date) -> Self:
        days = cls({}, set(), set(), set())
        for start, letters, earlier, timetable in _own_lines(worker, first, last):
            days.letters.update(_dated(start, letters, first, last))
            days.rostered.update(_dated_shifts(start, letters, timetable, first, last))
            # The earlier version may be of a longer or a shorter period.
            pairs = zip(Period.of_days(start, len(letters)).dates, earlier, letters, strict=False)
            days.changed.update(when for when, was, now in pairs if was != now)
        requests = [*leave_between([worker.pk], first, last, State.APPROVED, State.PENDING)]
        granted = away_days(each for each in requests if each.state == State.APPROVED)[worker.pk]
        asked = away_days(each for each in requests if each.state == State.PENDING)[worker.pk]
        days.asked.update(d for d in asked if first <= d <= last and worker.is_employed_on(d))
        for day in (day for day in granted if first <= day <= last):
            if not worker.is_employed_on(day):
                days.letters.pop(day, None)  # Neither leave any more, nor a day of the roster's.
            elif half := granted[day].half:
                days.halves[day] = half
            else:
                days.leave.add(day)
        return days

    @cached_property
    def off(self) -> set[date]:
        return self.leave | {when for when, day in self.letters.items() if day.is_off}

    @cached_property
    def shifts(self) -> dict[date, DatedShift]:
        """Those that they work, in order."""
        return {when: self.rostered[when] for when in sorted(self.rostered) if self.works(when)}

    def works(self, when: date) -> bool:
        return when in self.letters and self.letters[when].works and when not in self.leave


def _own_lines(worker: Worker, first: date, last: date) -> Iterator[tuple[date, str, str, Any]]:
    """Each one's start, its letters, those of the last version that differed, and its shifts."""
    lines = published_lines([worker.pk], first, last)
    fields = "roster__team", "roster__start", "roster__version", LETTERS, "roster__timetable"
    rows, earlier = list(lines.values_list(*fields)), defaultdict(list)
    if revised := [start for _team, start, version, *_ in rows if version > 1]:
        replaced = worker.lines.filter(
            roster__status=Roster.Status.SUPERSEDED,
            roster__is_history=False,
            roster__start__in=revised,
        )
        for team, start, letters in replaced.order_by("-roster__version").values_list(
            *fields[:2], LETTERS
        ):
            earlier[team, start].append(letters)
    for team, start, _version, letters, timetable in rows:
        yield start, letters, next((e for e in earlier[team, start] if e != letters), ""), timetable


def swapped_days(roster: Roster) -> dict[int, set[date]]:
    """The days off in its period that each worker got by a swap."""
    days: dict[int, set[date]] = defaultdict(set)
    near = roster.period.date_of(1 - Swap.LONGEST), roster.end
    within = Swap.objects.filter(Q(wanted__range=near) | Q(given__range=near), team=roster.team_id)
    for swap in within.filter(state=Swap.State.APPROVED).exclude(wanted=F("given")).order_by("pk"):
        for worker, off, work in (
            (swap.worker_id, swap.wanted_days, swap.given_days),
            (swap.colleague_id, swap.given_days, swap.wanted_days),
        ):
            days[worker] = (days[worker] | set(off)) - set(work)
    return days


def published_days(workers: Collection[int], first: date, last: date) -> dict[int, dict[date, Day]]:
    days: dict[int, dict[date, Day]] = defaultdict(dict)
    lines = published_lines(workers, first, last)
    for worker, start, letters in lines.values_list("worker", "roster__start", "days"):
        days[worker].update(_dated(start, letters, first, last))
    return days


def published_shifts(
    lines: QuerySet[Line], first: date, last: date
) -> dict[int, dict[date, DatedShift]]:
    """Of these published lines, by worker. Leave that was granted since is not taken out."""
    shifts: dict[int, dict[date, DatedShift]] = defaultdict(dict)
    lines = lines.filter(roster__start__lte=last, roster__end__gte=first).exclude(shifts="")
    fields = "worker", "roster__start", "shifts", "roster__timetable"
    for worker, start, letters, timetable in lines.values_list(*fields):
        shifts[worker].update(_dated_shifts(start, letters, timetable, first, last))
    return shifts


def team_days(team: Team, first: date, last: date) -> dict[int, dict[date, Day]]:
    """The days that this team has published, by worker. Granted leave is off."""
    rosters = team.rosters.filter(status=Roster.Status.PUBLISHED, start__lte=last, end__gte=first)
    rows = Line.objects.filter(roster__in=rosters).values_list("worker", "roster__start", "days")
    days: dict[int, dict[date, Day]] = defaultdict(dict)
    for worker, start, letters in rows:
        days[worker].update(_dated(start, letters, first, last))
    for worker, away in leave_days(days, first, last).items():
        days[worker].update(dict.fromkeys(away & days[worker].keys(), Day.OFF))
    return days


def published_lines(workers: Collection[int], first: date, last: date) -> QuerySet[Line]:
    return Line.objects.filter(
        worker__in=workers,
        roster__status=Roster.Status.PUBLISHED,
        roster__start__lte=last,
        roster__end__gte=first,
    )


def _dated(start: date, letters: str, first: date, last: date) -> dict[date, Day]:
    days = LineText.unpinned(letters).dated(start)
    return {when: day for when, day in days if first <= when <= last}


def _dated_shifts(
    start: date, letters: str, stored: Any, first: date, last: date
) -> dict[date, DatedShift]:
    if (timetable := from_stored(stored)) is None:
        return {}
    days = zip(Period.of_days(start, len(letters)).dates, letters, strict=True)
    shifts = (timetable.dated(when, letter) for when, letter in days if first <= when <= last)
    return {each.date: each for each in shifts if each}
