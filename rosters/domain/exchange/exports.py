"""Rosters, staff, demand and leave as sheets. Headings stay English, for other programs' sake."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from datetime import date
from itertools import chain, repeat
from typing import Any

from django.core.exceptions import ValidationError
from django.db.models import Q
from django.utils.translation import gettext as _

from rosters.domain.calendars.away import leave_between
from rosters.domain.calendars.lines import Day
from rosters.domain.drafts.rosters import end_of_weeks, next_start
from rosters.domain.evaluation.inputs import Mark, RosterInputs
from rosters.domain.evaluation.later_leave import shown_review
from rosters.domain.evaluation.review import Review, Row
from rosters.domain.leave.charging import ChargeCalculator
from rosters.models import Line, Request, Roster, Shift, Team, Worker
from rosters.period import Period
from rosters.sheets.words import DAY_CODES
from rosters.sheets.writing import Sheet, Value, as_number
from rosters.timetable import HOUR, DatedShift, ShiftTimes

WORDS = {Day.WORK: "Work", Day.OFF: "Off", Day.NOT_ON_TEAM: "n/e"}
PERSON = ["Name", "Staff number", "Email"]
ON_A_SHIFT = ["Shift", "Start", "End", "Break minutes", "Hours"]
FOR_PAY = ["Leave hours", "Public holiday"]
OF_LEAVE = ["Leave type", "Half day"]
TOTALS: Sequence[Value] = ["Hours", "Hours due", "Hours from before", "Hours over"]
LeaveByDay = dict[tuple[int, date], list[Request]]  # By worker and date.


def roster_grid(roster: Roster) -> Sheet:
    review, people = _review(roster)
    # The further columns are there only where a name alone would not find the person again.
    names = {row.person.name.casefold() for row in review.rows}
    labels = 1 if len(names) == len(review.rows) else 3
    rows: list[Sequence[Value]] = [[*PERSON[:labels], *roster.dates]]
    leave = _leave_to_tell_apart(roster, [*people])
    for each in review.rows:
        rows.append([*people[each.person.id][:labels], *_codes(each, review.inputs, leave)])
    colours = {}
    for number, row in enumerate(rows):
        for column, day in enumerate(roster.dates, labels):
            weekend = "weekend" if day.weekday() in review.inputs.weekend_days else ""
            colours[number, column] = {"Off": "off", "Leave": "leave"}.get(
                str(row[column]), weekend
            )
    for number, each in enumerate(review.rows, 1):
        shifts = enumerate(map(review.inputs.shift, each.letters), labels)
        colours |= {(number, column): shift.colour for column, shift in shifts if shift}
    for cover in review.shown_covers:
        needs, whom = cover.demand.min or [0] * roster.days, cover.demand.skill or "everyone"
        whom = f"{cover.shift.name}, {whom}" if cover.shift else whom
        for column, (count, least) in enumerate(zip(cover.counts, needs, strict=True), labels):
            colours[len(rows), column] = "short" if count < least else ""
        for label, numbers in (("At work", cover.counts), ("Needed", needs)):
            rows.append([f"{label}: {whom}", *[""] * (labels - 1), *numbers])
    if review.inputs.timetable:
        totals = chain([TOTALS], map(_totals, review.rows), repeat([None] * len(TOTALS)))
        rows = [[*row, *own] for row, own in zip(rows, totals, strict=False)]
    legend = [*map(_explained, review.inputs.timetable.shifts)] if review.inputs.timetable else []
    return Sheet(str(roster), rows, labels, colours, legend)


def _explained(shift: ShiftTimes) -> str:
    pause = f", break {shift.break_minutes} min" if shift.break_minutes else ""
    return f"{shift.code} = {shift.name}, {shift.clock}{pause}"


def _totals(row: Row) -> Sequence[Value]:
    hours = row.person.hours
    ends = (hours.due, hours.carried, row.balance) if hours else (None, None, None)
    return [None if minutes is None else _hours(minutes) for minutes in (row.minutes, *ends)]


class DayRows(Sequence[Sequence[Value]]):
    """Headings, and a row for each worker and day. A year has many, so each is made when read."""

    def __init__(self, roster: Roster) -> None:
        review, self._people = _review(roster)
        self._dates, self._lines = roster.dates, [(row, _words(row)) for row in review.rows]
        self._timetable, self._holidays = review.inputs.timetable, review.inputs.holidays
        self._leave = _leave_to_tell_apart(roster, [*self._people])

    def __len__(self) -> int:
        return 1 + len(self._lines) * len(self._dates)

    def __getitem__(self, index: Any) -> Any:
        if isinstance(number := range(len(self))[index], range):
            return [self[each] for each in number]
        if number == 0:
            return [
                *PERSON,
                "Date",
                "Status",
                "Extra day",
                *(ON_A_SHIFT + FOR_PAY if self._timetable else []),
                *(OF_LEAVE if self._leave else []),
            ]
        line, day = divmod(number - 1, len(self._dates))
        row, words = self._lines[line]
        extra = "yes" if row.line.is_extra(day) else ""
        whole_day = [*self._people[row.person.id], self._dates[day], words[day], extra]
        of_leave = _of_leave(self._leave.get((row.person.id, self._dates[day]), []))
        of_leave = of_leave if self._leave else []
        if self._timetable is None:
            return [*whole_day, *of_leave]
        hours, is_leave = row.person.hours, row.person.marks[day] == Mark.LEAVE
        credit = _hours(hours.leave_day) if hours and is_leave else None
        dated = self._timetable.dated(self._dates[day], row.letters[day])
        return [*whole_day, *_on_shift(dated), credit, self._holidays.get(day, ""), *of_leave]


def _leave_to_tell_apart(roster: Roster, workers: list[int]) -> LeaveByDay:
    """The leave that is charged on each worker's days. Empty if it is all whole annual leave."""
    granted = leave_between(workers, roster.start, roster.end, Request.State.APPROVED)
    requests, found = list(granted.select_related("leave_type")), defaultdict(list)
    for each in requests if _differ(requests, roster.team) else ():
        for day in each.charged_dates:
            found[each.worker_id, day].append(each)
    return found


def _differ(requests: list[Request], team: Team) -> bool:
    """Further columns are there only where they say something."""
    annual = team.company.leave_types.first()
    return any(each.half or each.leave_type not in (None, annual) for each in requests)


def _of_leave(requests: list[Request]) -> list[Value]:
    types = (str(each.leave_type or "") for each in requests)
    return ["; ".join(types), "; ".join(each.half for each in requests if each.half)]


def _on_shift(dated: DatedShift | None) -> list[Value]:
    """Its hours are those that really pass, also when the clocks change."""
    if dated is None:
        return [None] * len(ON_A_SHIFT)
    times = f"{dated.start:%H:%M}", f"{dated.end:%H:%M}", dated.shift.break_minutes
    return [dated.shift.name, *times, _hours(dated.minutes)]


def roster_days(roster: Roster) -> Sheet:
    """For payroll."""
    return Sheet(str(roster), DayRows(roster))


def staff(team: Team) -> Sheet:
    headings = ["Skills", "Days off per week", "Rest rules", "Always off", "Always on"]
    workers = team.workers.filter(archived_on=None).select_related("rule_set")
    has_months = workers.exclude(days_off_per_month=None).exists()
    has_hours = workers.exclude(hours_per_week=None).exists()
    monthly = ["Days off per month"] * has_months
    on_shifts = ["Hours per week", "May work"] if team.current_shifts() or has_hours else []
    own_leave = ["Leave allowance"] * workers.exclude(allowance=None).exists()
    rows: list[Sequence[Value]] = [
        [*PERSON, *headings, "First day", "Last day", *monthly, *on_shifts, *own_leave]
    ]
    for worker in workers.prefetch_related("classes", "shifts"):
        classes = ", ".join(skill.name for skill in worker.classes.all())
        weekdays = (
            ", ".join(DAY_CODES[day].title() for day in days)
            for days in (worker.always_off, worker.always_on)
        )
        contract: list[Value] = [classes, worker.days_off, worker.rule_set.name, *weekdays]
        contract += [worker.first_day, worker.last_day, *[worker.days_off_per_month] * has_months]
        if on_shifts:
            shifts = ", ".join(shift.name for shift in worker.shifts.all())
            hours = None if worker.hours_per_week is None else _hours(worker.weekly_minutes)
            contract += [hours, shifts]
        rows.append([*_person(worker), *contract, *[as_number(worker.allowance)] * len(own_leave)])
    return Sheet(team.name, rows)


def demand(team: Team) -> Sheet:
    cells = list(team.demand.select_related("skill_class", "shift"))
    by_shift = any(cell.shift for cell in cells)
    rows: list[Sequence[Value]] = [
        ["Day", *["Shift"] * by_shift, "Class", "At least", "Ideal", "At most", "All must work"]
        + [*ON_A_SHIFT[1:4], "Code"] * by_shift
    ]
    for cell in cells:
        day = cell.date or DAY_CODES[cell.weekday or 0].title()
        shift = [str(cell.shift or "")] * by_shift
        whom = cell.skill_class.name if cell.skill_class else "Everyone"
        numbers = cell.least, cell.ideal, cell.most, "yes" if cell.everyone else ""
        rows.append([day, *shift, whom, *numbers, *_times(cell.shift) * by_shift])
    return Sheet(team.name, rows)


def _times(shift: Shift | None) -> list[Value]:
    if shift is None:
        return [None] * 4
    return [f"{shift.start:%H:%M}", f"{shift.end:%H:%M}", shift.break_minutes, shift.code]


def leave(team: Team) -> Sheet:
    """Leave belongs to the team in which it began, also once the person has moved."""
    were_here = Q(worker__in=Line.objects.filter(roster__team=team).values("worker"))
    theirs = Q(worker__team=team) | Q(former_team=team) | were_here
    granted = Request.objects.filter(theirs, kind="leave", state="approved")
    requests = list(granted.select_related("worker", "leave_type"))
    calculator, differ = ChargeCalculator(requests) if requests else None, _differ(requests, team)
    rows: list[Sequence[Value]] = [
        [*PERSON, "From", "To", "Days charged", "Note", *OF_LEAVE * differ]
    ]
    for each in requests:
        if calculator and calculator.team_of(each) == team.pk:
            days = each.first_day, each.last_day, as_number(each.days_charged)
            rows.append([*_person(each.worker), *days, each.note, *_of_leave([each]) * differ])
    return Sheet(team.name, rows)


def template(team: Team, kind: str) -> Sheet:
    """A sheet to fill in."""
    if kind == "roster":
        start, by_month = next_start(team), team.plans_by == Team.PlansBy.MONTHS
        end = Period.month_of(start).end if by_month else end_of_weeks(team.company, start, 4)
        days = Period(start, end).dates
        names = team.workers.filter(archived_on=None).values_list("name", flat=True)
        return Sheet(
            team.name, [["Name", *days], *([name, *["Work"] * len(days)] for name in names)]
        )
    if kind == "demand":
        classes = ["Everyone", *team.company.skill_classes.values_list("name", flat=True)]
        week = [DAY_CODES[day].title() for day in team.company.weekdays]
        return Sheet(team.name, [["Class", *week], *([name, *[""] * 7] for name in classes)])
    return Sheet(team.name, TEAM_SHEETS[kind](team).rows[:1])


ROSTER_SHEETS: dict[str, Callable[[Roster], Sheet]] = {"grid": roster_grid, "days": roster_days}
TEAM_SHEETS: dict[str, Callable[[Team], Sheet]] = {"staff": staff, "demand": demand, "leave": leave}


def _review(roster: Roster) -> tuple[Review, dict[int, list[str]]]:
    if (review := shown_review(roster)) is None:
        raise ValidationError(_("This roster is empty. Plan it first."))
    workers = Worker.objects.in_bulk([row.person.id for row in review.rows])
    return review, {
        r.person.id: [r.person.name, *_person(workers[r.person.id])[1:]] for r in review.rows
    }


def _person(worker: Worker) -> list[str]:
    return [worker.name, worker.staff_number, worker.email]


def _words(row: Row) -> list[str]:
    days = zip(row.person.marks, row.line.each_day(), strict=True)
    return ["Leave" if mark == Mark.LEAVE and day.is_off else WORDS[day] for mark, day in days]


def _codes(row: Row, inputs: RosterInputs, leave: LeaveByDay) -> Iterator[str]:
    """Half a day is written as in "E/Leave". No type is named, since a grid goes on the wall."""
    for day, letter, word in zip(inputs.dates, row.letters, _words(row), strict=True):
        code = shift.code if (shift := inputs.shift(letter)) else word
        halves = [each.half for each in leave.get((row.person.id, day), ()) if each.half]
        if halves and word == WORDS[Day.WORK]:
            code = f"Leave/{code}" if halves[0] == Request.Half.MORNING else f"{code}/Leave"
        yield code


def _hours(minutes: int) -> int | float:
    return round(minutes / HOUR, 2) if minutes % HOUR else minutes // HOUR
