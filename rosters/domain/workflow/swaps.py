"""Swapping a day off or a shift: one asks, the colleague agrees, and a manager approves."""

from django.core.exceptions import ValidationError
from django.db.models import Q, QuerySet
from django.utils.translation import gettext as _

from rosters.domain.calendars.lines import read_lines
from rosters.domain.common.access import MANAGERS, require_approver, require_self, users_with_role
from rosters.domain.common.audit import record
from rosters.domain.common.errors import ConflictError
from rosters.domain.common.writing import writes
from rosters.domain.drafts.rosters import lock_roster
from rosters.domain.drafts.versions import require_none_waiting
from rosters.domain.notifications import texts
from rosters.domain.notifications.notify import mark_decided, notify
from rosters.domain.workflow.publishing import complete_together, publish_change
from rosters.domain.workflow.swap_checks import Option, check_for, moves_of
from rosters.models import Action, Role, Roster, Swap, User, Worker

State = Swap.State
OPEN = (State.OFFERED, State.AGREED)


def swaps_of(worker: Worker) -> QuerySet[Swap]:
    either = Q(worker=worker) | Q(colleague=worker)
    return Swap.objects.filter(either).select_related("worker", "colleague")


def swaps_to_answer(worker: Worker) -> list[Swap]:
    offered = Swap.objects.filter(colleague=worker.pk, state=Swap.State.OFFERED)
    return list(offered.select_related("worker")) if offered.exists() else []


@writes
def offer_swap(*, swap: Swap, by: User) -> Swap:
    worker, colleague = swap.worker, swap.colleague
    require_self(by, worker)
    swap.clean_fields(exclude=["team"])
    if colleague.user_id is None:
        raise ValidationError({"colleague": _("They have no login, so they cannot agree.")})
    rosters, option = _checked(swap)
    swap.team, swap.shifts = rosters[0].team, option.shifts
    if worker.swaps.filter(state__in=OPEN, wanted=swap.wanted).exists():
        raise ValidationError(_("You have already asked for a swap on this day."))
    swap.save_changes()
    record(swap, Action.ASKED, place=swap.team, by=by)
    notify(swap.team, [colleague], texts.swap_offered, swap)
    return swap


@writes
def answer_swap(*, swap: Swap, agreed: bool, by: User) -> Swap:
    """The colleague's answer."""
    require_self(by, swap.colleague)
    swap = _in_state(swap, State.OFFERED)
    mark_decided(texts.swap_offered(swap).path)
    if not agreed:
        return _end(swap, State.DECLINED, Action.DECLINED, by)
    _checked(swap)
    swap.state = State.AGREED
    swap.save_changes()
    record(swap, Action.AGREED, place=swap.team, by=by)
    notify(swap.team, users_with_role(swap.team, Role.MANAGER), texts.swap_agreed, swap)
    return swap


@writes
def withdraw_swap(*, swap: Swap, by: User) -> Swap:
    require_self(by, swap.colleague if swap.colleague.user_id == by.pk else swap.worker)
    return _end(_in_state(swap, *OPEN), State.WITHDRAWN, Action.REMOVED, by)


@writes
def decide_swap(*, swap: Swap, approved: bool, answer: str = "", by: User) -> Swap:
    """Approval checks the swap again, and publishes a new version of each roster in it."""
    require_approver(by, swap.team, MANAGERS, swap.worker.user_id, swap.colleague.user_id)
    swap = _in_state(swap, State.AGREED)
    swap.answer = answer
    mark_decided(texts.swap_agreed(swap).path)
    if not approved:
        return _end(swap, State.DECLINED, Action.DECLINED, by)
    rosters = [lock_roster(each, status=Roster.Status.PUBLISHED) for each in _checked(swap)[0]]
    for roster in rosters:
        require_none_waiting(roster)
    swap.state = State.APPROVED
    swap.save_changes()
    record(swap, Action.APPROVED, place=swap.team, by=by)
    versions = [
        publish_change(each, moves_of(swap, each.period, read_lines(each)), by=by, swap=swap.pk)
        for each in rosters
    ]
    if len(versions) > 1:
        complete_together(versions, {swap.worker_id, swap.colleague_id})
    return swap


def _checked(swap: Swap) -> tuple[list[Roster], Option]:
    check = check_for(swap)
    if check is None or (option := check.weigh(swap)) is None:
        raise ValidationError(
            _(
                "This swap is no longer possible: it would break a rule or leave a day short, "
                "or its day has passed."
            )
        )
    if swap.pk and swap.shifts != option.shifts:
        raise ValidationError(_("The shifts in this swap have changed since it was asked for."))
    return check.rosters, option


def _in_state(swap: Swap, *states: str) -> Swap:
    if swap.state not in states:
        message = _("This swap’s status has changed to “%(state)s”.")
        raise ConflictError(message % {"state": swap.get_state_display().lower()})
    return swap


def _end(swap: Swap, state: State, action: Action, by: User) -> Swap:
    swap.state = state
    swap.save_changes()
    record(swap, action, place=swap.team, by=by)
    for worker in (swap.worker, swap.colleague):
        if worker.user_id != by.pk:
            notify(swap.team, [worker], texts.swap_ended, swap, worker)
    return swap
