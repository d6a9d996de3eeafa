"""What each of a team's people worked and took as leave in any period."""

from collections import defaultdict
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal

from django.db.models import Q

from rosters.domain.calendars.away import AwayDays, away_days, leave_between
from rosters.domain.calendars.holidays import team_holidays
from rosters.domain.calendars.lines import LETTERS, LineText
from rosters.domain.calendars.timetables import from_stored
from rosters.domain.common.dates import DAY
from rosters.domain.exchange.exports import PERSON
from rosters.domain.leave.balances import Balances, LeaveBalance
from rosters.domain.leave.charging import ChargeCalculator
from rosters.models import LeaveType, Line, Request, Roster, Team, Worker
from rosters.models.fields import span_text
from rosters.period import Period
from rosters.sheets.writing import Sheet, Value, as_number
from rosters.timetable import HOUR, DatedShift

HALF = Decimal("0.5")


@dataclass(frozen=True)
class WorkDay:
    """One rostered working day."""

    shift: DatedShift | None
    is_extra: bool


@dataclass
class Figures:
    """Those of one worker. A half day of leave halves that day and its hours."""

    worker: Worker
    days: Decimal = Decimal(0)
    hours: Decimal = Decimal(0)
    nights: int = 0
    weekends: int = 0
    holidays: int = 0
    extra_days: int = 0
    leave: dict[LeaveType, Decimal] = field(default_factory=dict)  # The days charged.
    balance: LeaveBalance | None = None  # In the leave year that holds the period's last day.


class Report:
    """From the published and the imported rosters. It is read in a fixed number of queries."""

    def __init__(self, team: Team, period: Period) -> None:
        self.team, self.period = team, period
        self.types = list(team.company.leave_types.all())
        self._rostered: set[date] = set()
        work = self._read_work()
        self.has_hours = any(each.shift for days in work.values() for each in days.values())
        workers = self._workers(work)
        ids = [worker.pk for worker in workers]
        granted = leave_between(ids, period.start, period.end, Request.State.APPROVED)
        requests = list(granted.select_related("worker__team__company"))
        away = away_days(requests)
        ends = (min(self._rostered), max(self._rostered)) if self._rostered else None
        self._holidays = team_holidays(team, *ends) if ends else {}
        self.rows = [self._figures(worker, work[worker.pk], away[worker.pk]) for worker in workers]
        self._add_leave(requests)
        balances = Balances(team.company, workers, period.end)
        for row in self.rows:
            balance = balances.of(row.worker, period.end)
            row.balance = balance if balance.is_kept and row.worker.team_id == team.pk else None

    @property
    def days_without_roster(self) -> int:
        return self.period.days - len(self._rostered)

    @property
    def has_balances(self) -> bool:
        return any(row.balance for row in self.rows)

    def sheet(self) -> Sheet:
        """Headings stay English, as in every export."""
        hours, balance = ["Hours worked", "Nights"], ["Allowance left"]
        headings = ["Days worked", *hours * self.has_hours, "Weekends worked", "Holidays worked"]
        headings += [
            "Extra days",
            *(each.name for each in self.types),
            *balance * self.has_balances,
        ]
        rows: list[list[Value]] = [[*PERSON, *headings]]
        for row in self.rows:
            worker, left = row.worker, [row.balance.left if row.balance else None]
            numbers: list[Decimal | int] = [row.days]
            numbers += [row.hours, row.nights] if self.has_hours else []
            numbers += [row.weekends, row.holidays, row.extra_days, *row.leave.values()]
            cells = map(as_number, [*numbers, *left * self.has_balances])
            rows.append([worker.name, worker.staff_number, worker.email, *cells])
        return Sheet(f"{self.team}, {span_text(self.period.start, self.period.end)}", rows)

    def _read_work(self) -> dict[int, dict[date, WorkDay]]:
        """Where an imported roster overlaps a published one, the published one wins."""
        known = Q(roster__status=Roster.Status.PUBLISHED) | Q(roster__is_history=True)
        within = {"roster__start__lte": self.period.end, "roster__end__gte": self.period.start}
        lines = Line.objects.filter(known, roster__team=self.team, **within)
        rosters = Roster.objects.filter(pk__in=lines.values("roster"))
        timetables = {pk: from_stored(each) for pk, each in rosters.values_list("pk", "timetable")}
        work: dict[int, dict[date, WorkDay]] = defaultdict(dict)
        fields = "worker", "roster", "roster__start", LETTERS, "pins"
        in_order = lines.order_by("-roster__is_history", "roster")
        for worker, roster, start, letters, pins in in_order.values_list(*fields):
            line, own, timetable = LineText(letters, pins), work[worker], timetables[roster]
            period = Period.of_days(start, len(letters))
            for number in period.numbers_of(self.period):
                self._rostered.add(day := period.date_of(number))
                own.pop(day, None)
                if line.works(number):
                    shift = timetable.dated(day, line.letter(number)) if timetable else None
                    own[day] = WorkDay(shift, line.is_extra(number))
        return work

    def _workers(self, work: dict[int, dict[date, WorkDay]]) -> list[Worker]:
        found = Worker.objects.filter(Q(team=self.team) | Q(pk__in=work))
        return [each for each in found if each.pk in work or each.is_employed_in(self.period)]

    def _figures(self, worker: Worker, work: dict[date, WorkDay], away: AwayDays) -> Figures:
        row, weekend = Figures(worker), self.team.company.weekend_days
        row.leave, weekends = dict.fromkeys(self.types, Decimal(0)), set()
        for day, each in work.items():
            if (day in away and not away[day].half) or not worker.is_employed_on(day):
                continue
            share = HALF if day in away else 1
            row.days += share
            if each.shift:
                row.hours += Decimal(each.shift.minutes) * share / HOUR
                row.nights += each.shift.shift.is_night
            if day.weekday() in weekend:  # A weekend is known by its first day.
                weekends.add(day - DAY if (day - DAY).weekday() in weekend else day)
            row.holidays += day in self._holidays
            row.extra_days += each.is_extra
        row.weekends, row.hours = len(weekends), round(row.hours, 2)
        return row

    def _add_leave(self, requests: list[Request]) -> None:
        """After a move, each day counts in the team that had them on it."""
        if not requests:
            return
        calculator, rows = ChargeCalculator(requests), {row.worker.pk: row for row in self.rows}
        for leave in requests:
            days = (day for day in leave.charged_dates if day in self.period)
            count = sum(calculator.team_on(leave, day) == self.team.pk for day in days)
            rows[leave.worker_id].leave[leave.leave_type or self.types[0]] += (
                count * leave.charge_per_day
            )
