"""Published rosters whose days to come are no longer right."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from datetime import date

from django.db.models import F, QuerySet
from django.utils import timezone

from rosters.domain.calendars.away import leave_days
from rosters.domain.calendars.closures import Closures
from rosters.domain.calendars.lines import Day, LineText
from rosters.domain.calendars.published_days import published_lines
from rosters.domain.calendars.timetables import from_stored
from rosters.domain.common.dates import DAY
from rosters.domain.evaluation import snapshots
from rosters.domain.evaluation.elapsed_days import days_past
from rosters.domain.evaluation.inputs import AWAY_MARKS, Mark
from rosters.domain.evaluation.loading import inputs_of
from rosters.domain.evaluation.review import Review
from rosters.models import Line, Request, Roster, Worker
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
    published = published.select_related("team__company").defer("snapshot")
    if not (shown := list(published.annotate(people=F(snapshots.PEOPLE)))):
        return {}
    rows = Line.objects.filter(roster__in=shown).values_list("roster", "worker", "days")
    lines = {(roster, worker): LineText.unpinned(days) for roster, worker, days in rows}
    dated = Worker.objects.exclude(first_day=None, last_day=None, archived_on=None)
    employed = {w.pk: w.employment for w in dated.filter(lines__roster__in=shown).distinct()}
    leave = leave_days({worker for _, worker in lines}, coming, date.max)
    teams = {roster.team_id for roster in shown}
    closures = {each: Closures(each, teams) for each in {r.team.company for r in shown}}
    found: dict[Roster, list[str]] = defaultdict(list)
    for roster in shown:
        spans = {person["id"]: employed.get(person["id"], ALWAYS) for person in roster.people}
        # With nobody left, there is nothing that a repair could do.
        if any(first <= roster.end and last >= roster.start for first, last in spans.values()):
            closed = _closed_to_come(roster, closures[roster.team.company])
            for person in roster.people:
                pk, marks = person["id"], person["marks"]
                line = lines[roster.pk, pk]
                newly_closed = any(_expects_work(line, marks, day) for day in closed)
                if newly_closed or _is_out_of_date(roster, line, marks, spans[pk], leave[pk]):
                    found[roster].append(person["name"])
    return dict(found)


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


def _is_out_of_date(
    roster: Roster, line: LineText, marks: str, employed: tuple[date, date], leave: set[date]
) -> bool:
    if employed == ALWAYS and not leave and Mark.LEAVE not in marks:
        return False
    period = roster.period
    for day in range(days_past(roster, roster.team.company.today()), roster.days):
        when = period.date_of(day)
        # Work on a day that was already marked as leave is a breach that a manager has accepted.
        newly_away = when in leave and marks[day] not in AWAY_MARKS
        if line.works(day) and (newly_away or not employed[0] <= when <= employed[1]):
            return True
        if line.is_off(day) and marks[day] == Mark.LEAVE and when not in leave:
            return True
    return False
