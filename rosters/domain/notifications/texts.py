"""The words of each notice. None names a type of leave, since they are also sent as mail."""

from datetime import date

from django.urls import reverse
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from rosters.domain.common.dates import day_name, days_name, period_name, span_name, spans
from rosters.domain.evaluation.diff import Change
from rosters.domain.notifications.notify import News
from rosters.models import OpenShift, Request, Roster, Swap, User, Worker
from rosters.period import Period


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


def leave_withdrawn(leave: Request, days: Period) -> News:
    subject = _("%(name)s no longer takes leave: %(days)s") % _words(leave, days)
    return News(subject, "", reverse("requests", args=[leave.worker.team_id]))


def withdrawal_asked(leave: Request, days: Period) -> News:
    subject = _("%(name)s asks to withdraw leave: %(days)s") % _words(leave, days)
    return News(subject, "", reverse("decide-withdrawal", args=[leave.pk]))


def leave_kept(leave: Request, days: Period, answer: str) -> News:
    subject = _("Your leave stays as it was: %(days)s") % _words(leave, days)
    return News(subject, answer, reverse("my-requests", args=[leave.worker_id]))


def request_withdrawn(request: Request, days: Period) -> News:
    subject = f"{request.what}, {_words(request, days)['days']}: "
    subject += Request.State.WITHDRAWN.label.lower()
    return News(subject, "", reverse("my-requests", args=[request.worker_id]))


def absence_entered(absence: Request) -> News:
    subject = _("%(name)s is away: %(days)s") % _words(absence)
    return News(subject, "", reverse("cover", args=[absence.pk]))


def still_away(absence: Request) -> News:
    subject = _("%(name)s is still away today, with no end date") % _words(absence)
    return News(subject, "", reverse("cover", args=[absence.pk]))


def cover_left(leave: Request, days: list[date]) -> News:
    subject = _("%(name)s is no longer away, but cover is still arranged: %(days)s")
    words = {"name": leave.worker, "days": days_name(days)}
    return News(subject % words, "", reverse("cover", args=[leave.pk]))


def shift_offered(offer: OpenShift, worker: Worker) -> News:
    subject = _("Can you work on %(day)s?") % {"day": open_shift_text(offer)}
    text = _("The first to accept gets it.")
    return News(subject, text, open_shift_path(offer, worker.pk))


def shift_taken(offer: OpenShift) -> News:
    words = {"name": offer.taken_by, "day": open_shift_text(offer)}
    subject = _("%(name)s has taken the open shift on %(day)s") % words
    return News(subject, "", reverse("cover", args=[offer.absence_id]))


def open_shift_text(offer: OpenShift) -> str:
    return day_name(offer.date) + (f", {offer.shift.times.label}" if offer.shift else "")


def open_shift_path(offer: OpenShift, worker: int) -> str:
    return f"{reverse('me', args=[worker])}#open-shift-{offer.pk}"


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


def _words(request: Request, days: Period | None = None) -> dict[str, object]:
    days = days or request.period
    return {"name": request.worker, "days": span_name(days.start, days.end)}


def _month(worker: int, day: date) -> str:
    return f"{reverse('me', args=[worker])}?month={day:%Y-%m}"
