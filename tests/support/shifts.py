"""For tests about shifts. In their lines, E, L and N are the `ward` fixture's three."""

from datetime import date

from rosters.domain.evaluation.breach_text import describe
from rosters.domain.evaluation.review import review_of
from tests.support.world import MONDAY


def on(text):
    """The offset of an ISO date, as `World` takes it."""
    return (date.fromisoformat(text) - MONDAY).days


def messages(roster, *names):
    """Of its breaches, or only of those of these rules."""
    roster.refresh_from_db()
    found = review_of(roster).breaches
    return [describe(each) for each in found if not names or (each.name or each.rule) in names]


def needs(world, shift, least, skill=None, **fields):
    world.demand([least] * 7 if isinstance(least, int) else least, skill, shift=shift, **fields)


def my_shifts(world, worker):
    return world.api(worker.user).get("/api/v1/me/shifts/").json()["shifts"]


def api_line(world, roster, worker):
    lines = world.api().get(f"/api/v1/rosters/{roster.pk}/").json()["lines"]
    return next(line for line in lines if line["worker"] == worker.pk)
