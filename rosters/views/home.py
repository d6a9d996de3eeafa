from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.views import redirect_to_login
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from rosters.display.home import company_cards, next_breaks
from rosters.domain.companies import needs_setup


@login_not_required
def home(request: HttpRequest) -> HttpResponse:
    if not request.user.is_authenticated:
        if needs_setup():
            return render(request, "rosters/not_set_up.html")
        return redirect_to_login(request.path)
    context = {"cards": company_cards(request.user), "breaks": next_breaks(request.user)}
    return render(request, "rosters/home.html", context)
