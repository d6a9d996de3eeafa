"""Saving with a record of who did it."""

from typing import Any, TypeVar

from django.db import IntegrityError, models
from django.utils.translation import gettext as _

from rosters.domain.errors import ConflictError
from rosters.models import Action, Company, Event, Roster, Team, User

Saved = TypeVar("Saved", bound=models.Model)


def record(
    subject: models.Model, action: Action, *, place: Team | Company, by: User | None, **details: Any
) -> None:
    team = place if isinstance(place, Team) else None
    Event.objects.create(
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


def store(subject: Saved, *, place: Team | Company, by: User) -> Saved:
    """Validate, save and record."""
    action = Action.CHANGED if subject.pk else Action.ADDED
    subject.full_clean()
    try:
        subject.save()
    except IntegrityError as error:  # It was valid a moment ago.
        raise ConflictError(_("Somebody else has just changed this. Try again.")) from error
    record(subject, action, place=place, by=by)
    return subject


def discard(subject: models.Model, *, place: Team | Company, by: User) -> None:
    record(subject, Action.REMOVED, place=place, by=by)
    subject.delete()
