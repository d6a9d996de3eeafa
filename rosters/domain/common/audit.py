"""Saving with a record of who did it."""

from collections.abc import Iterable
from typing import Any, TypeVar

from django.db import IntegrityError, models
from django.utils.translation import gettext as _

from rosters.domain.common.errors import ConflictError
from rosters.models import Action, Company, Event, Roster, Team, User
from rosters.models.tracking import Tracked

Saved = TypeVar("Saved", bound=Tracked)


def record(
    subject: models.Model, action: Action, *, place: Team | Company, by: User | None, **details: Any
) -> None:
    event_of(subject, action, place=place, by=by, **details).save()


def record_all(
    changes: Iterable[tuple[models.Model, Action]], *, place: Team | Company, by: User
) -> None:
    Event.objects.bulk_create(event_of(*change, place=place, by=by) for change in changes)


def event_of(
    subject: models.Model, action: Action, *, place: Team | Company, by: User | None, **details: Any
) -> Event:
    team = place if isinstance(place, Team) else None
    return Event(
        company_id=team.company_id if team else place.pk,
        team=team,
        roster=subject if isinstance(subject, Roster) else None,
        user=by,
        action=action,
        subject_type=type(subject).__name__.lower(),
        subject_id=subject.pk,
        subject=str(subject)[:300],
        details=details,
    )


def store(subject: Saved, *, place: Team | Company, by: User | None, **details: Any) -> Saved:
    """Validate, save what was changed, and record."""
    action = Action.CHANGED if subject.pk else Action.ADDED
    subject.full_clean()
    try:
        subject.save_changes()
    except IntegrityError as error:  # It was valid a moment ago.
        raise ConflictError(_("Somebody else has just changed this. Try again.")) from error
    record(subject, action, place=place, by=by, **details)
    return subject


def discard(subject: models.Model, *, place: Team | Company, by: User, **details: Any) -> None:
    record(subject, Action.REMOVED, place=place, by=by, **details)
    subject.delete()
