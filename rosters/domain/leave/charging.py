"""Which of the days away count as leave. The others are their week's ordinary days off."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from datetime import date
from itertools import groupby

from django.db.models import prefetch_related_objects

from rosters.domain.calendars.away import leave_between
from rosters.domain.calendars.closures import Closures
from rosters.domain.calendars.patterns import pattern_lines
from rosters.domain.calendars.weeks import first_weekdays
from rosters.domain.common.dates import DAY
from rosters.domain.leave.by_contract import UsualWeek
from rosters.domain.leave.published_work import PublishedWork
from rosters.domain.leave.published_work import WorkingDays as WorkingDays
from rosters.models import Request, Worker
from rosters.models.companies import last_on_weekday
from rosters.models.staff import load_contracts
from rosters.period import Period


class ChargeCalculator:
    """All that decides the days charged for some leave of one company.

    It is read in the same few queries for one request as for thousands.
    """

    def __init__(self, requests: Collection[Request]) -> None:
        workers = {leave.worker_id: leave.worker for leave in requests}
        load_contracts(leave.worker for leave in requests)
        prefetch_related_objects(list(requests), "leave_type")
        self.company = next(iter(workers.values())).team.company
        first = min(leave.first_day for leave in requests) - 6 * DAY
        last = max(leave.last_day for leave in requests) + 6 * DAY
        self._published = PublishedWork(workers, first, last)
        own_teams = {pk: worker.team_id for pk, worker in workers.items()}
        self._by_pattern = {
            worker: {when: day.works for when, day in line.dated(first)}
            for worker, line in pattern_lines(own_teams, Period(first, last)).items()
        }
        teams = {*own_teams.values()}
        self._first_weekdays = first_weekdays(self.company, teams)
        teams |= {leave.former_team_id for leave in requests if leave.former_team_id}
        teams = teams.union(*(by_day.values() for by_day in self._published.teams.values()))
        self._closures, self._today = Closures(self.company, teams), self.company.today()
        self._granted: dict[tuple[int, date], list[Request]] = defaultdict(list)
        own = {leave.pk for leave in requests}
        granted = leave_between(workers, first, last, Request.State.APPROVED)
        for leave in granted.select_related("leave_type"):
            if leave.pk not in own:
                self._remember_if_granted(leave)
        for leave in requests:
            if leave.pk:
                self._remember_if_granted(leave)

    def charge(self, leave: Request, within: Collection[date] | None = None) -> None:
        """Set the leave's days charged, or only those among `within`. It is not saved."""
        self.set_charged(leave, self.days_to_charge(leave), within)

    def charge_by_draft(self, leave: Request, draft: WorkingDays) -> None:
        """The draft may change, so the days that it has are kept as if chosen by hand."""
        if draft:
            worked = self.working_days(leave.worker, draft)
            leave.choose({day: worked[day] for day in draft})
        self.charge(leave)

    def set_charged(
        self, leave: Request, days: list[date], within: Collection[date] | None = None
    ) -> None:
        """Of these days, it is given back those that sickness has taken over."""
        if within is not None:
            kept = [day for day in leave.due_dates if day not in within]
            days = kept + [day for day in days if day in within]
        leave.choose(leave.choices)  # So that a day which is dropped now can come back.
        sick = {d for d in days if any(o.takes_over(leave) for o in self._others_on(leave, d))}
        leave.charged = sorted(day.isoformat() for day in days if day not in sick)
        leave.given_back = sorted(day.isoformat() for day in sick)
        self._remember_if_granted(leave)

    def days_to_charge(self, leave: Request, draft: WorkingDays | None = None) -> list[date]:
        """A choice by hand comes first, then the rostered working days, then the contract."""
        choices = leave.choices | self._taken_over(leave)
        worked = self.working_days(leave.worker, draft or {})
        usual_week = self.usual_week(self.team_of(leave))
        usual = usual_week.usual_days(leave.worker, leave.dates)
        charged: list[date] = []
        optional: list[date] = []
        for start, week in self._weeks(leave):
            worker = leave.worker.during(Period.of_weeks(start, 1))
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
            likely, fewest = usual_week.estimate(worker, unrostered, usual, others, closed)
            room = max(worker.working_days - sum(others.values()) - len(chosen), 0)
            estimated = [day for day in likely if day in rest][:room]
            charged += due + estimated
            optional += (day for day in estimated if day not in likely[:fewest])
        as_leave = self._published.as_leave[leave.worker_id]
        unplanned = [day for day in leave.dates if day not in worked or day in as_leave]
        surplus = usual_week.surplus(leave.worker, unplanned, set(charged), optional)
        return sorted(set(charged).difference(surplus))

    def working_days(self, worker: Worker, draft: WorkingDays) -> WorkingDays:
        """The published ones, with a draft's in their place, and else those of a rotation.

        Days that were published as leave count as they were charged then, so that entering them
        again charges them again.
        """
        published, as_leave = self._published.worked[worker.pk], self._published.as_leave[worker.pk]
        rostered = published | draft | as_leave if draft else published
        return pattern | rostered if (pattern := self._by_pattern.get(worker.pk)) else rostered

    def lies_over_leave(self, sickness: Request) -> bool:
        return bool(self._taken_over(sickness))

    def can_charge(self, leave: Request, day: date) -> bool:
        return leave.worker.is_employed_on(day) and not self.is_closed(leave, day)

    def is_closed(self, leave: Request, day: date) -> bool:
        return self._closures.is_closed(self.team_on(leave, day), day)

    def usual_week(self, team: int) -> UsualWeek:
        return UsualWeek.of(team, self._closures, self.company.weekend_days)

    def team_on(self, leave: Request, day: date) -> int:
        """After a move, the former team keeps the days that it has published, and those past."""
        former = leave.former_team_id if day < self._today else None
        return self._published.teams[leave.worker_id].get(day, former or leave.worker.team_id)

    def team_of(self, leave: Request) -> int:
        """The team in which it begins."""
        otherwise = leave.former_team_id or leave.worker.team_id
        return self._published.teams[leave.worker_id].get(leave.first_day, otherwise)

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
        worker = leave.worker.during(Period.of_weeks(week_start, 1))
        if not (days := [day for day in days if day in self._published.closed_in_leave[worker.pk]]):
            return []
        elsewhere = worked | self._other_leave(leave, week_start)
        rest_of_week = set(Period.of_weeks(week_start, 1).dates) - set(leave.dates)
        taken = len(due) + sum(elsewhere.get(day, False) for day in rest_of_week)
        workable = [d for d in days if d not in due and d.weekday() not in worker.always_off]
        return workable[: max(worker.working_days - taken, 0)]

    def _taken_over(self, sickness: Request) -> WorkingDays:
        """Sickness during other leave is charged the days that this would have been."""
        return {
            day: day in other.due_dates
            for day in (sickness.dates if sickness.is_sickness else ())
            for other in self._others_on(sickness, day)
            if sickness.takes_over(other)
        }

    def _other_leave(self, leave: Request, week_start: date) -> WorkingDays:
        """The week's other days away, and whether each would have been worked."""
        found = {}
        for day in Period.of_weeks(week_start, 1).dates:
            others = [] if day in leave.period else self._others_on(leave, day)
            is_due = any(day in other.due_dates for other in others)
            if is_due or any(not other.half for other in others):
                found[day] = is_due
        return found

    def _others_on(self, leave: Request, day: date) -> list[Request]:
        return [other for other in self._granted.get((leave.worker_id, day), ()) if other != leave]

    def _remember_if_granted(self, leave: Request) -> None:
        for day in leave.dates if leave.state == Request.State.APPROVED else ():
            if leave not in (known := self._granted[leave.worker_id, day]):
                known.append(leave)
