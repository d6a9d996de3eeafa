"""Who has a login in a company, and with which roles."""

from collections.abc import Collection

from allauth.account.forms import default_token_generator
from allauth.account.utils import user_pk_to_url_str
from allauth.mfa.models import Authenticator
from allauth.socialaccount.models import SocialAccount
from django.conf import settings
from django.core.exceptions import ValidationError
from django.urls import reverse
from django.utils.translation import gettext as _
from django_scopes import scopes_disabled

from rosters.domain.common.access import require
from rosters.domain.common.audit import record, store
from rosters.domain.common.writing import writes
from rosters.domain.organisation.staff import require_same_company
from rosters.domain.organisation.tokens import reset_feed, revoke_tokens
from rosters.models import Action, Company, Membership, Notice, Role, Team, User, Worker
from rosters.models.companies import Roles


@writes
def save_member(
    *, member: Membership, teams: Collection[Team], worker: Worker | None, by: User
) -> Membership:
    require(by, member.company, Role.OWNER)
    apply_roles(member, member.company, teams, worker, member.user)
    if not member.is_owner:
        _require_another_owner(member)
    store(member, place=member.company, by=by)
    member.teams.set(teams)
    tie_to_worker(member, worker)
    return member


@writes
def remove_member(*, member: Membership, by: User) -> None:
    """Their login ends with their last company. Until then it no longer opens this one."""
    require(by, member.company, Role.OWNER)
    _require_another_owner(member)
    # Another company may be removing them too, and the last one must end the login.
    user = User.objects.select_for_update(no_key=True).get(pk=member.user_id)
    company = member.company
    worker = user.workers.filter(team__company=company).values_list("pk", flat=True).first()
    tie_to_worker(member, None)
    Notice.objects.filter(user=user, company=company).delete()
    company.invitations.filter(email=user.email).delete()
    # Who this was is kept, so that they can still be erased.
    record(member, Action.REMOVED, place=company, by=by, login=user.pk, worker=worker)
    member.delete()
    with scopes_disabled():
        if not user.memberships.exists():
            _end_login(user)


def former_logins(company: Company) -> dict[int, int | None]:
    """The ids of those who were removed and not erased, each with their worker's."""
    removals = company.events.filter(subject_type="membership", action=Action.REMOVED).reverse()
    current = set(company.memberships.values_list("user", flat=True))
    found = (details for details in removals.values_list("details", flat=True) if details)
    return {each["login"]: each["worker"] for each in found if each["login"] not in current}


@writes
def reset_link_for(*, member: Membership, by: User) -> str:
    """For an installation with no mail. It opens the login, and so all of its companies."""
    require(by, member.company, Role.OWNER)
    with scopes_disabled():
        if member.user.memberships.exclude(pk=member.pk).exists():
            raise ValidationError(
                _("This login is also used in another company, so you cannot reset its password.")
            )
    record(member, Action.CHANGED, place=member.company, by=by, part="password link")
    return reset_link(member.user)


def reset_link(user: User) -> str:
    key = {"uidb36": user_pk_to_url_str(user), "key": default_token_generator.make_token(user)}
    return settings.SITE_URL + reverse("account_reset_password_from_key", kwargs=key)


def remove_second_factor(user: User) -> None:
    Authenticator.objects.filter(user=user).delete()


def apply_roles(
    roles: Roles,
    company: Company,
    teams: Collection[Team],
    worker: Worker | None,
    user: User | None,
) -> None:
    """Naming teams limits the roles to those. Naming none never lifts a limit."""
    require_same_company(company, teams=teams, worker=[worker.team if worker else None])
    if worker and worker.user not in (None, user):
        raise ValidationError({"worker": _("%(name)s has a login already.") % {"name": worker}})
    roles.all_teams, roles.is_employee = roles.all_teams and not teams, worker is not None
    if not roles.roles:
        raise ValidationError(_("Tick a role, or choose which person on a team they are."))


def tie_to_worker(member: Membership, worker: Worker | None) -> None:
    member.user.workers.filter(team__company=member.company).update(user=None)
    if worker:
        Worker.objects.filter(pk=worker.pk).update(user=member.user)


def _require_another_owner(member: Membership) -> None:
    if not member.company.memberships.filter(is_owner=True).exclude(pk=member.pk).exists():
        raise ValidationError(_("This is the last owner. Make somebody else an owner first."))


def _end_login(user: User) -> None:
    user.is_active = False
    user.set_unusable_password()  # Ends every open session, even if they are invited again.
    user.save_changes()
    revoke_tokens(user=user)
    remove_second_factor(user)
    SocialAccount.objects.filter(user=user).delete()
    reset_feed(user=user)
