"""A user's breaks as an iCalendar feed (RFC 5545)."""

from datetime import date, timedelta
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
    calendar = Calendar()
    calendar.add("prodid", "-//Restday//Days off//EN")
    calendar.add("version", "2.0")
    # RFC 7986's names for these two, and then the older ones that most calendars still read.
    calendar.add("name", _("Days off"))
    calendar.add("refresh-interval", vDuration(timedelta(hours=1)), {"VALUE": "DURATION"})
    calendar.add("x-wr-calname", _("Days off"))
    calendar.add("x-published-ttl", "PT1H")
    for worker in user.workers.select_related("team__company"):
        for event in _breaks(worker):
            calendar.add_component(event)
    if not calendar.subcomponents:  # The standard allows no empty calendar.
        calendar.add_component(Timezone.from_tzid("UTC"))
    return bytes(calendar.to_ical())


def _breaks(worker: Worker) -> list[Event]:
    company = worker.team.company
    since = company.today() - LOOK_BACK
    # A break that was cut at its start would get a new UID each day.
    own, events = OwnDays.of(worker, since - LONGEST_BREAK, date.max), []
    # Calendars take an event's new end only with a higher sequence, and event ids only rise.
    sequence, revised = company.events.values_list("pk", "at").first() or (0, timezone.now())
    place = "".join(c if c.isprintable() else " " for c in f"{company}, {worker.team}")
    for first, last in spans(own.off):
        if last >= since:
            event = Event()
            event.add("uid", f"{worker.pk}-{first:%Y%m%d}@{urlsplit(settings.SITE_URL).hostname}")
            event.add("dtstamp", revised)
            event.add("sequence", sequence)
            event.add("dtstart", first)
            event.add("dtend", last + DAY)
            on_leave = any(first <= day <= last for day in own.leave)
            event.add("summary", _("Leave") if on_leave else _("Off"))
            event.add("description", place)
            event.add("transp", "TRANSPARENT")
            events.append(event)
    return events
