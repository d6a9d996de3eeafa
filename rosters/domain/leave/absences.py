"""Leave that was not foreseen, such as a sick day. Whatever else was planned, they are away."""

from collections import defaultdict
from collections.abc import Collection
from datetime import date

from django.core.exceptions import ValidationError
from django.utils import timezone
from django.utils.translation import gettext as _
from django_scopes import scope, scopes_disabled

from rosters.domain.calendars.away import leave_between
from rosters.domain.common.access import STAFF, is_own_case, may, require, users_with_role
from rosters.domain.common.audit import store
from rosters.domain.common.dates import DAY, spans
from rosters.domain.common.writing import lock_company, writes
from rosters.domain.leave.balances import require_reason_to_go_over
from rosters.domain.leave.charging import ChargeCalculator, WorkingDays
from rosters.domain.leave.clashes import LONGEST_REQUEST, require_valid_dates, settle_type
from rosters.domain.leave.displaced import displace_pending_leave
from rosters.domain.leave.recalculation import recalculate_pending, recalculate_under_sickness
from rosters.domain.notifications import texts
from rosters.domain.notifications.notify import mark_decided, notify
from rosters.models import Request, Role, User
from rosters.period import Period

Half, State = Request.Half, Request.State


@writes
def enter_absence(
    *, absence: Request, rostered: WorkingDays | None = None, strict: bool = False, by: User
) -> list[Request]:
    """Grant it on the days that other leave does not already take. Returns a request for each run.

    `rostered` are the working days of a draft, if it is entered in one. With `strict`, going over
    the allowance needs a note.
    """
    worker = absence.worker
    require(by, worker.team, *STAFF)
    settle_type(absence)
    # Programs could always enter a scheduler's own absence, so that stays open to them.
    if strict or not may(by, worker.team, Role.SCHEDULER):
        _require_no_own_leave(absence, by)
    if absence.open_ended:
        until_today = min(worker.team.company.today(), worker.employment[1])
        absence.last_day = max(absence.last_day, until_today)
    require_valid_dates(absence)
    absence.full_clean()
    parts = []
    for half, days in _days_to_enter(absence, absence.dates).items():
        for first, last in spans(days):
            part = Request(worker=worker, state=State.APPROVED, is_absence=True, half=half)
            part.first_day, part.last_day, part.note = first, last, absence.note
            part.leave_type = absence.leave_type
            part.open_ended = absence.open_ended and last == absence.last_day
            displace_pending_leave(part, by=by)
            ChargeCalculator([part]).charge_by_draft(part, rostered or {})
            if strict:
                require_reason_to_go_over(part, "note")
            parts.append(store(part, place=worker.team, by=by, days=float(part.days_charged)))
    recalculate_under_sickness(worker, absence.period)
    recalculate_pending([worker.pk])
    return sorted(parts, key=lambda part: part.first_day)


def extend_open_absences() -> None:
    """For the sweep: each absence with no known end comes to cover its company's today."""
    # No time zone is more than a day ahead.
    behind = {"open_ended": True, "last_day__lte": timezone.now().date()}
    with scopes_disabled():
        found = [*Request.objects.filter(**behind).select_related("worker__team__company")]
    for absence in found:
        company = absence.worker.team.company
        if absence.last_day < company.today():
            with scope(company=company), lock_company(company.pk):
                if current := Request.objects.filter(pk=absence.pk, open_ended=True).first():
                    extend(current, company.today())


def extend(absence: Request, until: date) -> None:
    """It stops being open once it meets their last day, or leave that it cannot take over."""
    worker, team, was = absence.worker, absence.worker.team, absence.days_charged
    limit = min(until, worker.employment[1], absence.first_day + (LONGEST_REQUEST - 1) * DAY)
    wanted = Period(absence.last_day + DAY, limit)
    free = _days_to_enter(absence, wanted.dates)[absence.half] if wanted.days > 0 else []
    while absence.last_day + DAY in free:
        absence.last_day += DAY
    absence.open_ended = absence.last_day >= until
    displace_pending_leave(absence, by=None)
    ChargeCalculator([absence]).charge(absence, within=wanted.dates)
    store(absence, place=team, by=None, days=float(absence.days_charged - was))
    recalculate_under_sickness(worker, absence.period)
    recalculate_pending([worker.pk])
    if until in absence.charged_dates:
        mark_decided(texts.still_away(absence).path)
        notify(team, users_with_role(team, *STAFF), texts.still_away, absence)


def _require_no_own_leave(absence: Request, by: User) -> None:
    worker = absence.worker
    if not absence.is_sickness and is_own_case(by, worker.team, STAFF, worker.user_id):
        raise ValidationError(
            {"worker": _("You cannot approve this yourself. Somebody else must.")}
        )


def _days_to_enter(absence: Request, days: Collection[date]) -> dict[str, list[date]]:
    """By the half that is left of them for it, which is blank for the whole day."""
    taken: dict[date, set[str]] = defaultdict(set)
    for leave in leave_between([absence.worker_id], min(days), max(days), State.APPROVED):
        for day in () if absence.takes_over(leave) else leave.dates:
            taken[day].update([leave.half] if leave.half else Half.values)
    found: dict[str, list[date]] = defaultdict(list)
    for day in days:
        if free := set([absence.half] if absence.half else Half.values) - taken[day]:
            found[free.pop() if len(free) == 1 else ""].append(day)
    return found
