"""Submitting and approving, versions, and the history."""

from collections.abc import Callable
from functools import partial
from typing import Any

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.core.paginator import Paginator
from django.db.models import QuerySet
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.http import require_POST

from rosters.display.roster.approval import changes_since
from rosters.display.roster.board import Board
from rosters.domain.calendars.lines import read_lines
from rosters.domain.common.access import MANAGERS, require_approver
from rosters.domain.common.errors import ConflictError
from rosters.domain.common.preconditions import note_refusal_shown
from rosters.domain.drafts import versions
from rosters.domain.evaluation.later_leave import with_later_leave
from rosters.domain.evaluation.review import review_of
from rosters.domain.workflow import approval
from rosters.forms.rosters import DecisionForm
from rosters.models import Event, Role, Roster
from rosters.views.base import SignedIn, attempt, team_for, team_page
from rosters.views.companies import company_for
from rosters.views.rosters import roster_for, show

EVENTS_ON_A_PAGE = 100
PUBLISHED = gettext_lazy("Published. Those with a login are told of their new or changed days.")


@require_POST
def move(request: SignedIn, pk: int, action: str) -> HttpResponse:
    decides = action in ("approve", "reject")
    roster = roster_for(request, pk, Role.MANAGER if decides else Role.SCHEDULER)
    form = DecisionForm(request.POST, needs_comment=action == "reject")
    if not form.is_valid():
        messages.error(request, form.faults())
        return redirect("roster", pk)
    try:
        _carry_out(request, roster, action, form.cleaned_data)
    except ConflictError as conflict:
        advice = _("Nothing was saved. Check the page before you try again.")
        messages.error(request, f"{conflict} {advice}")
        note_refusal_shown()
        return show(request, pk, form.cleaned_data["comment"])
    return redirect("roster", pk)


@require_POST
def publish(request: SignedIn, pk: int) -> HttpResponse:
    """Submit and approve at once. What needs a reason stays submitted, where that is asked for."""
    roster, form = roster_for(request, pk, Role.SCHEDULER), DecisionForm(request.POST)
    require_approver(request.user, roster.team, MANAGERS, request.user.pk)
    if not form.is_valid():
        messages.error(request, form.faults())
    elif _carry_out(request, roster, "submit", form.cleaned_data, quietly=True):
        seen = {name: form.cleaned_data[name] for name in ("revision", "digest", "comment")}
        try:
            approval.approve(roster=roster, by=request.user, **seen)
        except ValidationError as question:
            messages.warning(request, " ".join([_("Not published yet."), *question.messages]))
        else:
            messages.success(request, PUBLISHED)
    return redirect("roster", pk)


def _carry_out(
    request: SignedIn, roster: Roster, action: str, seen: dict[str, Any], *, quietly: bool = False
) -> Roster | None:
    moves: dict[str, tuple[Callable[..., Roster], str]] = {
        "submit": (approval.submit, _("Submitted for approval.")),
        "take-back": (approval.take_back, _("It is a draft again.")),
        "reject": (approval.reject, _("Sent back.")),
        "approve": (partial(approval.approve, digest=seen["digest"]), str(PUBLISHED)),
    }
    move, done = moves[action]
    facts = {"roster": roster, "revision": seen["revision"], "comment": seen["comment"]}
    return attempt(request, partial(move, by=request.user, **facts), "" if quietly else done)


@require_POST
def revise(request: SignedIn, pk: int) -> HttpResponse:
    return redirect(
        "roster", versions.open_draft(roster=roster_for(request, pk), by=request.user).pk
    )


@require_POST
def restore(request: SignedIn, pk: int) -> HttpResponse:
    return redirect("roster", versions.restore(roster=roster_for(request, pk), by=request.user).pk)


def compare(request: SignedIn, pk: int, other: int) -> HttpResponse:
    roster = roster_for(request, pk)
    earlier = get_object_or_404(versions.versions_of(roster), pk=other)
    if (review := review_of(roster)) is None:
        raise Http404
    return team_page(
        request,
        "roster/compare",
        roster.team,
        roster=roster,
        earlier=earlier,
        board=Board(roster, with_later_leave(roster, review), read_lines(earlier)),
        changes=changes_since(earlier, review),
    )


def team_history(request: SignedIn, pk: int) -> HttpResponse:
    team = team_for(request, pk)
    return team_page(request, "team/history", team, events=_paged(request, team.events.all()))


def company_history(request: SignedIn, pk: int) -> HttpResponse:
    company = company_for(request, pk, Role.OWNER)
    context = {"company": company, "events": _paged(request, company.events.all())}
    return render(request, "rosters/company/history.html", context)


def _paged(request: SignedIn, events: QuerySet[Event]) -> object:
    pages = Paginator(events.select_related("user"), EVENTS_ON_A_PAGE)
    return pages.get_page(request.GET.get("page"))
