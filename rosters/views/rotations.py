"""A team's rotations, and the page of one."""

from functools import partial
from typing import Any

from django.contrib import messages
from django.db import transaction
from django.db.models import Exists, OuterRef
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST
from django_htmx.http import HttpResponseClientRefresh

from rosters.display.rotations.board import RotationBoard
from rosters.display.rotations.design import failure_of, progress_of_design, verdict_on
from rosters.domain.common.access import may
from rosters.domain.drafts.rosters import next_start
from rosters.domain.rotations import designing
from rosters.domain.rotations.cycles import save_cycle
from rosters.domain.rotations.places import place_the_rest
from rosters.domain.rotations.rotations import delete_rotation, last_days, save_rotation
from rosters.forms.base import carried_out, succeeds
from rosters.forms.rotations import DesignForm, OwnPatternForm, RotationForm, SearchForm, UseForm
from rosters.models import Cycle, Role, Rotation
from rosters.views.base import SignedIn, attempt, posted, show_errors, team_for, team_page
from rosters.views.rosters import roster_for


def rotation_for(request: SignedIn, pk: int, *roles: Role) -> Rotation:
    rotation = get_object_or_404(Rotation, pk=pk)
    rotation.team = team_for(request, rotation.team_id, *roles)
    return rotation


def listing(request: SignedIn, pk: int) -> HttpResponse:
    """Posting to it designs one."""
    team = team_for(request, pk)
    form = DesignForm(posted(request), initial={"start": next_start(team)})
    design = partial(designing.design_rotation, team=team, by=request.user)
    if rotation := carried_out(form, lambda: design(**form.cleaned_data)):
        return redirect("rotation", rotation.pk)
    is_empty = ~Exists(Cycle.objects.filter(rotation=OuterRef("pk")))
    rotations = last_days([*team.rotations.annotate(is_empty=is_empty).defer("undo", "redo")])
    return team_page(request, "rotations/list", team, form=form, rotations=rotations)


def type_in(request: SignedIn, pk: int) -> HttpResponse:
    team, by = team_for(request, pk, Role.SCHEDULER), request.user
    initial = {"anchor": next_start(team)}
    form = OwnPatternForm(posted(request), shifts=team.current_shifts(), initial=initial)

    @transaction.atomic
    def create() -> Rotation:
        rotation = Rotation(team=team, anchor=form.cleaned_data["anchor"])
        cycle = Cycle(rotation=save_rotation(rotation=rotation, by=by))
        place_the_rest(cycle=save_cycle(cycle=cycle, by=by, **form.cycle()), by=by)
        return rotation

    if rotation := carried_out(form, create):
        return redirect("rotation", rotation.pk)
    return team_page(request, "rotations/cycle", team, form=form)


@require_POST
def rotate(request: SignedIn, pk: int) -> HttpResponse:
    roster = roster_for(request, pk, Role.SCHEDULER)
    rotation = attempt(request, partial(designing.rotate_week, roster=roster, by=request.user))
    return redirect("rotation", rotation.pk) if rotation else redirect("roster", pk)


def show(request: SignedIn, pk: int) -> HttpResponse:
    rotation = rotation_for(request, pk)
    # The job is read before the cycles: if it ends meanwhile, the page polls and loads again.
    job = rotation.jobs.first()
    context: dict[str, Any] = {"rotation": rotation, "roster": None}  # The grid asks for both.
    context["last_day"] = last_days([*rotation.team.rotations.defer("undo", "redo")]).get(rotation)
    if job and job.is_active:
        context["progress"] = progress_of_design(job)
    elif rotation.cycles.exists():
        rotation.refresh_from_db()
        context["board"] = board = RotationBoard(rotation)
        first_day = rotation.anchor
        if rotation.team.rosters.filter(repeating=False).exists():
            first_day = max(next_start(rotation.team), first_day)
        context["use"] = UseForm(initial={"first_day": first_day})
        if (
            job
            and job.result
            and job.result["lines"]
            and rotation.revision == 1
            and not board.stand_in
        ):
            context["verdict"] = verdict_on(job)
        if may(request.user, rotation.team, Role.SCHEDULER):
            context["editable"] = board.state
    else:
        context["outcome"] = failure_of(job) if job and not rotation.revision else None
        context["form"] = SearchForm(initial={"crews": job and job.problem.get("crews")})
    return team_page(request, "rotations/rotation", rotation.team, **context)


def progress(request: SignedIn, pk: int) -> HttpResponse:
    job = rotation_for(request, pk).jobs.defer("problem", "result").first()
    if not (job and job.is_active):
        return HttpResponseClientRefresh()
    return render(request, "rosters/parts/progress.html", {"progress": progress_of_design(job)})


@require_POST
def design_again(request: SignedIn, pk: int) -> HttpResponse:
    rotation, form = rotation_for(request, pk), SearchForm(request.POST)
    design = partial(designing.design_again, rotation=rotation, by=request.user)
    if not succeeds(form, lambda: design(**form.cleaned_data)):
        show_errors(request, form)
    return redirect("rotation", pk)


@require_POST
def stop(request: SignedIn, pk: int) -> HttpResponse:
    rotation = rotation_for(request, pk)
    designing.stop_design(rotation=rotation, keep="keep" in request.POST, by=request.user)
    return redirect("rotation", pk)


def edit(request: SignedIn, pk: int) -> HttpResponse:
    rotation = rotation_for(request, pk, Role.SCHEDULER)
    form, name = RotationForm(posted(request), instance=rotation), rotation.name
    if succeeds(form, partial(save_rotation, rotation=rotation, by=request.user)):
        messages.success(request, _("Saved."))
        return redirect("rotation", pk)
    return team_page(request, "rotations/edit", rotation.team, form=form, name=name)


@require_POST
def use(request: SignedIn, pk: int) -> HttpResponse:
    rotation = rotation_for(request, pk)
    form = UseForm(request.POST, instance=rotation)
    done = _("The rotation is in use. Each roster that you plan follows it.")
    save = partial(save_rotation, rotation=rotation, by=request.user)
    if form.is_valid() and attempt(request, save, done) is not None:
        return redirect("team", rotation.team_id)
    show_errors(request, form)
    return redirect("rotation", pk)


@require_POST
def delete(request: SignedIn, pk: int) -> HttpResponse:
    rotation = rotation_for(request, pk)
    delete_rotation(rotation=rotation, by=request.user)
    messages.success(request, _("Removed."))
    return redirect("rotations", rotation.team_id)
