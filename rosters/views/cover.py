"""The sick call: entering it, and covering its days."""

from functools import partial

from django.contrib import messages
from django.forms import BaseForm
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from rosters.display.leave.cover import CoverPlan
from rosters.domain.common.access import STAFF
from rosters.domain.common.errors import ConflictError
from rosters.domain.cover import arranging, open_shifts
from rosters.domain.solving.repairs import repair_around
from rosters.domain.workflow.request_entry import enter_and_repair
from rosters.forms.base import carried_out, succeeds
from rosters.forms.cover import CallInForm, DayForm, EndForm, OutsideCoverForm, SickCallForm
from rosters.models import CallIn, OpenShift, OutsideCover, Request, Roster
from rosters.views.approval import PUBLISHED
from rosters.views.base import SignedIn, day_asked, posted, team_for, team_page
from rosters.views.requests import leave_for, to_repair


def sick_call(request: SignedIn, pk: int) -> HttpResponse:
    team = team_for(request, pk, *STAFF)
    form = SickCallForm(posted(request), team=team)
    enter = partial(arranging.enter_sick_call, absence=form.instance, by=request.user)
    if parts := carried_out(form, enter):
        return redirect("cover", parts[0].pk)
    return team_page(request, "cover/sick_call", team, form=form)


def show(request: SignedIn, pk: int) -> HttpResponse:
    """Its own form says when the absence ends."""
    leave = leave_for(request, pk)
    form = EndForm(posted(request), instance=leave)
    change = partial(enter_and_repair, request=leave, publish=True, by=request.user)
    if (jobs := carried_out(form, change)) is not None:
        return to_repair(request, jobs, _("Saved.")) or redirect("cover", pk)
    return _cover_page(request, leave, form)


@require_POST
def call_in(request: SignedIn, pk: int) -> HttpResponse:
    leave, form = leave_for(request, pk), CallInForm(request.POST)
    ask = partial(arranging.call_in, leave=leave, by=request.user)
    if version := carried_out(form, lambda: ask(**form.cleaned_data)):
        is_published = version.status == Roster.Status.PUBLISHED
        done = (
            _("Published, with %(name)s at work.") if is_published else _("Submitted for approval.")
        )
        messages.success(request, done % {"name": form.cleaned_data["worker"]})
    return _back(request, leave, form)


@require_POST
def call_off(request: SignedIn, pk: int) -> HttpResponse:
    call = get_object_or_404(CallIn, pk=pk)
    version = arranging.call_off(call=call, by=request.user)
    is_published = version.status == Roster.Status.PUBLISHED
    messages.success(request, PUBLISHED if is_published else _("Submitted for approval."))
    return redirect("cover", call.absence_id)


@require_POST
def offer(request: SignedIn, pk: int) -> HttpResponse:
    leave, form = leave_for(request, pk), DayForm(request.POST)
    offer_it = partial(open_shifts.offer_open_shift, leave=leave, by=request.user)
    if succeeds(form, lambda: offer_it(**form.cleaned_data)):
        messages.success(request, _("Offered. You are told when somebody takes it."))
    return _back(request, leave, form)


@require_POST
def from_outside(request: SignedIn, pk: int) -> HttpResponse:
    leave = leave_for(request, pk)
    form = OutsideCoverForm(request.POST, team=leave.worker.team)
    note = partial(arranging.cover_from_outside, leave=leave, by=request.user)
    if succeeds(form, lambda: note(**form.cleaned_data)):
        messages.success(request, _("Recorded. The outside cover counts toward the demand."))
    return _back(request, leave, form)


@require_POST
def repair(request: SignedIn, pk: int) -> HttpResponse:
    leave = leave_for(request, pk)
    if jobs := repair_around(leave, by=request.user):
        return redirect("roster", jobs[0].roster_id)
    text = _(
        "No repair was started. Either a new version is waiting for approval, or it already "
        "has these days off."
    )
    messages.warning(request, text)
    return redirect("cover", pk)


@require_POST
def withdraw_offer(request: SignedIn, pk: int) -> HttpResponse:
    offered = get_object_or_404(OpenShift, pk=pk)
    open_shifts.withdraw_open_shift(offer=offered, by=request.user)
    messages.success(request, _("Withdrawn."))
    return redirect("cover", offered.absence_id)


@require_POST
def remove_outside(request: SignedIn, pk: int) -> HttpResponse:
    cover = get_object_or_404(OutsideCover, pk=pk)
    arranging.remove_outside_cover(cover=cover, by=request.user)
    messages.success(request, _("Removed."))
    return (
        redirect("cover", cover.absence_id)
        if cover.absence
        else redirect("requests", cover.team_id)
    )


@require_POST
def take(request: SignedIn, pk: int) -> HttpResponse:
    offered = get_object_or_404(OpenShift, pk=pk)
    worker = get_object_or_404(offered.offered_to, user=request.user)
    offered, terms = open_shifts.open_place(offered, worker), request.POST.getlist("terms") or None
    try:
        open_shifts.take_open_shift(offer=offered, worker=worker, terms=terms, by=request.user)
    except ConflictError as refusal:
        messages.error(request, str(refusal))
    else:
        messages.success(request, _("It is yours, and is in your calendar. Thank you."))
    return redirect("me", worker.pk)


def _back(request: SignedIn, leave: Request, form: BaseForm) -> HttpResponse:
    """These forms are little more than buttons, so a refusal is shown above the whole page."""
    if not form.errors:
        return redirect("cover", leave.pk)
    for errors in form.errors.values():
        messages.error(request, " ".join(map(str, errors)))
    return _cover_page(request, leave, EndForm(instance=leave))


def _cover_page(request: SignedIn, leave: Request, form: EndForm) -> HttpResponse:
    leave.refresh_from_db()
    plan, team = CoverPlan(leave, request.user, day_asked(request, "day")), leave.worker.team
    outside = None
    if gap := plan.gap:
        classes = team.company.skill_classes.filter(name__in=gap.classes)
        outside = OutsideCoverForm(team=team, initial={"day": gap.date, "classes": classes})
    context = {"leave": leave, "plan": plan, "form": form, "outside_form": outside}
    return team_page(request, "cover/cover", team, **context)
