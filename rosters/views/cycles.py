"""Changing a rotation: its cycles, their days in the grid, and who is on them."""

from functools import partial

from django.contrib import messages
from django.db import transaction
from django.http import HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from rosters.display.rotations.board import RotationBoard
from rosters.domain.common.writing import locks_late
from rosters.domain.rotations import cycles
from rosters.domain.rotations.patterns import pattern_text
from rosters.domain.rotations.places import Places, place_people, place_the_rest
from rosters.forms.base import drop, succeeds
from rosters.forms.rotations import CycleForm, PlacesForm
from rosters.models import Cycle, Role, Rotation
from rosters.views.base import SignedIn, posted, team_page
from rosters.views.editor import Command, answer_to
from rosters.views.rotations import rotation_for


@locks_late
@require_POST
def change(request: SignedIn, pk: int) -> JsonResponse:
    rotation, by = rotation_for(request, pk), request.user

    def carry_out(command: Command) -> dict[str, object]:
        if command.action == "edit":
            cycles.edit_days(
                rotation=rotation, revision=command.revision, cells=command.cells, by=by
            )
        else:
            redo = command.action == "redo"
            cycles.undo_edit(rotation=rotation, revision=command.revision, redo=redo, by=by)
        return RotationBoard(rotation).update()

    def as_it_is() -> dict[str, object]:
        found = Rotation.objects.filter(pk=pk).exclude(cycles=None).first()
        return RotationBoard(found).update() if found else {}

    return answer_to(request, carry_out, as_it_is)


def add(request: SignedIn, pk: int) -> HttpResponse:
    rotation, by = rotation_for(request, pk, Role.SCHEDULER), request.user
    form = CycleForm(posted(request), shifts=rotation.team.current_shifts())

    @transaction.atomic
    def create() -> None:
        cycle = cycles.save_cycle(cycle=Cycle(rotation=rotation), by=by, **form.cycle())
        place_the_rest(cycle=cycle, by=by)

    if succeeds(form, create):
        return redirect("rotation", pk)
    return team_page(request, "rotations/cycle", rotation.team, form=form, rotation=rotation)


def edit(request: SignedIn, pk: int) -> HttpResponse:
    cycle = _cycle(request, pk)
    rotation, shifts = cycle.rotation, cycle.rotation.team.current_shifts()
    initial = {"pattern": pattern_text(cycle.days, shifts), "crews": cycle.crews}
    if cycle.step != cycles.even_step(cycle):
        initial["step"] = cycle.step
    form = CycleForm(posted(request), shifts=shifts, initial=initial)
    drop(form, "classic")
    if succeeds(form, lambda: cycles.save_cycle(cycle=cycle, by=request.user, **form.cycle())):
        return redirect("rotation", rotation.pk)
    context = {"form": form, "rotation": rotation, "cycle": cycle}
    return team_page(request, "rotations/cycle", rotation.team, **context)


@require_POST
def delete(request: SignedIn, pk: int) -> HttpResponse:
    cycle = _cycle(request, pk)
    cycles.delete_cycle(cycle=cycle, by=request.user)
    messages.success(request, _("Removed."))
    return redirect("rotation", cycle.rotation_id)


def places(request: SignedIn, pk: int) -> HttpResponse:
    rotation = rotation_for(request, pk, Role.SCHEDULER)
    initial = {"revision": rotation.revision}
    form = PlacesForm(posted(request), places=Places.of(rotation), initial=initial)
    place = partial(place_people, rotation=rotation, by=request.user)
    if succeeds(form, lambda: place(places=form.places(), revision=form.cleaned_data["revision"])):
        messages.success(request, _("Saved."))
        return redirect("rotation", pk)
    return team_page(request, "rotations/places", rotation.team, form=form, rotation=rotation)


def _cycle(request: SignedIn, pk: int) -> Cycle:
    cycle = get_object_or_404(Cycle, pk=pk)
    cycle.rotation = rotation_for(request, cycle.rotation_id, Role.SCHEDULER)
    return cycle
