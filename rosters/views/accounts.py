"""The first owner, how signing in works, and a user's own account."""

from typing import Any
from urllib.parse import urlsplit

from allauth.account.adapter import DefaultAccountAdapter
from django.conf import settings
from django.contrib import messages
from django.contrib.auth import login
from django.contrib.auth.decorators import login_not_required
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from rosters.domain import companies, sample
from rosters.domain.mail import queue_mail
from rosters.domain.tokens import issue_token
from rosters.forms.companies import SetupForm
from rosters.forms.members import AccountForm, TokenForm
from rosters.models import Mail, User
from rosters.views.base import SignedIn, posted


class AccountAdapter(DefaultAccountAdapter):  # type: ignore[misc]
    def is_open_for_signup(self, request: HttpRequest) -> bool:
        return False

    def authenticate(self, request: HttpRequest, **credentials: Any) -> Any:
        # The demo's data may be served or restored for real, and its password is no secret.
        if credentials.get("password") == sample.PASSWORD and not settings.DEMO:
            return None
        return super().authenticate(request, **credentials)

    def send_mail(self, template_prefix: str, email: str, context: dict[str, Any]) -> None:
        # The site is named by the settings: a request's Host header can say anything.
        site = {"name": "Restday", "domain": settings.SITE_URL}
        message = self.render_mail(template_prefix, email, context | {"current_site": site})
        queue_mail([Mail(to=email, subject=message.subject, body=message.body)])

    def format_email_subject(self, subject: str) -> str:
        return f"Restday: {subject}"

    def get_reset_password_from_key_url(self, key: str) -> str:
        return settings.SITE_URL + urlsplit(str(super().get_reset_password_from_key_url(key))).path

    def add_message(
        self, request: HttpRequest, level: int, template: str, *args: Any, **kwargs: Any
    ) -> None:
        if not template.endswith(("logged_in.txt", "logged_out.txt")):  # The page shows as much.
            super().add_message(request, level, template, *args, **kwargs)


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
    return render(request, "rosters/setup.html", {"form": form})


def account(request: SignedIn) -> HttpResponse:
    form = AccountForm(posted(request), instance=User.objects.get(pk=request.user.pk))
    if form.is_valid():
        form.save()
        return redirect("account")
    return render(request, "rosters/account.html", {"form": form})


def tokens(request: SignedIn) -> HttpResponse:
    form, token = TokenForm(posted(request)), ""
    if form.is_valid():
        token, form = issue_token(user=request.user, name=form.cleaned_data["name"]), TokenForm()
    context = {"form": form, "new": token, "tokens": request.user.api_tokens.all()}
    return render(request, "rosters/tokens.html", context)


@require_POST
def revoke_token(request: SignedIn, pk: int) -> HttpResponse:
    get_object_or_404(request.user.api_tokens, pk=pk).delete()
    messages.success(request, _("That token no longer works."))
    return redirect("tokens")
