"""The days that a rotation will give somebody, beyond those that are published."""

from datetime import date
from typing import NamedTuple

from rosters.domain.calendars.daily_demand import closed_days
from rosters.domain.calendars.patterns import pattern_lines
from rosters.domain.calendars.published_days import OwnDays
from rosters.models import Worker
from rosters.period import Period
from rosters.timetable import ShiftTimes


class ProvisionalDay(NamedTuple):
    works: bool
    shift: ShiftTimes | None


def provisional_days(worker: Worker, period: Period, own: OwnDays) -> dict[date, ProvisionalDay]:
    """From today on, and while they are employed. `own` has what is published, and their leave."""
    line = pattern_lines({worker.pk: worker.team_id}, period).get(worker.pk)
    if line is None:
        return {}
    today = worker.team.company.today()
    shifts = {shift.letter: shift.times for shift in worker.team.current_shifts()}
    closed = closed_days(worker.team, period.dates)
    found = {}
    for day, usual in line.dated(period.start):
        is_known = day in own.letters or day in own.leave
        if day >= today and worker.is_employed_on(day) and not is_known:
            works = usual.works and day not in closed
            shift = shifts.get(line.letter(period.number_of(day)))
            found[day] = ProvisionalDay(works, shift if works else None)
    return found
