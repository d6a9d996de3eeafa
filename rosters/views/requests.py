from functools import partial

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from rosters.domain.requests import OPEN, enter_request, withdraw_request
from rosters.forms.base import succeeds
from rosters.forms.requests import RequestForm
from rosters.models import Request
from rosters.views.base import SignedIn, posted, team_for, team_page


def listing(request: SignedIn, pk: int) -> HttpResponse:
    team = team_for(request, pk)
    form = RequestForm(posted(request), team=team)
    if succeeds(form, partial(enter_request, request=form.instance, by=request.user)):
        messages.success(request, _("Saved."))
        return redirect("requests", pk)
    entries = Request.objects.filter(worker__team=team, state__in=OPEN).select_related("worker")
    today, past = team.company.today(), "past" in request.GET
    shown = (
        entries.filter(last_day__lt=today).reverse()
        if past
        else entries.filter(last_day__gte=today)
    )
    return team_page(request, "requests", team, form=form, entries=shown, past=past)


@require_POST
def withdraw(request: SignedIn, pk: int) -> HttpResponse:
    entry = get_object_or_404(Request, pk=pk)
    withdraw_request(request=entry, by=request.user)
    messages.success(request, _("Removed."))
    return redirect("requests", entry.worker.team_id)
