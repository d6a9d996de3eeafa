"""An employee's pages."""

from datetime import date
from decimal import Decimal
from functools import partial
from itertools import starmap
from typing import Any

from django.contrib import messages
from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import translation
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from rosters.display.employee.calendar import feed_of, feed_url
from rosters.display.employee.days import (
    first_published_day,
    own_calendar,
    own_requests,
    team_shifts,
    team_week,
)
from rosters.display.employee.month_table import month_rows
from rosters.display.employee.share import own_share
from rosters.display.leave.statement import Statement, own_balances
from rosters.domain.calendars.published_days import OwnDays
from rosters.domain.common.access import scope_of
from rosters.domain.common.dates import DAY, days_text, year_name
from rosters.domain.cover.open_shifts import offers_to
from rosters.domain.leave.balances import balance_changes, balance_of, going_over
from rosters.domain.leave.requests import ask
from rosters.domain.notifications.notify import unseen_notices
from rosters.domain.organisation.capacity import current_workers
from rosters.domain.organisation.tokens import reset_feed
from rosters.domain.workflow import swaps
from rosters.domain.workflow.swap_options import SwapFinder
from rosters.forms.base import succeeds
from rosters.forms.requests import AskForm, SwapForm
from rosters.models import Request, Swap, User, Worker
from rosters.period import Period
from rosters.views.base import SignedIn, attempt, iso_day, posted


def days_off(request: SignedIn, pk: int) -> HttpResponse:
    worker = _myself(request, pk)
    asked = request.GET.get("month")
    calendar = own_calendar(worker, _day(f"{asked}-01", worker) if asked else None)
    month = calendar.month
    days = [day.date for week in month.weeks for day in week if day.swappable]
    # Only when asked for: it tries every colleague, and this page is the most read.
    to_swap = SwapFinder(worker).possible(days) if "swaps" in request.GET else None
    return _page(
        request,
        "days_off",
        worker,
        next=calendar.next_break,
        next_shifts=calendar.next_shifts,
        month=month,
        month_rows=month_rows(month, reverse("my-swap", args=[pk]), to_swap or ()),
        to_swap=to_swap,
        offers=swaps.swaps_to_answer(worker),
        open_shifts=offers_to(worker),
        notices=unseen_notices(request.user),
        feed=feed_url(request.user),
        saves_copies=not request.GET,
    )


def team(request: SignedIn, pk: int) -> HttpResponse:
    worker = _myself(request, pk)
    asked = request.GET.get("week")
    day = _day(asked, worker) if asked else first_published_day(worker)
    start = worker.team.company.start_of_week(day)
    around = {"start": start, "earlier": start - 7 * DAY, "later": start + 7 * DAY}
    days, shifts = team_week(worker, start), team_shifts(worker, start)
    return _page(request, "team", worker, days=days, shifts=shifts, **around)


def share(request: SignedIn, pk: int) -> HttpResponse:
    worker = _myself(request, pk)
    return _page(request, "share", worker, own=own_share(worker))


def requests(request: SignedIn, pk: int) -> HttpResponse:
    worker = _myself(request, pk)
    form = AskForm(posted(request), instance=Request(worker=worker), team=worker.team)
    if succeeds(form, partial(ask, request=form.instance, by=request.user)):
        _say_what_it_costs(request, form.instance)
        return redirect("my-requests", pk)
    recent = swaps.swaps_of(worker).filter(wanted__gte=worker.team.company.today() - 28 * DAY)
    context = {"entries": own_requests(worker), "swaps": recent, "balances": own_balances(worker)}
    return _page(request, "requests", worker, form=form, **context)


def balance(request: SignedIn, pk: int) -> HttpResponse:
    worker = _myself(request, pk)
    year = worker.team.company.leave_year(_day(request.GET.get("on"), worker))
    return _page(
        request, "balance", worker, statement=Statement(worker, balance_of(worker, year.start))
    )


def swap(request: SignedIn, pk: int) -> HttpResponse:
    worker = _myself(request, pk)
    form = SwapForm(posted(request), instance=Swap(worker=worker))
    wanted = _day(request.GET.get("day"), worker)
    if succeeds(form, partial(swaps.offer_swap, swap=form.instance, by=request.user)):
        messages.success(request, _("Sent. Your colleague is asked first, and then a manager."))
        return redirect("my-requests", pk)
    finder = SwapFinder(worker)
    context: dict[str, Any] = {"form": form, "wanted": wanted, "options": finder.options(wanted)}
    context["shift_options"] = finder.shift_options(wanted)
    context["own_shift"] = OwnDays.of(worker, wanted, wanted).shifts.get(wanted)
    if not (context["options"] or context["shift_options"]):
        context["others"] = finder.days_near(wanted)
        context["must_work"] = finder.must_work(wanted)
        context["without_login"] = current_workers(worker.team).filter(user=None).count()
    return _page(request, "swap", worker, **context)


@require_POST
def answer_swap(request: SignedIn, pk: int) -> HttpResponse:
    offered, user = get_object_or_404(Swap, pk=pk), request.user
    if "withdraw" in request.POST:
        swaps.withdraw_swap(swap=offered, by=user)
    else:
        agreed = "agree" in request.POST
        attempt(request, partial(swaps.answer_swap, swap=offered, agreed=agreed, by=user))
    mine = offered.worker if offered.worker.user_id == user.pk else offered.colleague
    return redirect("my-requests", mine.pk)


@require_POST
def new_feed(request: SignedIn, pk: int) -> HttpResponse:
    _myself(request, pk)
    reset_feed(user=request.user)
    messages.success(request, _("Your calendar has a new address. The old one no longer works."))
    return redirect("me", pk)


@login_not_required
@require_safe
@never_cache
def feed(request: HttpRequest, key: str) -> HttpResponse:
    user = get_object_or_404(User, feed_key=key, is_active=True)
    with scope_of(user), translation.override(user.reads or translation.get_language()):
        return HttpResponse(feed_of(user), content_type="text/calendar; charset=utf-8")


def _say_what_it_costs(request: SignedIn, asked: Request) -> None:
    if over := going_over(asked):
        messages.warning(request, " ".join([_("Sent."), over]))
    elif changes := balance_changes(asked):
        left = [(each.after.year, each.after.left - each.after.waiting) for each in changes]
        text = _("Sent. It would use %s of your allowance.") % days_text(asked.days_charged)
        say = messages.warning if any(days < 0 for _year, days in left) else messages.success
        say(request, " ".join([text, *starmap(_left_text, left)]))
    else:
        messages.success(request, _("Sent."))


def _left_text(year: Period, left: Decimal) -> str:
    if left < 0:
        text = _("With your other requests, that is %(days)s over your allowance for %(year)s.")
    else:
        text = _("That leaves you %(days)s in %(year)s.")
    return text % {"year": year_name(year), "days": days_text(abs(left))}


def _myself(request: SignedIn, pk: int) -> Worker:
    return get_object_or_404(request.user.workers.select_related("team__company"), pk=pk)


def _day(text: str | None, worker: Worker) -> date:
    """Today, unless the address names a day."""
    return iso_day(text) or worker.team.company.today()


def _page(request: SignedIn, name: str, worker: Worker, **context: Any) -> HttpResponse:
    context |= {"worker": worker, "company": worker.team.company, "tab": name}
    context["has_shifts"] = worker.team.shifts.filter(removed=None).exists()
    return render(request, f"rosters/me/{name}.html", context)
