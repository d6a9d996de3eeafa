"""Three ways to settle the trade between long breaks, and short runs with regular weekends."""

from copy import copy
from typing import NamedTuple

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from rosters.domain.organisation.staff import save_team
from rosters.models import Priority, Team, User


class Way(NamedTuple):
    """Values for the three priorities that pull against each other."""

    name: StrOrPromise
    about: StrOrPromise
    priorities: dict[str, int]


def _levels(long_breaks: Priority, against_strain: Priority) -> dict[str, int]:
    strain = dict.fromkeys(("short_runs", "regular_weekends"), against_strain.value)
    return {"long_breaks": long_breaks.value, **strain}


BALANCED = "balanced"  # What a new team has.
OWN_WAY = "own"  # Compare also plans with a team's own mix, if it has one.
WAYS = {
    "longest_breaks": Way(
        _("Days off together"),
        _(
            "Keeps days off together, even if that means long stretches of work or many "
            "weekends in a row."
        ),
        _levels(Priority.NORMAL, Priority.IGNORE),
    ),
    BALANCED: Way(
        _("Balanced"),
        _(
            "Puts days off together first, but also avoids long stretches of work and many "
            "weekends in a row."
        ),
        _levels(Priority.NORMAL, Priority.NORMAL),
    ),
    "short_runs": Way(
        _("Short stretches, regular weekends"),
        _(
            "Puts short stretches of work and regular weekends off first, even if that means "
            "more single days off."
        ),
        _levels(Priority.LOW, Priority.HIGH),
    ),
}


WITH_OWN_WAY = WAYS | {OWN_WAY: Way(_("Your own"), _("The mix on your Priorities page."), {})}


def way_of(team: Team) -> str | None:
    """None if its priorities are a mix of its own."""
    for key, way in WAYS.items():
        if all(getattr(team, name) == level for name, level in way.priorities.items()):
            return key
    return None


def with_way(team: Team, key: str) -> Team:
    """An unsaved copy. Other priorities stay, but those that release 1 lacked get their default."""
    changed = copy(team)
    new = dict.fromkeys(Team.NEWER_PRIORITIES if team.has_old_priorities else (), Priority.NORMAL)
    for name, level in (new | WAYS[key].priorities).items():
        setattr(changed, name, int(level))
    return changed


def take_way(*, team: Team, key: str, by: User) -> Team:
    return save_team(team=with_way(team, key), by=by)
