"""Changing an allowance by hand."""

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from rosters.domain.common.access import STAFF, require_approver
from rosters.domain.common.audit import discard, store
from rosters.domain.common.writing import writes
from rosters.domain.leave.balances import has_allowance
from rosters.models import Adjustment, User


@writes
def adjust_allowance(*, adjustment: Adjustment, by: User) -> Adjustment:
    """It is like granting leave, so nobody does it for themselves while somebody else could."""
    worker = adjustment.worker
    require_approver(by, worker.team, STAFF, worker.user_id)
    if not has_allowance(worker):
        raise ValidationError(_("%(name)s has no allowance to adjust.") % {"name": worker})
    if adjustment.days == 0:
        raise ValidationError({"days": _("Give a number other than 0.")})
    return store(adjustment, place=worker.team, by=by, worker=worker.pk, comment=adjustment.reason)


@writes
def remove_adjustment(*, adjustment: Adjustment, by: User) -> None:
    worker = adjustment.worker
    require_approver(by, worker.team, STAFF, worker.user_id)
    discard(adjustment, place=worker.team, by=by, worker=worker.pk)
