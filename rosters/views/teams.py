"""A team's rosters, who is in on a day, and its priorities."""

from functools import partial

from django.contrib import messages
from django.db import transaction
from django.http import HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from rosters.display.site.home import checklist
from rosters.display.site.navigation import around_day, current_roster
from rosters.display.site.today import ShownDay, names_in
from rosters.domain.attendance.days import attendance_of
from rosters.domain.common.access import STAFF, may
from rosters.domain.drafts.rosters import create_roster
from rosters.domain.organisation.priorities import BALANCED, take_way
from rosters.domain.organisation.staff import delete_team, save_team
from rosters.domain.rotations.rotations import rotations_to_come
from rosters.domain.solving.planning import start_plan
from rosters.domain.solving.trade_offs import start_trade_off
from rosters.forms.base import carried_out, succeeds
from rosters.forms.rosters import NewRosterForm
from rosters.forms.staff import TeamForm
from rosters.models import Role, Roster
from rosters.period import Period
from rosters.views.base import SignedIn, attempt, day_asked, posted, team_for, team_page


def open_current(request: SignedIn, pk: int) -> HttpResponse:
    roster = current_roster(team_for(request, pk, *STAFF))
    return redirect("roster", roster.pk) if roster else redirect("team", pk)


def day(request: SignedIn, pk: int) -> HttpResponse:
    team = team_for(request, pk, *STAFF)
    on = day_asked(request, "on") or team.company.today()
    days = attendance_of([team], Period(on, on))[team]
    shown = ShownDay(days[0], names_in(days))
    return team_page(request, "today/team", team, day=shown, around=around_day(team, on))


def rosters(request: SignedIn, pk: int) -> HttpResponse:
    team = team_for(request, pk)
    initial = {"copy_of": request.GET.get("copy")}
    form = NewRosterForm(posted(request), team=team, initial=initial)

    @transaction.atomic
    def create() -> Roster:
        roster = create_roster(team=team, by=request.user, **form.roster())
        if form.compares:
            start_trade_off(roster=roster, by=request.user)
        elif form.plans:
            start_plan(roster=roster, by=request.user, **form.options())
        return roster

    if roster := carried_out(form, create):
        return redirect("trade-off" if form.compares else "roster", roster.pk)
    listed = team.rosters.exclude(status=Roster.Status.SUPERSEDED, is_history=False).defer(
        "snapshot"
    )
    context = {"rosters": listed, "rotations": rotations_to_come(team), "steps": checklist(team)}
    return team_page(request, "team/rosters", team, form=form, **context)


def priorities(request: SignedIn, pk: int) -> HttpResponse:
    team = team_for(request, pk, Role.SCHEDULER)
    form = TeamForm(posted(request), instance=team)
    if succeeds(form, partial(save_team, team=team, by=request.user)):
        messages.success(request, _("Saved. The next plan will follow these priorities."))
        return redirect("team", pk)
    team.refresh_from_db()
    unused = not team.rosters.filter(status=Roster.Status.PUBLISHED).exists()
    removable = unused and may(request.user, team, Role.OWNER)
    return team_page(request, "team/priorities", team, form=form, removable=removable)


@require_POST
def take_default(request: SignedIn, pk: int) -> HttpResponse:
    take_way(team=team_for(request, pk), key=BALANCED, by=request.user)
    messages.success(request, _("Saved. The next plan will follow these priorities."))
    return redirect("priorities", pk)


@require_POST
def delete(request: SignedIn, pk: int) -> HttpResponse:
    team = team_for(request, pk, Role.OWNER)
    attempt(request, partial(delete_team, team=team, by=request.user), _("Removed."))
    return redirect("priorities", pk) if team.pk else redirect("home")
