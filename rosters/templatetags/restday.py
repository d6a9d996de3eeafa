from datetime import date

from django import template
from django.utils.dates import WEEKDAYS_ABBR

from rosters.domain import dates
from rosters.models import Roster

register = template.Library()


register.filter("period", dates.period_name)


@register.filter
def day_name(day: date, roster: Roster | None = None) -> str:
    return dates.day_name(day, dated=not (roster and roster.repeating))


@register.filter
def until(first: date, last: date) -> str:
    return f"{dates.span_name(first, last)} {last.year}"


@register.filter
def weekdays(days: list[int]) -> str:
    return ", ".join(str(WEEKDAYS_ABBR[day]) for day in days)
