"""Offering a gap to all who could take it. The first to accept gets it."""

from datetime import date
from functools import partial

from django.core.exceptions import ValidationError
from django.db.models import Q, QuerySet
from django.utils.translation import gettext as _

from rosters.domain.calendars.away import leave_between
from rosters.domain.common.access import STAFF, require, require_self, users_with_role
from rosters.domain.common.audit import record
from rosters.domain.common.errors import ConflictError
from rosters.domain.common.writing import writes
from rosters.domain.cover.gaps import Gap, gap_on, require_gap
from rosters.domain.cover.ways import Way, ways_of_volunteers
from rosters.domain.notifications import texts
from rosters.domain.notifications.notify import notify, notify_each
from rosters.domain.workflow.offers import end_offers
from rosters.models import Action, OpenShift, Request, User, Worker

State = OpenShift.State


@writes
def offer_open_shift(*, leave: Request, day: date, by: User) -> OpenShift:
    """To those with a login who could work it and keep every rule."""
    require(by, leave.worker.team, *STAFF)
    gap = require_gap(leave, day)
    require(by, team := gap.live.published.team, *STAFF)
    if open_shifts_for(leave).filter(date=day).exists():
        raise ConflictError(_("This day is on offer already."))
    if not (workers := list(could_take(gap).select_related("user"))):
        raise ValidationError(_("Nobody with a login could take it without breaking a rule."))
    offer = OpenShift.objects.create(team=team, absence=leave, date=day, shift_id=gap.shift_id)
    offer.offered_to.set(workers)
    record(offer, Action.OFFERED, place=team, by=by)
    notify_each(team, [(each, partial(texts.shift_offered, offer, each)) for each in workers])
    return offer


@writes
def take_open_shift(
    *, offer: OpenShift, worker: Worker, terms: list[str] | None = None, by: User
) -> OpenShift:
    """It is published at once. `terms` are the way's costs as they saw them.

    The company's write lock lets one in at a time, so a second finds it taken.
    """
    require_self(by, worker)
    if offer.state == State.TAKEN:
        raise ConflictError(_("Somebody else was quicker, and has taken this shift."))
    if (way := way_for(offer, worker)) is None:
        raise ConflictError(_("This shift is no longer open to you."))
    if terms is not None and terms != way.costs:
        raise ConflictError(
            _("What this shift would mean for you has changed. Check it again before you take it.")
        )
    offer.taken_by = worker
    end_offers([offer], by=by)
    version = way.gap.live.publish({worker.pk: way.line}, way.gap.leave, by=by)
    assert version is not None
    way.note_in(version)
    notify(offer.team, users_with_role(offer.team, *STAFF), texts.shift_taken, offer)
    return offer


@writes
def withdraw_open_shift(*, offer: OpenShift, by: User) -> None:
    require(by, offer.team, *STAFF)
    if offer.state == State.TAKEN:
        raise ConflictError(_("%(name)s has taken this shift.") % {"name": offer.taken_by})
    if offer.state == State.OPEN:
        end_offers([offer], by=by)


def could_take(gap: Gap) -> QuerySet[Worker]:
    """Those to whom it would be offered."""
    able = [way.worker for way in ways_of_volunteers(gap)]
    return Worker.objects.filter(pk__in=able).exclude(user=None)


def close_open_shifts(leave: Request, day: date, *, by: User) -> None:
    """For a day that has been covered in another way."""
    end_offers(open_shifts_for(leave).filter(date=day), by=by)


def open_shifts_for(leave: Request) -> QuerySet[OpenShift]:
    """The leave may be a part of the one that they were offered for."""
    days = Q(date__range=(leave.first_day, leave.last_day))
    return OpenShift.objects.filter(days, absence__worker=leave.worker_id, state=State.OPEN)


def offers_to(worker: Worker) -> list[tuple[OpenShift, Way]]:
    """Those that they could take now. Two places on one shift are one offer to them."""
    today = worker.team.company.today()
    coming = OpenShift.objects.filter(offered_to=worker.pk, state=State.OPEN, date__gte=today)
    once: dict[tuple[date, int | None], tuple[OpenShift, Way]] = {}
    # Most have none, and their page is the most read. Asking that costs half as much.
    for offer in coming.select_related("shift", "absence") if coming.exists() else ():
        if (offer.date, offer.shift_id) not in once and (way := way_for(offer, worker)):
            once[offer.date, offer.shift_id] = offer, way
    return list(once.values())


def open_place(offer: OpenShift, worker: Worker) -> OpenShift:
    """If it has gone, another place on the same shift is as good."""
    same = worker.shifts_offered.filter(team=offer.team, date=offer.date, shift=offer.shift)
    return offer if offer.state == State.OPEN else same.filter(state=State.OPEN).first() or offer


def way_for(offer: OpenShift, worker: Worker) -> Way | None:
    """None once the day needs no cover, or if taking it would break a rule by now."""
    is_offered = offer.state == State.OPEN and offer.offered_to.contains(worker)
    gap = _gap_of(offer) if is_offered else None
    return next(iter(ways_of_volunteers(gap, worker.pk)), None) if gap else None


def _gap_of(offer: OpenShift) -> Gap | None:
    away = leave_between([offer.absence.worker_id], offer.date, offer.date, Request.State.APPROVED)
    gap = gap_on(leave, offer.date) if (leave := away.last()) else None
    return gap if gap and gap.shift_id == offer.shift_id else None
