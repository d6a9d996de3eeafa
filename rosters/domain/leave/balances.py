"""What is left of each worker's allowance. No total is stored: a balance is the sum of its rows."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from dateutil.relativedelta import relativedelta
from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from rosters.domain.calendars.away import leave_between
from rosters.domain.common.dates import DAY, days_text, year_name
from rosters.domain.leave.entitlement import entitlement
from rosters.models import Adjustment, Company, Request, Team, Worker
from rosters.models.staff import load_contracts
from rosters.period import Period

State = Request.State
NONE = Decimal(0)


class ChargedDay(NamedTuple):
    """One row of a balance: a whole day or a half."""

    date: date
    days: Decimal
    leave: Request


@dataclass(frozen=True)
class LeaveBalance:
    """One worker's allowance in one leave year, as it stands on the day `on`."""

    year: Period
    on: date
    by_contract: Decimal | None  # None if they have no allowance. The totals then mean nothing.
    adjustments: list[Adjustment]
    carried: Decimal
    carried_until: date | None  # The last day on which those can be used, if they lapse.
    charged: list[ChargedDay]
    asked: list[ChargedDay]  # Of leave that waits for an answer.

    @property
    def is_kept(self) -> bool:
        return self.by_contract is not None

    @property
    def adjusted(self) -> Decimal:
        return _sum(self.adjustments)

    @property
    def entitled(self) -> Decimal:
        return (self.by_contract or NONE) + self.adjusted

    @property
    def used(self) -> Decimal:
        return _sum(self.charged)

    @property
    def waiting(self) -> Decimal:
        return _sum(self.asked)

    @property
    def to_lapse(self) -> Decimal:
        """The carried days that no leave uses in time. They go first, whenever it was booked."""
        if self.carried_until is None:
            return NONE
        in_time = _sum(day for day in self.charged if day.date <= self.carried_until)
        return max(self.carried - in_time, NONE)

    @property
    def lapsed(self) -> Decimal:
        return self.to_lapse if self.carried_until and self.on > self.carried_until else NONE

    @property
    def left(self) -> Decimal:
        return self.entitled + self.carried - self.lapsed - self.used

    @property
    def left_at_the_end(self) -> Decimal:
        """If no more is booked."""
        return self.entitled + self.carried - self.to_lapse - self.used


class Balances:
    """Of some workers of one company, from the leave year that holds `since` on.

    It is read in the same few queries for one worker as for hundreds.
    """

    def __init__(self, company: Company, workers: Collection[Worker], since: date) -> None:
        self.company, self._today = company, company.today()
        load_contracts(workers)
        ids, first = [worker.pk for worker in workers], company.leave_year(since).start
        if company.most_carried and company.carried_since:
            first = min(first, company.leave_year(company.carried_since).start)
        self._leave: dict[int, list[Request]] = defaultdict(list)
        requests = leave_between(ids, first, date.max, State.APPROVED, State.PENDING)
        for leave in requests.select_related("leave_type"):
            self._leave[leave.worker_id].append(leave)
        self._adjustments: dict[int, list[Adjustment]] = defaultdict(list)
        for adjustment in Adjustment.objects.filter(worker__in=ids, date__gte=first):
            self._adjustments[adjustment.worker_id].append(adjustment)

    def of(self, worker: Worker, day: date, granting: Request | None = None) -> LeaveBalance:
        """For the leave year that holds the day. `granting` counts as granted, as it is now."""
        year, months = self.company.leave_year(day), self.company.carried_for_months
        others = [leave for leave in self._leave[worker.pk] if leave != granting]
        granted = [leave for leave in others if leave.state == State.APPROVED]
        return LeaveBalance(
            year=year,
            on=max(day, self._today),
            by_contract=entitlement(worker, self.company, year),
            adjustments=[each for each in self._adjustments[worker.pk] if each.date in year],
            carried=self._carried_into(year, worker, granting),
            carried_until=year.start + relativedelta(months=months, days=-1) if months else None,
            charged=_rows([*granted, granting] if granting else granted, year),
            asked=_rows((leave for leave in others if leave.state == State.PENDING), year),
        )

    def overdrawn_by(self, new: Collection[Request]) -> list[tuple[Worker, LeaveBalance]]:
        """Count in this unsaved leave. Returns the balances that it is in, and that are over."""
        for leave in new:
            self._leave[leave.worker.pk].append(leave)
        years = {
            (e.worker, self.company.leave_year(d).start): None for e in new for d in e.charged_dates
        }
        found = ((worker, self.of(worker, start)) for worker, start in years)
        return [
            (worker, each) for worker, each in found if each.is_kept and each.left_at_the_end < 0
        ]

    def _carried_into(self, year: Period, worker: Worker, granting: Request | None) -> Decimal:
        most, since = self.company.most_carried, self.company.carried_since
        first, last = worker.employment
        if not (most and since and max(since, first) < year.start <= last):
            return NONE
        left = self.of(worker, year.start - DAY, granting).left_at_the_end
        return min(max(left, NONE), Decimal(str(most)))


class BalanceChange(NamedTuple):
    """What granting some leave does to one leave year."""

    before: LeaveBalance
    after: LeaveBalance

    @property
    def days_over(self) -> Decimal:
        """How far it leaves them over, if it makes that worse."""
        left = self.after.left_at_the_end
        return -left if left < min(self.before.left_at_the_end, NONE) else NONE


def balance_of(worker: Worker, day: date) -> LeaveBalance:
    return Balances(worker.team.company, [worker], day).of(worker, day)


def has_allowance(worker: Worker) -> bool:
    return worker.allowance is not None or worker.team.company.allowance is not None


def keeps_balances(team: Team) -> bool:
    return team.company.allowance is not None or team.workers.exclude(allowance=None).exists()


def balance_changes(leave: Request) -> list[BalanceChange]:
    """Against what is stored: in its own years, and in the next if that would then go over."""
    worker, company = leave.worker, leave.worker.team.company
    if not (leave.uses_allowance and has_allowance(worker)):
        return []
    balances, changes = Balances(company, [worker], leave.first_day), []
    year, last = company.leave_year(leave.first_day), company.leave_year(leave.last_day).end + DAY
    while year.start <= last:
        change = BalanceChange(*(balances.of(worker, year.start, each) for each in (None, leave)))
        if year.start <= leave.last_day or change.days_over:
            changes.append(change)
        year = company.leave_year(year.end + DAY)
    return changes


def going_over(leave: Request) -> str:
    """In words, how far granting it would go over the allowance. Blank if it would not."""
    text = _("This goes over the allowance for %(year)s, by %(days)s.")
    return " ".join(
        text % {"year": year_name(change.after.year), "days": days_text(change.days_over)}
        for change in balance_changes(leave)
        if change.days_over
    )


def require_reason_to_go_over(leave: Request, field: str) -> None:
    """Before it is saved as granted. The reason is in this field of it."""
    if not getattr(leave, field).strip() and (over := going_over(leave)):
        advice = _("To approve it anyway, give the reason here.")
        raise ValidationError({field: f"{over} {advice}"})


def _rows(requests: Iterable[Request], year: Period) -> list[ChargedDay]:
    rows = (
        ChargedDay(day, leave.charge_per_day, leave)
        for leave in requests
        if leave.uses_allowance
        for day in leave.charged_dates
        if day in year
    )
    return sorted(rows, key=lambda row: row.date)


def _sum(rows: Iterable[ChargedDay | Adjustment]) -> Decimal:
    return sum((row.days for row in rows), NONE)
