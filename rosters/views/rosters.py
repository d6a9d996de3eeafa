from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from rosters.display.grid import Grid
from rosters.display.jobs import outcome_of, progress_of
from rosters.display.summary import Summary
from rosters.domain.access import STAFF, require
from rosters.domain.briefing import brief_of
from rosters.domain.planning import start_plan
from rosters.domain.review import Review, lines_of
from rosters.domain.rosters import delete_draft
from rosters.forms.base import carried_out
from rosters.forms.rosters import PlanForm
from rosters.models import Job, Roster
from rosters.views.base import SignedIn, team_page


def roster_for(request: SignedIn, pk: int) -> Roster:
    roster = get_object_or_404(Roster.objects.select_related("team__company"), pk=pk)
    require(request.user, roster.team, *STAFF)
    return roster


def show(request: SignedIn, pk: int) -> HttpResponse:
    # The job is read first: if it ends meanwhile, the page polls once more and loads again.
    job = Job.objects.filter(roster=pk).defer("problem", "brief").first()
    roster = roster_for(request, pk)
    brief, lines = brief_of(roster), lines_of(roster)
    review = Review.of(brief, lines) if lines else None
    return team_page(
        request,
        "roster",
        roster.team,
        roster=roster,
        job=job,
        progress=job and job.is_active and progress_of(job),
        outcome=job and roster.is_draft and outcome_of(job, roster, brief, lines),
        grid=review and Grid(review, roster.team.company.today()),
        summary=review and Summary(roster, review),
        form=PlanForm(),
    )


@require_POST
def plan(request: SignedIn, pk: int) -> HttpResponse:
    roster, form = roster_for(request, pk), PlanForm(request.POST)
    if not carried_out(form, lambda: start_plan(roster=roster, by=request.user, **form.options())):
        for errors in form.errors.values():
            messages.error(request, " ".join(map(str, errors)))
    return redirect("roster", pk)


@require_POST
def delete(request: SignedIn, pk: int) -> HttpResponse:
    roster = roster_for(request, pk)
    delete_draft(roster=roster, by=request.user)
    messages.success(request, _("The draft is deleted."))
    return redirect("team", roster.team_id)
