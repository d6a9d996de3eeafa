"""A problem's hard rules as separate clauses, any subset of which is a problem again."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any, NamedTuple, TypeVar

from solver.consistency import RULE_LISTS
from solver.problem import MAX_NUMBER, Demand, Problem, Weights, Worker
from solver.rules import AnyRule, Count, Only, Pattern, Run, Source, rules_of
from solver.transforms.restating import as_stated

FIXED_DAYS = ("leave", "must_off", "must_work")
# Those that a person takes in at a glance come first, and so are preferred as reasons.
FIELDS = (
    *FIXED_DAYS, "only", "days_off", "days_off_by_week", "total_days_off", "max_work_run",
    "min_off_run", "min_work_run", "max_weekends", "counts", "runs", "sequences", "history",
)  # fmt: skip

T = TypeVar("T")


class Clause(NamedTuple):
    """One hard rule for one worker or class, which can be kept or dropped by itself."""

    field: str
    days: tuple[int, ...] = ()  # None are listed if it holds for the whole roster.
    limit: tuple[int, ...] = ()
    worker: str | None = None
    skill: str | None = None
    shifts: str | None = None
    likewise: tuple[tuple[int, ...], ...] = ()  # Its days in other weeks, where it holds too.
    rule: AnyRule | None = None  # Of a worker, unless the clause is their history.

    @property
    def fixes_a_day(self) -> bool:
        return isinstance(self.rule, Only) and bool(self.days)


def demand_clauses(problem: Problem) -> list[Clause]:
    """The tightest least and most for each class, set of shifts and day."""
    limits: dict[Clause, int] = {}
    for row in problem.demand:
        size = sum(map(row.counts, problem.workers)) * problem.people_per_worker
        letters = problem.spelled_out(row.shifts)
        shifts = None if letters == problem.spelled_out(None) else letters
        for field, values, tighter, loosest in (
            ("min", row.min, max, 0),
            ("max", row.max, min, size),
        ):
            for day, value in enumerate(problem.daily(values) if values else ()):
                key = Clause(field, (day,), skill=row.skill, shifts=shifts)
                if (value := tighter(value, limits.get(key, loosest))) != loosest:
                    limits[key] = value
    return [clause._replace(limit=(limit,)) for clause, limit in limits.items()]


def worker_clauses(problem: Problem, worker: Worker) -> list[Clause]:
    clauses = [
        Clause(rule.source.field, days, limit, worker.id, rule=hard)
        for rule in rules_of(problem, worker)
        for hard, days, limit in _hard_parts(problem, rule)
    ]
    if worker.history:
        clauses.append(Clause("history", worker=worker.id))
    return sorted(clauses, key=lambda clause: FIELDS.index(clause.field))


def _hard_parts(
    problem: Problem, rule: AnyRule
) -> Iterator[tuple[AnyRule, tuple[int, ...], tuple[int, ...]]]:
    """The rule without its costs, with the days and the limits that a reason should give."""
    field, name, _ = rule.source
    rule = rule._replace(source=Source(field, name))  # So that it is equal among workers.
    days = () if isinstance(rule, Run) else tuple(rule.days)
    # A week's days off name their week, even in a roster that has only one.
    if whole := len(days) == problem.days and not field.startswith("days_off"):
        days = ()
    match rule:
        case Only() if whole and field in RULE_LISTS:
            yield rule, (), ()
        case Only():
            yield from ((rule._replace(days=(day,)), (day,), ()) for day in rule.days)
        case Pattern(weight=None):
            yield rule, days, ()
        case Count() | Run() if rule.least or rule.most is not None:
            hard: AnyRule
            if isinstance(rule, Count):
                hard = rule._replace(target=0, over=0, under=0, spread=0)
            else:
                hard = rule._replace(soft_least=0, soft_most=0, over=0, under=0)
            least = (rule.least,) if rule.least or "days_off" in field else ()
            yield hard, days, least if rule.most is None else (*least, rule.most)


def worker_under(problem: Problem, worker: Worker, clauses: Iterable[Clause]) -> Worker:
    """The worker with these hard rules alone, each in the field that it came from."""
    fields: dict[str, Any] = defaultdict(list)
    if problem.weeks:
        fields["days_off_by_week"] = [[0, 7] for _ in range(problem.weeks)]
    for field, days, limit, *_, rule in clauses:
        match field:
            case "leave" | "must_off" | "must_work":
                fields[field] += days
            case "days_off" | "days_off_by_week":
                fields["days_off_by_week"][days[0] // 7] = list(limit)
            case "total_days_off":
                fields[field] = list(limit)
            case "history":
                fields[field] = worker.history
            case _ if rule and field in RULE_LISTS:
                fields[field].append(as_stated(problem, rule, rule.source.name))
            case _:
                fields[field] = limit[0]
    # Not validated: a year of pins, one rule to a day, may be more than a file may hold.
    return Worker.model_construct(id=worker.id, classes=worker.classes, **fields)


def problem_under(problem: Problem, clauses: Iterable[Clause]) -> Problem:
    """The problem with these rules alone, and nothing to score."""
    own: dict[str | None, list[Clause]] = defaultdict(list)
    for clause in clauses:
        own[clause.worker].append(clause)
    rows: dict[tuple[str | None, str | None], dict[str, Any]] = {}
    for field, (day,), (limit,), _, skill, shifts, *_ in own[None]:
        loose = {"min": [0] * problem.days, "max": [MAX_NUMBER] * problem.days}
        rows.setdefault((skill, shifts), {"class": skill, "shifts": shifts} | loose)[field][day] = (
            limit
        )
    return problem.changed(
        workers=[worker_under(problem, worker, own[worker.id]) for worker in problem.workers],
        demand=[Demand(**row) for row in rows.values()],
        weights=Weights(pair=0),
    )


def smallest(clauses: Sequence[T], enough: Callable[[list[T]], bool]) -> list[T]:
    """A subset that is `enough` and has nothing to spare, preferring early clauses (QuickXplain).

    If `enough` gives up and says no, the subset is larger but still enough.
    """

    def needed(kept: list[T], rest: list[T], *, grew: bool) -> list[T]:
        if not rest or (grew and enough(kept)):
            return []
        if len(rest) == 1:
            return rest
        first, second = rest[: len(rest) // 2], rest[len(rest) // 2 :]
        second = needed(kept + first, second, grew=True)
        return needed(kept + second, first, grew=bool(second)) + second

    return needed([], list(clauses), grew=True)
