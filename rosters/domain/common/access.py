"""Who may do what. Outsiders never get this far: the company scope hides the object."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.core.exceptions import PermissionDenied
from django.db.models import Exists, OuterRef, Q, QuerySet
from django.utils.translation import gettext as _
from django_scopes import scope, scopes_disabled

from rosters.models import Company, Membership, Role, Team, User, Worker

STAFF = (Role.SCHEDULER, Role.MANAGER)
MANAGERS = (Role.MANAGER,)


@contextmanager
def scope_of(user: User | None) -> Iterator[None]:
    """Let queries see the user's companies and no others."""
    with scopes_disabled():
        companies = list(user.memberships.values_list("company", flat=True)) if user else []
    with scope(company=companies):
        yield


def teams_of(user: User, *roles: Role) -> QuerySet[Team]:
    """The teams in which the user holds any of these roles."""
    holds = _holding(user, roles, team=Q(teams=OuterRef("pk")))
    return Team.objects.filter(Exists(holds.filter(company=OuterRef("company"))))


def companies_of(user: User, *roles: Role) -> QuerySet[Company]:
    """The companies in which the user holds any of these roles, for every team."""
    return Company.objects.filter(pk__in=_holding(user, roles, team=Q()).values("company"))


def may(user: User, place: Team | Company, *roles: Role) -> bool:
    places = teams_of if isinstance(place, Team) else companies_of
    return places(user, *roles).filter(pk=place.pk).exists()


def require(user: User, place: Team | Company, *roles: Role) -> None:
    if not may(user, place, *roles):
        names = _(" or ").join(str(role.label).lower() for role in roles)
        message = _("This needs the role of %(roles)s for %(place)s. An owner can give it to you.")
        raise PermissionDenied(message % {"roles": names, "place": place})


def users_with_role(team: Team, *roles: Role) -> QuerySet[User]:
    """The users who hold any of these roles in a team."""
    members = Membership.objects.filter(_held(roles, Q(teams=team)), company=team.company_id)
    return User.objects.filter(pk__in=members.values("user"))


def is_own_case(user: User, team: Team, roles: tuple[Role, ...], *concerned: int | None) -> bool:
    """Whether the user must leave a decision to somebody else. `concerned` are ids of users."""
    setting = team.company.second_person
    if user.pk not in concerned or setting is False:
        return False
    return setting or users_with_role(team, *roles).exclude(pk__in=filter(None, concerned)).exists()


def require_approver(
    user: User, team: Team, roles: tuple[Role, ...], *concerned: int | None
) -> None:
    require(user, team, *roles)
    if is_own_case(user, team, roles, *concerned):
        raise PermissionDenied(_("You cannot approve this yourself. Somebody else must."))


def require_self(user: User, worker: Worker) -> None:
    if worker.user_id != user.pk:
        raise PermissionDenied(_("Only that person can do this."))


def _holding(user: User, roles: tuple[Role, ...], *, team: Q) -> QuerySet[Membership]:
    return Membership.objects.filter(_held(roles, team), user=user)


def _held(roles: tuple[Role, ...], team: Q) -> Q:
    held = Q(is_owner=True)
    for role in roles:
        held |= Q(**{f"is_{role.value}": True}) & (Q(all_teams=True) | team)
    return held
