import re
from datetime import date, datetime
from zoneinfo import ZoneInfo

from django import template
from django.forms import BaseForm
from django.utils.dates import WEEKDAYS_ABBR
from django.utils.formats import date_format

from rosters.domain import dates, news
from rosters.models import Company, Roster
from rosters.sheets.writing import guarded

register = template.Library()


register.filter("period", dates.period_name)
register.filter("days_name", dates.days_name)
register.filter("swap_text", news.swap_text)


@register.filter
def day_name(day: date, roster: Roster | None = None) -> str:
    return dates.day_name(day, dated=not (roster and roster.repeating))


@register.filter
def until(first: date, last: date) -> str:
    return f"{dates.span_name(first, last)} {last.year}"


@register.filter
def weekdays(days: list[int]) -> str:
    return ", ".join(str(WEEKDAYS_ABBR[day]) for day in days)


@register.filter
def local(moment: datetime, company: Company) -> str:
    return date_format(moment.astimezone(ZoneInfo(company.time_zone)), "j M Y, H:i")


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
