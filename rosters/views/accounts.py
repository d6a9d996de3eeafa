"""The first owner, and how signing in works."""

from typing import Any

from allauth.account.adapter import DefaultAccountAdapter
from django.contrib.auth import login
from django.contrib.auth.decorators import login_not_required
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from rosters.domain import companies
from rosters.forms.companies import SetupForm
from rosters.views.base import posted


class AccountAdapter(DefaultAccountAdapter):  # type: ignore[misc]
    def is_open_for_signup(self, request: HttpRequest) -> bool:
        return False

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
