"""What employees may know: published days, and approved leave. Never a draft."""

from collections import defaultdict
from collections.abc import Collection
from datetime import date

from django.db.models import QuerySet

from rosters.domain.dates import DAY
from rosters.models import Line, Request, Roster, Worker
from solver.problem import OFF


def leave_days(
    workers: Collection[int], first: date, last: date, state: str = Request.State.APPROVED
) -> dict[int, set[date]]:
    days: dict[int, set[date]] = defaultdict(set)
    for leave in Request.objects.filter(
        worker__in=workers,
        kind=Request.Kind.LEAVE,
        state=state,
        first_day__lte=last,
        last_day__gte=first,
    ):
        days[leave.worker_id] |= {day for day in leave.dates if first <= day <= last}
    return days


def days_off(workers: Collection[int], first: date, last: date) -> dict[int, set[date]]:
    days = leave_days(workers, first, last)
    for worker, start, letters in published_lines(workers, first, last).values_list(
        "worker", "roster__start", "days"
    ):
        off = (start + number * DAY for number, letter in enumerate(letters) if letter == OFF)
        days[worker] |= {day for day in off if first <= day <= last}
    return days


def changed_days(worker: Worker, first: date, last: date) -> set[date]:
    """Those that differ from the version before."""
    lines = published_lines([worker.pk], first, last).exclude(roster__replaces=None)
    now = list(lines.values_list("roster__replaces", "roster__start", "days"))
    earlier = dict(
        worker.lines.filter(roster__in=[n[0] for n in now]).values_list("roster", "days")
    )
    return {
        start + number * DAY
        for replaced, start, letters in now
        for number, (was, letter) in enumerate(
            zip(earlier.get(replaced, ""), letters, strict=False)
        )
        if was != letter
    }


def published_lines(workers: Collection[int], first: date, last: date) -> QuerySet[Line]:
    return Line.objects.filter(
        worker__in=workers,
        roster__status=Roster.Status.PUBLISHED,
        roster__start__lte=last,
        roster__end__gte=first,
    )
