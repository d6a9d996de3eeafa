"""An invitation is a link that works once, and for a week."""

from collections.abc import Collection
from datetime import timedelta

from django.conf import settings
from django.contrib.auth.hashers import make_password
from django.core.exceptions import ValidationError
from django.db.models import Q
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django_scopes import scope, scopes_disabled

from rosters.domain.common.access import require
from rosters.domain.common.audit import discard, record, record_all
from rosters.domain.common.errors import ConflictError
from rosters.domain.common.writing import lock_company, save_all, writes
from rosters.domain.notifications.outbox import queue_mail
from rosters.domain.organisation.members import apply_roles, tie_to_worker
from rosters.domain.organisation.tokens import digest_of, new_secret, revoke_tokens
from rosters.models import Action, Company, Invitation, Mail, Membership, Role, Team, User

LIFETIME = timedelta(days=7)


@writes
def invite(*, invitation: Invitation, teams: Collection[Team] = (), by: User) -> str:
    """Returns the link, which is not kept. An earlier one for the same person ends."""
    company, worker = invitation.company, invitation.worker
    require(by, company, Role.OWNER)
    apply_roles(invitation, company, teams, worker, None)
    invitation.email = email = invitation.email.lower()
    if company.memberships.filter(user__email=email).exists():
        raise ValidationError(
            {"email": _("%(email)s has a login here already.") % {"email": email}}
        )
    invitation.clean_fields(exclude=["digest", "expires"])
    [link] = _send(company, [invitation], by)
    invitation.teams.set(teams)
    return link


@writes
def invite_team(*, team: Team, by: User) -> list[tuple[Invitation, str]]:
    """Invite, as employees, all on the team who have no login."""
    company = team.company
    require(by, company, Role.OWNER)
    taken, invitations = set(company.memberships.values_list("user__email", flat=True)), []
    for worker in team.workers.filter(user=None):
        if worker.employment[1] >= company.today():
            email = "" if worker.email.lower() in taken else worker.email.lower()
            taken.add(email)
            invitations.append(
                Invitation(company=company, worker=worker, email=email, is_employee=True)
            )
    return list(zip(invitations, _send(company, invitations, by), strict=True))


def _send(company: Company, invitations: list[Invitation], by: User) -> list[str]:
    emails = Q(email__in=[each.email for each in invitations if each.email])
    workers = Q(worker__in=[each.worker for each in invitations if each.worker])
    company.invitations.filter(emails | workers).delete()
    words = {"name": by, "company": company, "days": LIFETIME.days}
    subject = _("%(name)s invites you to %(company)s on Restday") % words
    body = _("Open this link to join. It works once, within %(days)d days.") % words
    links, mail = [], []
    for invitation in invitations:
        secret, invitation.digest = new_secret()
        invitation.expires = timezone.now() + LIFETIME
        links.append(link := f"{settings.SITE_URL}{reverse('join', args=[secret])}")
        if to := invitation.email:
            mail.append(Mail(to=to, subject=subject, body=f"{subject}.\n\n{body}\n\n{link}"))
    save_all(invitations)
    record_all([(each, Action.INVITED) for each in invitations], place=company, by=by)
    queue_mail(mail)
    return links


@writes
def cancel_invitation(*, invitation: Invitation, by: User) -> None:
    require(by, invitation.company, Role.OWNER)
    discard(invitation, place=invitation.company, by=by)


def invitation_of(secret: str) -> Invitation | None:
    with scopes_disabled():
        open_ones = Invitation.objects.filter(expires__gt=timezone.now())
    return open_ones.select_related("company", "worker").filter(digest=digest_of(secret)).first()


def join_as_new(*, invitation: Invitation, email: str, name: str, password: str) -> User:
    """A login that was ended may be begun again. One in use must sign in and `join`."""
    hashed = make_password(password)  # Slow by design, so it comes before the lock.
    with lock_company(invitation.company_id):
        logins = User.objects.select_for_update(no_key=True)  # Another company may invite it too.
        user, created = logins.get_or_create(email=(invitation.email or email).lower())
        if user.is_active and not created:
            raise ValidationError(
                {"email": _("This email has a login. Sign in, and open the link again.")}
            )
        user.name, user.password, user.is_active = name, hashed, True
        user.save_changes()
        revoke_tokens(user=user)  # One may have been issued just as the login ended.
        return join(invitation=invitation, user=user)


def join(*, invitation: Invitation, user: User) -> User:
    company = invitation.company
    if invitation.email not in ("", user.email):
        message = _("This invitation is for %(email)s. Sign out, and open the link again.")
        raise ValidationError(message % {"email": invitation.email})
    with lock_company(company.pk), scope(company=company):
        if company.memberships.filter(user=user).exists():
            raise ValidationError(
                _("You already belong to this company, so this link must be for somebody else.")
            )
        if (current := company.invitations.filter(pk=invitation.pk).first()) is None:
            raise ConflictError(_("This invitation has been used."))
        teams, worker = list(current.teams.all()), current.worker
        member = Membership(user=user, company=company, all_teams=current.all_teams)
        for role in (Role.OWNER, Role.SCHEDULER, Role.MANAGER):
            setattr(member, f"is_{role.value}", role in current.roles)
        current.delete()
        apply_roles(member, company, teams, worker, user)
        member.save()
        member.teams.set(teams)
        tie_to_worker(member, worker)
        record(company, Action.JOINED, place=company, by=user)
    return user
