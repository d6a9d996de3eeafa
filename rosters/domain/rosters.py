"""Starting, locking and removing rosters."""

from datetime import date, timedelta

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import Max, QuerySet
from django.utils.dates import WEEKDAYS
from django.utils.translation import gettext as _

from rosters.domain.access import require
from rosters.domain.dates import DAY, day_name, span_name
from rosters.domain.errors import ConflictError
from rosters.domain.events import discard, store
from rosters.domain.filling import fill_blank, fill_from
from rosters.models import Role, Roster, Team, User

Status = Roster.Status


def next_start(team: Team) -> date:
    """The first day not yet rostered, and the start of a week."""
    company = team.company
    today = company.today()
    last = team.rosters.filter(repeating=False).aggregate(last=Max("end"))["last"]
    follows_on = last is not None and last + DAY >= company.start_of_week(today)
    return company.start_of_week((last + DAY if follows_on else today) + timedelta(6))


@transaction.atomic
def create_roster(
    *,
    team: Team,
    start: date,
    weeks: int,
    repeating: bool = False,
    blank: bool = False,
    source: Roster | None = None,
    by: User,
) -> Roster:
    """A draft. It has no lines, unless it starts `blank` or as a copy of `source`."""
    require(by, team, Role.SCHEDULER)
    roster = Roster(team=team, start=start, weeks=weeks, repeating=repeating)
    roster.clean_fields(exclude=["end"])
    roster.end = roster.dates[-1]
    if (week_start := team.company.start_of_week(start)) != start:
        message = _("A roster starts on a %(weekday)s, such as %(day)s.")
        weekday = WEEKDAYS[team.company.week_start]
        raise ValidationError(
            {"start": message % {"weekday": weekday, "day": day_name(week_start)}}
        )
    if other := overlapping_published(roster).first():
        message = _("These days overlap the published roster for %(days)s.")
        raise ValidationError({"start": message % {"days": span_name(other.start, other.end)}})
    store(roster, place=team, by=by)
    if source:
        fill_from(roster, source)
    elif blank:
        fill_blank(roster)
    return roster


@transaction.atomic
def delete_draft(*, roster: Roster, by: User) -> None:
    require(by, roster.team, Role.SCHEDULER)
    discard(lock_roster(roster), place=roster.team, by=by)


def lock_roster(
    roster: Roster, *, revision: int | None = None, status: str | None = Status.DRAFT
) -> Roster:
    """The roster as it is now, held until the transaction ends."""
    current = Roster.objects.select_for_update(of=["self"]).filter(pk=roster.pk).first()
    if current is None:
        raise ConflictError(_("This roster has been deleted."))
    if status is not None and current.status != status:
        message = _("This roster's status is now: %(status)s.")
        raise ConflictError(message % {"status": current.get_status_display().lower()})
    if revision is not None and current.revision != revision:
        raise ConflictError(_("Somebody has changed this roster since you opened it."))
    current.team = roster.team
    return current


def overlapping_published(roster: Roster) -> QuerySet[Roster]:
    published = roster.team.rosters.filter(status=Status.PUBLISHED).exclude(pk=roster.pk)
    overlapping = published.filter(start__lte=roster.end, end__gte=roster.start)
    return overlapping.none() if roster.repeating else overlapping
