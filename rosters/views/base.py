"""What the views share."""

from collections.abc import Callable
from datetime import date
from typing import Any, TypeVar

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.forms import BaseForm
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import get_object_or_404, render
from django.utils.functional import SimpleLazyObject

from rosters.display.site.tabs import tabs_of
from rosters.display.site.waiting import scheduler_tasks
from rosters.domain.common.access import STAFF, may, require, teams_of
from rosters.domain.leave.balances import keeps_balances
from rosters.forms.base import DayField
from rosters.models import Role, Team, User

Done = TypeVar("Done")


class SignedIn(HttpRequest):
    """Every view needs a login, unless it says otherwise."""

    user: User


def posted(request: HttpRequest) -> QueryDict | None:
    return request.POST if request.method == "POST" else None


def route_of(request: HttpRequest) -> str:
    return match.view_name if (match := request.resolver_match) else ""


def day_asked(request: HttpRequest, name: str) -> date | None:
    """The day that the address names, if it is one."""
    return iso_day(request.GET.get(name))


def iso_day(text: str | None) -> date | None:
    try:
        day: date = DayField(input_formats=["%Y-%m-%d"]).clean(text)
    except ValidationError:
        return None
    return day


def team_for(request: SignedIn, pk: int, *roles: Role) -> Team:
    """Unless `roles` say otherwise, managers may look and only schedulers may post."""
    team = get_object_or_404(Team.objects.select_related("company"), pk=pk)
    usual = (Role.SCHEDULER,) if request.method == "POST" else STAFF
    require(request.user, team, *(roles or usual))
    return team


def team_page(request: SignedIn, template: str, team: Team, **context: Any) -> HttpResponse:
    can_schedule, shifts = may(request.user, team, Role.SCHEDULER), team.current_shifts()
    has_rotations = team.rotations.exists()
    needed = {"priorities": can_schedule, "shifts": bool(shifts), "rotations": has_rotations}
    needed["current-roster"] = team.rosters.filter(repeating=False).exists()
    context |= {
        "team": team,
        "company": team.company,
        "can_schedule": can_schedule,
        "shifts": shifts,
        "has_rotations": has_rotations,
        "has_balances": SimpleLazyObject(lambda: keeps_balances(team)),
        "tabs": tabs_of(team, route_of(request), needed=needed),
        "own_teams": teams_of(request.user, *STAFF).values_list("pk", "name"),
    }
    others = team.rosters.exclude(pk=getattr(context.get("roster"), "pk", 0))
    context["unfinished"] = [*scheduler_tasks(others)] if can_schedule else []
    return render(request, f"rosters/{template}.html", context)


def show_errors(request: HttpRequest, form: BaseForm) -> None:
    """For a form that the next page does not show again."""
    for errors in form.errors.values():
        messages.error(request, " ".join(map(str, errors)))


def attempt(request: HttpRequest, action: Callable[[], Done], done: str = "") -> Done | None:
    """For a button with no form round it: the next page says how it went."""
    try:
        result = action()
    except ValidationError as refusal:
        messages.error(request, " ".join(refusal.messages))
        return None
    if done:
        messages.success(request, done)
    return result
