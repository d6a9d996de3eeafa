"""Making the next roster resemble a given one: on some days, on most days, or in its totals."""

from collections.abc import Collection, Mapping

from solver.checker import cover
from solver.problem import OFF, Demand, Problem, Request, Worker


def fix_days(worker: Worker, line: str, days: Collection[int]) -> Worker:
    """These days must be as `line` has them."""
    if not days:
        return worker
    off = {day for day in days if line[day] == OFF}
    return worker.changed(
        must_work=sorted({*worker.must_work, *(day for day in days if day not in off)}),
        must_off=sorted({*worker.must_off, *off}),
    )


def stay_close_to(worker: Worker, line: str, *, prefer: Collection[int], weight: int) -> Worker:
    """Count changes from `line`. Changing one of the days in `prefer` also costs `weight`."""
    kept = [Request(day=day, off=line[day] == OFF, weight=weight) for day in prefer]
    return worker.changed(current=line, requests=[*worker.requests, *kept])


def match_totals(problem: Problem, lines: Mapping[str, str]) -> Problem:
    """Ask for as many at work each day as `lines` have, and as many days off in each week.

    A fixed day or a class's demand holds only as far as `lines` keep it.
    """
    return problem.changed(
        workers=[_with_same_days_off(problem, w, lines[w.id]) for w in problem.workers],
        demand=[_with_same_cover(problem, row, lines) for row in problem.demand],
    )


def _with_same_days_off(problem: Problem, worker: Worker, line: str) -> Worker:
    days_off = [line.count(OFF, week.start, week.stop) for week in problem.week_windows]
    return worker.changed(
        days_off_by_week=[[count, count] for count in days_off],
        total_days_off=None,
        leave=[],
        must_off=sorted(day for day in worker.must_off + worker.leave if line[day] == OFF),
        must_work=[day for day in worker.must_work if line[day] != OFF],
        current=line,
    )


def _with_same_cover(problem: Problem, row: Demand, lines: Mapping[str, str]) -> Demand:
    counts = cover(problem, (lines[w.id] for w in problem.workers if row.counts(w)))
    if row.skill is None:
        return row.changed(min=counts, max=counts)
    return row.changed(min=[*map(min, counts, problem.daily(row.min or counts))], max=None)
