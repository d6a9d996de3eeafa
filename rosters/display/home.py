"""The home page: each company's teams, and the way to a first roster."""

from dataclasses import dataclass
from datetime import date

from django.urls import reverse
from django.utils.translation import gettext as _

from rosters.domain.common.access import STAFF, companies_of, teams_of
from rosters.domain.drafts.rosters import next_starts
from rosters.domain.organisation.capacity import current_workers
from rosters.models import Company, Line, Role, Roster, Team, User


@dataclass(frozen=True)
class ChecklistItem:
    label: str
    url: str
    done: bool


@dataclass(frozen=True)
class TeamCard:
    team: Team
    people: int
    rosters: list[Roster]
    next_start: date

    @property
    def has_published(self) -> bool:
        return any(roster.status == Roster.Status.PUBLISHED for roster in self.rosters)


@dataclass(frozen=True)
class CompanyCard:
    company: Company
    teams: list[TeamCard]
    can_set_up: bool
    steps: list[ChecklistItem]


def company_cards(user: User) -> list[CompanyCard]:
    teams = list(teams_of(user, *STAFF).select_related("company"))
    set_up = set(companies_of(user, Role.SCHEDULER))
    cards, starts = [], next_starts(teams)
    for company in Company.objects.filter(memberships__user=user):
        own = [team for team in teams if team.company == company]
        if own or company in set_up:
            steps = _first_steps(company, own) if company in set_up else []
            team_cards = [_card(team, starts[team.pk]) for team in own]
            cards.append(CompanyCard(company, team_cards, company in set_up, steps))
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
            _("Say how many each day needs"),
            reverse("demand", args=[team.pk]),
            team.demand.exists(),
        ),
        ChecklistItem(_("Plan the first roster"), reverse("team", args=[team.pk]), done=False),
    ]


def _card(team: Team, next_start: date) -> TeamCard:
    coming = team.rosters.filter(end__gte=team.company.today()).defer("snapshot")
    rosters = list(coming.exclude(status=Roster.Status.SUPERSEDED).order_by("start", "pk")[:4])
    return TeamCard(team, current_workers(team).count(), rosters, next_start)


def _first_steps(company: Company, teams: list[Team]) -> list[ChecklistItem]:
    if Line.objects.filter(roster__team__company=company).exists():
        return []
    first = ChecklistItem(_("Name your team"), reverse("add-team", args=[company.pk]), bool(teams))
    if teams:
        return [first, *checklist(teams[0])]
    later = (_("Add the people"), _("Say how many each day needs"), _("Plan the first roster"))
    return [first, *(ChecklistItem(label, "", done=False) for label in later)]
