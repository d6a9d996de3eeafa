"""Starting, locking and removing rosters."""

from datetime import date

from django.core.exceptions import ValidationError
from django.db.models import QuerySet
from django.utils.dates import WEEKDAYS
from django.utils.translation import gettext as _

from rosters.domain.access import require
from rosters.domain.dates import DAY, day_name, span_name
from rosters.domain.errors import ConflictError
from rosters.domain.events import discard, store
from rosters.domain.filling import fill_blank, fill_from
from rosters.domain.recharging import recharge_team
from rosters.domain.weeks import may_start
from rosters.domain.writing import writes
from rosters.models import Role, Roster, Team, User

Status = Roster.Status


def next_start(team: Team) -> date:
    """The first day not yet rostered on which a roster can start. Gaps under a week don't count."""
    today = team.company.today()
    coming = team.rosters.filter(repeating=False, end__gte=team.company.start_of_week(today) - DAY)
    free = None
    for start, end in coming.order_by("start").values_list("start", "end"):
        if free and start >= free + 7 * DAY:
            break
        free = max(free or start, end + DAY)
    if free and may_start(team, free):
        return free
    return team.company.start_of_week((free or today) + 6 * DAY)


@writes
def create_roster(
    *,
    team: Team,
    start: date,
    weeks: int,
    repeating: bool = False,
    blank: bool = False,
    copy_of: Roster | None = None,
    by: User,
) -> Roster:
    """A draft. It has no lines, unless it starts `blank` or as a copy of `copy_of`."""
    require(by, team, Role.SCHEDULER)
    roster = Roster(team=team, start=start, weeks=weeks, repeating=repeating)
    roster.clean_fields(exclude=["end"])
    roster.end = roster.dates[-1]
    if not may_start(team, start):
        message = _("A roster starts on a %(weekday)s, such as %(day)s.")
        weekday, week_start = WEEKDAYS[team.company.week_start], team.company.start_of_week(start)
        raise ValidationError(
            {"start": message % {"weekday": weekday, "day": day_name(week_start)}}
        )
    if other := overlapping_published(roster).first():
        message = _("These days overlap the published roster for %(days)s.")
        raise ValidationError({"start": message % {"days": span_name(other.start, other.end)}})
    store(roster, place=team, by=by)
    if copy_of:
        fill_from(roster, copy_of)
    elif blank:
        fill_blank(roster)
    return roster


@writes
def delete_draft(*, roster: Roster, revision: int | None = None, by: User) -> None:
    require(by, roster.team, Role.SCHEDULER)
    discard(lock_roster(roster, revision=revision), place=roster.team, by=by)
    if not (roster.repeating or roster.replaces_id):
        recharge_team(roster.team, roster.dates)  # It may have been a copy, which charges its way.


def lock_roster(
    roster: Roster, *, revision: int | None = None, status: str | None = Status.DRAFT
) -> Roster:
    """The roster as it is now, if it is as the caller expects. Call it under the write lock."""
    current = Roster.objects.filter(pk=roster.pk).first()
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
