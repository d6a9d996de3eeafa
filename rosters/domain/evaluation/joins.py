"""The days round the join of two rosters, judged as if they were one roster."""

from rosters.domain.calendars.lines import Lines, LineText
from rosters.domain.evaluation.inputs import OFF_MARKS, Person, RosterInputs
from rosters.domain.evaluation.loading import inputs_from, with_period
from rosters.domain.evaluation.review import Review, Row
from rosters.domain.evaluation.team_data import TeamData
from rosters.models import Roster

REACH = 21  # Days on each side. No swap or repair across a join touches any further off.


def joined_review(*parts: tuple[Roster, Lines]) -> Review:
    """Of two rosters, one just after the other, with these lines and today's data."""
    (first, _), (second, _) = sorted(parts, key=lambda part: part[0].start)
    period = second.period.part(range(-min(REACH, first.days), min(REACH, second.days)))
    lines: dict[int, LineText] = {}
    for roster, own in parts:
        for worker, line in own.items():
            so_far = lines.get(worker, LineText.not_on_team(period))
            lines[worker] = so_far.overlaid(line, at=period.number_of(roster.start))
    both = with_period(second, period)
    both.replaces = None
    if first.shifts_since and second.shifts_since:
        both.shifts_since = min(first.shifts_since, second.shifts_since)
    # No week is averaged here, since that is for each roster by itself.
    inputs = inputs_from(TeamData.of(both, lines), both.team, own_days=0)
    return review_as_worked(inputs, lines)


def review_as_worked(inputs: RosterInputs, lines: Lines) -> Review:
    """Leave approved since is no cover, whether or not a repair is published yet."""

    def as_worked(person: Person) -> LineText:
        line = lines.get(person.id, LineText.not_on_team(inputs.period))
        return line.with_days_off(person.days_marked(OFF_MARKS))

    return Review.of(inputs, {person.id: as_worked(person) for person in inputs.people})


def have_same_shifts(*inputs: RosterInputs) -> bool:
    """Whether all have whole days, or all have shifts and agree on each one's times."""
    timetables = [each.timetable for each in inputs if each.timetable]
    shifts = {(s.letter, s.span, s.minutes) for each in timetables for s in each.shifts}
    return len(timetables) in (0, len(inputs)) and len(shifts) == len({s[0] for s in shifts})


def is_up_to_date(today: Row, published: Row) -> bool:
    """Whether their line can be published anew with today's data, and show nothing new."""
    has_same_marks = today.person.marks == published.person.marks
    return has_same_marks and len(today.breaches) <= len(published.breaches)
