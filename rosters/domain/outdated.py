"""Published rosters whose days to come are no longer right."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import timedelta

from django.db.models import F, Q, QuerySet
from django.utils import timezone

from rosters.domain.brief import Mark
from rosters.domain.briefing import brief_of
from rosters.domain.days_off import leave_days, published_lines
from rosters.models import Line, Request, Roster, Worker
from solver.problem import OFF, WORK

Kind = Request.Kind

RULES_OUT: dict[str, str] = {Kind.LEAVE: WORK, Kind.MUST_OFF: WORK, Kind.MUST_WORK: OFF}


def rosters_against(entry: Request) -> Iterator[Roster]:
    """Those that go against this leave or required day."""
    if entry.state != Request.State.APPROVED or not (ruled_out := RULES_OUT.get(entry.kind)):
        return
    first = max(entry.first_day, entry.worker.team.company.today())
    lines = published_lines([entry.worker_id], first, entry.last_day)
    for line in lines.select_related("roster"):
        days = zip(line.roster.dates, line.days, strict=True)
        if any(first <= day <= entry.last_day and letter == ruled_out for day, letter in days):
            yield line.roster


def rosters_giving(leave: Request) -> Iterator[Roster]:
    """Those that give days of this leave which no longer stand."""
    worker, last = leave.worker_id, leave.last_day
    first = max(leave.first_day, leave.worker.team.company.today())
    freed = {day for day in leave.dates if day >= first} - leave_days([worker], first, last)[worker]
    lines = published_lines([worker], first, last).order_by("roster__start")
    for line in lines.select_related("roster"):
        days = zip(line.roster.dates, brief_of(line.roster).person(str(worker)).marks, strict=True)
        if any(day in freed and mark == Mark.LEAVE for day, mark in days):
            yield line.roster


def gone_but_rostered(rosters: QuerySet[Roster]) -> dict[Roster, list[Worker]]:
    """Who is still to work in these rosters on a day when they are not employed."""
    lines = Line.objects.filter(
        Q(worker__first_day__gt=F("roster__start"))
        | Q(worker__last_day__lt=F("roster__end"))
        | Q(worker__archived_on__lte=F("roster__end")),
        roster__in=rosters.filter(status=Roster.Status.PUBLISHED),
        roster__end__gte=timezone.now().date() - timedelta(1),  # Today, in any time zone.
    )
    gone = defaultdict(list)
    for line in lines.select_related("worker", "roster__team__company").defer("roster__snapshot"):
        (first, last), today = line.worker.employment, line.roster.team.company.today()
        days = zip(line.roster.dates, line.days, strict=True)
        if any(
            letter == WORK and day >= today and not first <= day <= last for day, letter in days
        ):
            gone[line.roster].append(line.worker)
    return dict(gone)
