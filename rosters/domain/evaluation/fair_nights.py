"""Sharing out nights over time, as `fair_shares.py` does for weekends."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

from rosters.domain.calendars.neighbour_shifts import on_nights
from rosters.domain.evaluation.fair_shares import Past, Record, as_count, damped
from rosters.domain.evaluation.inputs import OFF_MARKS
from rosters.domain.evaluation.team_data import TeamData
from rosters.domain.evaluation.team_shifts import TeamShifts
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
    sharing, by_choice = list[Worker](), list[Worker]()
    for worker in data.workers:
        allowed = team.workers[worker.pk].allowed
        if any(shift.is_night for shift in allowed):
            (sharing if shares_nights(worker, allowed) else by_choice).append(worker)
    needed = sum(team.wanted(shift, day) for shift in nights for day in days)
    left = max(needed - sum(worker.working_days for worker in by_choice) * len(days) / 7, 0)
    # None are due from those who would rather not. Any that they must work, they share.
    ids = {shift.id for shift in nights}
    reluctant = [worker for worker in sharing if worker.avoided_shift_id in ids]
    willing = [worker for worker in sharing if worker.avoided_shift_id not in ids]
    like = CountRule(
        name=FAIR_NIGHTS, of=team.timetable.nights, days=[*days], target=0, spread=weight
    )
    return {
        pk: as_count(like, lead)
        for workers, due in ((willing, left), (reluctant, 0 if willing else left))
        for pk, lead in _leads(data, team, workers, due, days).items()
    }


def _leads(
    data: TeamData, team: TeamShifts, workers: list[Worker], due: float, days: range
) -> dict[int, float]:
    """How far each would be ahead with none of the nights that are `due` from them all."""
    stakes = {
        w.pk: w.working_days * sum(mark not in OFF_MARKS for mark in data.marks[w.pk].on(days))
        for w in workers
    }
    if not (total := sum(stakes.values())):
        return {}
    before, timetable = team.neighbours.before, team.timetable
    lines = {pk: on_nights(before[pk], timetable) for pk in stakes if pk in before}
    records = Past(workers, data.period, lines, data.days_away).nights()
    named = {name for s in timetable.offered if s.is_night for name in team.demand.get(s.id, ())}
    peers = defaultdict[frozenset[str], dict[int, Record]](dict)
    for worker in workers:
        classes = frozenset(skill.name for skill in worker.classes.all() if skill.name in named)
        peers[classes][worker.pk] = records[worker.pk]
    return {
        pk: lead - due * stakes[pk] / total
        for group in peers.values()
        for pk, lead in _damped_leads(group).items()
    }


def _damped_leads(peers: Mapping[int, Record]) -> dict[int, float]:
    """Of workers who hold the same of the classes that the nights need.

    A few nurses who must cover every night all get far ahead of the carers. That common lead is
    damped apart from each one's own, or it would hide the differences among the nurses.
    """
    done, due = (sum(column) for column in zip(*peers.values(), strict=True))
    usual = {pk: record.due * done / due if due else 0 for pk, record in peers.items()}
    return {
        pk: damped(usual[pk] - record.due) + damped(record.done - usual[pk])
        for pk, record in peers.items()
    }
