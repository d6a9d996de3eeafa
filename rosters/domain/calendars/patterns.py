"""The days that a team's rotations give its people, on any dates."""

from collections import defaultdict
from collections.abc import Mapping
from datetime import date

from django.db.models import F

from rosters.domain.calendars.lines import Day, LineText
from rosters.models import Placement, Rotation
from rosters.period import Period


def pattern_lines(teams: Mapping[int, int], period: Period) -> dict[int, LineText]:
    """By worker. `teams` has the team whose rotations count for each.

    A day for which they have no pattern reads as not on the team. Employment is not looked at.
    """
    used = Rotation.objects.filter(team__in={*teams.values()}, first_day__lte=period.end)
    if not used.exists():  # Most teams have none.
        return {}
    used = used.exclude(last_day__lt=period.start).defer("undo", "redo")
    # Later ones lie over earlier ones, and of two that begin together the shorter is on top.
    if not (rotations := [*used.order_by("first_day", F("last_day").desc(nulls_first=True))]):
        return {}
    places: dict[int, dict[int, Placement]] = defaultdict(dict)
    found = Placement.objects.filter(cycle__rotation__in=rotations, worker__in=teams)
    for place in found.select_related("cycle"):
        places[place.worker_id][place.cycle.rotation_id] = place
    lines = {}
    for worker, own in places.items():
        days = [Day.NOT_ON_TEAM.value] * period.days
        for rotation in (each for each in rotations if each.team_id == teams[worker]):
            span = Period(rotation.first_day or date.min, rotation.last_day or period.end)
            numbers = period.numbers_of(span)
            letters = Day.NOT_ON_TEAM * len(numbers)
            if theirs := own.get(rotation.pk):
                theirs.cycle.rotation, first = rotation, period.date_of(numbers.start)
                letters = theirs.cycle.letters(theirs.crew, first, len(numbers))
            days[numbers.start : numbers.stop] = letters
        lines[worker] = LineText.unpinned("".join(days))
    return lines
