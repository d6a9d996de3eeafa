"""Leave that waits for an answer loses the days of an absence, until that no longer has them."""

from datetime import date

from django.utils.translation import gettext as _

from rosters.domain.calendars.away import leave_between
from rosters.domain.common.access import users_with_role
from rosters.domain.common.audit import store
from rosters.domain.common.dates import span_name, spans
from rosters.domain.notifications import texts
from rosters.domain.notifications.notify import mark_decided, notify
from rosters.models import Request, Role, User

State = Request.State


def displace_pending_leave(absence: Request, *, by: User | None) -> None:
    """What is left of each request goes on waiting. The caller saves the absence."""
    worker, away = absence.worker, set(absence.dates)
    for asked in leave_between([worker.pk], absence.first_day, absence.last_day, State.PENDING):
        if asked == absence or (asked.half and absence.half not in ("", asked.half)):
            continue
        taken, rest = sorted(away.intersection(asked.dates)), set(asked.dates) - away
        asked.answer = _("Entered as an absence: %s.") % span_name(taken[0], taken[-1])
        parts = _ask_for(asked, rest, by) if rest else [_withdraw(asked, by)]
        notify(worker.team, [worker], texts.request_answered, asked)
        days = [day.isoformat() for day in taken]
        absence.displaced.append({"days": days, "parts": [part.pk for part in parts]})


def restore_pending_leave(absence: Request, *, by: User) -> None:
    """The days are asked for again, joined with the parts that have not been answered since."""
    worker, restored = absence.worker, set[str]()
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
            if not (other.half and parts[0].half) or other.half == parts[0].half:
                days.difference_update(other.dates)
        if not days:
            continue
        restored.update(day.isoformat() for day in days)
        days.update(*(part.dates for part in unanswered if part.state == State.PENDING))
        asked, *joined = unanswered or [_like(parts[0])]
        for part in joined:
            part.answer = _("Joined with the rest of this request.")
            _withdraw(part, by)
        asked.state, asked.answer = State.PENDING, ""
        _ask_for(asked, days, by)
    # What is left of the absence may be changed again.
    entries = (each | {"days": sorted({*each["days"]} - restored)} for each in absence.displaced)
    absence.displaced = [entry for entry in entries if entry["days"]]
    absence.save_changes()


def _ask_for(asked: Request, days: set[date], by: User | None) -> list[Request]:
    """The request takes the first run of these days, and a new one each further run."""
    team, parts = asked.worker.team, []
    for number, (first, last) in enumerate(spans(days)):
        part = _like(asked) if number else asked
        part.first_day, part.last_day = first, last
        parts.append(store(part, place=team, by=by))
        mark_decided(texts.leave_asked(part).path)
        managers = [user for user in users_with_role(team, Role.MANAGER) if user != by]
        notify(team, managers, texts.leave_asked, part)
    return parts


def _like(asked: Request) -> Request:
    fields = ("worker", "leave_type", "half", "note")
    return Request(**{name: getattr(asked, name) for name in fields})


def _withdraw(asked: Request, by: User | None) -> Request:
    asked.state = State.WITHDRAWN
    mark_decided(texts.leave_asked(asked).path)
    return store(asked, place=asked.worker.team, by=by)
