"""A team's leave as a whole: the year planner, the balances and the report."""

from functools import partial

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from rosters.display.leave.planner import Planner
from rosters.display.leave.statement import Statement
from rosters.display.sheets.downloads import download
from rosters.domain.common.access import STAFF, is_own_case
from rosters.domain.common.dates import DAY
from rosters.domain.exchange.report import Report
from rosters.domain.leave.adjustments import adjust_allowance, remove_adjustment
from rosters.domain.leave.balances import Balances, balance_of
from rosters.forms.base import succeeds
from rosters.forms.leave import AdjustmentForm, PeriodForm
from rosters.models import Adjustment, Team, Worker
from rosters.period import Period
from rosters.sheets.writing import WRITERS
from rosters.views.base import SignedIn, day_asked, posted, team_for, team_page


def planner(request: SignedIn, pk: int) -> HttpResponse:
    team = team_for(request, pk, *STAFF)
    year = _year(request, team)
    return _year_page(request, "leave/planner", team, year, months=Planner(team, year).months())


def balances(request: SignedIn, pk: int) -> HttpResponse:
    team = team_for(request, pk, *STAFF)
    year = _year(request, team)
    workers = [worker for worker in team.workers.all() if worker.is_employed_in(year)]
    everyone = Balances(team.company, workers, year.start)
    found = ((worker, everyone.of(worker, year.start)) for worker in workers)
    rows = [(worker, balance) for worker, balance in found if balance.is_kept]
    adjusted = any(balance.adjustments for _worker, balance in rows)
    return _year_page(request, "leave/balances", team, year, rows=rows, has_adjustments=adjusted)


def balance(request: SignedIn, pk: int) -> HttpResponse:
    worker = get_object_or_404(Worker, pk=pk)
    worker.team = team = team_for(request, worker.team_id, *STAFF)
    year, today = _year(request, team), team.company.today()
    adjustment = Adjustment(worker=worker, date=today if today in year else year.start)
    form = AdjustmentForm(posted(request), instance=adjustment)
    if succeeds(form, partial(adjust_allowance, adjustment=adjustment, by=request.user)):
        messages.success(request, _("Saved."))
        return _to_balance(adjustment)
    return team_page(
        request,
        "leave/balance",
        team,
        form=form,
        statement=Statement(worker, balance_of(worker, year.start)),
        can_adjust=not is_own_case(request.user, team, STAFF, worker.user_id),
    )


@require_POST
def delete_adjustment(request: SignedIn, pk: int) -> HttpResponse:
    adjustment = get_object_or_404(Adjustment, pk=pk)
    remove_adjustment(adjustment=adjustment, by=request.user)
    messages.success(request, _("Removed."))
    return _to_balance(adjustment)


def report(request: SignedIn, pk: int) -> HttpResponse:
    team = team_for(request, pk, *STAFF)
    month = Period.month_of(team.company.today())
    form = PeriodForm({"first": month.start, "last": month.end} | request.GET.dict())
    found = Report(team, period) if (period := form.period()) else None
    if found and (ending := request.GET.get("type", "")) in WRITERS:
        return download(found.sheet(), "report", ending)
    return team_page(request, "leave/report", team, form=form, report=found)


def _year(request: SignedIn, team: Team) -> Period:
    return team.company.leave_year(day_asked(request, "on") or team.company.today())


def _year_page(
    request: SignedIn, template: str, team: Team, year: Period, **context: object
) -> HttpResponse:
    around = {"year": year, "earlier": year.start - DAY, "later": year.end + DAY}
    return team_page(request, template, team, **around, **context)


def _to_balance(adjustment: Adjustment) -> HttpResponse:
    return redirect(
        reverse("balance", args=[adjustment.worker_id], query={"on": str(adjustment.date)})
    )
