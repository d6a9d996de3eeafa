"""An employee's own days, and their team's."""

from dataclasses import dataclass
from datetime import date, timedelta

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from rosters.domain.dates import DAY, span_name, spans
from rosters.domain.days_off import changed_days, days_off, leave_days
from rosters.domain.neighbours import published_days
from rosters.domain.requests import can_withdraw
from rosters.models import Request, Worker
from solver.problem import OFF, WORK

LOOK_BACK = timedelta(weeks=8)


@dataclass(frozen=True)
class Break:
    first: date
    days: str
    length: int
    when: str


@dataclass(frozen=True)
class Day:
    date: date
    classes: str
    label: str
    swappable: bool


@dataclass(frozen=True)
class Month:
    first: date
    weeks: list[list[Day]]
    earlier: date
    later: date
    has_changes: bool
    has_roster: bool


@dataclass(frozen=True)
class Entry:
    request: Request
    answer: str
    withdrawable: bool


def next_break(worker: Worker) -> Break | None:
    today = worker.team.company.today()
    off = days_off([worker.pk], today - LOOK_BACK, date.max)[worker.pk]
    for first, last in spans(sorted(off)):
        if last >= today:
            wait = (first - today).days
            when = {0: _("You are off today"), 1: _("Your next break starts tomorrow")}.get(
                max(wait, 0),
                ngettext("Your next break is in %d day", "Your next break is in %d days", wait)
                % wait,
            )
            return Break(first, span_name(first, last), (last - first).days + 1, when)
    return None


def month_of(worker: Worker, first: date) -> Month:
    company, later = worker.team.company, (first + 31 * DAY).replace(day=1)
    start, end = company.start_of_week(first), company.start_of_week(later - DAY) + 6 * DAY
    around = [worker.pk], start - DAY, end + DAY
    letters, off = published_days(*around).get(worker.pk, {}), days_off(*around)[worker.pk]
    leave, asked = (leave_days(*around, state)[worker.pk] for state in ("approved", "pending"))
    changed, today = changed_days(worker, start, end), company.today()
    days = []
    for day in (start + number * DAY for number in range((end - start).days + 1)):
        works = letters.get(day) == WORK and day not in off
        flags = {
            "work": works and _("Work"),
            "off": day in off and _("Off"),
            "leave": day in leave and _("Leave"),
            "asked": day in asked and _("Leave asked for"),
            "moved": day in changed and _("Changed"),
            "today": day == today and _("Today"),
        }
        shape = {"first": day - DAY not in off, "last": day + DAY not in off}
        shape["other-month"] = day.month != first.month
        classes = " ".join(name for name, holds in (flags | shape).items() if holds)
        label = ", ".join(word for word in flags.values() if word) or _("Not published yet")
        days.append(Day(day, classes, label, swappable=works and day >= today))
    weeks = [days[start : start + 7] for start in range(0, len(days), 7)]
    moved = any(start <= day <= end for day in changed)
    return Month(first, weeks, first - DAY, later, moved, bool(letters))


def team_week(worker: Worker, start: date) -> list[tuple[date, list[str] | None]]:
    """Who is off on each day, and never why. None for a day that is not published."""
    names = dict(worker.team.workers.values_list("pk", "name"))
    week = [start + number * DAY for number in range(7)]
    off, published = days_off(names, start, week[-1]), published_days(names, start, week[-1])
    known = {day for days in published.values() for day in days}
    return [
        (day, [name for pk, name in names.items() if day in off[pk]] if day in known else None)
        for day in week
    ]


def entries_of(worker: Worker) -> list[Entry]:
    today = worker.team.company.today()
    requests = list(worker.requests.filter(last_day__gte=today - LOOK_BACK))
    last = max((request.last_day for request in requests), default=today)
    letters = published_days([worker.pk], today - 2 * LOOK_BACK, last).get(worker.pk, {})
    return [Entry(each, _answer(each, letters), can_withdraw(each, today)) for each in requests]


def _answer(request: Request, letters: dict[date, str]) -> str:
    wished: dict[str, str] = {Request.Kind.WISH_OFF: OFF, Request.Kind.WISH_ON: WORK}
    if request.state != Request.State.APPROVED or request.kind not in wished:
        return request.get_state_display()
    met = {letters[day] == wished[request.kind] for day in request.dates if day in letters}
    if len(met) == 1:
        return _("Met") if True in met else _("Not met")
    return _("Partly met") if met else _("Noted for the plan")
