"""Starting, locking and removing rosters."""

from collections.abc import Collection
from datetime import date

from django.core.exceptions import ValidationError
from django.db.models import QuerySet
from django.utils.dates import WEEKDAYS
from django.utils.translation import gettext as _

from rosters.domain.calendars.weeks import first_weekdays, may_start
from rosters.domain.common.access import require
from rosters.domain.common.audit import discard, store
from rosters.domain.common.dates import DAY, day_name, span_name
from rosters.domain.common.errors import ConflictError
from rosters.domain.common.writing import writes
from rosters.domain.drafts.initial_lines import fill_blank, fill_from
from rosters.domain.leave.recalculation import recalculate_for_team
from rosters.models import Role, Roster, Team, User
from rosters.period import Period

Status = Roster.Status


def next_start(team: Team) -> date:
    """The first day not yet rostered on which a roster can start. Gaps under a week don't count."""
    return next_starts([team])[team.pk]


def next_starts(teams: Collection[Team]) -> dict[int, date]:
    """The same for many teams, in two queries for each company."""
    starts = {}
    for company in {team.company for team in teams}:
        ids, today = [team.pk for team in teams if team.company == company], company.today()
        coming = Roster.objects.filter(
            team__in=ids, repeating=False, end__gte=company.start_of_week(today) - DAY
        )
        free: dict[int, date] = {}
        for team, start, end in coming.order_by("start").values_list("team", "start", "end"):
            if start < free.setdefault(team, start) + 7 * DAY:
                free[team] = max(free[team], end + DAY)
        for team, weekday in first_weekdays(company, ids).items():
            if team in free and free[team].weekday() in (weekday, company.week_start):
                starts[team] = free[team]
            else:
                starts[team] = company.start_of_week(free.get(team, today) + 6 * DAY)
    return starts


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
    roster.set_period(Period.of_weeks(roster.start, roster.weeks))
    require_free_period(roster)
    store(roster, place=team, by=by)
    if copy_of:
        fill_from(roster, copy_of)
    elif blank:
        fill_blank(roster)
    return roster


def require_free_period(roster: Roster) -> None:
    company = roster.team.company
    if not may_start(roster.team, roster.start):
        message = _("A roster starts on a %(weekday)s, such as %(day)s.")
        words = {"weekday": str(WEEKDAYS[company.week_start])}
        words["day"] = day_name(company.start_of_week(roster.start))
        raise ValidationError({"start": message % words})
    if other := overlapping_published(roster).first():
        message = _("These days overlap the published roster for %(days)s.")
        raise ValidationError({"start": message % {"days": span_name(other.start, other.end)}})


@writes
def delete_draft(*, roster: Roster, revision: int | None = None, by: User) -> None:
    require(by, roster.team, Role.SCHEDULER)
    discard(lock_roster(roster, revision=revision), place=roster.team, by=by)
    if not (roster.repeating or roster.replaces_id):
        # It may have been a copy, whose lines decided which days of leave are charged.
        recalculate_for_team(roster.team, roster.dates)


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
