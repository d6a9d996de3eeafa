"""A roster with shifts as its rows and names in its cells, a week at a time."""

from dataclasses import dataclass
from datetime import date

from django.utils.translation import gettext as _

from rosters.domain.evaluation.inputs import Mark
from rosters.domain.evaluation.review import Review
from rosters.models.names import name_key
from rosters.timetable import ShiftTimes

Entry = tuple[str, str]  # A name, with those of their classes that the demand names.


@dataclass(frozen=True)
class Cell:
    people: list[Entry]
    gaps: list[str]


@dataclass(frozen=True)
class Day:
    date: date
    holiday: str
    is_weekend: bool


@dataclass(frozen=True)
class Week:
    days: list[Day]
    rows: list[tuple[ShiftTimes, list[Cell | None]]]  # None for a day outside the roster.


def weeks_by_shift(review: Review) -> list[Week]:
    inputs, period = review.inputs, review.inputs.period
    shifts = dict.fromkeys(cover.shift for cover in review.shown_covers if cover.shift)
    needed = {cover.demand.skill or "" for cover in review.shown_covers}
    people = [
        (row.person.name, ", ".join(sorted(needed & {*row.classes}, key=name_key)))
        for row in review.rows
    ]

    def day(number: int) -> Day:
        when = period.date_of(number)
        return Day(when, inputs.holidays.get(number, ""), when.weekday() in inputs.weekend_days)

    def cells(shift: ShiftTimes, week: range) -> list[Cell | None]:
        return [_cell(review, people, shift, n) if n in period.inside(week) else None for n in week]

    return [
        Week([*map(day, week)], [(shift, cells(shift, week)) for shift in shifts])
        for week in period.calendar_weeks
    ]


def _cell(review: Review, people: list[Entry], shift: ShiftTimes, day: int) -> Cell:
    """`people` has an entry for each of the review's rows."""
    pairs = zip(people, review.rows, strict=True)
    halves = {
        Mark.MORNING_OFF.value: _("Morning off"),
        Mark.AFTERNOON_OFF.value: _("Afternoon off"),
    }
    on_shift = [
        (name, ", ".join(filter(None, [classes, halves.get(row.person.marks[day])])))
        for (name, classes), row in pairs
        if row.letters[day] == shift.letter
    ]
    on_shift += (
        (each.name, ", ".join([_("from outside"), *each.classes]))
        for each in review.inputs.outsiders
        if (each.day, each.shift) == (day, shift.letter)
    )
    gaps = [
        _("%(whom)s: %(count)d short")
        % {"whom": breach.skill or _("Everyone"), "count": breach.limit - breach.found}
        for breach in review.cover_breaches
        if (breach.rule, breach.shifts, breach.days) == ("min", shift.letter, (day,))
    ]
    return Cell(sorted(on_shift, key=lambda person: not person[1]), gaps)
