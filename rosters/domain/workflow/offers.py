"""Ending the offer of an open shift."""

from collections.abc import Iterable

from rosters.domain.common.audit import record
from rosters.domain.notifications import texts
from rosters.domain.notifications.notify import mark_decided
from rosters.models import Action, OpenShift, User

State = OpenShift.State


def end_offers(offers: Iterable[OpenShift], *, by: User) -> None:
    """Each was taken if it names who took it, and is otherwise withdrawn."""
    for offer in offers:
        offer.state = State.TAKEN if offer.taken_by else State.WITHDRAWN
        offer.save_changes()
        record(offer, Action.TOOK if offer.taken_by else Action.REMOVED, place=offer.team, by=by)
        workers = offer.offered_to.values_list("pk", flat=True)
        mark_decided(*(texts.open_shift_path(offer, worker) for worker in workers))
