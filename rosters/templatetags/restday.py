from datetime import date

from django import template
from django.utils.dates import WEEKDAYS_ABBR
from django.utils.formats import date_format
from django.utils.translation import gettext as _

from rosters.domain import dates
from rosters.models import Roster

register = template.Library()


@register.filter
def period(roster: Roster) -> str:
    if roster.repeating:
        return _("Repeating week")
    same_year = roster.start.year == roster.end.year
    first = date_format(roster.start, "j M" if same_year else "j M Y")
    return f"{first} – {date_format(roster.end, 'j M Y')}"


@register.filter
def day_name(day: date) -> str:
    return dates.day_name(day)


@register.filter
def until(first: date, last: date) -> str:
    return f"{dates.span_name(first, last)} {last.year}"


@register.filter
def weekdays(days: list[int]) -> str:
    return ", ".join(str(WEEKDAYS_ABBR[day]) for day in days)
