"""Who has left a published roster, or has yet to join it."""

from collections.abc import Collection
from datetime import date

from django.db.models import Q

from rosters.models import Worker
from rosters.period import Period


def partly_employed(rosters: Collection[int], days: Period) -> dict[int, tuple[date, date]]:
    """The first and last day of those in these rosters who are not employed on all these days."""
    partly = Q(first_day__gt=days.start) | Q(last_day__lt=days.end) | Q(archived_on__lte=days.end)
    workers = Worker.objects.filter(partly, lines__roster__in=rosters)
    return {
        each.pk: each.employment for each in workers.only("first_day", "last_day", "archived_on")
    }
