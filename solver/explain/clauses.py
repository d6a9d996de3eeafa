"""A problem's hard rules as separate clauses, any subset of which is a problem again."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any, NamedTuple

from solver.problem import MAX_NUMBER, Demand, Problem, Weights, Worker


class Clause(NamedTuple):
    """One hard rule for one worker or class, which can be kept or dropped by itself."""

    rule: str
    days: tuple[int, ...] = ()
    limit: tuple[int, ...] = ()
    worker: str | None = None
    skill: str | None = None


def demand_clauses(problem: Problem) -> list[Clause]:
    """The tightest least and most for each class and day."""
    limits: dict[tuple[int, str, str | None], int] = {}
    for row in problem.demand:
        size = sum(map(row.counts, problem.workers))
        for rule, values, tighter, loosest in (
            ("min", row.min, max, 0),
            ("max", row.max, min, size),
        ):
            for day, value in enumerate(problem.daily(values) if values else ()):
                key = (day, rule, row.skill)
                if (value := tighter(value, limits.get(key, loosest))) != loosest:
                    limits[key] = value
    return [Clause(rule, (day,), (n,), skill=skill) for (day, rule, skill), n in limits.items()]


def worker_clauses(problem: Problem, worker: Worker) -> Iterator[Clause]:
    """Those that a person takes in at a glance come first, and so are preferred as reasons."""
    for rule in ("leave", "must_off", "must_work"):
        for day in sorted(set(getattr(worker, rule))):
            yield Clause(rule, (day,), worker=worker.id)
    rule = "days_off" if worker.days_off_by_week is None else "days_off_by_week"
    for week, quota in enumerate(worker.quotas(problem.weeks)):
        if quota != (0, 7):
            yield Clause(rule, tuple(range(7 * week, 7 * week + 7)), quota, worker.id)
    if worker.total_days_off:
        yield Clause("total_days_off", (), tuple(worker.total_days_off), worker.id)
    for rule in ("max_work_run", "min_off_run", "min_work_run", "max_weekends"):
        if (limit := getattr(worker, rule)) != Worker.model_fields[rule].default:
            yield Clause(rule, (), (limit,), worker.id)
    if worker.history:
        yield Clause("history", worker=worker.id)


def worker_under(problem: Problem, worker: Worker, clauses: Iterable[Clause]) -> Worker:
    quotas = [[0, 7] for _ in range(problem.weeks)]
    fields: dict[str, Any] = defaultdict(list, days_off_by_week=quotas)
    for rule, days, limit, *_ in clauses:
        match rule:
            case "leave" | "must_off" | "must_work":
                fields[rule] += days
            case "days_off" | "days_off_by_week":
                quotas[days[0] // 7] = list(limit)
            case "total_days_off":
                fields[rule] = list(limit)
            case "history":
                fields[rule] = worker.history
            case _:
                fields[rule] = limit[0]
    return Worker(id=worker.id, classes=worker.classes, **fields)


def problem_under(problem: Problem, clauses: Iterable[Clause]) -> Problem:
    """The problem with these rules alone, and nothing to score."""
    own: dict[str | None, list[Clause]] = defaultdict(list)
    for clause in clauses:
        own[clause.worker].append(clause)
    rows: dict[str | None, dict[str, Any]] = {}
    for rule, (day,), (limit,), _, skill in own[None]:
        loose = {"class": skill, "min": [0] * problem.days, "max": [MAX_NUMBER] * problem.days}
        rows.setdefault(skill, loose)[rule][day] = limit
    workers = [worker_under(problem, worker, own[worker.id]) for worker in problem.workers]
    demand = [Demand(**row) for row in rows.values()]
    return problem.model_copy(
        update={"workers": workers, "demand": demand, "weights": Weights(pair=0)}
    )


def smallest(clauses: Sequence[Clause], enough: Callable[[list[Clause]], bool]) -> list[Clause]:
    """A subset that is `enough` and has nothing to spare, preferring early clauses (QuickXplain).

    If `enough` gives up and says no, the subset is larger but still enough.
    """

    def needed(kept: list[Clause], rest: list[Clause], *, grew: bool) -> list[Clause]:
        if not rest or (grew and enough(kept)):
            return []
        if len(rest) == 1:
            return rest
        first, second = rest[: len(rest) // 2], rest[len(rest) // 2 :]
        second = needed(kept + first, second, grew=True)
        return needed(kept + second, first, grew=bool(second)) + second

    return needed([], list(clauses), grew=True)
