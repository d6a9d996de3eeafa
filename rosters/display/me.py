"""An employee's own days, and their team's."""

from dataclasses import dataclass
from datetime import date, timedelta

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from rosters.domain.calendars.lines import Day
from rosters.domain.calendars.published_days import OwnDays, published_days, team_days
from rosters.domain.common.dates import DAY, span_name, spans
from rosters.domain.leave.requests import can_withdraw
from rosters.models import Company, Request, Roster, Worker
from rosters.period import Period

LOOK_BACK = timedelta(weeks=8)


@dataclass(frozen=True)
class Break:
    first: date
    days: str
    length: int
    when: str


@dataclass(frozen=True)
class CalendarDay:
    date: date
    classes: str
    label: str
    swappable: bool


@dataclass(frozen=True)
class Month:
    first: date
    weeks: list[list[CalendarDay]]
    earlier: date
    later: date
    has_changes: bool
    has_roster: bool


@dataclass(frozen=True)
class OwnRequest:
    request: Request
    answer: str
    withdrawable: bool


def break_and_month(worker: Worker, month: date | None) -> tuple[Break | None, Month]:
    """Unless a `month` is asked for, it is this one, or else the first with something to show."""
    company = worker.team.company
    today = company.today()
    own = OwnDays.of(worker, min(today, month or today) - LOOK_BACK, date.max)
    coming, shown = _next_break(own, today), _month(company, own, (month or today).replace(day=1))
    if coming and not (month or shown.has_roster):
        shown = _month(company, own, coming.first.replace(day=1))
    return coming, shown


def _next_break(own: OwnDays, today: date) -> Break | None:
    for first, last in spans(own.off):
        if last >= today:
            wait = (first - today).days
            later = ngettext("Your next break is in %d day", "Your next break is in %d days", wait)
            soon = {0: _("You are off today"), 1: _("Your next break starts tomorrow")}
            when = soon.get(max(wait, 0), later % wait)
            return Break(first, span_name(first, last), Period(first, last).days, when)
    return None


def _month(company: Company, own: OwnDays, first: date) -> Month:
    later, today = (first + 31 * DAY).replace(day=1), company.today()
    shown = Period(company.start_of_week(first), later - DAY).in_whole_weeks()
    dates = shown.dates
    days = [_day(own, day, today, other_month=day.month != first.month) for day in dates]
    return Month(
        first=first,
        weeks=[days[week.start : week.stop] for week in shown.week_windows],
        earlier=first - DAY,
        later=later,
        has_changes=not own.changed.isdisjoint(dates),
        has_roster=not own.letters.keys().isdisjoint(dates),
    )


def _day(own: OwnDays, day: date, today: date, *, other_month: bool) -> CalendarDay:
    works = own.works(day)
    words = {
        "work": works and _("Work"),
        "off": day in own.off and _("Off"),
        "leave": day in own.leave and _("Leave"),
        "asked": day in own.asked and _("Leave asked for"),
        "moved": day in own.changed and _("Changed"),
        "today": day == today and _("Today"),
    }
    ends = {"first": day - DAY not in own.off, "last": day + DAY not in own.off}
    styles = words | ends | {"other-month": other_month}
    classes = " ".join(name for name, holds in styles.items() if holds)
    label = ", ".join(word for word in words.values() if word) or _("Not published yet")
    return CalendarDay(day, classes, label, swappable=works and day >= today)


def first_published_day(worker: Worker) -> date:
    """From today on. Today, if there is none."""
    today = worker.team.company.today()
    coming = worker.team.rosters.filter(status=Roster.Status.PUBLISHED, end__gte=today)
    return max(today, min(coming.values_list("start", flat=True), default=today))


def team_week(worker: Worker, start: date) -> list[tuple[date, str]]:
    """Who is off on each day, and never why. Blank for a day that is not published."""
    week = Period.of_weeks(start, 1).dates
    published = team_days(worker.team, start, week[-1])
    names = dict(Worker.objects.filter(pk__in=published).values_list("pk", "name"))

    def who_is_off(day: date) -> str:
        rostered = [pk for pk in names if day in published[pk]]
        off = [pk for pk in rostered if published[pk][day].is_off]
        if off == rostered:
            return _("Everyone") if rostered else ""
        return ", ".join(names[pk] for pk in off) or _("Nobody")

    return [(day, who_is_off(day)) for day in week]


def own_requests(worker: Worker) -> list[OwnRequest]:
    today = worker.team.company.today()
    requests = list(worker.requests.filter(last_day__gte=today - LOOK_BACK))
    last = max((request.last_day for request in requests), default=today)
    letters = published_days([worker.pk], today - 2 * LOOK_BACK, last)[worker.pk]
    return [
        OwnRequest(each, _answer(each, letters), can_withdraw(each, today)) for each in requests
    ]


def _answer(request: Request, letters: dict[date, Day]) -> str:
    wished: dict[str, Day] = {Request.Kind.WISH_OFF: Day.OFF, Request.Kind.WISH_ON: Day.WORK}
    if request.state != Request.State.APPROVED or request.kind not in wished:
        return request.get_state_display()
    met = {letters[day] == wished[request.kind] for day in request.dates if day in letters}
    if len(met) == 1:
        return _("Met") if True in met else _("Not met")
    return _("Partly met") if met else _("Noted for the plan")
