"""A roster's page, its print layout, and the Plan button."""

from datetime import date
from itertools import pairwise
from math import ceil
from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from rosters.display.planning.jobs import outcome_of, progress_of, proposal_of
from rosters.display.roster.approval import ApprovalStatus, changes_since
from rosters.display.roster.board import Board
from rosters.display.roster.by_shift import weeks_by_shift
from rosters.display.roster.grid import MOST_CELLS, Grid
from rosters.display.site.navigation import around_roster
from rosters.domain.calendars.lines import read_lines
from rosters.domain.common.access import STAFF, may, require
from rosters.domain.drafts.rosters import delete_draft
from rosters.domain.evaluation.later_leave import shown_review, with_later_leave
from rosters.domain.evaluation.review_cache import cached_review
from rosters.domain.solving.planning import COMPARISONS, latest_job, start_plan
from rosters.domain.solving.repairs import is_proposal, why_outdated
from rosters.domain.workflow.repair_approval import holds_only_the_repair, may_publish_repair
from rosters.forms.base import succeeds
from rosters.forms.rosters import PlanForm, SeenForm
from rosters.models import Job, Role, Roster
from rosters.period import Period
from rosters.views.base import SignedIn, show_errors, team_page

WEEKS_ON_A_PAGE = 5
DAYS_ON_A_PAGE = 7 * WEEKS_ON_A_PAGE


def roster_for(request: SignedIn, pk: int, *roles: Role) -> Roster:
    roster = get_object_or_404(Roster.objects.select_related("team__company"), pk=pk)
    require(request.user, roster.team, *(roles or STAFF))
    return roster


def show(request: SignedIn, pk: int, comment: str = "") -> HttpResponse:
    """`comment` is that of a decision which was refused, to be shown again."""
    # The job is read first: if it ends meanwhile, the page polls once more and loads again.
    job = latest_job(pk)
    roster = roster_for(request, pk)
    lines = read_lines(roster)
    # Loading the page reads the data afresh, unless that would keep its user waiting.
    review = cached_review(roster, lines, fresh=len(lines) * roster.days <= MOST_CELLS)
    context: dict[str, Any] = {"roster": roster, "job": job, "form": PlanForm(), "comment": comment}
    context["around"] = around_roster(roster, "roster")
    kinds = set(roster.jobs.filter(kind__in=COMPARISONS).values_list("kind", flat=True))
    context["was_imported"] = Job.Kind.REMATCH in kinds
    context["was_compared"] = Job.Kind.COMPARE in kinds and roster.is_draft
    if job and is_proposal(job, roster):
        proposal = proposal_of(job, roster, lines)
        old, after = proposal.earlier, proposal.review
        reason = why_outdated(roster, old, after.lines, then=after.inputs, now=review.inputs)
        if not reason:
            context |= {"proposal": proposal, "board": Board(roster, after, old)}
            is_alone = holds_only_the_repair(roster)
            if roster.replaces and not is_alone:
                context["other_changes"] = changes_since(roster.replaces, review)
            is_whole = not proposal.reasons and is_alone
            context["can_publish"] = is_whole and may_publish_repair(job, request.user)
            return team_page(request, "roster/roster", roster.team, **context)
        context["outdated_repair"] = reason
    elif job and job.is_active:
        context["progress"] = progress_of(job)
    elif job and roster.is_draft:
        context["outcome"] = outcome_of(job, roster, review.inputs, lines)
    if lines:
        context["board"] = board = Board(roster, with_later_leave(roster, review))
        context["approval"] = ApprovalStatus(roster, review, request.user)
        if roster.is_draft and may(request.user, roster.team, Role.SCHEDULER):
            context["editable"] = board.state(request.user)
    return team_page(request, "roster/roster", roster.team, **context)


def print_layout(request: SignedIn, pk: int) -> HttpResponse:
    roster = roster_for(request, pk)
    review = shown_review(roster)
    pages = _printed_pages(roster.period)
    grids = [Grid(review, date.min, days=days) for days in pages] if review else []
    return team_page(request, "roster/print", roster.team, roster=roster, grids=grids)


def by_shift(request: SignedIn, pk: int) -> HttpResponse:
    roster = roster_for(request, pk)
    review = shown_review(roster)
    weeks = weeks_by_shift(review) if review and review.inputs.timetable else []
    context = {"roster": roster, "weeks": weeks, "around": around_roster(roster, "roster-by-shift")}
    return team_page(request, "roster/by_shift", roster.team, **context)


@require_POST
def plan(request: SignedIn, pk: int) -> HttpResponse:
    roster, form = roster_for(request, pk), PlanForm(request.POST)
    if not succeeds(form, lambda: start_plan(roster=roster, by=request.user, **form.options())):
        show_errors(request, form)
    return redirect("roster", pk)


@require_POST
def delete(request: SignedIn, pk: int) -> HttpResponse:
    roster, seen = roster_for(request, pk), SeenForm(request.POST)
    revision = seen.cleaned_data["revision"] if seen.is_valid() else None
    delete_draft(roster=roster, revision=revision, by=request.user)
    messages.success(request, _("The draft is deleted."))
    return redirect("team", roster.team_id)


def _printed_pages(period: Period) -> list[range]:
    """The day numbers on each page. The weeks are shared out evenly over as few as will do."""
    if period.days <= DAYS_ON_A_PAGE:  # A month may touch six weeks.
        return [range(period.days)]
    weeks = period.week_windows
    starts = [
        week.start for week in weeks[:: ceil(len(weeks) / ceil(len(weeks) / WEEKS_ON_A_PAGE))]
    ]
    return [range(first, stop) for first, stop in pairwise([*starts, period.days])]
