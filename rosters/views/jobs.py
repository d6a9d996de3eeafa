"""A job's progress, and stopping it."""

from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST
from django_htmx.http import HttpResponseClientRefresh

from rosters.display.planning.jobs import progress_of
from rosters.domain.common.access import STAFF, require
from rosters.domain.solving import planning
from rosters.models import Job
from rosters.views.base import SignedIn


def progress(request: SignedIn, pk: int) -> HttpResponse:
    job = job_for(request, pk)
    if not job.is_active:
        return HttpResponseClientRefresh()
    return render(
        request, "rosters/parts/progress.html", {"job": job, "progress": progress_of(job)}
    )


@require_POST
def end(request: SignedIn, pk: int) -> HttpResponse:
    job = job_for(request, pk)
    (planning.stop_job if "keep" in request.POST else planning.cancel_job)(job=job, by=request.user)
    return redirect("roster", job.roster_id)


def job_for(request: SignedIn, pk: int) -> Job:
    job = get_object_or_404(Job.objects.defer(*Job.INPUTS, "result"), pk=pk)
    require(request.user, job.roster.team, *STAFF)
    return job
