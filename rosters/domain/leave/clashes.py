"""Requests that cannot stand, alone or together."""

from collections.abc import Iterable

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from rosters.domain.common.dates import span_name
from rosters.models import Request

Kind, State = Request.Kind, Request.State

ASKABLE = (Kind.LEAVE, Kind.WISH_OFF, Kind.WISH_ON)
OPEN = (State.PENDING, State.APPROVED)
LONGEST_REQUEST = 731
NOT_DAYS = {field.name for field in Request._meta.fields} - {"first_day", "last_day"}
CLASHES = {
    Kind.LEAVE: [Kind.LEAVE, Kind.MUST_WORK],
    Kind.MUST_WORK: [Kind.LEAVE, Kind.MUST_WORK, Kind.MUST_OFF],
    Kind.MUST_OFF: [Kind.MUST_WORK, Kind.MUST_OFF],
    Kind.WISH_OFF: [Kind.WISH_OFF, Kind.WISH_ON],
    Kind.WISH_ON: [Kind.WISH_OFF, Kind.WISH_ON],
}


def require_valid_dates(request: Request) -> None:
    request.clean_fields(exclude=NOT_DAYS)
    if request.last_day < request.first_day:
        raise ValidationError(_("The last day is before the first day."))
    if request.period.days > LONGEST_REQUEST:
        raise ValidationError({"last_day": _("One request can span two years at most.")})


def settle_type(request: Request) -> None:
    """Leave that names no type gets the company's first. Nothing else can have one."""
    company = request.worker.team.company
    if request.kind != Kind.LEAVE:
        for field in ("leave_type", "half", "open_ended"):
            if getattr(request, field):
                raise ValidationError({field: _("This is only for leave.")})
    elif request.leave_type is None:
        request.leave_type = company.leave_types.first()
    elif request.leave_type.company_id != company.pk:
        raise ValidationError({"leave_type": _("This belongs to another company.")})


def require_fitting_shift(request: Request) -> None:
    if (shift := request.shift) is None:
        return
    if request.kind not in (Kind.WISH_OFF, Kind.WISH_ON):
        raise ValidationError({"shift": _("Only a wish can be about one shift.")})
    if shift.team_id != request.worker.team_id or shift.removed:
        raise ValidationError({"shift": _("This is not one of the team’s shifts.")})
    limits = (request.worker.shifts_on(day.weekday()) for day in request.dates[:7])
    is_new = request.pk is None and request.kind == Kind.WISH_ON
    if is_new and all(ids and shift.pk not in ids for ids in limits):
        message = _("%(name)s may not work %(shift)s on these days.")
        raise ValidationError({"shift": message % {"name": request.worker, "shift": shift}})


def require_no_clash(request: Request, open_requests: Iterable[Request]) -> None:
    """`open_requests` are the worker's requests that wait or are granted."""
    for other in open_requests:
        overlaps = other.first_day <= request.last_day and request.first_day <= other.last_day
        if overlaps and other != request and _clash(request, other):
            raise ValidationError(
                _("This overlaps what %(name)s already has: %(kind)s, %(days)s.")
                % {
                    "name": request.worker.name,
                    "kind": other.what if other.shift_id else other.get_kind_display().lower(),
                    "days": span_name(other.first_day, other.last_day),
                }
            )


def _clash(request: Request, other: Request) -> bool:
    """Sickness may fall on granted leave, or on a day that must be worked."""
    are_halves = request.half and other.half and request.half != other.half
    overrides = request.takes_over(other) and other.state == State.APPROVED
    overrides = overrides or (request.is_sickness and other.kind == Kind.MUST_WORK)
    return other.kind in CLASHES[Kind(request.kind)] and not (are_halves or overrides)
