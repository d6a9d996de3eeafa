"""Published rosters whose days to come are no longer right."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from itertools import chain

from django.db.models import F, Q, QuerySet
from django.utils import timezone

from rosters.domain.brief import Mark
from rosters.domain.briefing import brief_of
from rosters.domain.dates import DAY
from rosters.domain.days_off import leave_days, published_lines
from rosters.models import Line, Request, Roster, Worker
from solver.problem import OFF, WORK

Kind, State = Request.Kind, Request.State

RULES_OUT: dict[str, str] = {Kind.LEAVE: WORK, Kind.MUST_OFF: WORK, Kind.MUST_WORK: OFF}


def rosters_against(entry: Request) -> Iterator[Roster]:
    """Those that go against this leave or required day."""
    if entry.state != State.APPROVED or not (ruled_out := RULES_OUT.get(entry.kind)):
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
        if freed & _given_as_leave(line):
            yield line.roster


def out_of_date(rosters: QuerySet[Roster]) -> dict[Roster, list[Worker]]:
    """In each of these that is published: who has left, or has other leave than it shows."""
    coming = timezone.now().date() - DAY  # Today, in any time zone.
    published = rosters.filter(status=Roster.Status.PUBLISHED, end__gte=coming)
    lines = Line.objects.filter(roster__in=published).order_by("roster__start", "worker__name")
    lines = lines.select_related("worker", "roster__team__company").defer("roster__snapshot")
    found: dict[Roster, dict[Worker, None]] = defaultdict(dict)
    for line in chain(_of_leavers(lines), _with_other_leave(lines, coming)):
        found[line.roster][line.worker] = None
    return {roster: list(workers) for roster, workers in found.items()}


def _of_leavers(lines: QuerySet[Line]) -> Iterator[Line]:
    for line in lines.filter(
        Q(worker__first_day__gt=F("roster__start"))
        | Q(worker__last_day__lt=F("roster__end"))
        | Q(worker__archived_on__lte=F("roster__end"))
    ):
        first, last = line.worker.employment
        if any(not first <= day <= last for day in _days_to_come(line, WORK)):
            yield line


def _with_other_leave(lines: QuerySet[Line], coming: date) -> Iterator[Line]:
    entries = Request.objects.filter(kind=Kind.LEAVE, last_day__gte=coming)
    entries = entries.filter(state__in=[State.APPROVED, State.WITHDRAWN])
    theirs: dict[tuple[int, str], set[date]] = defaultdict(set)
    for leave in entries.filter(worker__in=lines.values("worker")):
        theirs[leave.worker_id, leave.state].update(leave.dates)
    for line in lines.filter(worker__in=entries.values("worker")):
        away = theirs[line.worker_id, State.APPROVED]
        freed = (theirs[line.worker_id, State.WITHDRAWN] - away) & _days_to_come(line, OFF)
        if away & _days_to_come(line, WORK) or (freed and freed & _given_as_leave(line)):
            yield line


def _days_to_come(line: Line, letter: str) -> set[date]:
    today, days = line.roster.team.company.today(), zip(line.roster.dates, line.days, strict=True)
    return {day for day, found in days if found == letter and day >= today}


def _given_as_leave(line: Line) -> set[date]:
    marks = brief_of(line.roster).person(str(line.worker_id)).marks
    return {day for day, mark in zip(line.roster.dates, marks, strict=True) if mark == Mark.LEAVE}
