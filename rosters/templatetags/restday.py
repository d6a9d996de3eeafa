"""Tags that say what a form's user saw, and filters for dates and labels."""

import re
from datetime import date, datetime
from zoneinfo import ZoneInfo

from django import template
from django.forms import BaseForm
from django.utils.dates import WEEKDAYS_ABBR
from django.utils.formats import date_format
from django.utils.html import format_html
from django.utils.translation import gettext

from rosters.domain.common import dates
from rosters.domain.common.preconditions import token_of
from rosters.domain.evaluation.breach_text import describe
from rosters.domain.notifications import texts
from rosters.forms import stale
from rosters.models import Company, Roster
from rosters.models.fields import day_text, number_text, signed_text
from rosters.models.tracking import Tracked
from rosters.sheets.writing import guarded

register = template.Library()

HIDDEN = '<input type="hidden" name="{}" value="{}">'


register.filter("breach", describe)
register.filter("period", dates.period_name)
register.filter("days_name", dates.days_name)
register.filter("hours", dates.hours_text)
register.filter("days", dates.days_text)
register.filter("year_name", dates.year_name)
register.filter("signed", signed_text)
register.filter("number", number_text)
register.filter("open_shift_text", texts.open_shift_text)
register.filter("swap_text", texts.swap_text)


@register.simple_tag
def seen(row: Tracked) -> str:
    """Inside a form: refuse its buttons if this row changes while the page is open."""
    return format_html(HIDDEN, "seen", token_of(row))


@register.simple_tag
def started_from(form: BaseForm) -> str:
    """The same for a form's own fields, which can then be shown again with the user's input."""
    return format_html(HIDDEN, stale.FIELD, stale.starting_token(form))


@register.filter
def day_name(day: date, roster: Roster | None = None) -> str:
    return dates.day_name(day, dated=not (roster and roster.repeating))


@register.filter
def balance(minutes: int) -> str:
    return dates.rounded_hours(minutes, signed=True)


@register.filter
def own_side(shifts: dict[str, list[str]], side: int) -> list[str]:
    """What a swap's `shifts` give one of the two: 0 is the worker who asks, and 1 the colleague."""
    days = (
        (dates.day_name(date.fromisoformat(day)), both[side])
        for day, both in sorted(shifts.items())
    )
    return [f"{day}: {shift or gettext('Off')}" for day, shift in days]


@register.filter
def until(first: date, last: date) -> str:
    end = day_text(last, "DAY_YEAR_FORMAT")
    start = day_text(first, "DAY_FORMAT" if first.year == last.year else "DAY_YEAR_FORMAT")
    return end if first == last else f"{start} – {end}"


@register.filter
def weekdays(days: list[int]) -> str:
    return ", ".join(str(WEEKDAYS_ABBR[day]) for day in days)


@register.filter
def local(moment: datetime, company: Company) -> str:
    return date_format(moment.astimezone(ZoneInfo(company.time_zone)), "DATETIME_FORMAT")


@register.filter
def as_cell(thing: object) -> object:
    """For text that is pasted into a spreadsheet."""
    return guarded(" ".join(str(thing).replace('"', " ").split()))


@register.filter
def sentence_case(title: str) -> str:
    """allauth gives each word of a title a capital, and our own pages do not."""
    return re.sub(r"(?<=\w[ -])[A-Z](?=[a-z])", lambda capital: capital[0].lower(), title)


@register.filter
def plainly_labelled(form: BaseForm) -> BaseForm:
    for field in form:
        field.label = sentence_case(str(field.label))
        field.field.widget.attrs.pop("placeholder", None)  # It only repeats the label.
    return form
