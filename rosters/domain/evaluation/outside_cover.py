"""People from outside the team, who count toward its demand and have no line."""

from rosters.domain.evaluation.inputs import Outsider
from rosters.models import Roster
from rosters.timetable import Timetable


def outsiders_in(roster: Roster, timetable: Timetable | None) -> list[Outsider]:
    """As they are noted now. One whose shift the roster lacks counts only for the whole day."""
    if roster.repeating:
        return []
    letters = {shift.id: shift.letter for shift in timetable.shifts} if timetable else {}
    noted = roster.team.outside_cover.filter(date__range=(roster.start, roster.end))
    return [
        Outsider(
            roster.period.number_of(each.date),
            letters.get(each.shift_id or 0),
            tuple(sorted(skill.name for skill in each.classes.all())),
            each.name,
        )
        for each in noted.prefetch_related("classes")
    ]
