"""Loosening limits: for breaches that somebody has accepted, and for extra working days."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence

from solver.checker import Breach
from solver.problem import Demand, Problem, Worker


def tolerate(problem: Problem, breaches: Iterable[Breach]) -> Problem:
    """Loosen each rule just so far that these are breaches no longer. No rule gets tighter."""
    by_worker: dict[str | None, list[Breach]] = defaultdict(list)
    for breach in breaches:
        by_worker[breach.worker].append(breach)
    workers = []
    for worker in problem.workers:
        for breach in by_worker[worker.id]:
            worker = _tolerating(problem, worker, breach)
        workers.append(worker)
    demand = [_with_looser_limits(problem, row, by_worker[None]) for row in problem.demand]
    return problem.changed(workers=workers, demand=demand)


def fewer_days_off(days_off: int, *, by: int = 1, keeping: int) -> int:
    """Take days off away, but not below `keeping`."""
    return max(days_off - by, min(days_off, keeping))


def with_extra_days(
    problem: Problem, worker: Worker, days: Collection[int], *, keeping: int
) -> Worker:
    """One day off fewer is due for each of these days. A week keeps `keeping` days off."""
    if not days:
        return worker
    weeks = zip(problem.week_windows, worker.quotas(problem.weeks), strict=True)
    weekly = [
        [fewer_days_off(least, by=sum(day in week for day in days), keeping=keeping), most]
        for week, (least, most) in weeks
    ]
    if total := worker.total_days_off:
        total = [max(total[0] - len(days), 0), total[1]]
    return worker.changed(days_off_by_week=weekly, total_days_off=total)


def allow_extra_day(problem: Problem, worker: Worker, *, keeping: int) -> Worker:
    """They may have one day off fewer, in any one week that keeps `keeping` days off."""
    quotas = worker.quotas(problem.weeks)
    least, most = worker.total_days_off or map(sum, zip(*quotas, strict=True))
    return worker.changed(
        days_off_by_week=[[fewer_days_off(low, keeping=keeping), high] for low, high in quotas],
        total_days_off=[max(least - 1, 0), most],
    )


def _tolerating(problem: Problem, worker: Worker, breach: Breach) -> Worker:
    rule, quotas = breach.rule, [list(quota) for quota in worker.quotas(problem.weeks)]
    match rule:
        case "days_off" | "days_off_by_week":
            week = breach.days[0] // 7
            quotas[week] = _widened(quotas[week], breach, 7)
            return worker.changed(days_off_by_week=quotas)
        case "total_days_off":
            total = worker.total_days_off
            return worker.changed(total_days_off=total and _widened(total, breach, problem.days))
        case "must_work" | "must_off":
            return worker.changed(**{rule: _without(getattr(worker, rule), breach)})
        case "leave":  # The week's days off were counted with it.
            return worker.changed(leave=_without(worker.leave, breach), days_off_by_week=quotas)
        case "min_work_run" | "min_off_run":
            return worker.changed(**{rule: min(getattr(worker, rule), breach.found)})
        case "max_work_run" | "max_weekends":
            most = getattr(worker, rule)
            is_endless = problem.cyclic and (rule, breach.found) == ("max_work_run", problem.days)
            looser = None if most is None or is_endless else max(most, breach.found)
            return worker.changed(**{rule: looser})
    raise ValueError(f"{rule!r} is no rule of a worker")


def _without(days: list[int], breach: Breach) -> list[int]:
    return [day for day in days if day not in breach.days]


def _widened(limits: list[int], breach: Breach, days: int) -> list[int]:
    """By the breach's size and not to its count, since new leave may have moved the limits."""
    excess = breach.found - breach.limit
    return [max(limits[0] + min(excess, 0), 0), min(limits[1] + max(excess, 0), days)]


def _with_looser_limits(problem: Problem, row: Demand, breaches: Sequence[Breach]) -> Demand:
    least, most = (values and problem.daily(values) for values in (row.min, row.max))
    for breach in breaches:
        day = breach.days[0]
        if breach.skill == row.skill and breach.rule == "min" and least:
            least[day] = min(least[day], breach.found)
        elif breach.skill == row.skill and breach.rule == "max" and most:
            most[day] = max(most[day], breach.found)
    return row.changed(min=least, max=most)
