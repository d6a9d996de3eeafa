"""Which shifts a roster has, and how a published one stores them."""

from typing import Any

from django.db.models import Q
from pydantic import TypeAdapter

from rosters.models import Roster
from rosters.timetable import Timetable

_JSON = TypeAdapter(Timetable)


def current_timetable(roster: Roster) -> Timetable | None:
    """With the times as they are today. None for a roster of whole days."""
    if not roster.has_shifts:
        return None
    rows = roster.team.shifts.filter(Q(removed=None) | Q(removed__gt=roster.shifts_since))
    shifts = tuple(shift.times for shift in rows)
    if not shifts:
        return None
    company = roster.team.company
    timetable = Timetable(company.time_zone, shifts)
    if roster.replaces_id:
        replaced = Roster.objects.values_list("timetable", flat=True).get(pk=roster.replaces_id)
        if published := from_stored(replaced):
            return timetable.following(published, company.today())
    return timetable


def to_stored(timetable: Timetable | None) -> Any:
    return timetable and _JSON.dump_python(timetable, mode="json")


def from_stored(stored: Any) -> Timetable | None:
    return _JSON.validate_python(stored) if stored else None
