"""A published roster as people will work it: with the leave and outside cover that stand today.

The stored version never changes. But leave is granted before its repair is published, and
meanwhile every view of the roster must agree with the employee's phone. So must the hours that are
carried into it, which change with a repair of the roster before.
"""

from dataclasses import replace

from rosters.domain.calendars.away import AwayDays, granted_days
from rosters.domain.evaluation.contracts import DAYS_OFF_RULES, rule_of
from rosters.domain.evaluation.inputs import AWAY_MARKS, HALF_DAY_MARKS, Mark, RosterInputs
from rosters.domain.evaluation.marks import leave_mark
from rosters.domain.evaluation.outside_cover import outsiders_in
from rosters.domain.evaluation.review import Review, Row, review_of
from rosters.domain.evaluation.shifts.team_shifts import minutes_carried
from rosters.models import Roster, Worker
from solver import Breach

LEAVE_MARKS = AWAY_MARKS | HALF_DAY_MARKS


def shown_review(roster: Roster) -> Review | None:
    """For showing. Approval and repair start from `review_of`, which is the stored version."""
    review = review_of(roster)
    return review and with_later_leave(roster, review)


def with_later_leave(roster: Roster, review: Review) -> Review:
    if roster.status != Roster.Status.PUBLISHED:
        return review
    away = granted_days([row.person.id for row in review.rows], roster.start, roster.end)
    rows = [_with_leave(review.inputs, row, away[row.person.id]) for row in review.rows]
    moved = any(new.letters != old.letters for new, old in zip(rows, review.rows, strict=True))
    inputs = review.inputs.with_outsiders(outsiders_in(roster, review.inputs.timetable))
    return Review(inputs, _with_hours_carried(roster, rows), has_later_leave=moved)


def _with_hours_carried(roster: Roster, rows: list[Row]) -> list[Row]:
    """A balance that was settled after the roster began stays as it was shown."""
    if not (in_hours := [row.person.id for row in rows if row.person.hours]):
        return rows
    carried = minutes_carried(in_hours, before=roster.start)
    settled = Worker.objects.filter(pk__in=in_hours, carry_hours_from__gt=roster.start)
    renewed = set(in_hours).difference(settled.values_list("pk", flat=True))
    return [
        replace(row, person=row.person.with_carried(carried.get(row.person.id, 0)))
        if row.person.id in renewed
        else row
        for row in rows
    ]


def _with_leave(inputs: RosterInputs, row: Row, days: AwayDays) -> Row:
    person = row.person
    if not days and not any(mark in person.marks for mark in LEAVE_MARKS):
        return row
    numbered = ((inputs.period.number_of(day), each) for day, each in days.items())
    away = {day: leave_mark(each) for day, each in numbered if not each.half or row.line.works(day)}
    marks = "".join(
        mark
        if mark == Mark.NOT_ON_TEAM
        else away.get(day, Mark.NONE if mark in LEAVE_MARKS else mark)
        for day, mark in enumerate(person.marks)
    )
    person = person.with_marks(marks, without_wishes_on=away)
    line = person.line(row.stored).with_days_off(person.days_marked(AWAY_MARKS))
    shown = Row.of(inputs, person, row.worker, line)
    # The contract in the snapshot knows nothing of this leave, so leave brings no new breach.
    return replace(shown, breaches=[b for b in row.breaches if _remains(b, shown.breaches)])


def _remains(breach: Breach, now: list[Breach]) -> bool:
    same = (other for other in now if (other.rule, other.name) == (breach.rule, breach.name))
    is_still_there = any({*other.days} & {*breach.days} for other in same)
    return is_still_there or rule_of(breach) in DAYS_OFF_RULES
