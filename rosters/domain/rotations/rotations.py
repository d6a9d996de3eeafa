"""Saving a rotation, putting it to use, and removing it."""

from datetime import date
from itertools import count

from django.core.exceptions import ValidationError
from django.db.models import Q, QuerySet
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


def rotations_to_come(team: Team) -> QuerySet[Rotation]:
    """Those in use today or later, in order."""
    used = team.rotations.exclude(first_day=None).exclude(last_day__lt=team.company.today())
    return used.order_by("first_day").defer("undo", "redo")


@writes
def save_rotation(*, rotation: Rotation, by: User) -> Rotation:
    """Where its dates overlap those of another rotation, that one makes way."""
    require(by, rotation.team, Role.SCHEDULER)
    rotation.name = rotation.name or free_name(rotation.team)
    was, changed = rotation.as_read.get("first_day"), set(rotation.changed_fields())
    rotation.full_clean()
    _require_same_weekday(rotation)
    store(rotation, place=rotation.team, by=by)
    if rotation.first_day:
        _make_way_for(rotation, rotation.first_day, by)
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


def _make_way_for(rotation: Rotation, first_day: date, by: User) -> None:
    overlapping = rotation.team.rotations.exclude(pk=rotation.pk).filter(
        Q(last_day=None) | Q(last_day__gte=first_day), first_day__lte=rotation.last_day or date.max
    )
    for other in overlapping:
        if other.holds_on(first_day - DAY):
            other.last_day = first_day - DAY
        elif rotation.last_day and other.holds_on(rotation.last_day + DAY):
            other.first_day = rotation.last_day + DAY
        else:
            other.first_day = other.last_day = None
        store(other, place=rotation.team, by=by)
