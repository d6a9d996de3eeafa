"""A team's leave over a year, month by month, with the days that can spare nobody."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import date

from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from rosters.domain.calendars.away import leave_between
from rosters.domain.calendars.holidays import team_holidays
from rosters.domain.common.dates import day_name
from rosters.domain.leave.staffing import Spare, Staffing
from rosters.models import Request, Team, Worker
from rosters.period import Period

State = Request.State
LONGEST_MONTH = 31


@dataclass(frozen=True)
class Cell:
    classes: str
    text: str = ""
    label: str = ""
    url: str = ""


@dataclass(frozen=True)
class Month:
    first: date
    days: list[tuple[date, Cell]]
    people: list[tuple[Worker, list[Cell]]]  # Only those who are away in it.
    spare: list[Cell]

    @property
    def has_spare(self) -> bool:
        return any(cell.text for cell in self.spare)

    @property
    def padding(self) -> range:
        """So that the days of all months line up."""
        return range(LONGEST_MONTH - len(self.days))


class Planner:
    """It is read in the same few queries for a team of any size."""

    def __init__(self, team: Team, year: Period) -> None:
        staffing, self._year = Staffing(team, year), year
        self._spare, self._holidays = staffing.spare(), team_holidays(team, year.start, year.end)
        self._weekend, self._today = team.company.weekend_days, team.company.today()
        self._workers = [worker for worker in staffing.workers if worker.team_id == team.pk]
        ids = [worker.pk for worker in self._workers]
        requests = leave_between(ids, year.start, year.end, State.APPROVED, State.PENDING)
        self._leave: dict[int, dict[date, list[Request]]] = defaultdict(lambda: defaultdict(list))
        self._links: dict[Request, tuple[str, str]] = {}  # Its words, and its page.
        for leave in requests.select_related("leave_type"):
            route = "decide-request" if leave.state == State.PENDING else "change-request"
            words = f"{leave.in_full}, {leave.get_state_display()}"
            self._links[leave] = words, reverse(route, args=[leave.pk])
            for day in leave.dates:
                self._leave[leave.worker_id][day].append(leave)

    def months(self) -> list[Month]:
        """Without those that are past, and in which nobody was away."""
        parts = (self._year.part(self._year.inside(each)) for each in self._year.calendar_months)
        months = ((part, self._month(part.dates)) for part in parts)
        return [month for part, month in months if month.people or part.end >= self._today]

    def _month(self, days: list[date]) -> Month:
        empty = {day: Cell(self._column(day)) for day in days}
        away = [each for each in self._workers if not self._leave[each.pk].keys().isdisjoint(days)]
        return Month(
            days[0],
            [(day, Cell(self._column(day), label=self._holidays.get(day, ""))) for day in days],
            [(worker, [self._cell(worker, day) or empty[day] for day in days]) for worker in away],
            [self._spare_cell(day, self._spare.get(day)) for day in days],
        )

    def _column(self, day: date) -> str:
        flags = {
            "weekend": day.weekday() in self._weekend,
            "holiday": day in self._holidays,
            "today": day == self._today,
        }
        return " ".join(name for name, holds in flags.items() if holds)

    def _cell(self, worker: Worker, day: date) -> Cell | None:
        if not (requests := self._leave[worker.pk].get(day)):
            return None
        leave = max(requests, key=lambda each: (each.state == State.APPROVED, each.is_sickness))
        if leave.state == State.PENDING:
            style, text = "asked", "?"
        else:
            style = "sick" if leave.is_sickness else "granted"
            text = "½" if leave.half else str(leave.leave_type or leave.what)[:1].upper()
            text = text if day.isoformat() in leave.charged else "·"
        what = "; ".join(self._links[each][0] for each in requests)
        return Cell(style, text, f"{worker}, {day_name(day)}: {what}", self._links[leave][1])

    def _spare_cell(self, day: date, spare: Spare | None) -> Cell:
        if spare is None or day < self._today:
            return Cell(self._column(day))
        people, whom = spare.people, spare.skill or _("Everyone")
        if people < 0:
            style, text, words = "short", "!", _("Short already")
        elif people == 0:
            style, text, words = "tight", "0", _("One more absence would leave the day short")
        else:
            style, text = self._column(day), str(people)
            words = ngettext("%d more could be away", "%d more could be away", people) % people
        return Cell(style, text, f"{day_name(day)}, {whom}. {words}")
