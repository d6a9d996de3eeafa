"""A user's shifts and breaks as an iCalendar feed (RFC 5545)."""

from collections.abc import Iterator
from datetime import UTC, date, datetime, timedelta
from functools import cache, lru_cache
from typing import NamedTuple
from urllib.parse import urlsplit

from django.conf import settings
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from icalendar import Calendar, Timezone, vDuration, vText
from icalendar.parser import Contentline

from rosters.domain.calendars.published_days import OwnDays
from rosters.domain.common.dates import DAY, spans
from rosters.models import User, Worker
from rosters.period import Period

LOOK_BACK = timedelta(weeks=13)
USUAL_BREAK, LONGEST_BREAK = timedelta(weeks=1), timedelta(weeks=160)
END = b"END:VCALENDAR\r\n"


def feed_url(user: User) -> str:
    return f"{settings.SITE_URL}{reverse('feed', args=[user.feed_key])}"


class Event(NamedTuple):
    text: bytes
    is_busy: bool


def feed_of(user: User) -> bytes:
    workers = user.workers.select_related("team__company")
    events = [event for worker in workers for event in _events(worker)]
    name = _("Shifts") if any(event.is_busy for event in events) else _("Days off")
    # The standard allows no empty calendar.
    body = b"".join(event.text for event in events) or Timezone.from_tzid("UTC").to_ical()
    return _heading(name).removesuffix(END) + body + END


@cache
def _heading(name: str) -> bytes:
    calendar = Calendar()
    calendar.add("prodid", "-//Restday//Days off//EN")
    calendar.add("version", "2.0")
    # RFC 7986's names for these two, and then the older ones that most calendars still read.
    calendar.add("name", name)
    calendar.add("refresh-interval", vDuration(timedelta(hours=1)), {"VALUE": "DURATION"})
    calendar.add("x-wr-calname", name)
    calendar.add("x-published-ttl", "PT1H")
    return bytes(calendar.to_ical())


def _events(worker: Worker) -> Iterator[Event]:
    company = worker.team.company
    since = company.today() - LOOK_BACK
    own = OwnDays.of(worker, since - USUAL_BREAK, date.max)
    if own.off.issuperset(Period(since - USUAL_BREAK, since).dates):
        # A break that was cut at its start would get a new UID each day.
        own = OwnDays.of(worker, since - LONGEST_BREAK, date.max)
    # Calendars take an event's new end only with a higher sequence, and event ids only rise.
    sequence, revised = company.events.values_list("pk", "at").first() or (0, timezone.now())

    # The library takes ten times as long over a whole event, so it writes only the lines of text.
    host = urlsplit(settings.SITE_URL).hostname

    def event(key: str, summary: str, start: date, end: date, *, is_busy: bool) -> Event:
        lines = (
            "BEGIN:VEVENT",
            _text_line("SUMMARY", summary),
            f"DTSTART{_moment(start)}",
            f"DTEND{_moment(end)}",
            f"DTSTAMP{_moment(revised)}",
            _text_line("UID", f"{worker.pk}-{key}@{host}"),
            f"SEQUENCE:{sequence}",
            _text_line("DESCRIPTION", f"{company}, {worker.team}"),
            "TRANSP:OPAQUE" if is_busy else "TRANSP:TRANSPARENT",
            "END:VEVENT\r\n",
        )
        return Event("\r\n".join(lines).encode(), is_busy)

    for first, last in spans(own.off):
        if last >= since:
            summary = _("Leave") if any(first <= day <= last for day in own.leave) else _("Off")
            yield event(f"{first:%Y%m%d}", summary, first, last + DAY, is_busy=False)
    for day, each in own.shifts.items():
        if day >= since:
            yield event(f"{day:%Y%m%d}-shift", each.shift.name, each.start, each.end, is_busy=True)


def _moment(when: date) -> str:
    """A time is in UTC, which needs no rules for a zone and has no hour twice."""
    if isinstance(when, datetime):
        return f":{when.astimezone(UTC):%Y%m%dT%H%M%SZ}"
    return f";VALUE=DATE:{when:%Y%m%d}"


@lru_cache(maxsize=256)
def _text_line(name: str, text: str) -> str:
    """Escaped and folded."""
    printable = "".join(letter if letter.isprintable() else " " for letter in text)
    return str(Contentline(f"{name}:{vText(printable).to_ical().decode()}").to_ical().decode())
