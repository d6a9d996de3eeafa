"""Published rosters whose days to come are no longer right."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Set
from datetime import date
from itertools import chain

from django.db.models import QuerySet, prefetch_related_objects
from django.utils import timezone

from rosters.domain.attendance.employment import partly_employed
from rosters.domain.attendance.outlines import Outline, OutlineRow, outlines_of
from rosters.domain.calendars.away import leave_days
from rosters.domain.calendars.closures import Closures
from rosters.domain.calendars.lines import Day, LineText
from rosters.domain.calendars.published_days import published_lines
from rosters.domain.calendars.timetables import from_stored
from rosters.domain.common.dates import DAY
from rosters.domain.evaluation.elapsed_days import days_past
from rosters.domain.evaluation.inputs import AWAY_MARKS, Mark
from rosters.domain.evaluation.loading import inputs_of
from rosters.domain.evaluation.review import Review
from rosters.models import Demand, Line, Request, Roster, Worker
from rosters.period import Period

Kind, State = Request.Kind, Request.State

ALWAYS = date.min, date.max
RULES_OUT: dict[str, Day] = {Kind.LEAVE: Day.WORK, Kind.MUST_OFF: Day.WORK, Kind.MUST_WORK: Day.OFF}


def rosters_against(*requests: Request) -> dict[Roster, list[Request]]:
    """Those that go against this leave or these required days, each with the ones concerned."""
    binding: dict[int, list[Request]] = defaultdict(list)
    for request in requests:
        if request.state == State.APPROVED and request.kind in RULES_OUT:
            binding[request.worker_id].append(request)
    if not binding:
        return {}
    today, last = requests[0].worker.team.company.today(), max(e.last_day for e in requests)
    halved = [request.worker_id for request in requests if request.half]
    whole_days = leave_days(halved, today, last)  # Where the other half is leave too.
    lines, found = published_lines(binding, today, last), defaultdict(list)
    for roster, start, worker, letters in lines.values_list(
        "roster", "roster__start", "worker", "days"
    ):
        line, period = LineText.unpinned(letters), Period.of_days(start, len(letters))
        for request in binding[worker]:
            to_come = period.numbers_of(Period(max(request.first_day, today), request.last_day))
            days = (
                n for n in to_come if not request.half or period.date_of(n) in whole_days[worker]
            )
            if RULES_OUT[request.kind] in map(line.day, days):
                found[roster].append(request)
    for roster, request in _running_into(requests, lines.exclude(shifts=""), today):
        if request not in found[roster]:
            found[roster].append(request)
    rosters = Roster.objects.filter(pk__in=found).select_related("team__company")
    return {roster: found[roster.pk] for roster in rosters.order_by("start")}


def _running_into(
    requests: Collection[Request], lines: QuerySet[Line], today: date
) -> Iterator[tuple[int, Request]]:
    """The rosters with a shift to come that ends on the first day of this leave."""
    eves = defaultdict[int, list[Request]](list)
    for leave in requests:
        if leave.is_granted_leave and not leave.half and leave.first_day > today:
            eves[leave.worker_id].append(leave)
    fields = "roster", "worker", "roster__start", "shifts", "roster__timetable"
    for roster, worker, start, letters, stored in lines.values_list(*fields):
        period, timetable = Period.of_days(start, len(letters)), from_stored(stored)
        for leave in eves[worker]:
            if timetable and (eve := leave.first_day - DAY) in period:
                shift = timetable.shift_on(eve, letters[period.number_of(eve)])
                if shift and shift.passes_midnight:
                    yield roster, leave


def rosters_giving(leave: Request) -> Iterator[Roster]:
    """Those that give days of this leave which no longer stand."""
    worker, last = leave.worker_id, leave.last_day
    first = max(leave.first_day, leave.worker.team.company.today())
    freed = {day for day in leave.dates if day >= first} - leave_days([worker], first, last)[worker]
    lines = published_lines([worker], first, last).order_by("roster__start")
    for line in lines.select_related("roster"):
        days = zip(line.roster.dates, inputs_of(line.roster).person(str(worker)).marks, strict=True)
        if any(day in freed and mark == Mark.LEAVE for day, mark in days):
            yield line.roster


def out_of_date(rosters: QuerySet[Roster]) -> dict[Roster, list[str]]:
    """In each of these that is published: who has left, has other leave, or works a closed day."""
    coming = timezone.now().date() - DAY  # Today, in any time zone.
    published = rosters.filter(status=Roster.Status.PUBLISHED, end__gte=coming).order_by("start")
    if not (shown := list(published.defer("snapshot", "timetable"))):
        return {}
    outlines = outlines_of(shown)
    days = Period(coming, max(roster.end for roster in shown))
    employed = partly_employed(outlines, days)
    leave, closed = _leave_in(outlines.values(), days), _closed_in(shown)
    rows = {
        each: _rows_at_stake(outlines[each.pk], [employed.keys(), leave.keys()], closed[each])
        for each in shown
    }
    prefetch_related_objects(at_stake := [each for each in shown if rows[each]], "team__company")
    found = {}
    for roster in at_stake:
        spans = (employed.get(worker, ALWAYS) for worker in outlines[roster.pk].workers)
        # With nobody left, there is nothing that a repair could do.
        has_people = any(first <= roster.end and last >= roster.start for first, last in spans)
        workers = [*_outdated_for(roster, rows[roster], employed, leave, closed[roster])]
        if has_people and workers:
            found[roster] = workers
    names = dict(Worker.objects.filter(pk__in=chain(*found.values())).values_list("pk", "name"))
    return {roster: [names[worker] for worker in workers] for roster, workers in found.items()}


def _leave_in(outlines: Iterable[Outline], days: Period) -> dict[int, set[date]]:
    """As `leave_days`, but quick for thousands of workers: it reads only the dates."""
    rostered = set[int]().union(*(outline.workers for outline in outlines))
    granted = Request.objects.filter(
        kind=Kind.LEAVE, state=State.APPROVED, last_day__gte=days.start, first_day__lte=days.end
    )
    found, with_halves = defaultdict[int, set[date]](set), set[int]()
    for worker, first, last, half in granted.values_list("worker", "first_day", "last_day", "half"):
        if worker in rostered and half:
            with_halves.add(worker)  # Two halves can make a whole day.
        elif worker in rostered:
            found[worker].update(Period(max(first, days.start), min(last, days.end)).dates)
    return found | leave_days(with_halves, days.start, days.end)


def _closed_in(rosters: list[Roster]) -> dict[Roster, list[int]]:
    closing = Demand.objects.filter(team__in={roster.team_id for roster in rosters}, most=0)
    teams = set(closing.values_list("team", flat=True))
    prefetch_related_objects([each for each in rosters if each.team_id in teams], "team__company")
    companies = {roster.team.company for roster in rosters if roster.team_id in teams}
    closures = {company: Closures(company, teams) for company in companies}
    return {
        each: _closed_to_come(each, closures[each.team.company]) if each.team_id in teams else []
        for each in rosters
    }


def _rows_at_stake(outline: Outline, groups: list[Set[int]], closed: list[int]) -> list[OutlineRow]:
    """All if a day is closed. Otherwise those of workers with leave in it, or in a group."""
    workers = outline.on_leave.union(*(outline.workers & group for group in groups))
    if closed:
        return outline.rows
    return [row for row in outline.rows if row.worker in workers] if workers else []


def _outdated_for(
    roster: Roster,
    rows: list[OutlineRow],
    employed: dict[int, tuple[date, date]],
    leave: dict[int, set[date]],
    closed: list[int],
) -> Iterator[int]:
    to_come = [*enumerate(roster.dates)][days_past(roster, roster.team.company.today()) :]
    for worker, _classes, line, marks in rows:
        span, away = employed.get(worker, ALWAYS), leave.get(worker, ())
        newly_closed = any(_expects_work(line, marks, day) for day in closed)
        if newly_closed or _differs(to_come, line, marks, span, away):
            yield worker


def closed_but_rostered(roster: Roster, review: Review) -> list[date]:
    """The days to come that were closed after it was published, with somebody still at work."""
    closed = _closed_to_come(roster, Closures(roster.team.company, [roster.team_id]))
    return [
        roster.period.date_of(day)
        for day in closed
        if any(_expects_work(row.line, row.person.marks, day) for row in review.rows)
    ]


def _expects_work(line: LineText, marks: str, day: int) -> bool:
    """Work on a day that was closed already is a breach that a manager has accepted."""
    return line.works(day) and marks[day] != Mark.CLOSED


def _closed_to_come(roster: Roster, closures: Closures) -> list[int]:
    days = range(days_past(roster, roster.team.company.today()), roster.days)
    return [day for day in days if closures.is_closed(roster.team_id, roster.period.date_of(day))]


def _differs(
    to_come: list[tuple[int, date]],
    line: LineText,
    marks: str,
    employed: tuple[date, date],
    leave: Collection[date],
) -> bool:
    for day, when in to_come:
        # Work on a day that was already marked as leave is a breach that a manager has accepted.
        newly_away = when in leave and marks[day] not in AWAY_MARKS
        if (newly_away or not employed[0] <= when <= employed[1]) and line.works(day):
            return True
        if marks[day] == Mark.LEAVE and line.is_off(day) and when not in leave:
            return True
    return False
