"""Exporting and erasing a person's data."""

from functools import partial
from typing import Any

from django.http import HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from rosters.domain.organisation import privacy
from rosters.domain.organisation.members import former_logins
from rosters.models import Company, Membership, Role, User, Worker
from rosters.views.base import SignedIn, attempt, team_for
from rosters.views.companies import company_for


def my_data(request: SignedIn) -> HttpResponse:
    return _download(privacy.user_data(request.user))


def worker_data(request: SignedIn, pk: int) -> HttpResponse:
    worker = get_object_or_404(Worker, pk=pk)
    team_for(request, worker.team_id, Role.SCHEDULER)
    return _download(privacy.worker_data(worker))


@require_POST
def erase_worker(request: SignedIn, pk: int) -> HttpResponse:
    worker = get_object_or_404(Worker, pk=pk)
    return _erase(request, worker.team.company, worker, worker.user)


@require_POST
def erase_member(request: SignedIn, pk: int) -> HttpResponse:
    member = get_object_or_404(Membership, pk=pk)
    worker = member.user.workers.filter(team__company=member.company).first()
    return _erase(request, member.company, worker, member.user)


@require_POST
def erase_former(request: SignedIn, pk: int, login: int) -> HttpResponse:
    company = company_for(request, pk, Role.OWNER)
    if login not in (former := former_logins(company)):
        return redirect("members", pk)
    worker = Worker.objects.filter(pk=former[login] or 0, user=None).first()
    return _erase(request, company, worker, User.objects.get(pk=login))


def _erase(
    request: SignedIn, company: Company, worker: Worker | None, user: User | None
) -> HttpResponse:
    erase = partial(privacy.erase, company=company, worker=worker, user=user, by=request.user)
    attempt(request, erase, _("Erased. Their days stay in old rosters, under no name."))
    return redirect("home")


def _download(data: dict[str, Any]) -> JsonResponse:
    headers = {"Content-Disposition": 'attachment; filename="personal-data.json"'}
    return JsonResponse(data, json_dumps_params={"indent": 1}, headers=headers)
