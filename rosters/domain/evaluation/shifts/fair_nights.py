"""Sharing out nights over time, as `fair_shares.py` does for weekends."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence

from rosters.domain.calendars.neighbour_shifts import on_nights
from rosters.domain.calendars.weekends import LOOK_BACK
from rosters.domain.evaluation.fair_shares import Past, as_count, damped
from rosters.domain.evaluation.inputs import OFF_MARKS
from rosters.domain.evaluation.shifts.team_shifts import TeamShifts
from rosters.domain.evaluation.team_data import TeamData
from rosters.models import Worker
from rosters.timetable import ShiftTimes
from solver.problem import CountRule, Rule

FAIR_NIGHTS = "fair_nights"


def shares_nights(worker: Worker, allowed: Sequence[ShiftTimes]) -> bool:
    """Whether their contract has both days and nights, and they do not prefer nights."""
    nights = [shift.id for shift in allowed if shift.is_night]
    works_both = 0 < len(nights) < len(allowed) and not worker.has_zero_hours
    return works_both and worker.preferred_shift_id not in nights


def fair_nights(data: TeamData, team: TeamShifts, weight: int, days: range) -> dict[int, Rule]:
    """By the contracts of those who share them, and the days that they are there.

    Only the roster's own `days` count, or a debt could be paid in those that a plan drops.
    """
    nights = [shift for shift in team.timetable.offered if shift.is_night]
    if not (weight and nights and days):
        return {}
    stakes, by_choice = dict[Worker, int](), list[Worker]()
    for worker in data.workers:
        allowed = team.workers[worker.pk].allowed
        if shares_nights(worker, allowed):
            there = sum(mark not in OFF_MARKS for mark in data.marks[worker.pk].on(days))
            stakes[worker] = worker.working_days * there
        elif any(shift.is_night for shift in allowed):
            by_choice.append(worker)
    # None are due from those who would rather not, unless all would.
    ids = {shift.id for shift in nights}
    willing = {w: stake for w, stake in stakes.items() if w.avoided_shift_id not in ids}
    rates = _rates(willing or stakes, _left(team, nights, by_choice, days))
    peers = defaultdict[float, list[Worker]](list)
    for worker in stakes:
        peers[rates.get(worker, 0)].append(worker)
    like = CountRule(
        name=FAIR_NIGHTS, of=team.timetable.nights, days=[*days], target=0, spread=weight
    )
    return {
        worker.pk: as_count(like, lead - rate * stakes[worker])
        for rate, workers in peers.items()
        for worker, lead in _leads(data, team, workers).items()
    }


def _left(
    team: TeamShifts, nights: Sequence[ShiftTimes], by_choice: Sequence[Worker], days: range
) -> dict[str | None, float]:
    """The nights that each class needs, less those that its members work by choice."""
    needed = Counter[str | None]()
    for shift in nights:
        needed[None] += sum(team.wanted(shift, day) for day in days)
        for name, cells in team.demand.get(shift.id, {}).items():
            needed[name] += sum(cell.wanted for day in days if name and (cell := cells[day]))
    weekly = {name: sum(w.working_days for w in by_choice if w.holds(name)) for name in needed}
    return {name: max(count - weekly[name] * len(days) / 7, 0) for name, count in needed.items()}


def _rates(stakes: Mapping[Worker, int], left: Mapping[str | None, float]) -> dict[Worker, float]:
    """The nights that are due for each unit of a stake.

    A few nurses who must cover every night have a higher rate, and the carers then a lower one.
    At one rate for all, the carers could reach their shares only on nights that nobody needs.
    """
    by_class = {
        name: count / (sum(stake for w, stake in stakes.items() if w.holds(name)) or 1)
        for name, count in left.items()
    }
    most = {w: max(rate for name, rate in by_class.items() if w.holds(name)) for w in stakes}
    scarce = {worker: rate for worker, rate in most.items() if rate > by_class[None]}
    rest = max(left[None] - sum(rate * stakes[worker] for worker, rate in scarce.items()), 0)
    others = sum(stake for worker, stake in stakes.items() if worker not in scarce)
    return dict.fromkeys(stakes, rest / (others or 1)) | scarce


def _leads(data: TeamData, team: TeamShifts, workers: list[Worker]) -> dict[Worker, float]:
    """How many more nights each has worked lately than was fair among these workers."""
    before = team.neighbours.before
    lines = {w.pk: on_nights(before[w.pk], team.timetable) for w in workers if w.pk in before}
    past = Past(workers, data.period, lines, data.days_away)
    records = past.records([day] for day in range(-LOOK_BACK, 0))
    return {w: damped(records[w.pk].done - records[w.pk].due) for w in workers}
