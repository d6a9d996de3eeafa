"""Rosters, staff, demand and leave as sheets. Headings stay English, for other programs' sake."""

from collections.abc import Callable, Sequence
from typing import Any

from django.core.exceptions import ValidationError
from django.db.models import Q
from django.utils.translation import gettext as _

from rosters.domain.calendars.lines import Day
from rosters.domain.drafts.rosters import end_of_weeks, next_start
from rosters.domain.evaluation.inputs import Mark
from rosters.domain.evaluation.later_leave import shown_review
from rosters.domain.evaluation.review import Review, Row
from rosters.domain.leave.charging import ChargeCalculator
from rosters.models import Line, Request, Roster, Team, Worker
from rosters.period import Period
from rosters.sheets.words import DAY_CODES
from rosters.sheets.writing import Sheet, Value

WORDS = {Day.WORK: "Work", Day.OFF: "Off", Day.NOT_ON_TEAM: "n/e"}
PERSON = ["Name", "Staff number", "Email"]


def roster_grid(roster: Roster) -> Sheet:
    review, people = _review(roster)
    # The further columns are there only where a name alone would not find the person again.
    names = {row.person.name.casefold() for row in review.rows}
    labels = 1 if len(names) == len(review.rows) else 3
    rows: list[Sequence[Value]] = [[*PERSON[:labels], *roster.dates]]
    rows += [[*people[row.person.id][:labels], *_words(row)] for row in review.rows]
    colours = {}
    for number, row in enumerate(rows):
        for column, day in enumerate(roster.dates, labels):
            weekend = "weekend" if day.weekday() in review.inputs.weekend_days else ""
            colours[number, column] = {"Off": "off", "Leave": "leave"}.get(
                str(row[column]), weekend
            )
    for cover in review.covers:
        needs, whom = cover.demand.min or [0] * roster.days, cover.demand.skill or "everyone"
        for column, (count, least) in enumerate(zip(cover.counts, needs, strict=True), labels):
            colours[len(rows), column] = "short" if count < least else ""
        for label, numbers in (("At work", cover.counts), ("Needed", needs)):
            rows.append([f"{label}: {whom}", *[""] * (labels - 1), *numbers])
    return Sheet(str(roster), rows, labels, colours)


class DayRows(Sequence[Sequence[Value]]):
    """Headings, and a row for each worker and day. A year has many, so each is made when read."""

    def __init__(self, roster: Roster) -> None:
        review, self._people = _review(roster)
        self._dates, self._lines = roster.dates, [(row, _words(row)) for row in review.rows]

    def __len__(self) -> int:
        return 1 + len(self._lines) * len(self._dates)

    def __getitem__(self, index: Any) -> Any:
        if isinstance(number := range(len(self))[index], range):
            return [self[each] for each in number]
        if number == 0:
            return [*PERSON, "Date", "Status", "Extra day"]
        line, day = divmod(number - 1, len(self._dates))
        row, words = self._lines[line]
        extra = "yes" if row.line.is_extra(day) else ""
        return [*self._people[row.person.id], self._dates[day], words[day], extra]


def roster_days(roster: Roster) -> Sheet:
    """For payroll."""
    return Sheet(str(roster), DayRows(roster))


def staff(team: Team) -> Sheet:
    headings = ["Skills", "Days off per week", "Rest rules", "Always off", "Always on"]
    workers = team.workers.filter(archived_on=None).select_related("rule_set")
    has_months = workers.exclude(days_off_per_month=None).exists()
    monthly = ["Days off per month"] * has_months
    rows: list[Sequence[Value]] = [[*PERSON, *headings, "First day", "Last day", *monthly]]
    for worker in workers.prefetch_related("classes"):
        classes = ", ".join(skill.name for skill in worker.classes.all())
        weekdays = (
            ", ".join(DAY_CODES[day].title() for day in days)
            for days in (worker.always_off, worker.always_on)
        )
        contract: list[Value] = [classes, worker.days_off, worker.rule_set.name, *weekdays]
        contract += [worker.first_day, worker.last_day, *[worker.days_off_per_month] * has_months]
        rows.append([*_person(worker), *contract])
    return Sheet(team.name, rows)


def demand(team: Team) -> Sheet:
    rows: list[Sequence[Value]] = [
        ["Day", "Class", "At least", "Ideal", "At most", "All must work"]
    ]
    for cell in team.demand.select_related("skill_class"):
        day = cell.date or DAY_CODES[cell.weekday or 0].title()
        whom = cell.skill_class.name if cell.skill_class else "Everyone"
        rows.append([day, whom, cell.least, cell.ideal, cell.most, "yes" if cell.everyone else ""])
    return Sheet(team.name, rows)


def leave(team: Team) -> Sheet:
    """Leave belongs to the team in which it began, also once the person has moved."""
    were_here = Q(worker__in=Line.objects.filter(roster__team=team).values("worker"))
    theirs = Q(worker__team=team) | Q(former_team=team) | were_here
    granted = Request.objects.filter(theirs, kind="leave", state="approved").select_related(
        "worker"
    )
    rows: list[Sequence[Value]] = [[*PERSON, "From", "To", "Days charged", "Note"]]
    calculator = ChargeCalculator(requests) if (requests := list(granted)) else None
    for each in requests:
        if calculator and calculator.team_of(each) == team.pk:
            days = each.first_day, each.last_day, len(each.charged)
            rows.append([*_person(each.worker), *days, each.note])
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
