"""A team's demand page."""

from typing import Any

from django.contrib import messages
from django.db.models import QuerySet
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.dates import WEEKDAYS_ABBR
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from rosters.display.planning.capacity import verdicts
from rosters.domain.common.access import STAFF
from rosters.domain.common.errors import ConflictError
from rosters.domain.common.preconditions import token_of
from rosters.domain.common.writing import locks_late
from rosters.domain.organisation import demand
from rosters.domain.organisation.capacity import people_needed, weekly_capacities
from rosters.domain.organisation.capacity_in_hours import hours_capacity
from rosters.forms.base import succeeds
from rosters.forms.demand import DateDemandForm, WeeklyDemandForm
from rosters.models import Demand, Team
from rosters.models.demand import HOLIDAY
from rosters.views.base import SignedIn, posted, team_for, team_page


def week(request: SignedIn, pk: int) -> HttpResponse:
    team = team_for(request, pk)
    form = WeeklyDemandForm(posted(request), team=team)
    if succeeds(
        form, lambda: demand.set_weekly_demand(team=team, cells=form.cells, by=request.user)
    ):
        messages.success(request, _("Demand saved."))
        return redirect("demand" if team.rosters.exists() else "team", pk)
    return _page(request, team, form, DateDemandForm(team=team))


@locks_late
@require_POST
def preview(request: SignedIn, pk: int) -> HttpResponse:
    """The verdict on numbers that are not saved yet."""
    team = team_for(request, pk, *STAFF)
    form = WeeklyDemandForm(request.POST, team=team)
    return render(request, "rosters/parts/capacity.html", _capacity(team, form))


@require_POST
def add_dates(request: SignedIn, pk: int) -> HttpResponse:
    team = team_for(request, pk)
    form = DateDemandForm(request.POST, team=team)

    def override() -> None:
        first, last = form.cleaned_data["first"], form.cleaned_data["last"]
        if "listed" in request.POST:
            same = {name: getattr(form.instance, name) for name in ("skill_class", "shift")}
            same["date__range"] = first, last
            replaced = set(map(token_of, _listed(team).filter(**same)))
            if not replaced.issubset(request.POST["listed"].split()):
                raise ConflictError(
                    _("Somebody has just changed the demand on one of these dates.")
                )
        demand.override_dates(
            team=team, like=form.instance, first=first, last=last, by=request.user
        )

    if succeeds(form, override):
        messages.success(request, _("Demand saved."))
        return redirect("demand", pk)
    return _page(request, team, WeeklyDemandForm(team=team), form)


@require_POST
def delete(request: SignedIn, pk: int) -> HttpResponse:
    cell = get_object_or_404(Demand, pk=pk)
    demand.delete_demand(demand=cell, by=request.user)
    messages.success(request, _("Removed."))
    return redirect("demand", cell.team_id)


def _page(
    request: SignedIn, team: Team, form: WeeklyDemandForm, dates: DateDemandForm
) -> HttpResponse:
    overrides = _listed(team).select_related("skill_class", "shift").order_by("date", "pk")
    return team_page(
        request,
        "team/demand",
        team,
        form=form,
        date_form=dates,
        weekdays=[WEEKDAYS_ABBR.get(day, _("Holiday")) for day in form.weekdays],
        overrides=overrides,
        listed=" ".join(map(token_of, overrides)),
        **_capacity(team, form),
    )


def _listed(team: Team) -> QuerySet[Demand]:
    """The dates that the page shows. Adding one may replace only what the user saw there."""
    return team.demand.filter(date__gte=team.company.start_of_week(team.company.today()))


def _capacity(team: Team, form: WeeklyDemandForm) -> dict[str, Any]:
    if faults := form.faults():
        return {"faults": faults}
    stored = team.demand.filter(date=None).select_related("skill_class", "shift")
    cells = [cell for cell in (form.cells if form.is_bound else stored) if cell.weekday != HOLIDAY]
    hours = hours_capacity(team, cells) if cells else None
    return {
        "verdicts": verdicts(team.company, weekly_capacities(team, cells), hours) if cells else [],
        "needed": None if hours else people_needed(team, cells),
        "hours": hours,
    }
