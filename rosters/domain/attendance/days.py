"""One team's day as it stands: the published roster, with today's leave and outside cover."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from datetime import date

from rosters.domain.attendance.employment import partly_employed
from rosters.domain.attendance.outlines import Outline, outlines_of
from rosters.domain.calendars.away import away_days
from rosters.domain.evaluation.inputs import Mark
from rosters.models import OutsideCover, Request, Roster, Team, Worker
from rosters.period import Period
from rosters.timetable import ShiftTimes

Counts = Counter[tuple[str, tuple[str, ...]]]  # Of those at work, by their letter and classes.


@dataclass(frozen=True)
class Shortage:
    shift: ShiftTimes | None
    skill: str | None
    missing: int
    leave: Request | None  # Of somebody who would have counted.


@dataclass
class Attendance:
    team: Team
    date: date
    roster: Roster | None = None
    at_work: dict[ShiftTimes | None, list[int]] = field(default_factory=dict)  # None is all day.
    outsiders: list[tuple[ShiftTimes | None, OutsideCover]] = field(default_factory=list)
    away: dict[Worker, str] = field(default_factory=dict)  # With the half, if it is only that.
    shortages: list[Shortage] = field(default_factory=list)
    needed_as: dict[int, list[str]] = field(default_factory=dict)  # The classes that demand names.
    holiday: str = ""
    is_closed: bool = False

    @property
    def count(self) -> int:
        return sum(map(len, self.at_work.values())) + len(self.outsiders)


def attendance_of(teams: Collection[Team], period: Period) -> dict[Team, list[Attendance]]:
    """For each day of the period. The number of queries does not grow with the teams."""
    facts = _Facts(teams, period)
    return {team: [facts.on(team, day) for day in period.dates] for team in teams}


class _Facts:
    """All that bears on some teams' days."""

    def __init__(self, teams: Collection[Team], period: Period) -> None:
        first, last, ids = period.start, period.end, [team.pk for team in teams]
        published = Roster.objects.filter(
            team__in=ids, status=Roster.Status.PUBLISHED, start__lte=last, end__gte=first
        ).only("team", "start", "end", "created", "revision")
        self.outlines = outlines_of(published)
        self.rosters = {
            (each.team_id, day): each
            for day in period.dates
            for each in published
            if each.start <= day <= each.end
        }
        # Of the whole company, since a roster may have people who are now on another team.
        leave = Request.objects.filter(
            worker__team__company__in={team.company_id for team in teams},
            kind=Request.Kind.LEAVE,
            state=Request.State.APPROVED,
            first_day__lte=last,
            last_day__gte=first,
        )
        leave = leave.select_related("worker").order_by("worker__name_key")
        self.away = away_days(leave)
        self.leave = defaultdict[int, list[Request]](list)
        self.leave_in_team = defaultdict[int, list[Request]](list)
        for each in leave:
            self.leave[each.worker_id].append(each)
            self.leave_in_team[each.worker.team_id].append(each)
        employed = partly_employed(self.outlines, period)
        self.missing = {
            day: {pk for pk, own in self.away.items() if day in own and not own[day].half}
            | {pk for pk, (joins, leaves) in employed.items() if not joins <= day <= leaves}
            for day in period.dates
        }
        self.outside = defaultdict[tuple[int, date], list[OutsideCover]](list)
        noted = OutsideCover.objects.filter(team__in=ids, date__range=(first, last))
        for outsider in noted.prefetch_related("classes"):
            self.outside[outsider.team_id, outsider.date].append(outsider)

    def on(self, team: Team, day: date) -> Attendance:
        found = Attendance(team, day, self.rosters.get((team.pk, day)))
        for leave in self.leave_in_team[team.pk]:
            if day in leave.period and leave.worker.is_employed_on(day):
                found.away[leave.worker] = self.away[leave.worker_id][day].half
        if found.roster:
            outline, number = self.outlines[found.roster.pk], (day - found.roster.start).days
            found.holiday = outline.holidays.get(number, "")
            found.is_closed = outline.is_closed(number)
            counts = self._add_rostered(found, outline, number) + self._add_outsiders(
                found, outline
            )
            found.shortages += self._shortages(day, outline, number, counts)
        return found

    def _add_rostered(self, found: Attendance, outline: Outline, number: int) -> Counts:
        needed = {need.skill for need in outline.demand if need.min and need.min[number]}
        counts = Counts()
        for (letter, classes), rostered in outline.at_work(number).items():
            if workers := [pk for pk in rostered if pk not in self.missing[found.date]]:
                found.at_work.setdefault(outline.shift(found.date, letter), []).extend(workers)
                counts[letter, classes] = len(workers)
                if named := [name for name in classes if name in needed]:
                    found.needed_as |= dict.fromkeys(workers, named)
        return counts

    def _add_outsiders(self, found: Attendance, outline: Outline) -> Counts:
        shifts = {each.id: each for each in outline.timetable.shifts} if outline.timetable else {}
        counts = Counts()
        for outsider in self.outside[found.team.pk, found.date]:
            found.outsiders.append((shift := shifts.get(outsider.shift_id or 0), outsider))
            classes = tuple(skill.name for skill in outsider.classes.all())
            counts[shift.letter if shift else "", classes] += 1
        return counts

    def _shortages(
        self, day: date, outline: Outline, number: int, counts: Counts
    ) -> Iterator[Shortage]:
        for need in outline.demand:
            there = sum(
                count
                for (letter, classes), count in counts.items()
                if need.shifts in (None, letter) and need.skill in (None, *classes)
            )
            if need.min and there < need.min[number]:
                causes = self._causes(outline, day, number, need.skill, need.shifts)
                leave = max(causes, default=(False, 0, None))[-1]
                shift = outline.shift(day, need.shifts)
                yield Shortage(shift, need.skill, need.min[number] - there, leave)

    def _causes(
        self, outline: Outline, day: date, number: int, skill: str | None, shift: str | None
    ) -> Iterator[tuple[bool, int, Request]]:
        """The leave of those who would have been at work. The likeliest cause is the greatest.

        That is leave which the roster has not taken in yet, and then the latest.
        """
        for worker, classes, line, marks in outline.rows:
            was_rostered = line.works(number) and shift in (None, line.letter(number))
            was_due = was_rostered or marks[number] == Mark.LEAVE
            if was_due and skill in (None, *classes) and worker in self.missing[day]:
                own = (leave for leave in self.leave[worker] if day in leave.period)
                yield from ((was_rostered, leave.pk, leave) for leave in own)
