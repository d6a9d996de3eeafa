"""Which of the days away count as leave. The others are their week's ordinary days off."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from datetime import date
from itertools import groupby

from rosters.domain.calendars.closures import Closures
from rosters.domain.calendars.lines import LineText
from rosters.domain.calendars.published_days import leave_between, published_lines
from rosters.domain.calendars.weeks import first_weekdays
from rosters.domain.common.dates import DAY
from rosters.domain.evaluation import snapshots
from rosters.domain.evaluation.inputs import AWAY_MARKS, Mark
from rosters.models import Request, Roster, Worker
from rosters.models.companies import last_on_weekday
from rosters.models.staff import load_shifts_for_hours
from rosters.period import Period

WorkingDays = dict[date, bool]  # Whether each day is a working day.


class ChargeCalculator:
    """All that decides the days charged for some leave of one company.

    It is read in the same few queries for one request as for thousands.
    """

    def __init__(self, requests: Collection[Request]) -> None:
        workers = {leave.worker_id: leave.worker for leave in requests}
        load_shifts_for_hours(leave.worker for leave in requests)
        self.company = next(iter(workers.values())).team.company
        first = min(leave.first_day for leave in requests) - 6 * DAY
        last = max(leave.last_day for leave in requests) + 6 * DAY
        self._worked: dict[int, WorkingDays] = defaultdict(dict)
        self._as_leave: dict[int, WorkingDays] = defaultdict(dict)
        self._closed_then: dict[int, set[date]] = defaultdict(set)  # Within published leave.
        self._teams: dict[int, dict[date, int]] = defaultdict(dict)
        self._read_published(workers, first, last)
        teams = {worker.team_id for worker in workers.values()}
        self._first_weekdays = first_weekdays(self.company, teams)
        teams |= {leave.former_team_id for leave in requests if leave.former_team_id}
        teams = teams.union(*(by_day.values() for by_day in self._teams.values()))
        self._closures, self._today = Closures(self.company, teams), self.company.today()
        self._granted: dict[int, dict[date, Request]] = defaultdict(dict)
        own = {leave.pk for leave in requests}
        for leave in leave_between(workers, first, last, Request.State.APPROVED):
            if leave.pk not in own:
                self._remember_if_granted(leave)
        for leave in requests:
            if leave.pk:
                self._remember_if_granted(leave)

    def charge(self, leave: Request, within: Collection[date] | None = None) -> None:
        """Set the leave's days charged, or only those among `within`. It is not saved."""
        self.set_charged(leave, self.days_to_charge(leave), within)

    def set_charged(
        self, leave: Request, days: list[date], within: Collection[date] | None = None
    ) -> None:
        if within is not None:
            kept = [day for day in map(date.fromisoformat, leave.charged) if day not in within]
            days = kept + [day for day in days if day in within]
        leave.choose(leave.choices)  # So that a day which is dropped now can come back.
        leave.charged = sorted(day.isoformat() for day in days)
        self._remember_if_granted(leave)

    def days_to_charge(self, leave: Request, draft: WorkingDays | None = None) -> list[date]:
        """A choice by hand comes first, then the rostered working days, then the contract."""
        worker, choices = leave.worker, leave.choices
        worked = self.working_days(worker, draft or {})
        charged: list[date] = []
        for start, week in self._weeks(leave):
            closed = {day for day in week if self.is_closed(leave, day)}
            chosen = [day for day in week if choices.get(day) and day not in closed]
            rest = [day for day in week if day not in choices and day not in closed]
            due = chosen + [day for day in rest if worked.get(day)]
            if all(day in worked for day in week if day not in choices):
                charged += due + self._reopened(leave, start, rest, due, worked)
                continue
            # A roster may have just a part of this week. The contract then gives the remainder.
            unrostered = [day for day in week if day in choices or day not in worked]
            rostered = (worked.keys() & Period.of_weeks(start, 1).dates) - {*unrostered}
            others = {day: worked[day] and day not in closed for day in rostered}
            others |= self._other_leave(leave, start)
            usual = _by_contract(worker, self.company.weekend_days, unrostered, others, closed)
            room = max(worker.working_days - sum(others.values()) - len(chosen), 0)
            charged += due + [day for day in usual if day in rest][:room]
        return sorted(charged)

    def working_days(self, worker: Worker, draft: WorkingDays) -> WorkingDays:
        """The published ones, with a draft's in their place.

        Days that were published as leave count as they were charged then, so that entering them
        again charges them again.
        """
        published, as_leave = self._worked[worker.pk], self._as_leave[worker.pk]
        return published | draft | as_leave if draft else published

    def can_charge(self, leave: Request, day: date) -> bool:
        return leave.worker.is_employed_on(day) and not self.is_closed(leave, day)

    def is_closed(self, leave: Request, day: date) -> bool:
        return self._closures.is_closed(self.team_on(leave, day), day)

    def team_on(self, leave: Request, day: date) -> int:
        """After a move, the former team keeps the days that it has published, and those past."""
        former = leave.former_team_id if day < self._today else None
        return self._teams[leave.worker_id].get(day, former or leave.worker.team_id)

    def team_of(self, leave: Request) -> int:
        """The team in which it begins."""
        otherwise = leave.former_team_id or leave.worker.team_id
        return self._teams[leave.worker_id].get(leave.first_day, otherwise)

    def start_of_week(self, worker: Worker, day: date) -> date:
        return last_on_weekday(self._first_weekdays[worker.team_id], day)

    def _weeks(self, leave: Request) -> Iterator[tuple[date, list[date]]]:
        days = filter(leave.worker.is_employed_on, leave.dates)
        for start, week in groupby(days, lambda day: self.start_of_week(leave.worker, day)):
            yield start, list(week)

    def _reopened(
        self,
        leave: Request,
        week_start: date,
        days: list[date],
        due: list[date],
        worked: WorkingDays,
    ) -> list[date]:
        """The days to charge because they are open again, after being published as closed.

        No more are charged than the contract has working days left in that week.
        """
        worker = leave.worker
        if not (days := [day for day in days if day in self._closed_then[worker.pk]]):
            return []
        elsewhere = worked | self._other_leave(leave, week_start)
        rest_of_week = set(Period.of_weeks(week_start, 1).dates) - set(leave.dates)
        taken = len(due) + sum(elsewhere.get(day, False) for day in rest_of_week)
        workable = [d for d in days if d not in due and d.weekday() not in worker.always_off]
        return workable[: max(worker.working_days - taken, 0)]

    def _other_leave(self, leave: Request, week_start: date) -> dict[date, bool]:
        """The week's other days away, and whether each is charged."""
        granted, week = self._granted[leave.worker_id], Period.of_weeks(week_start, 1).dates
        return {
            day: day.isoformat() in granted[day].charged
            for day in week
            if day in granted and granted[day] != leave
        }

    def _remember_if_granted(self, leave: Request) -> None:
        if leave.state == Request.State.APPROVED:
            self._granted[leave.worker_id].update(dict.fromkeys(leave.dates, leave))

    def _read_published(self, workers: Collection[int], first: date, last: date) -> None:
        lines = published_lines(workers, first, last)
        rosters = Roster.objects.filter(pk__in=lines.values("roster"))
        marks: dict[tuple[int, int], str] = {}
        most: dict[int, list[int] | None] = {}
        for roster, people, limits in rosters.values_list(
            "pk", snapshots.PEOPLE, snapshots.MOST_AT_WORK
        ):
            marks |= {(roster, person["id"]): person["marks"] for person in people}
            most[roster] = limits
        fields = ("roster", "roster__team", "roster__start", "worker", "days", "pins")
        for roster, team, start, worker, days, pins in lines.values_list(*fields):
            line, period = LineText(days, pins), Period.of_days(start, len(days))
            own_marks, due = marks.get((roster, worker), Mark.NONE * period.days), line.due
            for number in line.days_on_team:
                day, mark, is_due = period.date_of(number), own_marks[number], due[number]
                if mark in AWAY_MARKS:
                    self._as_leave[worker][day] = is_due = mark == Mark.LEAVE
                    if (limits := most[roster]) and limits[number] == 0:
                        self._closed_then[worker].add(day)
                self._worked[worker][day], self._teams[worker][day] = is_due, team


def charged_days(leave: Request, rostered: WorkingDays | None = None) -> list[date]:
    """The days that this one request would be charged. `rostered` comes from a draft."""
    return ChargeCalculator([leave]).days_to_charge(leave, rostered)


def _by_contract(
    worker: Worker, weekend: list[int], away: list[date], others: WorkingDays, closed: set[date]
) -> list[date]:
    """The days to charge in a week that has no roster: as a rule, those outside the weekend.

    It charges fewer if the contract has fewer working days. It charges weekend days too if the
    worker would otherwise get more ordinary days off than the contract gives.
    """
    workable = [day for day in away if day.weekday() not in worker.always_off and day not in closed]
    workable.sort(key=lambda d: d.weekday() in weekend and d.weekday() not in worker.always_on)
    usual = sum(d.weekday() not in weekend or d.weekday() in worker.always_on for d in workable)
    all_off = {day.weekday() for day in (*away, *others)} | set(worker.always_off)
    already = sum(others.values())
    fewest, most = len(all_off) - worker.weekly_days_off - already, worker.working_days - already
    return sorted(workable[: max(0, min(max(usual, fewest), most))])
