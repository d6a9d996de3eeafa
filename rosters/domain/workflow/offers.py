"""Ending the offer of an open shift."""

from collections.abc import Iterable

from rosters.domain.calendars.away import leave_days
from rosters.domain.common.audit import record
from rosters.domain.notifications import texts
from rosters.domain.notifications.notify import mark_decided
from rosters.models import Action, OpenShift, Request, User

State = OpenShift.State


def end_offers(offers: Iterable[OpenShift], *, by: User) -> None:
    """Each was taken if it names who took it, and is otherwise withdrawn."""
    for offer in offers:
        offer.state = State.TAKEN if offer.taken_by else State.WITHDRAWN
        offer.save_changes()
        record(offer, Action.TOOK if offer.taken_by else Action.REMOVED, place=offer.team, by=by)
        workers = offer.offered_to.values_list("pk", flat=True)
        mark_decided(*(texts.open_shift_path(offer, worker) for worker in workers))


def end_needless_offers(was: Request, *, by: User) -> None:
    """For leave that has lost days."""
    away = leave_days([was.worker_id], was.first_day, was.last_day)[was.worker_id]
    offers = OpenShift.objects.filter(absence__worker=was.worker_id, state=State.OPEN)
    end_offers(offers.filter(date__in=set(was.dates) - away), by=by)
