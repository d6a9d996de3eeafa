"""Leave that waits for an answer loses the days of an absence, until that is withdrawn."""

from datetime import date

from django.utils.translation import gettext as _

from rosters.domain.calendars.published_days import leave_between
from rosters.domain.common.access import users_with_role
from rosters.domain.common.audit import store
from rosters.domain.common.dates import span_name, spans
from rosters.domain.notifications import texts
from rosters.domain.notifications.notify import mark_decided, notify
from rosters.models import Request, Role, User

State = Request.State


def displace_pending_leave(absence: Request, *, by: User) -> None:
    """What is left of each request goes on waiting. The caller saves the absence."""
    worker, away = absence.worker, set(absence.dates)
    for asked in leave_between([worker.pk], absence.first_day, absence.last_day, State.PENDING):
        taken, rest = sorted(away.intersection(asked.dates)), set(asked.dates) - away
        asked.answer = _("Entered as an absence: %s.") % span_name(taken[0], taken[-1])
        parts = _ask_for(asked, rest, by) if rest else [_withdraw(asked, by)]
        notify(worker.team, [worker], texts.request_answered, asked)
        days = [day.isoformat() for day in taken]
        absence.displaced.append({"days": days, "parts": [part.pk for part in parts]})


def restore_pending_leave(absence: Request, *, by: User) -> None:
    """The days are asked for again, joined with the parts that have not been answered since."""
    worker = absence.worker
    for entry in absence.displaced:
        days = set(map(date.fromisoformat, entry["days"]))
        if not (parts := list(worker.requests.filter(pk__in=entry["parts"]).order_by("pk"))):
            continue
        unanswered = [
            part
            for part in parts
            if part.state == State.PENDING
            or (part.state == State.WITHDRAWN and days.issuperset(part.dates))
        ]
        for other in leave_between(
            [worker.pk], min(days), max(days), State.PENDING, State.APPROVED
        ):
            days.difference_update(other.dates)
        if not days:
            continue
        days.update(*(part.dates for part in unanswered if part.state == State.PENDING))
        asked, *joined = unanswered or [Request(worker=worker, note=parts[0].note)]
        for part in joined:
            part.answer = _("Joined with the rest of this request.")
            _withdraw(part, by)
        asked.state, asked.answer = State.PENDING, ""
        _ask_for(asked, days, by)


def _ask_for(asked: Request, days: set[date], by: User) -> list[Request]:
    """The request takes the first run of these days, and a new one each further run."""
    team, parts = asked.worker.team, []
    for number, (first, last) in enumerate(spans(days)):
        part = Request(worker=asked.worker, note=asked.note) if number else asked
        part.first_day, part.last_day = first, last
        parts.append(store(part, place=team, by=by))
        mark_decided(texts.leave_asked(part).path)
        notify(team, users_with_role(team, Role.MANAGER).exclude(pk=by.pk), texts.leave_asked, part)
    return parts


def _withdraw(asked: Request, by: User) -> Request:
    asked.state = State.WITHDRAWN
    mark_decided(texts.leave_asked(asked).path)
    return store(asked, place=asked.worker.team, by=by)
