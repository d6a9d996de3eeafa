"""A user's shifts and breaks as an iCalendar feed (RFC 5545)."""

from collections.abc import Iterator
from datetime import UTC, date, timedelta
from urllib.parse import urlsplit

from django.conf import settings
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from icalendar import Calendar, Event, Timezone, vDuration

from rosters.domain.calendars.published_days import OwnDays
from rosters.domain.common.dates import DAY, spans
from rosters.models import User, Worker

LOOK_BACK, LONGEST_BREAK = timedelta(weeks=13), timedelta(weeks=160)


def feed_url(user: User) -> str:
    return f"{settings.SITE_URL}{reverse('feed', args=[user.feed_key])}"


def feed_of(user: User) -> bytes:
    events = [
        event
        for worker in user.workers.select_related("team__company")
        for event in _events(worker)
    ]
    name = _("Shifts") if any(event["transp"] == "OPAQUE" for event in events) else _("Days off")
    calendar = Calendar()
    calendar.add("prodid", "-//Restday//Days off//EN")
    calendar.add("version", "2.0")
    # RFC 7986's names for these two, and then the older ones that most calendars still read.
    calendar.add("name", name)
    calendar.add("refresh-interval", vDuration(timedelta(hours=1)), {"VALUE": "DURATION"})
    calendar.add("x-wr-calname", name)
    calendar.add("x-published-ttl", "PT1H")
    calendar.subcomponents.extend(events)
    if not events:  # The standard allows no empty calendar.
        calendar.add_component(Timezone.from_tzid("UTC"))
    return bytes(calendar.to_ical())


def _events(worker: Worker) -> Iterator[Event]:
    company = worker.team.company
    since = company.today() - LOOK_BACK
    # A break that was cut at its start would get a new UID each day.
    own = OwnDays.of(worker, since - LONGEST_BREAK, date.max)
    # Calendars take an event's new end only with a higher sequence, and event ids only rise.
    sequence, revised = company.events.values_list("pk", "at").first() or (0, timezone.now())

    def event(key: str, summary: str, start: date, end: date, *, is_busy: bool) -> Event:
        event = Event()
        event.add("uid", f"{worker.pk}-{key}@{urlsplit(settings.SITE_URL).hostname}")
        event.add("dtstamp", revised)
        event.add("sequence", sequence)
        event.add("dtstart", start)
        event.add("dtend", end)
        event.add("summary", _printable(summary))
        event.add("description", _printable(f"{company}, {worker.team}"))
        event.add("transp", "OPAQUE" if is_busy else "TRANSPARENT")
        return event

    for first, last in spans(own.off):
        if last >= since:
            summary = _("Leave") if any(first <= day <= last for day in own.leave) else _("Off")
            yield event(f"{first:%Y%m%d}", summary, first, last + DAY, is_busy=False)
    for day, each in own.shifts.items():
        if day >= since:  # In UTC, which needs no rules for a zone and has no hour twice.
            start, end = each.start.astimezone(UTC), each.end.astimezone(UTC)
            yield event(f"{day:%Y%m%d}-shift", each.shift.name, start, end, is_busy=True)


def _printable(text: str) -> str:
    return "".join(letter if letter.isprintable() else " " for letter in text)
