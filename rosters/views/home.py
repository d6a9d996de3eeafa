"""The home page."""

from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.views import redirect_to_login
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from rosters.display.site.home import company_cards
from rosters.display.site.waiting import tasks_of
from rosters.domain.companies import needs_setup
from rosters.domain.notifications.notify import mark_seen, unseen_notices
from rosters.views.base import SignedIn


@login_not_required
def home(request: HttpRequest) -> HttpResponse:
    if not request.user.is_authenticated:
        if needs_setup():
            return render(request, "rosters/account/not_set_up.html")
        return redirect_to_login(request.path)
    user = request.user
    cards, workers = company_cards(user), list(user.workers.select_related("team__company"))
    if len(workers) == 1 and not cards:
        return redirect("me", workers[0].pk)
    context = {"cards": cards, "workers": workers, "tasks": tasks_of(user)}
    return render(request, "rosters/home.html", context | {"notices": unseen_notices(user)})


@require_POST
def notices_seen(request: SignedIn) -> HttpResponse:
    up_to = request.POST.get("up_to", "")
    mark_seen(user=request.user, up_to=int(up_to) if up_to.isdecimal() and len(up_to) < 19 else 0)
    return redirect("home")
