"""Dates as people read them."""

from collections.abc import Iterable, Sequence
from datetime import date, timedelta
from decimal import Decimal

from django.utils.formats import date_format
from django.utils.text import capfirst, get_text_list
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from rosters.models import Roster
from rosters.models.fields import day_text, number_text, span_text
from rosters.period import Period
from rosters.timetable import HOUR

DAY = timedelta(days=1)


def day_name(day: date, *, dated: bool = True) -> str:
    """A day of a repeating week has no date, only a weekday."""
    return day_text(day, "DAY_FORMAT" if dated else "l")


def span_name(first: date, last: date, *, dated: bool = True) -> str:
    names = dict.fromkeys(day_name(day, dated=dated) for day in (first, last))
    return " – ".join(names)


def days_name(days: Sequence[date], *, dated: bool = True) -> str:
    names = []
    for first, last in spans(days):
        pair = last - first == DAY
        ends = [(first, first), (last, last)] if pair else [(first, last)]
        names += [span_name(*end, dated=dated) for end in ends]
    return listed(names)


def hours_text(minutes: int) -> str:
    """Such as 37.5, with no unit."""
    return "−" * (minutes < 0) + number_text(abs(minutes) / HOUR)


def rounded_hours(minutes: int, *, signed: bool = False) -> str:
    """To a tenth, for what is due or carried: a part of a week seldom gives a round number."""
    # What is due rounds a half up, and a balance rounds it down, so that a row adds up.
    minutes = (minutes + (2 if signed else 3)) // 6 * 6
    return "+" * (signed and minutes > 0) + hours_text(minutes)


def listed(names: Sequence[str]) -> str:
    return str(get_text_list(list(names), _("and")))


def spans(days: Iterable[date]) -> list[tuple[date, date]]:
    """The first and last date of each unbroken stretch."""
    found: list[tuple[date, date]] = []
    for day in sorted(days):
        if found and found[-1][1] + DAY == day:
            found[-1] = found[-1][0], day
        else:
            found.append((day, day))
    return found


def period_name(roster: Roster) -> str:
    if roster.repeating:
        return _("Repeating week")
    if roster.period.is_month:
        return capfirst(date_format(roster.start, "F Y"))
    if roster.start == roster.end or roster.start.year != roster.end.year:
        return span_text(roster.start, roster.end)
    return f"{day_text(roster.start, 'MONTH_DAY_FORMAT')} – {span_text(roster.end)}"


def year_name(year: Period) -> str:
    """Of a leave year, which is named by both years if it has days of two."""
    first, last = year.start.year, year.end.year
    return str(first) if first == last else f"{first}–{last % 100:02}"


def days_text(days: Decimal | float) -> str:
    """Such as "1.5 days". A fraction takes the form of a few, in any language."""
    count = abs(int(days)) if days == int(days) else 2
    return ngettext("%s day", "%s days", count) % number_text(days)
