"""A team's weeks start on the company's weekday, or on that of its last published roster."""

from collections.abc import Collection
from datetime import date

from django.db.models import Max

from rosters.models import Company, Roster, Team


def first_weekdays(company: Company, teams: Collection[int]) -> dict[int, int]:
    """The weekday on which each team's weeks start."""
    published = Roster.objects.filter(team__in=teams, status=Roster.Status.PUBLISHED).order_by()
    latest = published.values_list("team").annotate(Max("start"))
    return dict.fromkeys(teams, company.week_start) | {t: start.weekday() for t, start in latest}


def may_start(team: Team, day: date) -> bool:
    if day.weekday() == team.company.week_start:
        return True
    return day.weekday() == first_weekdays(team.company, [team.pk])[team.pk]
