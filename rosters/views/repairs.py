"""Asking for a repair, and answering one."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from rosters.domain.solving import repairs
from rosters.domain.workflow.repair_approval import publish_repair
from rosters.domain.workflow.request_entry import discard_repair
from rosters.forms.base import carried_out
from rosters.forms.rosters import AbsenceForm
from rosters.models import Role
from rosters.views.approval import PUBLISHED
from rosters.views.base import SignedIn, attempt, posted, team_page
from rosters.views.jobs import job_for
from rosters.views.rosters import roster_for


def absence(request: SignedIn, pk: int) -> HttpResponse:
    roster = roster_for(request, pk)
    form = AbsenceForm(posted(request), roster=roster)
    if job := carried_out(
        form, lambda: repairs.report_absence(roster=roster, by=request.user, **form.cleaned_data)
    ):
        return redirect("roster", job.roster_id)
    return team_page(request, "roster/absence", roster.team, roster=roster, form=form)


@require_POST
def start(request: SignedIn, pk: int) -> HttpResponse:
    roster, extra_day = roster_for(request, pk, Role.SCHEDULER), "extra_day" in request.POST
    away = repairs.absence_to_repair(roster)
    job = attempt(
        request,
        lambda: repairs.start_repair(
            roster=roster, extra_day=extra_day, absence=away, by=request.user
        ),
    )
    return redirect("roster", job.roster_id if job else pk)


@require_POST
def accept(request: SignedIn, pk: int) -> HttpResponse:
    roster = repairs.accept_repair(job=job_for(request, pk), by=request.user)
    messages.success(request, _("The changes are in the draft."))
    return redirect("roster", roster.pk)


@require_POST
def publish(request: SignedIn, pk: int) -> HttpResponse:
    roster = publish_repair(job=job_for(request, pk), by=request.user)
    messages.success(request, PUBLISHED)
    return redirect("roster", roster.pk)


@require_POST
def dismiss(request: SignedIn, pk: int) -> HttpResponse:
    job = job_for(request, pk)
    roster = discard_repair(job=job, with_absence="absence" in request.POST, by=request.user)
    return redirect("roster", roster.pk)
