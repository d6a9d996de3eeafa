"""An employee's own days, and their team's."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import date, timedelta

from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from rosters.domain.calendars.away import leave_days
from rosters.domain.calendars.provisional import ProvisionalDay, provisional_days
from rosters.domain.calendars.published_days import OwnDays, published_shifts, team_days
from rosters.domain.common.dates import DAY, span_name, spans
from rosters.domain.leave.withdrawal import can_withdraw
from rosters.models import Line, Request, Roster, Worker
from rosters.period import Period
from rosters.timetable import DatedShift, ShiftTimes

LOOK_BACK = timedelta(weeks=8)
SHIFTS_LISTED = 7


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
    shift: ShiftTimes | None
    works: bool


@dataclass(frozen=True)
class Month:
    first: date
    weeks: list[list[CalendarDay]]
    earlier: date
    later: date
    has_changes: bool
    has_roster: bool
    has_halves: bool
    has_provisional: bool

    @property
    def shifts(self) -> list[ShiftTimes]:
        """Those that its key explains."""
        worked = {day.shift for week in self.weeks for day in week if day.shift}
        return sorted(worked, key=lambda shift: shift.start)


@dataclass(frozen=True)
class NextShift:
    dated: DatedShift
    when: str


@dataclass(frozen=True)
class OwnCalendar:
    month: Month
    next_break: Break | None
    next_shifts: list[NextShift]


@dataclass(frozen=True)
class OwnRequest:
    request: Request
    answer: str
    withdrawable: bool
    withdrawable_from: date | None  # If they could withdraw just some of its days.


def own_calendar(worker: Worker, month: date | None) -> OwnCalendar:
    """Unless a `month` is asked for, it is this one, or else the first with something to show."""
    today = worker.team.company.today()
    own = OwnDays.of(worker, min(today, month or today) - LOOK_BACK, date.max)
    coming, shown = _next_break(own, today), _month(worker, own, (month or today).replace(day=1))
    # The days of other months that fill its first and last week do not count.
    if coming and not (month or any(day.replace(day=1) == shown.first for day in own.letters)):
        first = min(day for day in [coming.first, *own.letters] if day >= min(today, coming.first))
        shown = _month(worker, own, first.replace(day=1))
    return OwnCalendar(shown, coming, _next_shifts(own, today))


def _next_shifts(own: OwnDays, today: date) -> list[NextShift]:
    """One that has begun comes first, until it ends."""
    now = timezone.now()

    def when(each: DatedShift) -> str:
        if each.start <= now:
            return _("You are on shift now")
        wait = max((each.date - today).days, 0)
        soon = {0: _("Your next shift is today"), 1: _("Your next shift is tomorrow")}
        later = ngettext("Your next shift is in %d day", "Your next shift is in %d days", wait)
        return soon.get(wait, later % wait)

    coming = [each for each in own.shifts.values() if each.end > now and each.end.date() >= today]
    return [NextShift(each, when(each)) for each in coming[:SHIFTS_LISTED]]


def _next_break(own: OwnDays, today: date) -> Break | None:
    for first, last in spans(own.off):
        if last >= today:
            wait = (first - today).days
            later = ngettext(
                "Your next day off is in %d day", "Your next day off is in %d days", wait
            )
            soon = {0: _("You are off today"), 1: _("You are off tomorrow")}
            when = soon.get(max(wait, 0), later % wait)
            return Break(first, span_name(first, last), Period(first, last).days, when)
    return None


def _month(worker: Worker, own: OwnDays, first: date) -> Month:
    company = worker.team.company
    later, today = (first + 31 * DAY).replace(day=1), company.today()
    # At a month's end, the week to come matters more than the weeks that have passed.
    last = max(later - DAY, today + 7 * DAY) if first <= today < later else later - DAY
    shown = Period(company.start_of_week(first), last).in_whole_weeks()
    dates, provisional = shown.dates, provisional_days(worker, shown, own)
    off = own.off | {day for day, usual in provisional.items() if not usual.works}
    days = [_day(own, off, provisional.get(day), day, today, first.month) for day in dates]
    return Month(
        first=first,
        weeks=[days[week.start : week.stop] for week in shown.week_windows],
        earlier=first - DAY,
        later=later,
        has_changes=not own.changed.isdisjoint(dates),
        has_halves=not own.halves.keys().isdisjoint(dates),
        has_roster=not own.letters.keys().isdisjoint(dates),
        has_provisional=bool(provisional),
    )


def _day(
    own: OwnDays, off: set[date], usual: ProvisionalDay | None, day: date, today: date, month: int
) -> CalendarDay:
    works, shift = usual or (own.works(day), own.shifts[day].shift if day in own.shifts else None)
    words = {
        "work": works and (shift.label if shift else _("Work")),
        "off": day in off and _("Off"),
        "provisional": usual is not None and _("Provisional"),
        "leave": day in own.leave and _("Leave"),
        "half": day in own.halves and _half_off(own.halves[day]),
        "asked": day in own.asked and _("Leave asked for"),
        "moved": day in own.changed and _("Changed"),
        "today": day == today and _("Today"),
    }
    ends = {"first": day - DAY not in off, "last": day + DAY not in off}
    styles = words | ends | {"other-month": day.month != month}
    classes = " ".join(name for name, holds in styles.items() if holds)
    label = ", ".join(word for word in words.values() if word) or _("Not published yet")
    return CalendarDay(day, classes, label, own.works(day) and day >= today, shift, works)


def _half_off(half: str) -> str:
    return _("Morning off") if half == Request.Half.MORNING else _("Afternoon off")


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


def team_shifts(worker: Worker, start: date) -> list[tuple[date, ShiftTimes, str]]:
    """Who is on each shift in the week. It has only the days that are published with shifts."""
    last = start + 6 * DAY
    lines = Line.objects.filter(roster__team=worker.team, roster__status=Roster.Status.PUBLISHED)
    if not (rostered := published_shifts(lines, start, last)):
        return []
    away = leave_days(rostered, start, last)
    names: dict[date, dict[ShiftTimes, list[str]]] = defaultdict(lambda: defaultdict(list))
    for pk, name in Worker.objects.filter(pk__in=rostered).values_list("pk", "name"):
        for day in rostered[pk].keys() - away[pk]:
            names[day][rostered[pk][day].shift].append(name)
    return [
        (day, shift, ", ".join(own[shift]))
        for day, own in names.items()
        for shift in sorted(own, key=lambda shift: shift.start)
    ]


def own_requests(worker: Worker) -> list[OwnRequest]:
    today = worker.team.company.today()
    requests = list(
        worker.requests.filter(last_day__gte=today - LOOK_BACK).select_related(
            "shift", "leave_type"
        )
    )
    last = max((request.last_day for request in requests), default=today)
    own = OwnDays.of(worker, today - 2 * LOOK_BACK, last)
    return [
        OwnRequest(each, _answer(each, own), can_withdraw(each, today), _first_free(each, today))
        for each in requests
    ]


def _first_free(request: Request, today: date) -> date | None:
    days = request.dates if request.kind == Request.Kind.LEAVE and request.period.days > 1 else ()
    return next((day for day in days if can_withdraw(request, today, day)), None)


def _answer(request: Request, own: OwnDays) -> str:
    wishes = (Request.Kind.WISH_OFF, Request.Kind.WISH_ON)
    if request.state != Request.State.APPROVED or request.kind not in wishes:
        return request.get_state_display()

    def is_met(day: date) -> bool:
        works = own.letters[day].works
        if request.shift_id:
            works = day in own.rostered and own.rostered[day].shift.id == request.shift_id
        return works == (request.kind == Request.Kind.WISH_ON)

    met = {is_met(day) for day in request.dates if day in own.letters}
    if len(met) == 1:
        return _("Met") if True in met else _("Not met")
    return _("Partly met") if met else _("Noted for the plan")
