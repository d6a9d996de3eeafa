"""The words of each notice."""

from datetime import date

from django.urls import reverse
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from rosters.domain.common.dates import day_name, days_name, period_name, span_name, spans
from rosters.domain.evaluation.diff import Change
from rosters.domain.notifications.notify import News
from rosters.models import Request, Roster, Swap, User, Worker


def submitted(roster: Roster, by: User, comment: str) -> News:
    subject = _("%(name)s asks you to approve %(team)s, %(period)s")
    return _of_roster(subject, roster, by, comment)


def sent_back(roster: Roster, by: User, comment: str) -> News:
    return _of_roster(_("%(name)s sent back %(team)s, %(period)s"), roster, by, comment)


def approved(roster: Roster, by: User, comment: str) -> News:
    return _of_roster(_("%(name)s published %(team)s, %(period)s"), roster, by, comment)


def repair_needed(roster: Roster, leave: Request) -> News:
    subject = _("%(name)s is away, so %(team)s, %(period)s needs a repair")
    return _of_roster(subject, roster, leave.worker, span_name(leave.first_day, leave.last_day))


def days_published(roster: Roster, worker: int, off: list[date]) -> News:
    subject = _("Your days off for %(period)s") % {"period": period_name(roster)}
    breaks = "\n".join(span_name(*span) for span in spans(off))
    return News(subject, breaks, _month(worker, roster.start))


def shifts_published(roster: Roster, change: Change) -> News:
    subject = _("Your shifts for %(period)s") % {"period": period_name(roster)}
    shifts = "\n".join(f"{day_name(each.date)}: {each.now.label}" for each in change.shifts)
    return News(subject, shifts, _month(change.worker, roster.start))


def days_changed(roster: Roster, change: Change) -> News:
    if roster.has_shifts:
        subject = _("Your shifts have changed: %(period)s")
        text = "\n".join(map(capfirst, change.parts()))
    else:
        subject, text = _("Your days off have changed: %(period)s"), f"{capfirst(str(change))}."
    path = _month(change.worker, min(change.dates))
    return News(subject % {"period": period_name(roster)}, text, path)


def leave_asked(leave: Request) -> News:
    subject = _("%(name)s asks for leave: %(days)s") % _words(leave)
    return News(subject, "", reverse("decide-request", args=[leave.pk]))


def leave_withdrawn(leave: Request) -> News:
    subject = _("%(name)s no longer takes leave: %(days)s") % _words(leave)
    return News(subject, "", reverse("requests", args=[leave.worker.team_id]))


def request_answered(request: Request) -> News:
    subject = f"{request.what}, {_words(request)['days']}: "
    subject += request.get_state_display().lower()
    return News(subject, request.answer, reverse("my-requests", args=[request.worker_id]))


def swap_offered(swap: Swap) -> News:
    if swap.shifts:
        subject = _("%(name)s would like to swap a shift with you")
    else:
        subject = _("%(name)s would like to swap a day with you")
    return News(
        subject % {"name": swap.worker}, swap_text(swap), reverse("me", args=[swap.colleague_id])
    )


def swap_agreed(swap: Swap) -> News:
    return News(
        _("A swap waits for approval"), swap_text(swap), reverse("decide-swap", args=[swap.pk])
    )


def swap_ended(swap: Swap, worker: Worker) -> News:
    subject = _("Swap: %(state)s") % {"state": swap.get_state_display().lower()}
    text = f"{swap_text(swap)} {swap.answer}".strip()
    return News(subject, text, reverse("my-requests", args=[worker.pk]))


def swap_text(swap: Swap) -> str:
    if swap.shifts:
        return " ".join(_on_swapped_day(swap, day) for day in sorted(swap.shifts))
    return _(
        "%(colleague)s works on %(wanted)s for %(name)s, who works on %(given)s in return."
    ) % {
        "name": swap.worker,
        "colleague": swap.colleague,
        "wanted": days_name(swap.wanted_days),
        "given": days_name(swap.given_days),
    }


def _on_swapped_day(swap: Swap, day: str) -> str:
    def does(worker: Worker, shift: str) -> str:
        text = _("%(name)s works %(shift)s") if shift else _("%(name)s is off")
        return text % {"name": worker, "shift": shift}

    both = map(does, (swap.worker, swap.colleague), swap.shifts[day])
    return f"{day_name(date.fromisoformat(day))}: {'; '.join(both)}."


def _of_roster(subject: str, roster: Roster, who: User | Worker, text: str) -> News:
    words = {"name": who, "team": roster.team, "period": period_name(roster)}
    return News(subject % words, text, reverse("roster", args=[roster.pk]))


def _words(request: Request) -> dict[str, object]:
    return {"name": request.worker, "days": span_name(request.first_day, request.last_day)}


def _month(worker: int, day: date) -> str:
    return f"{reverse('me', args=[worker])}?month={day:%Y-%m}"
