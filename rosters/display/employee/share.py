"""An employee's weekends, holidays and nights, beside the team's. It never tells of a colleague."""

from collections.abc import Sequence
from dataclasses import dataclass
from statistics import fmean

from django.db.models import Max, Min, Q, QuerySet, prefetch_related_objects
from django.utils.translation import gettext as _

from rosters.domain.calendars.away import leave_days
from rosters.domain.calendars.holidays import team_holidays
from rosters.domain.calendars.neighbours import lines_within
from rosters.domain.calendars.published_days import published_shifts
from rosters.domain.calendars.weekends import LOOK_BACK
from rosters.domain.common.dates import DAY, rounded_hours
from rosters.domain.evaluation.fair_shares import Duty, Past
from rosters.domain.evaluation.shifts.fair_nights import shares_nights
from rosters.domain.evaluation.shifts.team_shifts import minutes_carried
from rosters.models import Line, Roster, Worker
from rosters.models.staff import load_contracts
from rosters.period import Period
from rosters.timetable import ShiftTimes


@dataclass(frozen=True)
class Share:
    """One kind of duty: how many the worker has, the team's average, and what is due from them."""

    label: str
    own: int
    average: float
    due: float


@dataclass(frozen=True)
class OwnShare:
    period: Period
    shares: list[Share]
    balance: str = ""  # The hours over or under a contract in hours.


def own_share(worker: Worker) -> OwnShare | None:
    """Over the year that a plan evens out, up to the last published day."""
    team = worker.team
    worked = team.rosters.filter(Q(status=Roster.Status.PUBLISHED) | Q(is_history=True))
    ends = worked.aggregate(first=Min("start"), last=Max("end"))
    if ends["last"] is None:
        return None
    after = Period.of_days(ends["last"] + DAY, 1)
    year = after.preceding(LOOK_BACK)
    lines = lines_within(Line.objects.filter(roster__in=worked), year)
    if worker.pk not in lines:
        return None
    away: dict[int, set[int]] = {}
    for pk, dates in leave_days(lines, year.start, year.end).items():
        away[pk] = set(map(after.number_of, dates))
        lines[pk] = lines[pk].with_days_off(filter(lines[pk].is_on_team, away[pk]))
    workers = list(Worker.objects.filter(pk__in=lines))
    load_contracts(workers)
    on_weekends, on_holidays = Past(workers, after, lines, away), Past(workers, after, lines, {})
    known = Period(max(year.start, ends["first"]), year.end)
    weekends = [[d - known.days for d in w] for w in known.weekends(team.company.weekend_days)]
    holidays = team_holidays(team, known.start, known.end)
    kinds = (
        (_("Weekends worked"), weekends, on_weekends),
        (_("Weekend days worked"), [[day] for days in weekends for day in days], on_weekends),
        (_("Public holidays worked"), [[after.number_of(day)] for day in holidays], on_holidays),
    )
    shares = [_share(worker, *kind) for kind in kinds if kind[1]]
    if nights := _nights(worker, on_weekends, worked, known):
        shares.append(nights)
    carried = minutes_carried([worker.pk], before=after.start) if worker.hours_per_week else {}
    return OwnShare(
        known, shares, rounded_hours(carried[worker.pk], signed=True) if carried else ""
    )


def _nights(worker: Worker, past: Past, rosters: QuerySet[Roster], known: Period) -> Share | None:
    """Among those who share them out. None for anybody else."""
    offered = [shift.times for shift in worker.team.current_shifts()]
    prefetch_related_objects(past.workers if offered else [], "shifts")
    sharing = [each for each in past.workers if offered and _shares_nights(each, offered)]
    if worker not in sharing:
        return None
    shifts = published_shifts(Line.objects.filter(roster__in=rosters), known.start, known.end)
    lines = {}
    for each in sharing:
        own, line = shifts[each.pk].items(), past.lines[each.pk]
        nights = {past.period.number_of(day) for day, dated in own if dated.shift.is_night}
        days = (day for day in range(-LOOK_BACK, 0) if line.works(day) and day not in nights)
        lines[each.pk] = line.with_days_off(days)
    on_them = Past(sharing, past.period, lines, past.excused)
    return _share(worker, _("Nights worked"), [[day] for day in range(-known.days, 0)], on_them)


def _shares_nights(worker: Worker, offered: Sequence[ShiftTimes]) -> bool:
    limits = [worker.shifts_on(weekday) for weekday in range(7)]
    allowed = [shift for shift in offered if any(not ids or shift.id in ids for ids in limits)]
    return shares_nights(worker, allowed)


def _share(worker: Worker, label: str, duties: Sequence[Duty], past: Past) -> Share:
    done = {
        pk: sum(line.count_worked(days) > 0 for days in duties)
        for pk, line in past.lines.items()
        if pk == worker.pk or any(line.is_on_team(days[0]) for days in duties)
    }
    record = past.records(duties)[worker.pk]
    fixed = done[worker.pk] - record.done  # On the weekdays that they always work.
    return Share(label, done[worker.pk], fmean(done.values()), fixed + record.due)
