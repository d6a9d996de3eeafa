"""Making a roster the one that people work."""

from django.db import transaction
from django.utils.translation import gettext as _

from rosters.domain.access import require
from rosters.domain.briefing import brief_of
from rosters.domain.errors import ConflictError
from rosters.domain.events import record
from rosters.domain.lines import lines_of, put_lines
from rosters.domain.rosters import lock_roster, overlapping_published
from rosters.models import Action, Role, Roster, Team, User


@transaction.atomic
def publish(*, roster: Roster, by: User) -> Roster:
    """Freeze a draft with the data that it was made from. It never changes again."""
    require(by, roster.team, Role.MANAGER)
    # Holding the team keeps two rosters from being published for the same days at once.
    Team.objects.select_for_update(of=["self"]).get(pk=roster.team_id)
    roster = lock_roster(roster)
    brief, lines = brief_of(roster), lines_of(roster)
    if roster.repeating or any(person.id not in lines for person in brief.people):
        raise ConflictError(_("Only a dated roster with a line for everyone can be published."))
    if overlapping_published(roster).exists():
        raise ConflictError(_("Another roster is already published for some of these days."))
    roster.status, roster.snapshot = Roster.Status.PUBLISHED, brief.model_dump(mode="json")
    put_lines(roster, {p.id: p.line(lines[p.id]) for p in brief.people})
    record(roster, Action.PUBLISHED, place=roster.team, by=by)
    return roster
