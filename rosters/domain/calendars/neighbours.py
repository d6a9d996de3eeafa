"""What other rosters say about the days before, after and beside this one."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field
from statistics import fmean
from typing import Any, Self

from django.db.models import Q, QuerySet

from rosters.domain.calendars.lines import Day, LineText
from rosters.domain.calendars.weekends import LOOK_BACK
from rosters.models import Line, Roster
from rosters.period import Period

Status = Roster.Status

HISTORY_DAYS = 28  # The longest run that a rule set can allow.
FAIRNESS_DAYS = 84  # For `weekends_before`.
FUTURE_DAYS = 7
UNKNOWN: str = Day.NOT_ON_TEAM


@dataclass(frozen=True)
class Neighbours:
    """Lines by worker, with UNKNOWN for the days that no roster covers."""

    before: dict[int, LineText] = field(default_factory=dict)
    after: dict[int, LineText] = field(default_factory=dict)
    # The roster's own days, as published in another team.
    elsewhere: dict[int, LineText] = field(default_factory=dict)

    @classmethod
    def of(
        cls,
        roster: Roster,
        workers: Collection[int],
        *,
        ahead: int = FUTURE_DAYS,
    ) -> Self:
        if roster.repeating:
            return cls()
        period = roster.period
        others = published_lines_of(workers).exclude(roster__team=roster.team)
        return cls(
            lines_within(lines_before(roster, workers), period.preceding(LOOK_BACK)),
            lines_within(published_lines_of(workers), period.following(ahead)),
            lines_within(others, period),
        )

    def days_before(self, worker: int) -> str:
        return self.before[worker].days if worker in self.before else ""

    def history(self, worker: int) -> str:
        return self.days_before(worker)[-HISTORY_DAYS:].rpartition(UNKNOWN)[2]

    def future(self, worker: int, days: int = FUTURE_DAYS) -> str:
        return self.after[worker].days[:days].partition(UNKNOWN)[0] if worker in self.after else ""

    def known(self, worker: int, period: Period, days: range) -> Iterator[tuple[int, Day, bool]]:
        """Those of these days that another roster gives, and whether each is an extra day."""
        for day in days:
            line = self.before.get(worker) if day < 0 else self.after.get(worker)
            place = day if day < 0 else day - period.days
            if line and not 0 <= day < period.days and line.is_on_team(place):
                yield day, line.day(place), line.is_extra(place)

    def weekends_before(
        self, workers: Collection[int], weekends: list[list[int]]
    ) -> dict[int, int]:
        """How far each worker's weekends worked lately are above the team's lowest.

        A weekend before somebody joined counts as the team's average: they owe nothing for it.
        """
        counts = dict.fromkeys(workers, 0.0)
        strips = {worker: self.before[worker].days for worker in counts if worker in self.before}
        lately = ([day for day in days if day >= -FAIRNESS_DAYS] for days in weekends)
        for days in filter(None, lately):
            worked = {
                worker: any(Day.of(text[day]).works for day in days)
                for worker, text in strips.items()
                if text[days[0]] != UNKNOWN
            }
            average = fmean(worked.values()) if worked else 0.0
            for worker in counts:
                counts[worker] += worked.get(worker, average)
        lowest = min(counts.values(), default=0)
        return {worker: round(count - lowest) for worker, count in counts.items()}


def published_lines_of(workers: Collection[int]) -> QuerySet[Line]:
    return Line.objects.filter(worker__in=workers, roster__status=Status.PUBLISHED)


def lines_before(roster: Roster, workers: Collection[int]) -> QuerySet[Line]:
    """A period that still waits for approval is the best guide there is to the days before."""
    awaited = Q(roster__status__in=[Status.DRAFT, Status.SUBMITTED], roster__team=roster.team)
    known = Q(roster__status=Status.PUBLISHED) | Q(roster__is_history=True) | awaited
    return Line.objects.filter(known, worker__in=workers, roster__repeating=False)


def lines_within(lines: QuerySet[Line], period: Period) -> dict[int, LineText]:
    """Each worker's whole days in the period. Where rosters overlap, the most certain one wins."""
    found, unknown = dict[int, LineText](), LineText.not_on_team(period)
    for worker, start, days, pins in by_certainty(lines, period, "days", "pins"):
        line = found.get(worker, unknown)
        found[worker] = line.overlaid(LineText(days, pins), at=period.number_of(start))
    return found


def by_certainty(lines: QuerySet[Line], period: Period, *fields: Any) -> list[Sequence[Any]]:
    """Each line's worker, its first date and these fields. The most certain come last."""
    certainty: list[str] = [Status.DRAFT, Status.SUPERSEDED, Status.SUBMITTED, Status.PUBLISHED]
    overlapping = lines.filter(roster__start__lte=period.end, roster__end__gte=period.start)
    rows = overlapping.values_list("roster__status", "roster", "worker", "roster__start", *fields)
    return [row[2:] for row in sorted(rows, key=lambda row: (certainty.index(row[0]), row[1]))]
