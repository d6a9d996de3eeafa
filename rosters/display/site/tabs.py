"""The tabs that every page of a team has."""

from dataclasses import dataclass

from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from rosters.models import Team

# Each tab's route, its name, and the other routes that belong to it.
TABS: dict[str, tuple[StrOrPromise, str]] = {
    "current-roster": (
        _("Roster"),
        "roster roster-by-shift print compare trade-off absence rematch approve reject team-day",
    ),
    "team": (_("All rosters"), ""),
    "rotations": (
        _("Rotations"),
        "rotation add-rotation design-rotation edit-rotation rotation-places add-rotation-cycle "
        "rotation-cycle",
    ),
    "people": (_("People"), "people-table add-workers worker invite-team"),
    "shifts": (_("Shifts"), "shift add-shift"),
    "demand": (_("Demand"), "add-date-demand"),
    "requests": (
        _("Leave and wishes"),
        "decide-request change-request charged decide-withdrawal withdraw-request decide-swap "
        "planner balances balance report sick-call cover outside-cover",
    ),
    "priorities": (_("Priorities"), ""),
    "sheets": (_("Import and export"), "import"),
    "history": (_("History"), ""),
}
TAB_OF = {route: tab for tab, (_name, others) in TABS.items() for route in (tab, *others.split())}


@dataclass(frozen=True)
class Tab:
    name: StrOrPromise
    url: str
    is_open: bool


def tabs_of(team: Team, route: str, *, needed: dict[str, bool]) -> list[Tab]:
    """A tab that is not `needed` shows only while it is open, so a simple team sees few."""
    here = TAB_OF.get(route)
    return [
        Tab(name, reverse(tab, args=[team.pk]), tab == here)
        for tab, (name, _others) in TABS.items()
        if needed.get(tab, True) or tab == here
    ]
