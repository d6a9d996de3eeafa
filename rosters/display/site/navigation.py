"""The way from a roster or a day to the one before it, the one after it, and today's."""

from dataclasses import dataclass
from datetime import date

from django.db.models import Case, QuerySet, When
from django.urls import reverse
from django.utils.translation import gettext as _

from rosters.domain.common.dates import DAY, day_name, period_name
from rosters.models import Roster, Team

Status = Roster.Status
# Of several rosters with the same first day, the one that people work comes first.
PUBLISHED_FIRST = Case(
    When(status=Status.PUBLISHED, then=0), When(is_history=True, then=2), default=1
)


@dataclass(frozen=True)
class Link:
    url: str
    name: str


@dataclass(frozen=True)
class Around:
    earlier: Link | None
    today: str
    later: Link | None


def current_roster(team: Team) -> Roster | None:
    """The one that has today, or else the next, or else the last."""
    today, rosters = team.company.today(), _dated(team)
    return (
        rosters.filter(start__lte=today, end__gte=today).order_by(PUBLISHED_FIRST, "-pk").first()
        or _first_after(rosters, today)
        or _last_before(rosters, today)
    )


def around_roster(roster: Roster, route: str) -> Around:
    """After the last roster comes the form for a new one. `route` is the view to stay in."""

    def link(other: Roster | None) -> Link | None:
        return Link(reverse(route, args=[other.pk]), period_name(other)) if other else None

    rosters = _dated(roster.team)
    new = Link(reverse("team", args=[roster.team_id]), _("New roster"))
    today = reverse("current-roster", args=[roster.team_id])
    later = link(_first_after(rosters, roster.start)) or new
    return Around(link(_last_before(rosters, roster.start)), today, later)


def around_day(team: Team, day: date) -> Around:
    today = reverse("team-day", args=[team.pk])
    earlier, later = (Link(f"{today}?on={each}", day_name(each)) for each in (day - DAY, day + DAY))
    return Around(earlier, today, later)


def _dated(team: Team) -> QuerySet[Roster]:
    rosters = team.rosters.filter(repeating=False).defer("snapshot", "timetable")
    return rosters.exclude(status=Status.SUPERSEDED, is_history=False)


def _first_after(rosters: QuerySet[Roster], day: date) -> Roster | None:
    return rosters.filter(start__gt=day).order_by("start", PUBLISHED_FIRST, "-pk").first()


def _last_before(rosters: QuerySet[Roster], day: date) -> Roster | None:
    return rosters.filter(start__lt=day).order_by("-start", PUBLISHED_FIRST, "-pk").first()
