"""What some leave takes of each day: all of it, or a half."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from datetime import date

from django.db.models import QuerySet

from rosters.models import Request


@dataclass(frozen=True)
class Away:
    """One worker's leave on one day. Two halves, or sickness and leave, can share a day."""

    half: str  # Blank for the whole day.
    is_charged: bool


AwayDays = dict[date, Away]


def away_days(requests: Iterable[Request]) -> dict[int, AwayDays]:
    """By worker. A morning and an afternoon make a whole day."""
    found: dict[int, AwayDays] = defaultdict(dict)
    for leave in requests:
        days, charged = found[leave.worker_id], set(leave.charged_dates)
        for day in leave.dates:
            other = days.get(day, Away(leave.half, is_charged=False))
            half = leave.half if other.half == leave.half else ""
            days[day] = Away(half, other.is_charged or day in charged)
    return found


def granted_days(workers: Collection[int], first: date, last: date) -> dict[int, AwayDays]:
    """Of the granted leave between two dates."""
    found = away_days(leave_between(workers, first, last, Request.State.APPROVED))
    for worker, days in found.items():
        found[worker] = {day: away for day, away in days.items() if first <= day <= last}
    return found


def leave_days(workers: Collection[int], first: date, last: date) -> dict[int, set[date]]:
    """The whole days of it. On a half day they count as at work."""
    days: dict[int, set[date]] = defaultdict(set)
    for worker, own in granted_days(workers, first, last).items():
        days[worker] = {day for day, away in own.items() if not away.half}
    return days


def leave_between(
    workers: Collection[int], first: date, last: date, *states: str
) -> QuerySet[Request]:
    return Request.objects.filter(
        worker__in=workers,
        kind=Request.Kind.LEAVE,
        state__in=states,
        first_day__lte=last,
        last_day__gte=first,
    )
