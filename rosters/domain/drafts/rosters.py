"""Starting, locking and removing rosters."""

from collections.abc import Collection
from copy import copy
from datetime import date

from django.core.exceptions import ValidationError
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.dates import WEEKDAYS
from django.utils.translation import gettext as _

from rosters.domain.calendars.weeks import may_start, starts_a_week
from rosters.domain.common.access import require
from rosters.domain.common.audit import discard, store
from rosters.domain.common.dates import DAY, day_name, span_name
from rosters.domain.common.errors import ConflictError
from rosters.domain.common.writing import writes
from rosters.domain.drafts.initial_lines import fill_blank, fill_from
from rosters.domain.leave.recalculation import recalculate_for_team
from rosters.models import Company, Role, Roster, Team, User
from rosters.period import Period
from solver.problem import MAX_DAYS

Status = Roster.Status


def next_start(team: Team) -> date:
    """The first day not yet rostered. Gaps under a week don't count."""
    return next_starts([team])[team.pk]


def next_starts(teams: Collection[Team]) -> dict[int, date]:
    """The same for many teams, in one query for each company."""
    starts = {}
    for company in {team.company for team in teams}:
        today = company.today()
        own = {team.pk: _period_on(team, today) for team in teams if team.company == company}
        since = min(period.start for period in own.values()) - DAY
        coming = Roster.objects.filter(team__in=own, repeating=False, end__gte=since)
        free: dict[int, date] = {}
        for team, start, end in coming.order_by("start").values_list("team", "start", "end"):
            if end >= own[team].start - DAY and start < free.setdefault(team, start) + 7 * DAY:
                free[team] = max(free[team], end + DAY)
        for team, now in own.items():
            starts[team] = free.get(team, today if now.start == today else now.end + DAY)
    return starts


def _period_on(team: Team, day: date) -> Period:
    if team.plans_by == Team.PlansBy.MONTHS:
        return Period.month_of(day)
    return Period.of_weeks(team.company.start_of_week(day), 1)


def end_of_weeks(company: Company, start: date, weeks: int) -> date:
    """The end of the company's week that lies nearest to so many weeks from `start`."""
    nearest = company.start_of_week(start + (7 * weeks + 3) * DAY) - DAY
    return nearest if Period(start, nearest).days <= MAX_DAYS else nearest - 7 * DAY


@writes
def create_roster(
    *,
    team: Team,
    start: date,
    weeks: int | None = None,
    end: date | None = None,
    repeating: bool = False,
    blank: bool = False,
    copy_of: Roster | None = None,
    by: User,
) -> Roster:
    """A draft of so many `weeks`, or up to its last day `end`.

    It has no lines, unless it starts `blank` or as a copy of `copy_of`.
    """
    require(by, team, Role.SCHEDULER)
    roster = Roster(team=team, start=start, repeating=repeating)
    roster.clean_fields(exclude=["end", "weeks"])
    if (weeks is None) == (end is None):
        raise ValidationError({"weeks": _("Give either the number of weeks or the last day.")})
    roster.set_period(_until(roster, end) if end else _of_weeks(roster, weeks))
    require_free_period(roster)
    if team.current_shifts() and (copy_of is None or copy_of.has_shifts):
        roster.shifts_since = timezone.now()
    store(roster, place=team, by=by)
    if copy_of:
        fill_from(roster, copy_of)
    elif blank:
        fill_blank(roster)
    return roster


def _of_weeks(roster: Roster, weeks: int | None) -> Period:
    team, company, roster.weeks = roster.team, roster.team.company, weeks or 0
    roster.clean_fields(exclude=["end"])
    period = Period.of_weeks(roster.start, roster.weeks)
    if starts_a_week(team, roster.start):
        return period
    if may_start(team, roster.start):
        return period if roster.repeating else period.with_weeks_from(company.week_start)
    message = _(
        "A roster of whole weeks starts on a %(weekday)s, such as %(day)s. "
        "To start on another day, give its last day."
    )
    words = {"weekday": str(WEEKDAYS[company.week_start])}
    words["day"] = day_name(company.start_of_week(roster.start))
    raise ValidationError({"start": message % words})


def _until(roster: Roster, end: date) -> Period:
    period = Period(roster.start, end)
    if roster.repeating:
        raise ValidationError({"end": _("A repeating week has no last day.")})
    if end < roster.start:
        raise ValidationError({"end": _("The last day is before the first day.")})
    if period.days > MAX_DAYS:
        raise ValidationError({"end": _("A roster has at most %d days.") % MAX_DAYS})
    return period.with_weeks_from(roster.team.company.week_start)


def as_planned(draft: Roster) -> Roster:
    """As a plan will leave it: with its team's shifts, or with none if the team has none now.

    That is stored only with the plan. A new version of a published roster stays as people know it.
    """
    if draft.replaces_id or draft.has_shifts == bool(draft.team.current_shifts()):
        return draft
    changed = copy(draft)
    changed.shifts_since = None if draft.has_shifts else timezone.now()
    return changed


def require_free_period(roster: Roster) -> None:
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
        message = _("This roster’s status has changed to “%(status)s”.")
        raise ConflictError(message % {"status": current.get_status_display().lower()})
    if revision is not None and current.revision != revision:
        raise ConflictError(_("Somebody has changed this roster since you opened it."))
    current.team = roster.team
    return current


def overlapping_published(roster: Roster) -> QuerySet[Roster]:
    published = roster.team.rosters.filter(status=Status.PUBLISHED).exclude(pk=roster.pk)
    overlapping = published.filter(start__lte=roster.end, end__gte=roster.start)
    return overlapping.none() if roster.repeating else overlapping
