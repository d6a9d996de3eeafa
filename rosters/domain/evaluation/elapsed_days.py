"""Planning a roster that has begun: its past days stay, and cannot stand in the way.

The past may hold a breach, and fixing those days as they were would leave no legal line. So the
solver gets a stand-in past that keeps every rule and ends in the same run. What the real past
has used up, of days off and of weekends, is taken off the limits.
"""

from collections.abc import Mapping, Sequence
from datetime import date

import solver
from rosters.domain.calendars.lines import Lines
from rosters.domain.calendars.neighbours import HISTORY_DAYS
from rosters.models import Line, Roster, Worker
from solver.checker import weekends_worked
from solver.problem import OFF, WORK


def days_past(roster: Roster, today: date) -> int:
    return 0 if roster.repeating else min(max((today - roster.start).days, 0), roster.days)


def changes_the_past(roster: Roster, old: Lines, new: Lines) -> bool:
    past = days_past(roster, roster.team.company.today())
    before, after = (
        {
            pk: line.days[:past]
            for pk, line in lines.items()
            if line.days[:past].strip(Line.NOT_ON_TEAM)
        }
        for lines in (old, new)
    )
    return before != after


def days_before_joining(roster: Roster, workers: Sequence[Worker]) -> dict[int, int]:
    """Whoever comes into a published roster has no past in it, unless their first day says so."""
    if not roster.replaces_id or not (past := days_past(roster, roster.team.company.today())):
        return {}
    both = Line.objects.filter(roster__in=[roster.replaces_id, roster.pk])
    newest = dict(both.order_by("roster__version").values_list("worker", "days"))
    return {
        worker.pk: past - len(newest.get(worker.pk, "")[:past].lstrip(Line.NOT_ON_TEAM))
        for worker in workers
        if worker.employment[0] < roster.start
    }


def with_past_fixed(
    problem: solver.Problem, letters: Mapping[str, str], past: int
) -> solver.Problem:
    if not past:
        return problem
    free = {"min": 0, "max": len(problem.workers)}
    demand = [
        row.model_copy(
            update={
                field: [number] * past + problem.daily(values)[past:]
                for field, number in free.items()
                if (values := getattr(row, field))
            }
        )
        for row in problem.demand
    ]
    return problem.model_copy(
        update={
            "workers": [_worker(problem, w, letters[w.id], past) for w in problem.workers],
            "weekends": [days for days in problem.weekend_groups if max(days) >= past],
            "demand": demand,
        }
    )


def _worker(problem: solver.Problem, worker: solver.Worker, line: str, past: int) -> solver.Worker:
    known = _stand_in(worker, worker.history + line[:past], HISTORY_DAYS + past)
    prefix = known[-past:]
    leave, must_off, must_work = (
        [day for day in days if day >= past]
        for days in (worker.leave, worker.must_off, worker.must_work)
    )
    # Leave that was entered late has been had, though the line says work.
    spent = "".join(OFF if day in worker.leave else line[day] for day in range(past))

    def rebased(bounds: Sequence[int], first: int, stop: int) -> list[int]:
        """The days off still due, as far as they can still be had, on top of the stand-in's."""
        if first >= past:
            return list(bounds)
        left = set(range(past, stop))
        fewest, most = len(left & {*leave, *must_off}), len(left - set(must_work))
        taken, assumed = spent.count(OFF, first, stop), prefix.count(OFF, first, stop)
        return [assumed + min(max(end - taken, fewest), most) for end in bounds]

    quotas = enumerate(worker.quotas(problem.weeks))
    weeks = [rebased(quota, 7 * week, 7 * week + 7) for week, quota in quotas]
    if total := worker.total_days_off:
        fewest, most = map(sum, zip(*weeks, strict=True))
        total = [min(max(end, fewest), most) for end in rebased(total, 0, problem.days)]
    worked = sum(max(days) < past for days in weekends_worked(problem, line))
    begun = [past - 1, past] in problem.weekend_groups and line[past - 1] == WORK
    return worker.model_copy(
        update={
            "history": known[:-past],
            "leave": leave,
            "must_off": [day for day in range(past) if prefix[day] == OFF] + must_off,
            "must_work": [day for day in range(past) if prefix[day] == WORK] + must_work,
            "days_off_by_week": weeks,
            "total_days_off": total,
            "weekends_before": worker.weekends_before + worked,
            "max_weekends": None
            if worker.max_weekends is None
            else max(worker.max_weekends - worked, int(begun)),
            "requests": [wish for wish in worker.requests if wish.day >= past],
            "current": worker.current and prefix + worker.current[past:],
        }
    )


def _stand_in(worker: solver.Worker, known: str, length: int) -> str:
    """Days that keep the run rules, and bind what follows as the known days do."""
    letter = known[-1]
    run = len(known) - len(known.rstrip(letter))
    if run == len(known):  # Its start is unknown, so it cannot be too short.
        run = max(run, worker.min_work_run if letter == WORK else worker.min_off_run)
    if letter == WORK:
        ending = WORK * min(run, worker.max_work_run or run)
    else:
        ending = WORK * worker.min_work_run + OFF * run
    return (OFF * length + ending)[-length:]
