"""What other rosters say about the days before, after and beside this one."""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass
from statistics import fmean
from typing import Self

from django.db.models import Q, QuerySet

from rosters.domain.calendars.lines import Day
from rosters.models import Line, Roster
from rosters.period import Period

Status = Roster.Status

HISTORY_DAYS = 28  # The longest run that a rule set can allow.
FAIRNESS_DAYS = 84
UNKNOWN: str = Day.NOT_ON_TEAM


@dataclass(frozen=True)
class Neighbours:
    """Letters by worker, with UNKNOWN for the days that no roster covers."""

    before: dict[int, str]
    after: dict[int, str]
    elsewhere: dict[int, str]  # The roster's own days, as published in another team.

    @classmethod
    def of(cls, roster: Roster, workers: Collection[int]) -> Self:
        if roster.repeating:
            return cls({}, {}, {})
        period = roster.period
        published = Q(roster__status=Status.PUBLISHED)
        # A period that still waits for approval is the best guide there is to the days before.
        awaited = Q(roster__status__in=[Status.DRAFT, Status.SUBMITTED], roster__team=roster.team)
        awaited |= Q(roster__is_history=True)
        lines = Line.objects.filter(worker__in=workers, roster__repeating=False).exclude(
            roster=roster
        )
        earlier = lines.filter(published | (awaited & Q(roster__start__lt=roster.start)))
        others = lines.filter(published).exclude(roster__team=roster.team)
        return cls(
            _days_by_worker(earlier, period.preceding(FAIRNESS_DAYS)),
            _days_by_worker(lines.filter(published), period.following(7)),
            _days_by_worker(others, period),
        )

    def history(self, worker: int) -> str:
        return self.before.get(worker, "")[-HISTORY_DAYS:].rpartition(UNKNOWN)[2]

    def future(self, worker: int) -> str:
        return self.after.get(worker, "").partition(UNKNOWN)[0]

    def weekends_before(
        self, workers: Collection[int], weekends: list[list[int]]
    ) -> dict[int, int]:
        """How far each worker's weekends worked lately are above the team's lowest.

        A weekend before somebody joined counts as the team's average: they owe nothing for it.
        """
        counts = dict.fromkeys(workers, 0.0)
        strips = {worker: self.before[worker] for worker in counts if worker in self.before}
        for days in weekends:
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


def _days_by_worker(lines: QuerySet[Line], period: Period) -> dict[int, str]:
    """Each worker's letters in the period. Where rosters overlap, the most certain one wins."""
    certainty: list[str] = [Status.DRAFT, Status.SUPERSEDED, Status.SUBMITTED, Status.PUBLISHED]
    overlapping = lines.filter(roster__start__lte=period.end, roster__end__gte=period.start)
    rows = overlapping.values_list("roster__status", "roster", "worker", "roster__start", "days")
    letters: dict[int, list[str]] = defaultdict(lambda: [UNKNOWN] * period.days)
    for *_, worker, start, days in sorted(rows, key=lambda row: (certainty.index(row[0]), row[1])):
        own, offset = letters[worker], period.number_of(start)
        for day in period.numbers_of(Period.of_days(start, len(days))):
            if days[day - offset] != UNKNOWN:
                own[day] = days[day - offset]
    return {worker: "".join(own) for worker, own in letters.items()}
