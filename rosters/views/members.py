"""Logins and invitations."""

from functools import partial

from allauth.account.utils import perform_login
from django.contrib import messages
from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from rosters.domain.common.access import require
from rosters.domain.common.writing import locks_late
from rosters.domain.organisation import invitations, members
from rosters.forms.base import carried_out, succeeds
from rosters.forms.members import InvitationForm, JoinForm, MemberForm
from rosters.models import Company, Invitation, Membership, Role, User, Worker
from rosters.models.names import name_key
from rosters.views.base import SignedIn, attempt, posted, team_for
from rosters.views.companies import company_for


def listing(request: SignedIn, pk: int) -> HttpResponse:
    company = company_for(request, pk, Role.OWNER)
    logins = company.memberships.select_related("user").prefetch_related("teams")
    context = {
        "company": company,
        "members": sorted(logins.order_by("pk"), key=lambda member: name_key(str(member))),
        "former": User.objects.filter(pk__in=members.former_logins(company)),
        "invitations": company.invitations.select_related("worker"),
    }
    return render(request, "rosters/members/list.html", context)


def invite(request: SignedIn, pk: int) -> HttpResponse:
    company = company_for(request, pk, Role.OWNER)
    invitation = Invitation(company=company)
    form = InvitationForm(posted(request), instance=invitation)
    send = partial(invitations.invite, invitation=invitation, by=request.user)
    if link := carried_out(form, lambda: send(teams=form.cleaned_data["teams"])):
        return _links(request, company, [(invitation, link)])
    return render(request, "rosters/members/invite.html", {"form": form, "company": company})


@require_POST
def invite_team(request: SignedIn, pk: int) -> HttpResponse:
    team = team_for(request, pk, Role.OWNER)
    return _links(request, team.company, invitations.invite_team(team=team, by=request.user))


@require_POST
def cancel_invitation(request: SignedIn, pk: int) -> HttpResponse:
    invitation = get_object_or_404(Invitation, pk=pk)
    invitations.cancel_invitation(invitation=invitation, by=request.user)
    messages.success(request, _("That link no longer works."))
    return redirect("members", invitation.company_id)


def edit(request: SignedIn, pk: int) -> HttpResponse:
    member = _member(request, pk)
    worker = Worker.objects.filter(user=member.user, team__company=member.company).first()
    form = MemberForm(posted(request), instance=member, initial={"worker": worker})

    def save() -> None:
        chosen = {name: form.cleaned_data[name] for name in ("teams", "worker")}
        members.save_member(member=member, by=request.user, **chosen)

    if succeeds(form, save):
        messages.success(request, _("Saved."))
        return _back(request, member)
    context = {"form": form, "member": member, "company": member.company}
    return render(request, "rosters/members/edit.html", context)


@require_POST
def remove(request: SignedIn, pk: int) -> HttpResponse:
    member = _member(request, pk)
    attempt(request, partial(members.remove_member, member=member, by=request.user), _("Removed."))
    return _back(request, member)


@require_POST
def password_link(request: SignedIn, pk: int) -> HttpResponse:
    member = _member(request, pk)
    if link := attempt(request, partial(members.reset_link_for, member=member, by=request.user)):
        context = {"company": member.company, "member": member, "link": link}
        return render(request, "rosters/members/password_link.html", context)
    return redirect("member", pk)


@locks_late  # The company is not theirs yet.
@login_not_required
def join(request: HttpRequest, secret: str) -> HttpResponse:
    if (invitation := invitations.invitation_of(secret)) is None:
        return render(request, "rosters/members/join.html", status=404)
    form = JoinForm(posted(request), invitation=invitation)
    if request.user.is_authenticated:
        enter = partial(invitations.join, invitation=invitation, user=request.user)
        joined = attempt(request, enter) if request.method == "POST" else None
        if joined:
            return redirect("home")
    elif user := carried_out(
        form, lambda: invitations.join_as_new(invitation=invitation, **form.cleaned_data)
    ):
        response: HttpResponse = perform_login(request, user)
        return response
    known = User.objects.filter(email=invitation.email, is_active=True).exists()
    context = {"invitation": invitation, "form": form, "known": known}
    return render(request, "rosters/members/join.html", context)


def _member(request: SignedIn, pk: int) -> Membership:
    member = get_object_or_404(Membership.objects.select_related("user", "company"), pk=pk)
    require(request.user, member.company, Role.OWNER)
    return member


def _back(request: SignedIn, member: Membership) -> HttpResponse:
    """An owner who has changed their own roles may no longer see the list."""
    own = member.user_id == request.user.pk
    return redirect("home") if own else redirect("members", member.company_id)


def _links(
    request: SignedIn, company: Company, links: list[tuple[Invitation, str]]
) -> HttpResponse:
    return render(request, "rosters/members/links.html", {"company": company, "links": links})
