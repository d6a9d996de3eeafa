"""Saving a rotation, putting it to use, and removing it."""

from collections.abc import Sequence
from datetime import date
from itertools import count

from django.core.exceptions import ValidationError
from django.utils.dates import WEEKDAYS
from django.utils.translation import gettext as _

from rosters.domain.common.access import require
from rosters.domain.common.audit import discard, record, store
from rosters.domain.common.dates import DAY
from rosters.domain.common.errors import ConflictError
from rosters.domain.common.writing import writes
from rosters.domain.leave.recalculation import recalculate_for_rotation
from rosters.models import Action, Role, Rotation, Team, User


def free_name(team: Team) -> str:
    taken = set(team.rotations.values_list("name", flat=True))
    return next(name for n in count(1) if (name := _("Rotation %d") % n) not in taken)


def last_days(rotations: Sequence[Rotation]) -> dict[Rotation, date | None]:
    """For all of a team's rotations. One also ends where a later one begins that has no end."""
    for_good = [each.first_day for each in rotations if each.first_day and not each.last_day]

    def last_day(rotation: Rotation) -> date | None:
        ends = [day - DAY for day in for_good if rotation.first_day and day > rotation.first_day]
        return min(filter(None, [rotation.last_day, *ends]), default=None)

    return {rotation: last_day(rotation) for rotation in rotations}


def rotations_to_come(team: Team) -> list[tuple[Rotation, date | None]]:
    """Those in use today or later, in order, and each with its last day."""
    used = team.rotations.exclude(first_day=None).order_by("first_day").defer("undo", "redo")
    today = team.company.today()
    return [(each, last) for each, last in last_days([*used]).items() if (last or today) >= today]


@writes
def save_rotation(*, rotation: Rotation, by: User) -> Rotation:
    """Another rotation that is in use on just the same dates is taken out of use."""
    require(by, rotation.team, Role.SCHEDULER)
    rotation.name = rotation.name or free_name(rotation.team)
    was, changed = rotation.as_read.get("first_day"), set(rotation.changed_fields())
    rotation.full_clean()
    _require_same_weekday(rotation)
    if rotation.first_day and not was and not (rotation.pk and rotation.cycles.exists()):
        raise ValidationError({"first_day": _("It has no pattern yet, so it cannot be used.")})
    store(rotation, place=rotation.team, by=by)
    same = rotation.team.rotations.filter(first_day=rotation.first_day, last_day=rotation.last_day)
    for other in same.exclude(pk=rotation.pk) if rotation.first_day else ():
        other.first_day = other.last_day = None
        store(other, place=rotation.team, by=by)
    if (was or rotation.first_day) and changed & {"anchor", "first_day", "last_day"}:
        recalculate_for_rotation(rotation.team, min(filter(None, (was, rotation.first_day))))
    return rotation


@writes
def delete_rotation(*, rotation: Rotation, by: User) -> None:
    """Published rosters keep their days."""
    require(by, rotation.team, Role.SCHEDULER)
    discard(rotation, place=rotation.team, by=by)
    if rotation.first_day:
        recalculate_for_rotation(rotation.team, rotation.first_day)


def require_revision(rotation: Rotation, revision: int | None) -> None:
    if revision is not None and rotation.revision != revision:
        raise ConflictError(_("Somebody has changed this rotation since you opened it."))


def save_revision(rotation: Rotation, by: User | None, action: Action = Action.EDITED) -> None:
    """After any change to its cycles, or to who is on them."""
    rotation.revision += 1
    rotation.save_changes()
    record(rotation, action, place=rotation.team, by=by)
    if rotation.first_day:
        recalculate_for_rotation(rotation.team, rotation.first_day)


def _require_same_weekday(rotation: Rotation) -> None:
    """A designed one fits the demand of each weekday."""
    was = rotation.as_read.get("anchor", rotation.anchor)
    if was.weekday() != rotation.anchor.weekday() and rotation.jobs.exists():
        message = _("This rotation was designed for weeks that start on a %(weekday)s.")
        raise ValidationError({"anchor": message % {"weekday": WEEKDAYS[was.weekday()]}})
