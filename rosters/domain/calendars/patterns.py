"""The days that a team's rotations give its people, on any dates."""

from collections.abc import Collection
from datetime import date

from django.db.models import F, Q

from rosters.domain.calendars.lines import LineText
from rosters.models import Placement, Team
from rosters.period import Period


def pattern_lines(
    workers: Collection[int], period: Period, team: Team | None = None
) -> dict[int, LineText]:
    """By the rotations of this `team`, or else of each worker's own.

    A day on which none is in use reads as not on the team. Employment is not looked at.
    """
    places = Placement.objects.filter(
        Q(cycle__rotation__last_day=None) | Q(cycle__rotation__last_day__gte=period.start),
        cycle__rotation__first_day__lte=period.end,
        cycle__rotation__team=team or F("worker__team"),
        worker__in=workers,
    ).select_related("cycle__rotation")
    lines: dict[int, LineText] = {}
    for place in places.defer("cycle__rotation__undo", "cycle__rotation__redo"):
        rotation, blank = place.cycle.rotation, LineText.not_on_team(period)
        first = max(rotation.first_day or date.min, period.start)
        used = Period(first, min(rotation.last_day or date.max, period.end))
        own = LineText.unpinned(place.cycle.letters(place.crew, first, used.days))
        earlier = lines.get(place.worker_id, blank)
        lines[place.worker_id] = earlier.overlaid(own, at=period.number_of(first))
    return lines
