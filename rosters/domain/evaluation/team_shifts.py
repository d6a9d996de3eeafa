"""What a roster with shifts needs to know beyond its whole days."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Self

from django.db.models import F, Q, Sum, prefetch_related_objects

from rosters.domain.calendars.daily_demand import DemandByShift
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

    @property
    def allowed(self) -> list[ShiftTimes]:
        """On any weekday."""
        return [s for s in self.timetable.shifts if s.letter in "".join(self.by_weekday)]

    @property
    def last_before(self) -> DatedShift | None:
        days = [day for day in self.near if day < 0]
        return self.near[max(days)] if days else None

    @property
    def first_after(self) -> DatedShift | None:
        days = [day for day in self.near if day >= 0]
        return self.near[min(days)] if days else None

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
        each = {
            worker.pk: WorkerShifts(
                timetable,
                roster.period,
                roster.repeating,
                [_letters_on(weekday, worker, roster, timetable) for weekday in range(7)],
                neighbours.near.get(worker.pk, {}),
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
    return "".join(shift.letter for shift in timetable.offered if not ids or shift.id in ids)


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
