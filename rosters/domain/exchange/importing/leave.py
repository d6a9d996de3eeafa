"""Planning the import of leave. Nothing is written here."""

from collections import defaultdict
from datetime import date
from functools import partial

from django.utils.translation import gettext as _

from rosters.domain.common.dates import days_text, period_name, span_name, spans, year_name
from rosters.domain.exchange.importing.batch import Batch, at
from rosters.domain.exchange.importing.leave_types import leave_type_for
from rosters.domain.leave.balances import Balances, has_allowance
from rosters.domain.leave.charging import ChargeCalculator
from rosters.domain.leave.clashes import OPEN, require_no_clash, require_valid_dates
from rosters.domain.leave.requests import enter_all
from rosters.domain.solving.outdated_rosters import rosters_against
from rosters.domain.solving.repairs import repair_around
from rosters.models import Request, Roster, Worker
from rosters.period import Period
from rosters.sheets.reading import Row

Days = dict[int, set[date]]  # By worker.


class NewLeave:
    """The leave that an import adds, checked against what the team has and against itself."""

    def __init__(self, batch: Batch) -> None:
        self._batch = batch
        self.requests: list[Request] = []
        self.granted: Days = defaultdict(set)
        self._open_requests: dict[object, list[Request]] = defaultdict(list)
        stored = Request.objects.filter(worker__team=batch.team, state__in=OPEN)
        for each in stored.select_related("leave_type"):
            self._open_requests[each.worker_id].append(each)
            if each.is_granted_leave:
                self.granted[each.worker_id].update(each.dates)

    def add(
        self, worker: Worker, days: Period, *, word: str, half: str, note: str = ""
    ) -> list[Request]:
        """Leave that has grown is entered by its new days. `word` is the sheet's, for its type."""
        leave_type = leave_type_for(self._batch, word)
        like = partial(Request, worker=worker, leave_type=leave_type, half=half, note=note[:200])
        own = self._open_requests[worker.pk or id(worker)]
        whole = like(first_day=days.start, last_day=days.end)
        require_valid_dates(whole)
        near = (each for each in own if each.first_day <= days.end and days.start <= each.last_day)
        had = {day for each in near if _stands_for(each, whole) for day in each.dates}
        added = []
        for first, last in spans(set(days.dates) - had):
            added.append(
                leave := like(first_day=first, last_day=last, state=Request.State.APPROVED)
            )
            require_no_clash(leave, own)
            own.append(leave)
        self.requests += added
        return added

    def warn_of_going_over(self, batch: Batch) -> None:
        """A sheet records what was granted elsewhere, so it needs no reason."""
        known = [each for each in self.requests if each.worker.pk and has_allowance(each.worker)]
        if not known:
            return
        calculator = ChargeCalculator(known)
        for leave in known:
            calculator.charge(leave)
        since = min(leave.first_day for leave in known)
        balances = Balances(batch.team.company, {leave.worker for leave in known}, since)
        if over := balances.overdrawn_by(known):
            text = _("This takes these people over their allowance: %s.")
            each = _("%(name)s by %(days)s in %(year)s")
            named = (
                each % {"name": w, "days": days_text(-b.left_at_the_end), "year": year_name(b.year)}
                for w, b in over
            )
            batch.warnings.append(text % "; ".join(named))


def _stands_for(stored: Request, new: Request) -> bool:
    """Whether those days are away already. Sickness still takes other leave's place."""
    are_halves = stored.half and new.half and stored.half != new.half
    return stored.is_granted_leave and not (are_halves or new.takes_over(stored))


def described(leave: Request) -> str:
    """With its type and its half, unless it is whole days of the usual type."""
    is_plain = not leave.half and leave.uses_allowance
    days = f"{span_name(leave.first_day, leave.last_day)} {leave.last_day.year}"
    return f"{leave.worker}: {days}" if is_plain else f"{leave.worker}: {days}, {leave.in_full}"


def import_leave(batch: Batch, rows: list[Row]) -> None:
    new, strangers, listed = NewLeave(batch), dict[str, None](), defaultdict(set)
    for row in sorted(rows, key=partial(_is_sickness, batch)):  # It may lie over other leave.
        if (worker := batch.worker_of(row)) is None:
            batch.skipped.append(_("%(place)s: %(name)s is not on this team") % row)
            strangers[row["name"]] = None
        elif not batch.is_elsewhere(row):
            with at(row):
                listed[worker.pk].update(_put_row(batch, new, worker, row))
    if lost := _not_listed(new.granted, listed, batch.team.company.today()):
        text = _(
            "This leave is in Restday, but not in the sheet. It stays until you withdraw it: %s."
        )
        workers = batch.team.workers.filter(pk__in=lost)
        named = (f"{each}: {span_name(*span)}" for each in workers for span in spans(lost[each.pk]))
        batch.warnings.append(text % "; ".join(named))
    new.warn_of_going_over(batch)
    if strangers:
        text = _("Nobody on this team has these names, so their leave is left out: %s.")
        batch.warnings.append(text % "; ".join(strangers))
    for roster in rosters_against(*new.requests):
        if not roster.revisions.filter(status=Roster.Status.SUBMITTED).exists():
            batch.changed.append(_("A repair to look at: %s") % period_name(roster))
    batch.steps.append(partial(enter_all, new.requests, by=batch.by))
    batch.steps.append(partial(repair_around, *new.requests, by=batch.by))


def _is_sickness(batch: Batch, row: Row) -> bool:
    leave_type = batch.worker_of(row) and leave_type_for(batch, row["type"])
    return bool(leave_type and leave_type.is_sickness)


def _put_row(batch: Batch, new: NewLeave, worker: Worker, row: Row) -> list[date]:
    """Returns the row's days."""
    days = Period(row["first"], row["last"])
    if added := new.add(worker, days, word=row["type"], half=row["half"], note=row["note"]):
        batch.added += map(described, added)
    else:
        whole = Request(worker=worker, first_day=days.start, last_day=days.end)
        batch.skipped.append(_("%(name)s: no change") % {"name": described(whole)})
    return days.dates


def _not_listed(booked: Days, listed: Days, today: date) -> Days:
    """A sheet that repeats known leave is probably the whole book again, for its months."""
    if not any(days & booked[pk] for pk, days in listed.items()):
        return {}
    every = set[date]().union(*listed.values())
    first, last = max(min(every).replace(day=1), today), max(every)
    missing = {
        pk: {day for day in days - listed[pk] if day >= first and day.replace(day=1) <= last}
        for pk, days in booked.items()
    }
    return {pk: days for pk, days in missing.items() if days}
