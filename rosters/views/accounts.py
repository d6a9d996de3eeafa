"""The first owner, and a user's own account."""

from django.contrib import messages
from django.contrib.auth import login
from django.contrib.auth.decorators import login_not_required
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from rosters.domain import companies
from rosters.domain.organisation.tokens import issue_token
from rosters.forms.base import succeeds
from rosters.forms.companies import SetupForm
from rosters.forms.members import AccountForm, TokenForm
from rosters.models import User
from rosters.views.base import SignedIn, posted


@login_not_required
def setup(request: HttpRequest, token: str) -> HttpResponse:
    if not companies.opens_setup(token):
        raise Http404
    form = SetupForm(posted(request))
    if form.is_valid():
        data = form.cleaned_data
        owner = companies.set_up(
            company=form.instance,
            name=data["owner_name"],
            email=data["email"],
            password=data["password"],
        )
        login(request, owner)
        return redirect("home")
    return render(request, "rosters/account/setup.html", {"form": form})


def account(request: SignedIn) -> HttpResponse:
    form = AccountForm(posted(request), instance=User.objects.get(pk=request.user.pk))
    if succeeds(form, form.instance.save_changes):
        return redirect("account")
    return render(request, "rosters/account/account.html", {"form": form})


def tokens(request: SignedIn) -> HttpResponse:
    form, token = TokenForm(posted(request)), ""
    if form.is_valid():
        token, form = issue_token(user=request.user, name=form.cleaned_data["name"]), TokenForm()
    context = {"form": form, "new": token, "tokens": request.user.api_tokens.all()}
    return render(request, "rosters/account/tokens.html", context)


@require_POST
def revoke_token(request: SignedIn, pk: int) -> HttpResponse:
    get_object_or_404(request.user.api_tokens, pk=pk).delete()
    messages.success(request, _("That token no longer works."))
    return redirect("tokens")
