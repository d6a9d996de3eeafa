"""Checking what a worker's page says about shifts, before it is saved."""

from collections.abc import Collection

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from rosters.models import Shift, Team, Worker

LIKES = ("preferred_shift", "avoided_shift")


def leave_shifts_behind(worker: Worker, former: Team, shifts: Collection[Shift]) -> list[Shift]:
    """For a move to another team. Returns those of `shifts` that are not the former team's."""
    old = set(former.shifts.values_list("pk", flat=True))
    by_weekday = worker.shifts_by_weekday.items()
    worker.shifts_by_weekday = {day: ids for day, ids in by_weekday if old.isdisjoint(ids)}
    for field in LIKES:
        if getattr(worker, f"{field}_id") in old:
            setattr(worker, field, None)
    return [shift for shift in shifts if shift.pk not in old]


def require_teams_shifts(worker: Worker, shifts: Collection[Shift]) -> None:
    named = {
        "shifts": {shift.pk for shift in shifts},
        "shifts_by_weekday": {pk for ids in worker.shifts_by_weekday.values() for pk in ids},
        **{field: {getattr(worker, f"{field}_id")} - {None} for field in LIKES},
    }
    own = {shift.pk for shift in worker.team.current_shifts()} if any(named.values()) else set()
    for field, ids in named.items():
        if not ids <= own:
            raise ValidationError({field: _("This is not one of the team’s shifts.")})
    if worker.preferred_shift_id and worker.preferred_shift_id == worker.avoided_shift_id:
        raise ValidationError(
            {"avoided_shift": _("This is also their preferred shift. Choose a different one.")}
        )


def require_colleagues(worker: Worker, others: Collection[Worker]) -> None:
    """Two who were kept apart stay so when one of them moves."""
    already = set(worker.apart_from.all()) if worker.pk else set()
    for other in set(others) - already:
        if other == worker or other.team_id != worker.team_id:
            raise ValidationError({"apart_from": _("Choose other people of the same team.")})
