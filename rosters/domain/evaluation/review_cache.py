"""The reviews of the rosters in use, kept so that an edit checks only its own lines."""

from collections.abc import Hashable
from functools import lru_cache

from django.utils.translation import get_language

from rosters.domain.calendars.lines import Lines
from rosters.domain.evaluation.loading import inputs_of
from rosters.domain.evaluation.review import Review
from rosters.models import Action, Event, Roster

# More than one, since events need not commit in the order of their ids.
EVENTS_WATCHED = 20


def cached_review(roster: Roster, lines: Lines, *, fresh: bool = False) -> Review:
    """For showing. Whatever decides something, such as approval, uses `review_of`."""
    cache, state = _cache_of(roster.pk, roster.created), _state_of_data(roster)
    kept = None if fresh else cache.get(state)
    review = kept.with_lines(lines) if kept else Review.of(inputs_of(roster), lines)
    if not kept:
        cache.clear()
    cache[state] = review
    return review


@lru_cache(maxsize=16)
def _cache_of(*roster: Hashable) -> dict[Hashable, Review]:
    return {}


def _state_of_data(roster: Roster) -> Hashable:
    """Changes whenever the roster's inputs may have. Every change but an edit leaves an event."""
    events = Event.objects.filter(company=roster.team.company_id).exclude(action=Action.EDITED)
    neighbours = roster.team.rosters.filter(snapshot__isnull=True).exclude(pk=roster.pk)
    return (
        tuple(events.values_list("pk", flat=True)[:EVENTS_WATCHED]),
        tuple(neighbours.values_list("pk", "revision")),
        roster.team.company.today(),
        get_language(),  # For the names of holidays.
    )
