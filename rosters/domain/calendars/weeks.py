"""Where a team's weeks start: on the company's weekday, or where its last published ones did."""

from collections.abc import Collection
from datetime import date

from django.db.models import OuterRef, Subquery

from rosters.domain.common.dates import DAY
from rosters.models import Company, Roster, Team


def first_weekdays(company: Company, teams: Collection[int]) -> dict[int, int]:
    """The weekday on which each team's weeks start."""
    published = Roster.objects.filter(status=Roster.Status.PUBLISHED).order_by("-start")
    latest = Subquery(published.filter(team=OuterRef("pk")).values("pk")[:1])
    ids = Team.objects.filter(pk__in=teams).annotate(latest=latest).values("latest")
    rosters = Roster.objects.filter(pk__in=ids).defer("snapshot")
    kept = {roster.team_id: roster.period.first_weekday for roster in rosters}
    return dict.fromkeys(teams, company.week_start) | kept


def starts_a_week(team: Team, day: date) -> bool:
    if day.weekday() == team.company.week_start:
        return True
    return day.weekday() == first_weekdays(team.company, [team.pk])[team.pk]


def may_start(team: Team, day: date) -> bool:
    """Whether a roster of so many weeks may start here. One with a last day may start anywhere."""
    return starts_a_week(team, day) or team.rosters.filter(end=day - DAY, repeating=False).exists()
