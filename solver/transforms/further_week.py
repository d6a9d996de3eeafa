"""A problem and the days after it, as one problem."""

from collections.abc import Iterator

from solver.problem import MAX_NUMBER, OFF, Demand, Problem, Worker
from solver.rules import AnyRule, Count, Only, Pattern, Run, Source, rules_of
from solver.transforms.restating import as_stated, limits_after, with_rules


def followed_by(problem: Problem, week: Problem) -> Problem:
    """One week longer. Whoever is in only one of the two is off throughout the other.

    Both must have the same shifts. The runs of `problem` go on through the week, and each other
    rule stays on the days of its own part. Of the week, only the hard rules count.
    """
    if problem.minutes != week.minutes:
        raise ValueError("a problem and the week after it must have the same shifts")
    demand = [_padded(problem, row, week.days) for row in problem.demand]
    demand += [_delayed(problem, week, row) for row in week.demand]
    if problem.version == week.version == 1:
        return problem.changed(
            weeks=problem.days // 7 + 1,
            weekends=problem.weekend_groups,
            workers=[_extended(problem, *both) for both in _in_both(problem, week)],
            demand=demand,
        )
    weeks = problem.weeks and week.weeks and problem.weeks + week.weeks
    longer = problem.changed(
        version=2,
        weeks=weeks,
        day_count=None if weeks else problem.days + week.days,
        weekends=joined_weekends(problem, week),
        weights=problem.weights.changed(weekend=0),  # It becomes a count on the problem's days.
        demand=demand,
    )
    return longer.with_workers(_joined(problem, week, longer, *b) for b in _in_both(problem, week))


def within_limits_of(longer: Problem, problem: Problem) -> Problem:
    """`longer` begins with the days of `problem`. Add that one's counts and demand, as hard rules.

    A limit on a whole roster, such as a total of days off, is not implied by a longer roster's.
    """
    own = {worker.id: worker for worker in problem.workers}
    workers = [
        _with_counts_of(
            longer, worker, rules_of(problem, own[worker.id]) if worker.id in own else []
        )
        for worker in longer.workers
    ]
    limited = {(row.skill, row.shifts) for row in longer.demand if row.min or row.max}
    demand = [
        _padded(
            problem, row.changed(target=None, over=0, under=0, spread=0), longer.days - problem.days
        )
        for row in problem.demand
        if (row.min or row.max) and (row.skill, row.shifts) not in limited
    ]
    return longer.changed(version=2, workers=workers, demand=[*longer.demand, *demand])


def free_after(worker: Worker, days: int) -> Worker:
    """With no fixed day after so many, and with no counts: `within_limits_of` adds the own ones."""
    fixed = {
        field: [day for day in getattr(worker, field) if day < days]
        for field in ("leave", "must_work", "must_off")
    }
    counts = dict.fromkeys(("days_off", "days_off_by_week", "total_days_off", "max_weekends"))
    return worker.changed(**fixed, **counts, counts=[])


def _with_counts_of(longer: Problem, worker: Worker, rules: list[AnyRule]) -> Worker:
    def limit(rule: Count) -> tuple[object, ...]:
        return rule.letters, tuple(rule.days), rule.unit, rule.before, rule.least, rule.most

    known = {limit(rule) for rule in rules_of(longer, worker) if isinstance(rule, Count)}
    missing = [
        as_stated(longer, hard, rule.source.name or rule.source.field)
        for rule in rules
        if isinstance(rule, Count) and limit(rule) not in known
        for hard in _moved(rule, 0)
    ]
    return worker.changed(counts=[*worker.counts, *missing]) if missing else worker


def joined_weekends(problem: Problem, week: Problem) -> list[list[int]]:
    """A weekend of which each part has one day is one weekend."""
    end = problem.days
    weekends = problem.weekend_groups + [[end + day for day in w] for w in week.weekend_groups]
    halves = [[end - 1], [end]]
    if all(half in weekends for half in halves):
        return [*(days for days in weekends if days not in halves), [end - 1, end]]
    return weekends


def _in_both(problem: Problem, week: Problem) -> Iterator[tuple[Worker | None, Worker | None]]:
    later = {worker.id: worker for worker in week.workers}
    for worker in problem.workers:
        yield worker, later.pop(worker.id, None)
    for joiner in later.values():
        yield None, joiner


def _newcomer(later: Worker | None) -> Worker:
    assert later is not None
    return Worker(id=later.id, classes=later.classes)


def _extended(problem: Problem, worker: Worker | None, later: Worker | None) -> Worker:
    """In the fields of version 1."""
    worker = worker or _newcomer(later).changed(days_off=7)
    later = later or Worker(id=worker.id, days_off=7)
    (least, most), total = later.quotas(1)[0], worker.total_days_off
    return worker.changed(
        # Under a total the week's days off are fixed, or it could lend some to the others.
        days_off_by_week=[
            *map(list, worker.quotas(problem.days // 7)),
            [most if total else least, most],
        ],
        total_days_off=total and [end + most for end in total],
        must_work=worker.must_work + [problem.days + day for day in later.must_work],
        must_off=worker.must_off + [problem.days + d for d in later.must_off + later.leave],
        current=worker.current and worker.current + (later.current or OFF * 7),
    )


def _joined(
    problem: Problem, week: Problem, longer: Problem, worker: Worker | None, later: Worker | None
) -> Worker:
    """With general rules only, since those can name their days."""
    first, second = _rules_in(problem, worker), _rules_in(week, later)
    worker, rules = worker or _newcomer(later), list[AnyRule]()
    for rule in first:
        if isinstance(rule, Run) and later is None:  # The days after leaving are no run of theirs.
            rules += limits_after(problem, rule, worker.history, "")
            rule = rule._replace(least=0, most=None)
        rules.append(rule)
    going_on = {_limits(rule) for rule in first if isinstance(rule, Run)}
    for rule in second:
        if not isinstance(rule, Run):
            rules += _moved(rule, problem.days)
        elif _limits(rule) not in going_on:
            for limit in limits_after(week, rule._replace(before=0), "", ""):
                rules += _moved(limit, problem.days)
    further = (later and later.current) or OFF * week.days
    plain = Worker(
        id=worker.id,
        classes=worker.classes,
        history=worker.history,
        requests=worker.requests,
        current=worker.current and worker.current + further,
    )
    return with_rules(longer, plain, rules)


def _rules_in(part: Problem, worker: Worker | None) -> list[AnyRule]:
    return rules_of(part, worker) if worker else [Only(Source("must_off"), OFF, range(part.days))]


def _limits(rule: Run) -> tuple[object, ...]:
    return frozenset(rule.letters), rule.unit, rule.least, rule.most


def _moved(rule: AnyRule, by: int) -> Iterator[AnyRule]:
    """What is hard in a rule, on later days."""
    assert not isinstance(rule, Run)
    days = tuple(by + day for day in rule.days)
    if isinstance(rule, Count):
        if rule.least or rule.most is not None:
            yield rule._replace(days=days, over=0, under=0, spread=0)
    elif not isinstance(rule, Pattern) or rule.weight is None:
        yield rule._replace(days=days)


def _padded(problem: Problem, row: Demand, more_days: int) -> Demand:
    """With no limits in the further week, and its last targets once more."""
    last_targets = (problem.daily(row.target) * 7)[-7:] if row.target else []
    further = {"min": [0], "max": [MAX_NUMBER], "target": last_targets}
    return row.changed(
        **{
            field: problem.daily(values) + (further[field] * more_days)[:more_days]
            for field in further
            if (values := getattr(row, field))
        }
    )


def _delayed(problem: Problem, week: Problem, row: Demand) -> Demand:
    least = row.min and [0] * problem.days + week.daily(row.min)
    most = row.max and [MAX_NUMBER] * problem.days + week.daily(row.max)
    return row.changed(min=least, max=most, target=None, over=0, under=0, spread=0)
