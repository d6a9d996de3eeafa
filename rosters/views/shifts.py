"""A team's shifts."""

from functools import partial

from django.contrib import messages
from django.db import transaction
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from rosters.domain.common.access import may
from rosters.domain.organisation import shifts
from rosters.forms.base import succeeds
from rosters.forms.shifts import ShiftForm, UsualShiftsForm
from rosters.models import Role, Shift
from rosters.views.base import SignedIn, attempt, posted, team_for, team_page


def listing(request: SignedIn, pk: int) -> HttpResponse:
    """Posting to it adds one of the usual sets."""
    team = team_for(request, pk)
    form = UsualShiftsForm(posted(request))

    @transaction.atomic
    def add_usual() -> None:
        shifts.add_usual_shifts(team=team, key=form.cleaned_data["key"], by=request.user)
        if form.cleaned_data["with_rest"]:
            shifts.add_usual_rest(team=team, by=request.user)

    if succeeds(form, add_usual):
        messages.success(request, _("The shifts are added. Change any that differ from yours."))
        return redirect("shifts", pk)
    return team_page(
        request,
        "team/shifts",
        team,
        form=form,
        usual_sets=shifts.USUAL_SETS,
        usual_rest=shifts.USUAL_REST,
        without_rest=shifts.rule_sets_without_rest(team),
        can_change_rules=may(request.user, team.company, Role.SCHEDULER),
        has_people=team.workers.exists(),
        has_demand=team.demand.exclude(shift=None).exists(),
    )


@require_POST
def add_usual_rest(request: SignedIn, pk: int) -> HttpResponse:
    team = team_for(request, pk)
    attempt(request, partial(shifts.add_usual_rest, team=team, by=request.user), _("Saved."))
    return redirect("shifts", pk)


def add(request: SignedIn, pk: int) -> HttpResponse:
    return _form(request, Shift(team=team_for(request, pk, Role.SCHEDULER)))


def edit(request: SignedIn, pk: int) -> HttpResponse:
    return _form(request, _shift(request, pk))


@require_POST
def remove(request: SignedIn, pk: int) -> HttpResponse:
    shift = _shift(request, pk)
    attempt(request, partial(shifts.remove_shift, shift=shift, by=request.user), _("Removed."))
    return redirect("shifts", shift.team_id)


def _shift(request: SignedIn, pk: int) -> Shift:
    shift = get_object_or_404(Shift, pk=pk, removed=None)
    shift.team = team_for(request, shift.team_id, Role.SCHEDULER)
    return shift


def _form(request: SignedIn, shift: Shift) -> HttpResponse:
    form, name = ShiftForm(posted(request), instance=shift), shift.name
    if succeeds(form, partial(shifts.save_shift, shift=shift, by=request.user)):
        messages.success(request, _("Saved."))
        return redirect("shifts", shift.team_id)
    return team_page(request, "team/shift", shift.team, form=form, name=name)
