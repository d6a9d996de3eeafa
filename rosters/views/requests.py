"""Leave, wishes and swaps, for those who enter and decide them."""

from functools import partial

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from rosters.domain.common.access import MANAGERS, STAFF, is_own_case
from rosters.domain.leave import requests
from rosters.domain.leave.balances import balance_changes
from rosters.domain.leave.clashes import OPEN
from rosters.domain.leave.cover_effect import effect_on_cover, others_away, warning_of_short_weeks
from rosters.domain.leave.withdrawal import keep_leave
from rosters.domain.workflow.request_entry import (
    decide_and_repair,
    enter_and_repair,
    withdraw_and_repair,
)
from rosters.domain.workflow.swaps import decide_swap
from rosters.forms.base import carried_out, succeeds
from rosters.forms.requests import (
    AnswerForm,
    ChangeLeaveForm,
    ChargedForm,
    LeaveAnswerForm,
    RequestForm,
    WithdrawalForm,
)
from rosters.models import Job, Request, Role, Swap
from rosters.views.base import SignedIn, attempt, posted, team_for, team_page


def listing(request: SignedIn, pk: int) -> HttpResponse:
    team = team_for(request, pk)
    form = RequestForm(posted(request), team=team)
    jobs = carried_out(
        form, partial(enter_and_repair, request=form.instance, publish=True, by=request.user)
    )
    if jobs is not None:
        if warning := warning_of_short_weeks(form.instance):
            messages.warning(request, warning)
        return to_repair(request, jobs, _("Saved.")) or redirect("requests", pk)
    entries = Request.objects.filter(worker__team=team, state__in=OPEN)
    today, past = team.company.today(), "past" in request.GET
    shown = (
        entries.filter(last_day__lt=today).reverse()
        if past
        else entries.filter(last_day__gte=today)
    )
    return team_page(
        request,
        "requests/list",
        team,
        form=form,
        entries=shown.select_related("worker", "shift", "leave_type"),
        outside=team.outside_cover.filter(date__gte=today).select_related("shift"),
        past=past,
    )


def decide(request: SignedIn, pk: int) -> HttpResponse:
    leave = leave_for(request, pk)
    team = leave.worker.team
    form = LeaveAnswerForm(posted(request), leave=leave)
    decide_it = partial(decide_and_repair, request=leave, publish=True, by=request.user)
    if (jobs := carried_out(form, lambda: decide_it(**form.cleaned_data))) is not None:
        return to_repair(request, jobs, f"{leave.get_state_display()}.") or redirect("home")
    leave.refresh_from_db()  # A decision is rolled back if its repair is refused.
    pending = leave.state == Request.State.PENDING
    effects = effect_on_cover(leave) if pending else []
    return team_page(
        request,
        "requests/decide_leave",
        team,
        form=form,
        leave=leave,
        effects=effects,
        short=[each.day for each in effects if each.is_short],
        short_weeks=warning_of_short_weeks(leave) if pending else "",
        unpublished=not all(each.rostered for each in effects),
        balances=balance_changes(leave) if pending else [],
        others=others_away(leave),
        is_own=is_own_case(request.user, team, STAFF, leave.worker.user_id),
    )


def change_charged(request: SignedIn, pk: int) -> HttpResponse:
    leave = leave_for(request, pk)
    team = leave.worker.team
    form = ChargedForm(posted(request), leave=leave)
    change = partial(requests.change_charged, request=leave, by=request.user)
    if succeeds(form, lambda: change(**form.cleaned_data)):
        messages.success(request, _("Saved."))
        return redirect("requests", team.pk)
    own = is_own_case(request.user, team, STAFF, leave.worker.user_id)
    return team_page(request, "requests/charged", team, form=form, leave=leave, is_own=own)


def change(request: SignedIn, pk: int) -> HttpResponse:
    leave = leave_for(request, pk)
    team = leave.worker.team
    form = ChangeLeaveForm(posted(request), instance=leave, team=team)
    save = partial(enter_and_repair, request=leave, publish=True, by=request.user)
    if (jobs := carried_out(form, save)) is not None:
        return to_repair(request, jobs, _("Saved.")) or redirect("requests", team.pk)
    leave.refresh_from_db()
    return team_page(request, "requests/change", team, form=form, leave=leave)


def decide_withdrawal(request: SignedIn, pk: int) -> HttpResponse:
    leave, form = leave_for(request, pk), AnswerForm(posted(request))
    team, days = leave.worker.team, leave.days_to_withdraw

    def decide_it() -> list[Job]:
        if not (form.cleaned_data["approved"] and days):
            keep_leave(request=leave, answer=form.cleaned_data["answer"], by=request.user)
            return []
        ends = {"first_day": days.start, "last_day": days.end}
        return withdraw_and_repair(request=leave, publish=True, by=request.user, **ends)

    if (jobs := carried_out(form, decide_it)) is not None:
        done = _("Withdrawn.") if form.cleaned_data["approved"] else _("Declined.")
        return to_repair(request, jobs, done) or redirect("home")
    own = is_own_case(request.user, team, STAFF, leave.worker.user_id)
    context = {"form": form, "leave": leave, "days": days, "is_own": own}
    return team_page(request, "requests/decide_withdrawal", team, **context)


def swap(request: SignedIn, pk: int) -> HttpResponse:
    asked = get_object_or_404(Swap.objects.select_related("worker", "colleague"), pk=pk)
    team, form = team_for(request, asked.team_id, Role.MANAGER), AnswerForm(posted(request))
    carry_out = partial(decide_swap, swap=asked, by=request.user)
    if succeeds(form, lambda: carry_out(**form.cleaned_data)):
        approved = form.cleaned_data["approved"]
        messages.success(request, _("Approved and published.") if approved else _("Declined."))
        return redirect("home")
    own = is_own_case(request.user, team, MANAGERS, asked.worker.user_id, asked.colleague.user_id)
    return team_page(request, "requests/decide_swap", team, form=form, swap=asked, is_own=own)


@require_POST
def withdraw(request: SignedIn, pk: int) -> HttpResponse:
    entry = get_object_or_404(Request, pk=pk)
    form, jobs = WithdrawalForm({} if "whole" in request.POST else request.POST), None
    if form.is_valid():
        withdraw_it = partial(withdraw_and_repair, request=entry, publish=True, by=request.user)
        jobs = attempt(request, partial(withdraw_it, **form.cleaned_data))
    else:
        messages.error(
            request, " ".join(str(each) for errors in form.errors.values() for each in errors)
        )
    if is_mine := "mine" in request.POST:
        back = redirect("my-requests", entry.worker_id)
    elif entry.is_absence:  # Its page lists the cover that may now be called off.
        back = redirect("cover", entry.pk)
    else:
        back = redirect("requests", entry.worker.team_id)
    if jobs is None:
        return back
    done = (
        _("Sent. Your leave stays booked until the withdrawal is approved.")
        if entry.days_to_withdraw
        else _("Withdrawn.")
    )
    return to_repair(request, [] if is_mine else jobs, done) or back


def leave_for(request: SignedIn, pk: int) -> Request:
    """For schedulers and managers."""
    leave = get_object_or_404(Request.objects.select_related("worker"), pk=pk, kind="leave")
    leave.worker.team = team_for(request, leave.worker.team_id, *STAFF)
    return leave


def to_repair(request: SignedIn, jobs: list[Job], done: str) -> HttpResponse | None:
    more = _("This affects a published roster, so here is a repair for it.") if jobs else ""
    messages.success(request, f"{done} {more}".strip())
    return redirect("roster", jobs[0].roster_id) if jobs else None
