"""An employee's weekends and public holidays, beside the team's. It never tells of a colleague."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from statistics import fmean

from django.db.models import Max, Q
from django.utils.translation import gettext as _

from rosters.domain.calendars.holidays import holidays_between
from rosters.domain.calendars.neighbours import FAIRNESS_DAYS, lines_within
from rosters.domain.calendars.published_days import leave_days
from rosters.domain.common.dates import DAY
from rosters.domain.evaluation.fair_shares import HOLIDAY_LOOK_BACK, Duty, Past
from rosters.models import Line, Roster, Worker
from rosters.period import Period


@dataclass(frozen=True)
class Share:
    """One kind of duty: how many the worker has, the team's average, and what is due from them."""

    label: str
    own: int
    average: float
    due: float


@dataclass(frozen=True)
class ShareTable:
    title: str
    period: Period
    shares: list[Share]


def own_share(worker: Worker) -> list[ShareTable]:
    """Over the same spans that a plan evens out, up to the last published day."""
    team = worker.team
    worked = team.rosters.filter(Q(status=Roster.Status.PUBLISHED) | Q(is_history=True))
    last: date | None = worked.aggregate(last=Max("end"))["last"]
    if last is None:
        return []
    after = Period.of_days(last + DAY, 1)
    year, weeks = after.preceding(HOLIDAY_LOOK_BACK), after.preceding(FAIRNESS_DAYS)
    lines = lines_within(Line.objects.filter(roster__in=worked), year)
    if worker.pk not in lines:
        return []
    away: dict[int, set[int]] = {}
    for pk, dates in leave_days(lines, year.start, year.end).items():
        away[pk] = set(map(after.number_of, dates))
        lines[pk] = lines[pk].with_days_off(filter(lines[pk].is_on_team, away[pk]))
    workers = list(Worker.objects.filter(pk__in=lines))

    def share(label: str, duties: Sequence[Duty], excused: dict[int, set[int]]) -> Share:
        done = {pk: sum(bool(line.count_worked(d)) for d in duties) for pk, line in lines.items()}
        there = [pk for pk, line in lines.items() if any(line.is_on_team(d[0]) for d in duties)]
        record = Past(workers, after, lines, excused).records(duties)[worker.pk]
        fixed = done[worker.pk] - record.done  # On the weekdays that they always work.
        return Share(
            label, done[worker.pk], fmean([done[pk] for pk in there] or [0]), fixed + record.due
        )

    def known(period: Period) -> Period:
        first = min(line.days_on_team[0] for line in lines.values() if line.days_on_team)
        return Period(max(period.start, year.date_of(first)), period.end)

    weekends = [[d - weeks.days for d in w] for w in weeks.weekends(team.company.weekend_days)]
    holidays = [[after.number_of(day)] for day in holidays_between(team.company, year.start, last)]
    tables = []
    if weekends:
        whole = share(_("Weekends worked"), weekends, away)
        by_day = share(_("Weekend days worked"), [[day] for w in weekends for day in w], away)
        tables.append(ShareTable(_("Weekends"), known(weeks), [whole, by_day]))
    if holidays:
        shares = [share(_("Public holidays worked"), holidays, {})]
        tables.append(ShareTable(_("Public holidays"), known(year), shares))
    return tables
