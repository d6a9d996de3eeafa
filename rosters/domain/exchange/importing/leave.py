"""Planning the import of leave. Nothing is written here."""

from collections import defaultdict
from datetime import date
from functools import partial

from django.utils.translation import gettext as _

from rosters.domain.common.dates import days_text, period_name, span_name, spans, year_name
from rosters.domain.exchange.importing.batch import Batch, at
from rosters.domain.leave.balances import Balances, has_allowance
from rosters.domain.leave.charging import ChargeCalculator
from rosters.domain.leave.clashes import OPEN, require_no_clash, require_valid_dates
from rosters.domain.leave.requests import enter_all
from rosters.domain.solving.outdated_rosters import rosters_against
from rosters.domain.solving.repairs import repair_around
from rosters.models import Request, Roster, Worker
from rosters.sheets.reading import Row

Days = dict[int, set[date]]  # By worker.


class NewLeave:
    """The leave that an import adds, checked against what the team has and against itself."""

    def __init__(self, batch: Batch) -> None:
        self.requests: list[Request] = []
        self.granted: Days = defaultdict(set)
        self._open_requests: dict[int, list[Request]] = defaultdict(list)
        for each in Request.objects.filter(worker__team=batch.team, state__in=OPEN):
            self._open_requests[each.worker_id].append(each)
            if (each.kind, each.state) == (Request.Kind.LEAVE, Request.State.APPROVED):
                self.granted[each.worker_id].update(each.dates)

    def add(self, worker: Worker, days: list[date], note: str = "") -> list[Request]:
        """Leave that has grown is entered by its new days."""
        added = []
        for first, last in spans(set(days) - self.granted[worker.pk]):
            leave = Request(worker=worker, first_day=first, last_day=last, note=note[:200])
            leave.state = Request.State.APPROVED
            require_valid_dates(leave)
            if worker.pk:  # Somebody new has nothing yet, and is on one row only.
                require_no_clash(leave, self._open_requests[worker.pk])
                self._open_requests[worker.pk].append(leave)
            added.append(leave)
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
            text = _("This goes over the allowance of: %s.")
            named = (f"{w}, {year_name(b.year)}, {days_text(-b.left_at_the_end)}" for w, b in over)
            batch.warnings.append(text % "; ".join(named))


def import_leave(batch: Batch, rows: list[Row]) -> None:
    new, strangers, listed = NewLeave(batch), dict[str, None](), defaultdict(set)
    for row in rows:
        if (worker := batch.worker_of(row)) is None:
            batch.skipped.append(_("%(place)s: %(name)s is not on this team") % row)
            strangers[row["name"]] = None
        elif not batch.is_elsewhere(row):
            with at(row):
                listed[worker.pk].update(_put_row(batch, new, worker, row))
    if lost := _not_listed(new.granted, listed, batch.team.company.today()):
        text = _("This sheet lacks some leave, which stays until you withdraw it: %s.")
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


def _put_row(batch: Batch, new: NewLeave, worker: Worker, row: Row) -> list[date]:
    """Returns the row's days."""

    def named(leave: Request) -> str:
        return f"{worker}: {span_name(leave.first_day, leave.last_day)} {leave.last_day.year}"

    whole = Request(worker=worker, first_day=row["first"], last_day=row["last"])
    require_valid_dates(whole)
    if added := new.add(worker, whole.dates, row["note"]):
        batch.added += map(named, added)
    else:
        batch.skipped.append(_("%(name)s: no change") % {"name": named(whole)})
    return whole.dates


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
