"""The days of a roster that have already passed."""

from collections.abc import Sequence
from datetime import date

from django.utils import timezone

from rosters.domain.calendars.lines import Day, Lines
from rosters.models import Line, Roster, Worker
from rosters.timetable import Timetable


def days_past(roster: Roster, today: date) -> int:
    return 0 if roster.repeating else roster.period.days_before(today)


def has_begun(timetable: Timetable | None, day: date, letter: str) -> bool:
    """Whether this shift is under way or over, so that nobody can be moved off it any more."""
    dated = timetable.dated(day, letter) if timetable else None
    return dated is not None and dated.start <= timezone.now()


def changes_the_past(roster: Roster, old: Lines, new: Lines) -> bool:
    past = days_past(roster, roster.team.company.today())
    before, after = (
        {
            pk: line.days[:past]
            for pk, line in lines.items()
            if line.days[:past].strip(Day.NOT_ON_TEAM)
        }
        for lines in (old, new)
    )
    return before != after


def days_before_joining(roster: Roster, workers: Sequence[Worker]) -> dict[int, int]:
    """Whoever comes into a published roster has no past in it, unless their first day says so."""
    if not roster.replaces_id or not (past := days_past(roster, roster.team.company.today())):
        return {}
    both = Line.objects.filter(roster__in=[roster.replaces_id, roster.pk])
    newest = dict(both.order_by("roster__version").values_list("worker", "days"))
    return {
        worker.pk: past - len(newest.get(worker.pk, "")[:past].lstrip(Day.NOT_ON_TEAM))
        for worker in workers
        if worker.employment[0] < roster.start
    }
