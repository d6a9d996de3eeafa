"""What a roster with shifts needs to know beyond its whole days."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import Self

from django.db.models import F, Q, Sum, prefetch_related_objects

from rosters.domain.calendars.daily_demand import DemandByShift
from rosters.domain.calendars.lines import LineText, read_lines
from rosters.domain.calendars.neighbour_shifts import NeighbourShifts
from rosters.domain.calendars.neighbours import published_lines_of
from rosters.models import Demand, Roster, Worker
from rosters.period import Period
from rosters.timetable import DatedShift, ShiftTimes, Timetable


@dataclass(frozen=True)
class WorkerShifts:
    """One worker's view of the roster's shifts."""

    timetable: Timetable
    period: Period
    is_repeating: bool
    by_weekday: list[str]  # The letters that they may work, from Monday to Sunday.
    near: dict[int, DatedShift]  # What other rosters give them, by day number.
    published: LineText | None = None  # In the version before, if its shifts have changed since.

    def letters_on(self, day: int) -> str:
        """Those that they may work. A removed shift may stay where it was published."""
        letters = self.by_weekday[self.period.date_of(day).weekday()]
        had = self.published and self.timetable.by_letter.get(self.published.letter(day))
        return (
            letters + had.letter
            if had and had.is_removed and had.letter not in letters
            else letters
        )

    @cached_property
    def allowed(self) -> list[ShiftTimes]:
        """On any day."""
        kept = map(self.letters_on, range(self.period.days if self.published else 0))
        letters = "".join([*self.by_weekday, *kept])
        return [shift for shift in self.timetable.shifts if shift.letter in letters]

    def own_days_from(self, known: int, way: int, gaps: range) -> Iterator[tuple[int, int]]:
        """The roster's days after a shift of another roster's, or before it, up to the next such.

        Each comes with the number of days between the two, which is among `gaps`.
        """
        for gap in range(gaps.stop):
            if (day := known + way * (gap + 1)) in self.near:
                return
            if gap in gaps and 0 <= day < self.period.days:
                yield gap, day

    def minutes_elsewhere(self, days: range) -> int:
        return sum(self.near[day].shift.minutes for day in days if day in self.near)

    def retimed_within(self, days: range) -> int:
        """How much longer these past days were than today's times would make them."""
        if self.published is None:
            return 0
        minutes = 0
        for day in self.period.inside(days):
            letter = self.published.letter(day)
            if then := self.timetable.shift_on(self.period.date_of(day), letter):
                minutes += then.minutes - self.timetable.by_letter[letter].minutes
        return minutes

    @property
    def letters(self) -> str:
        """All of the roster's. First comes a day shift that they may work, if there is one."""
        allowed = self.allowed
        in_order = sorted(self.timetable.shifts, key=lambda s: (s not in allowed, s.is_night))
        return "".join(shift.letter for shift in in_order)


@dataclass(frozen=True)
class TeamShifts:
    """It is read in a fixed number of queries."""

    timetable: Timetable
    demand: DemandByShift
    neighbours: NeighbourShifts
    workers: dict[int, WorkerShifts]
    carried: dict[int, int]  # Minutes, by worker.
    kept_apart: list[tuple[int, int]]

    @classmethod
    def of(
        cls,
        roster: Roster,
        timetable: Timetable,
        workers: Sequence[Worker],
        demand: DemandByShift,
        *,
        ahead: int,
    ) -> Self:
        ids = [worker.pk for worker in workers]
        prefetch_related_objects(workers, "shifts")
        neighbours = NeighbourShifts.of(roster, timetable, ids, ahead)
        published = _published_lines(roster, timetable)
        each = {
            worker.pk: WorkerShifts(
                timetable,
                roster.period,
                roster.repeating,
                [_letters_on(weekday, worker, roster, timetable) for weekday in range(7)],
                neighbours.near.get(worker.pk, {}),
                published.get(worker.pk),
            )
            for worker in workers
        }
        carried = {} if roster.repeating else minutes_carried(ids, before=roster.start)
        return cls(timetable, demand, neighbours, each, carried, _kept_apart(ids))

    def wanted(self, shift: ShiftTimes, day: int) -> int:
        """A shift wants as many people as its largest class does."""
        cells = (each[day] for each in self.demand.get(shift.id, {}).values())
        return max((cell.wanted for cell in cells if cell), default=0)

    def for_everyone(self, shift: ShiftTimes, days: int) -> list[Demand | None]:
        return self.demand.get(shift.id, {}).get(None) or [None] * days


def _letters_on(weekday: int, worker: Worker, roster: Roster, timetable: Timetable) -> str:
    """After a move to another team, their limits are about that one's shifts."""
    ids = worker.shifts_on(weekday) if worker.team_id == roster.team_id else ()
    # A team that has gone back to whole days still has rosters with shifts to see through.
    offered = timetable.offered or timetable.shifts
    return "".join(shift.letter for shift in offered if not ids or shift.id in ids)


def _published_lines(roster: Roster, timetable: Timetable) -> dict[int, LineText]:
    """Those of the version before, or a published roster's own, if its shifts have changed."""
    has_changed = timetable.earlier or any(shift.is_removed for shift in timetable.shifts)
    is_published = roster.status == Roster.Status.PUBLISHED
    if not (has_changed and (version := roster if is_published else roster.replaces)):
        return {}
    blank = LineText.not_on_team(roster.period)  # The period may be a longer one, or a join.
    start = Roster.objects.values_list("start", flat=True).get(pk=version.pk)
    at = roster.period.number_of(start)
    return {pk: blank.overlaid(line, at=at) for pk, line in read_lines(version).items()}


def minutes_carried(workers: Collection[int], *, before: date) -> dict[int, int]:
    """What the published rosters that end before this day have left over, or under."""
    since = F("worker__carry_hours_from")
    is_unsettled = Q(worker__carry_hours_from=None) | Q(roster__start__gte=since)
    lines = published_lines_of(workers).filter(is_unsettled, roster__end__lt=before)
    return dict(lines.values_list("worker").annotate(over=Sum("minutes_over", default=0)))


def _kept_apart(workers: Collection[int]) -> list[tuple[int, int]]:
    both = Worker.objects.filter(pk__in=workers, apart_from__in=workers)
    pairs = both.values_list("pk", "apart_from")
    return sorted((one, other) for one, other in pairs if one < other)
