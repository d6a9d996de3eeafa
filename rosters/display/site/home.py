"""The home page: today and tomorrow in each team, and the way to a first roster."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from itertools import chain

from django.urls import reverse
from django.utils.translation import gettext as _

from rosters.display.site.today import ShownDay, names_in, team_url
from rosters.domain.attendance.days import attendance_of
from rosters.domain.common.access import STAFF, companies_of, teams_of
from rosters.domain.common.dates import DAY
from rosters.domain.drafts.rosters import next_starts
from rosters.models import Company, Line, Role, Roster, Team, User
from rosters.period import Period

MOST_TEAMS_IN_FULL, MOST_ROSTERS = 8, 4


@dataclass(frozen=True)
class ChecklistItem:
    label: str
    url: str
    done: bool


@dataclass(frozen=True)
class TeamCard:
    team: Team
    days: list[ShownDay]  # Today and tomorrow.
    rosters: list[Roster]
    next_start: date
    is_in_use: bool  # It has a published roster with a day in the last week, or with today.

    @cached_property
    def urls(self) -> dict[str, str]:
        routes = {"roster": "current-roster", "next": "team", "away": "sick-call"}
        return {name: team_url(route, self.team.pk) for name, route in routes.items()}

    @property
    def has_days(self) -> bool:
        """Whether there is anything to say of today or tomorrow."""
        return any(day.attendance.roster or day.attendance.away for day in self.days)

    @property
    def has_published(self) -> bool:
        return any(roster.status == Roster.Status.PUBLISHED for roster in self.rosters)


@dataclass(frozen=True)
class CompanyCard:
    company: Company
    teams: list[TeamCard]
    can_set_up: bool
    steps: list[ChecklistItem]

    @property
    def is_brief(self) -> bool:
        """Whether each team has only a row of numbers."""
        return len(self.teams) > MOST_TEAMS_IN_FULL

    @property
    def short_days(self) -> list[ShownDay]:
        days = (day for team in self.teams for day in team.days if day.attendance.shortages)
        return sorted(days, key=lambda day: day.attendance.date)

    @property
    def has_rostered_days(self) -> bool:
        return any(day.attendance.roster for team in self.teams for day in team.days)

    @property
    def running_out(self) -> list[ShownDay]:
        """The first of the two days without a roster, for each team that has had one lately."""
        days = (
            [day for day in team.days if not day.attendance.roster]
            for team in self.teams
            if team.is_in_use
        )
        return [own[0] for own in days if own]


def company_cards(user: User) -> list[CompanyCard]:
    teams = list(teams_of(user, *STAFF).prefetch_related("company"))
    set_up, cards = set(companies_of(user, Role.SCHEDULER)), []
    for company in Company.objects.filter(memberships__user=user):
        own = [team for team in teams if team.company_id == company.pk]
        if own or company in set_up:
            steps = _first_steps(company, own) if company in set_up else []
            cards.append(CompanyCard(company, _team_cards(company, own), company in set_up, steps))
    return cards


def checklist(team: Team) -> list[ChecklistItem]:
    """Empty once the team has a roster."""
    if Line.objects.filter(roster__team=team).exists():
        return []
    return [
        ChecklistItem(
            _("Add the people"), reverse("add-workers", args=[team.pk]), team.workers.exists()
        ),
        ChecklistItem(
            _("Say how many people you need each day"),
            reverse("demand", args=[team.pk]),
            team.demand.exists(),
        ),
        ChecklistItem(_("Plan the first roster"), reverse("team", args=[team.pk]), done=False),
    ]


def _team_cards(company: Company, teams: list[Team]) -> list[TeamCard]:
    today, starts = company.today(), next_starts(teams)
    days = attendance_of(teams, Period.of_days(today, 2))
    lately = Roster.objects.filter(
        status=Roster.Status.PUBLISHED, start__lte=today, end__gte=today - 7 * DAY
    )
    in_use = set(lately.order_by().values_list("team", flat=True))
    names, rosters = {}, defaultdict(list)
    if len(teams) <= MOST_TEAMS_IN_FULL:
        names = names_in([*chain(*days.values())])
        coming = Roster.objects.filter(team__in=teams, end__gte=today).defer("snapshot")
        for roster in coming.exclude(status=Roster.Status.SUPERSEDED).order_by("start", "pk"):
            rosters[roster.team_id].append(roster)
    return [
        TeamCard(
            team,
            [ShownDay(day, names) for day in days[team]],
            rosters[team.pk][:MOST_ROSTERS],
            starts[team.pk],
            team.pk in in_use,
        )
        for team in teams
    ]


def _first_steps(company: Company, teams: list[Team]) -> list[ChecklistItem]:
    if Line.objects.filter(roster__team__company=company).exists():
        return []
    first = ChecklistItem(_("Name your team"), reverse("add-team", args=[company.pk]), bool(teams))
    if teams:
        return [first, *checklist(teams[0])]
    later = (
        _("Add the people"),
        _("Say how many people you need each day"),
        _("Plan the first roster"),
    )
    return [first, *(ChecklistItem(label, "", done=False) for label in later)]
