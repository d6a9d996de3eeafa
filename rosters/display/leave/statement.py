"""A balance opened into the days that make it up, and into its history."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import cached_property

from django.db.models import Q

from rosters.domain.common.dates import DAY
from rosters.domain.leave.balances import Balances, ChargedDay, LeaveBalance, has_allowance
from rosters.models import Event, Request, Worker
from rosters.period import Period

MOST_EVENTS = 200
NEAR_DAYS = 92  # People book the next year in the last quarter of this one.


@dataclass(frozen=True)
class Entry:
    """The days of one request that lie in the leave year."""

    leave: Request
    dates: list[date]
    days: Decimal


@dataclass(frozen=True)
class Statement:
    worker: Worker
    balance: LeaveBalance

    @property
    def earlier(self) -> date:
        return self.balance.year.start - DAY

    @property
    def later(self) -> date:
        return self.balance.year.end + DAY

    @property
    def is_part_year(self) -> bool:
        return not all(map(self.worker.is_employed_on, (self.earlier + DAY, self.later - DAY)))

    @property
    def has_several_contracts(self) -> bool:
        year = self.balance.year
        return self.worker.on(year.start) is not self.worker.on(year.end)

    @cached_property
    def granted(self) -> list[Entry]:
        return _entries(self.balance.charged)

    @cached_property
    def asked(self) -> list[Entry]:
        return _entries(self.balance.asked)

    @cached_property
    def events(self) -> list[Event]:
        """Of this year's leave that uses the allowance, and of all else that bears on it."""
        worker, year = self.worker, self.balance.year
        leave = worker.requests.filter(kind=Request.Kind.LEAVE, **_touching(year))
        leave = leave.exclude(leave_type__uses_allowance=False)
        about = Q(subject_type="request", subject_id__in=leave.values("pk"))
        about |= Q(subject_type="adjustment", details__worker=worker.pk)
        about |= Q(subject_type="worker", subject_id=worker.pk, details__part="contract")
        about |= Q(subject_type="company", details__part="leave rules")
        events = Event.objects.filter(about, company=worker.team.company_id)
        return list(events.select_related("user")[:MOST_EVENTS])


def own_balances(worker: Worker) -> list[LeaveBalance]:
    """This leave year's, and the next one's once that is near or has leave in it."""
    if not has_allowance(worker):
        return []
    company = worker.team.company
    balances = Balances(company, [worker], today := company.today())
    now = balances.of(worker, today)
    following = balances.of(worker, now.year.end + DAY)
    is_near = (now.year.end - today).days < NEAR_DAYS and worker.employment[1] > now.year.end
    return [now, following] if is_near or following.charged or following.asked else [now]


def _entries(rows: list[ChargedDay]) -> list[Entry]:
    days = defaultdict(list)
    for row in rows:
        days[row.leave].append(row.date)
    return [Entry(leave, own, len(own) * leave.charge_per_day) for leave, own in days.items()]


def _touching(year: Period) -> dict[str, date]:
    return {"first_day__lte": year.end, "last_day__gte": year.start}
