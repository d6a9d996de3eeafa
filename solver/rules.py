"""All of a worker's rules as the four general kinds. Those of version 1 are special cases.

The checker, the search and the reasons read rules in this form, and know no other. Sets of letters
are spelled out, days are listed in order, and a weekly rule has become one rule for each week.
"""

from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from solver.problem import OFF, CountRule, Problem, Worker

DayNumbers = range | tuple[int, ...]


class Source(NamedTuple):
    """Where the problem states a rule: a worker's `field`, and its `position` if that is a list."""

    field: str
    name: str | None = None
    position: int | None = None


class Only(NamedTuple):
    """On each of `days`, the line has one of `letters`."""

    source: Source
    letters: str
    days: DayNumbers


class Count(NamedTuple):
    """Limits and costs on `before` plus how much of `letters` the line has on `days`."""

    source: Source
    letters: str
    days: DayNumbers
    unit: str = "days"
    least: int = 0
    most: int | None = None
    before: int = 0
    target: int = 0
    over: int = 0
    under: int = 0
    spread: int = 0

    @property
    def has_costs(self) -> bool:
        return bool(self.over or self.under or self.spread)


class Run(NamedTuple):
    """Limits and costs on the length of each stretch of `letters`."""

    source: Source
    letters: str
    unit: str = "days"
    least: int = 0
    most: int | None = None
    before: int = 0
    soft_least: int = 0
    under: int = 0
    soft_most: int = 0
    over: int = 0


class Pattern(NamedTuple):
    """A sequence of days that ends on one of `days`. With no `weight`, it is forbidden."""

    source: Source
    steps: tuple[str, ...]
    days: DayNumbers
    weight: int | None = None


AnyRule = Only | Count | Run | Pattern


def rules_of(problem: Problem, worker: Worker) -> list[AnyRule]:
    rules = list(_version_1_rules(problem, worker))
    if worker.has_general_rules:
        rules += _general_rules(problem, worker)
    return rules


def _version_1_rules(problem: Problem, worker: Worker) -> Iterator[AnyRule]:
    work, every_day = problem.letters[1:], range(problem.days)
    field = "days_off" if worker.days_off_by_week is None else "days_off_by_week"
    for week, quota in enumerate(worker.quotas(problem.weeks) if problem.weeks else ()):
        if quota != (0, 7):
            yield _weekly_days_off(field, week, *quota)
    if worker.total_days_off:
        least, most = worker.total_days_off
        yield Count(Source("total_days_off"), OFF, every_day, least=least, most=most)
    for field, letters in (("must_work", work), ("must_off", OFF), ("leave", OFF)):
        if days := getattr(worker, field):
            yield Only(Source(field), letters, _in_order(days, problem))
    if worker.max_work_run is not None:
        yield Run(Source("max_work_run"), work, most=worker.max_work_run)
    if worker.min_work_run > 1:
        yield Run(Source("min_work_run"), work, least=worker.min_work_run)
    if worker.min_off_run > 1:
        yield Run(Source("min_off_run"), OFF, least=worker.min_off_run)
    if worker.max_weekends is not None:
        yield Count(Source("max_weekends"), work, every_day, "weekends", most=worker.max_weekends)
    if weight := problem.weights.weekend:
        before = worker.weekends_before
        yield Count(Source("weekend"), work, every_day, "weekends", before=before, spread=weight)


@lru_cache(maxsize=4096)  # The commonest rule by far, and few of them differ.
def _weekly_days_off(field: str, week: int, least: int, most: int) -> Count:
    return Count(Source(field), OFF, range(7 * week, 7 * week + 7), least=least, most=most)


def _general_rules(problem: Problem, worker: Worker) -> Iterator[AnyRule]:
    spelled_out = problem.spelled_out
    for position, only in enumerate(worker.only):
        source = Source("only", only.name, position)
        yield Only(source, spelled_out(only.of), _in_order(only.days, problem))
    for position, count in enumerate(worker.counts):
        yield from _counts(problem, count, Source("counts", count.name, position))
    for position, run in enumerate(worker.runs):
        yield Run(
            Source("runs", run.name, position),
            spelled_out(run.of),
            run.unit,
            least=run.min or 0,
            most=run.max,
            before=run.before,
            soft_least=run.soft_min or 0,
            under=run.under,
            soft_most=run.soft_max or 0,
            over=run.over,
        )
    for position, sequence in enumerate(worker.sequences):
        source, steps = Source("sequences", sequence.name, position), map(spelled_out, sequence.of)
        yield Pattern(source, tuple(steps), _in_order(sequence.days, problem), sequence.weight)


def _counts(problem: Problem, rule: CountRule, source: Source) -> Iterator[Count]:
    for days in problem.week_windows if rule.weekly else [_in_order(rule.days, problem)]:
        yield Count(
            source,
            problem.spelled_out(rule.of),
            days,
            rule.unit,
            least=rule.min or 0,
            most=rule.max,
            before=rule.before,
            target=rule.target or 0,
            over=rule.over,
            under=rule.under,
            spread=rule.spread,
        )


def _in_order(days: list[int] | None, problem: Problem) -> DayNumbers:
    return range(problem.days) if days is None else tuple(sorted(set(days)))
