"""What each list can be narrowed by. `from` and `to` keep what touches those days."""

from typing import Any

from django.db.models import QuerySet
from django_filters import rest_framework as filters

from rosters.models import Action, Job, OpenShift, Request, Roster, Swap, Worker
from rosters.models.demand import DAY_CHOICES
from rosters.models.names import without_case, without_case_or_accents


def _set(name: str, fields: dict[str, Any]) -> Any:
    """A class from a dict, since `class` and `from` cannot be written as attributes."""
    return type(name, (filters.FilterSet,), fields)


def _id(path: str) -> Any:
    return filters.NumberFilter(path, decimal_places=0, min_value=0, max_value=2**63 - 1)


def _span(first: str, last: str) -> dict[str, Any]:
    return {"from": filters.DateFilter(last, "gte"), "to": filters.DateFilter(first, "lte")}


def _name_holds(workers: QuerySet[Worker], _field: str, text: str) -> QuerySet[Worker]:
    return workers.filter(name_key__contains=without_case_or_accents(text))


def _email_is(workers: QuerySet[Worker], _field: str, email: str) -> QuerySet[Worker]:
    if email.isascii():
        return workers.filter(email__iexact=email)
    known = workers.values_list("email", flat=True)  # SQLite knows no other letter's case.
    return workers.filter(email__in=[e for e in known if without_case(e) == without_case(email)])


OfCompany = _set("OfCompany", {"company": _id("company")})
Holidays = _set("Holidays", {"company": _id("company"), **_span("date", "date")})
Workers = _set(
    "Workers",
    {
        "team": _id("team"),
        "class": _id("classes"),
        "name": filters.CharFilter(method=_name_holds),
        "email": filters.CharFilter(method=_email_is),
        "staff_number": filters.CharFilter("staff_number"),
        "archived": filters.BooleanFilter("archived_on", "isnull", exclude=True),
    },
)
Rotations = _set("Rotations", {"team": _id("team")})
Shifts = _set("Shifts", {"team": _id("team")})
Demands = _set(
    "Demands",
    {
        "team": _id("team"),
        "class": _id("skill_class"),
        "shift": _id("shift"),
        "weekday": filters.ChoiceFilter("weekday", choices=DAY_CHOICES),
        **_span("date", "date"),
    },
)
Requests = _set(
    "Requests",
    {
        "team": _id("worker__team"),
        "worker": _id("worker"),
        "leave_type": _id("leave_type"),
        "kind": filters.ChoiceFilter("kind", choices=Request.Kind.choices),
        "state": filters.ChoiceFilter("state", choices=Request.State.choices),
        **_span("first_day", "last_day"),
    },
)
Adjustments = _set("Adjustments", {"worker": _id("worker"), **_span("date", "date")})
OnDates = _set("OnDates", {"team": _id("team"), **_span("date", "date")})
OpenShifts = _set(
    "OpenShifts",
    {
        "team": _id("team"),
        "state": filters.ChoiceFilter("state", choices=OpenShift.State.choices),
        **_span("date", "date"),
    },
)
Swaps = _set(
    "Swaps",
    {
        "team": _id("team"),
        "state": filters.ChoiceFilter("state", choices=Swap.State.choices),
        **_span("wanted", "wanted"),
    },
)
Rosters = _set(
    "Rosters",
    {
        "team": _id("team"),
        "status": filters.ChoiceFilter("status", choices=Roster.Status.choices),
        **_span("start", "end"),
    },
)
Events = _set(
    "Events",
    {
        "team": _id("team"),
        "roster": _id("roster"),
        "action": filters.ChoiceFilter("action", choices=Action.choices),
    },
)
Jobs = _set(
    "Jobs",
    {
        "team": _id("roster__team"),
        "roster": _id("roster"),
        "state": filters.ChoiceFilter("state", choices=Job.State.choices),
    },
)
