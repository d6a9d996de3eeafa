"""A team's people."""

from functools import partial

from django.contrib import messages
from django.core.paginator import Paginator
from django.db import transaction
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from django.views.decorators.http import require_POST

from rosters.domain.common.access import may, teams_of
from rosters.domain.organisation import staff
from rosters.domain.organisation.capacity import current_workers
from rosters.domain.organisation.shifts import rule_sets_without_rest
from rosters.forms.base import succeeds
from rosters.forms.people_table import PeopleTableForm
from rosters.forms.staff import ContractForm, SeveralWorkersForm, WorkerForm
from rosters.models import Role, SkillClass, Worker
from rosters.views.base import SignedIn, attempt, posted, team_for, team_page

PEOPLE_IN_A_TABLE = 100


def people(request: SignedIn, pk: int) -> HttpResponse:
    team = team_for(request, pk)
    today = team.company.today()
    lists = "classes", "shifts", "apart_from", "former_contracts"
    workers = team.workers.select_related("rule_set").prefetch_related(*lists)
    current = [worker for worker in workers if worker.employment[1] >= today]
    former = [worker for worker in workers if worker.employment[1] < today]
    needs_demand = not team.demand.exists()
    return team_page(
        request,
        "team/people",
        team,
        today=today,
        current=current,
        former=former,
        needs_demand=needs_demand,
        without_rest=rule_sets_without_rest(team),
        can_invite=any(w.user_id is None for w in current) and may(request.user, team, Role.OWNER),
    )


def add(request: SignedIn, pk: int) -> HttpResponse:
    team = team_for(request, pk, Role.SCHEDULER)
    form = SeveralWorkersForm(posted(request), instance=Worker(team=team))

    @transaction.atomic
    def add_all() -> None:
        classes, like = _classes(request, form), form.instance
        fields = ("team", "days_off", "days_off_per_month", "rule_set")
        contract = {name: getattr(like, name) for name in (*fields, "hours_per_week")}
        shifts = form.cleaned_data.get("shifts", ())
        workers = [Worker(name=name, **contract) for name in form.cleaned_data["names"]]
        staff.add_workers(
            team=team, workers=workers, classes=classes, shifts=shifts, by=request.user
        )

    if succeeds(form, add_all):
        added = len(form.cleaned_data["names"])
        messages.success(request, ngettext("Added %d person.", "Added %d people.", added) % added)
        return redirect("add-workers" if "more" in request.POST else "people", pk)
    return team_page(request, "team/add_workers", team, form=form)


def table(request: SignedIn, pk: int) -> HttpResponse:
    team = team_for(request, pk, Role.SCHEDULER)
    page = Paginator(current_workers(team), PEOPLE_IN_A_TABLE).get_page(request.GET.get("page"))
    form = PeopleTableForm(posted(request), team=team, workers=list(page))

    def save() -> None:
        staff.change_workers(team=team, changes=form.changes, shifts=form.shifts, by=request.user)

    if succeeds(form, save):
        count = len(form.changes)
        messages.success(
            request, ngettext("Changed %d person.", "Changed %d people.", count) % count
        )
        return redirect("people", pk)
    return team_page(request, "team/people_table", team, form=form, page=page)


def edit(request: SignedIn, pk: int) -> HttpResponse:
    worker = get_object_or_404(Worker, pk=pk)
    team, name = team_for(request, worker.team_id, Role.SCHEDULER), worker.name
    form = WorkerForm(
        posted(request), instance=worker, teams=teams_of(request.user, Role.SCHEDULER)
    )

    @transaction.atomic
    def save() -> None:
        given = {
            name: form.cleaned_data.get(name) for name in ("shifts", "apart_from", "contract_from")
        }
        staff.save_worker(worker=worker, classes=_classes(request, form), by=request.user, **given)

    if succeeds(form, save):
        messages.success(request, _("Saved %(name)s.") % {"name": worker.name})
        return redirect("people", team.pk)
    is_owner = may(request.user, team, Role.OWNER)
    return team_page(
        request, "team/worker", team, form=form, worker=worker, name=name, is_owner=is_owner
    )


@require_POST
def archive(request: SignedIn, pk: int) -> HttpResponse:
    worker, archived = get_object_or_404(Worker, pk=pk), "restore" not in request.POST
    staff.set_archived(worker=worker, archived=archived, by=request.user)
    message = _("%(name)s is archived.") if archived else _("%(name)s is back on the team.")
    messages.success(request, message % {"name": worker.name})
    return redirect("people", worker.team_id)


@require_POST
def take_back_contract(request: SignedIn, pk: int) -> HttpResponse:
    worker = get_object_or_404(Worker, pk=pk)
    attempt(request, partial(staff.take_back_contract, worker=worker, by=request.user), _("Saved."))
    return redirect("worker", pk)


def _classes(request: SignedIn, form: ContractForm) -> list[SkillClass]:
    named = partial(staff.class_named, team=form.instance.team, by=request.user)
    new = [named(name=name) for name in form.cleaned_data["new_classes"]]
    return [*form.cleaned_data.get("classes", ()), *new]
