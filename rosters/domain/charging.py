"""Which of the days away count as leave."""

from datetime import date
from itertools import groupby

from rosters.domain.brief import Mark
from rosters.domain.daily_demand import closed_days
from rosters.domain.dates import DAY
from rosters.domain.days_off import published_lines
from rosters.domain.lines import LineText
from rosters.domain.weeks import week_starts
from rosters.models import Line, Request, Worker

Kind, State = Request.Kind, Request.State
Worked = dict[date, bool]


def charged_days(leave: Request, rostered: Worked | None = None) -> list[date]:
    """The days away that count as leave. The others are their week's ordinary days off.

    They are the working days of the published roster, or of the one that `rostered` comes from.
    """
    worker = leave.worker
    first, last = worker.employment
    away = [day for day in leave.dates if first <= day <= last]
    rostered = _rostered(leave, rostered or {})
    charged, closed = [], closed_days(worker.team, leave.dates)
    for week_start, days in groupby(away, week_starts(worker.team)):
        week = list(days)
        if all(day in rostered for day in week):
            charged += [day for day in week if rostered[day]]
        else:
            charged += _charged_by_contract(worker, week, _other_leave(leave, week_start), closed)
    return charged


def _rostered(leave: Request, draft: Worked) -> Worked:
    """The published working days, with a draft's in their place.

    Days that are off only because they were published as leave count as work, so that entering
    them again charges them again.
    """
    worked: Worked = {}
    as_leave: list[date] = []
    lines = published_lines([leave.worker_id], leave.first_day, leave.last_day)
    fields = ("roster__start", "days", "pins", "roster__snapshot__people")
    for start, days, pins, people in lines.values_list(*fields):
        due = enumerate(LineText(days, pins).due)
        worked |= {start + day * DAY: is_due for day, is_due in due if days[day] != Line.ABSENT}
        for marks in (person["marks"] for person in people if person["id"] == leave.worker_id):
            as_leave += [start + day * DAY for day, mark in enumerate(marks) if mark == Mark.LEAVE]
    return worked | draft | dict.fromkeys(as_leave, True)


def _charged_by_contract(
    worker: Worker, away: list[date], others: Worked, closed: set[date]
) -> list[date]:
    """The days outside the weekend, but no more than the contract works, and no fewer than
    it takes to leave the week with just its ordinary days off."""
    weekend = worker.team.company.weekend_days
    workable = [day for day in away if day.weekday() not in worker.always_off and day not in closed]
    workable.sort(key=lambda d: d.weekday() in weekend and d.weekday() not in worker.always_on)
    usual = sum(d.weekday() not in weekend or d.weekday() in worker.always_on for d in workable)
    all_off = {day.weekday() for day in (*away, *others)} | set(worker.always_off)
    already = sum(others.values())
    fewest, most = len(all_off) - worker.days_off - already, 7 - worker.days_off - already
    return sorted(workable[: max(0, min(max(usual, fewest), most))])


def _other_leave(leave: Request, week_start: date) -> dict[date, bool]:
    """The week's other days away, and whether each is charged."""
    week = [week_start + offset * DAY for offset in range(7)]
    others = leave.worker.requests.exclude(pk=leave.pk).filter(
        kind=Kind.LEAVE, state=State.APPROVED, first_day__lte=week[-1], last_day__gte=week_start
    )
    return {
        day: day.isoformat() in other.charged
        for other in others
        for day in week
        if other.first_day <= day <= other.last_day
    }
