"""The faults of a problem whose fields are each well formed, but do not go together."""

from collections.abc import Iterator, Sequence

from solver.problem import (
    ANY_SHIFT,
    MAX_SCORE,
    MAX_WEEKS,
    MAX_WORKER_WEEKS,
    CountRule,
    Demand,
    OnlyRule,
    Problem,
    RunRule,
    SequenceRule,
    Worker,
)

NEEDS_VERSION_2 = 'this field needs "version": 2'
NEEDS_WEEKS = "needs a problem in whole weeks: give weeks in place of days"
RULE_LISTS = ("only", "counts", "runs", "sequences")


def faults_of(problem: Problem) -> Iterator[str]:
    """Each fault as its place and its cause."""
    if faults := list(_frame_faults(problem)):
        yield from faults  # The other checks would only repeat these.
        return
    if len(problem.workers) * problem.days > 7 * MAX_WORKER_WEEKS:
        yield f"workers: workers times weeks may be at most {MAX_WORKER_WEEKS:,}"
    if _largest_score(problem) > MAX_SCORE:
        yield f"weights: with these weights and targets a score could pass {MAX_SCORE:.0e}"
    yield from _weekend_faults(problem)
    places: dict[str, int] = {}
    for index, worker in enumerate(problem.workers):
        if (first := places.setdefault(worker.id, index)) != index:
            yield f"workers[{index}].id: {worker.id!r} is also the id of workers[{first}]"
        yield from (f"workers[{index}].{fault}" for fault in _worker_faults(problem, worker))
    for index, row in enumerate(problem.demand):
        yield from (f"demand[{index}].{fault}" for fault in _demand_faults(problem, row))


def _frame_faults(problem: Problem) -> Iterator[str]:
    """Faults in the days and the letters, by which every other field is read."""
    later = {"days": problem.day_count, "shifts": problem.shifts, "rotation": problem.rotation}
    for field, value in later.items():
        if value and problem.version == 1:
            yield f"{field}: {NEEDS_VERSION_2}"
    if problem.rotation and not problem.cyclic:
        yield 'rotation: needs "cyclic": true'
    if (problem.weeks or 0) > MAX_WEEKS and not problem.rotation:
        yield f"weeks: input should be less than or equal to {MAX_WEEKS}, unless it is a rotation"
    if not problem.days:
        yield "weeks: this field is required" + ", or else days" * (problem.version > 1)
    elif problem.weeks and problem.day_count:
        yield "days: give either days or weeks, not both"
    elif problem.cyclic and not problem.weeks:
        yield f"cyclic: {NEEDS_WEEKS}"
    ids = [shift.id for shift in problem.shifts or ()]
    for index, letter in enumerate(ids):
        if (first := ids.index(letter)) != index:
            yield f"shifts[{index}].id: {letter!r} is also the id of shifts[{first}]"


def _largest_score(problem: Problem) -> int:
    """No roster's score is further from zero than this."""
    weights, size, days = problem.weights, len(problem.workers), problem.days
    weekends, longest = len(problem.weekend_groups), max(problem.minutes.values())
    largest = size * days * (weights.pair + weights.change)
    for worker in problem.workers:
        largest += weights.weekend * (worker.weekends_before + weekends) ** 2
        for request in worker.requests:
            largest += request.weight
        for count in worker.counts:
            windows, length = (days // 7, 7) if count.weekly else (1, days)
            most = count.before + length * (longest if count.unit == "minutes" else 1)
            largest += windows * _largest_cost(count, max(most, count.target or 0))
        for run in worker.runs:
            largest += days * (run.over + run.under * (run.soft_min or 0))
        for sequence in worker.sequences:
            largest += days * (sequence.weight or 0)
    for row in problem.demand:
        people = size * problem.people_per_worker
        excess = max([people, *row.target]) if row.target else 0
        largest += problem.demand_days * _largest_cost(row, excess)
    return largest


def _largest_cost(costs: CountRule | Demand, excess: int) -> int:
    return excess * (costs.over + costs.under + costs.spread * excess)


def _weekend_faults(problem: Problem) -> Iterator[str]:
    seen: set[int] = set()
    for index, group in enumerate(problem.weekend_groups):
        place = f"weekends[{index}]"
        yield from _day_faults(place, group, problem)
        steps = (1, problem.days - 1) if problem.cyclic else (1,)
        if len(group) != 1 and (len(group) != 2 or abs(group[0] - group[1]) not in steps):
            yield f"{place}: must be one day, or two consecutive days"
        if shared := seen.intersection(group):
            yield f"{place}: day {min(shared)} is in an earlier weekend too"
        seen.update(group)


def _worker_faults(problem: Problem, worker: Worker) -> Iterator[str]:
    for field in ("leave", "must_work", "must_off"):
        if days := getattr(worker, field):
            yield from _day_faults(field, days, problem)
    for index, request in enumerate(worker.requests):
        yield from _day_faults(f"requests[{index}].day", [request.day], problem)
        yield from _set_faults(f"requests[{index}].shift", request.shift, problem)
    yield from _days_off_faults(problem, worker)
    if worker.history and problem.cyclic:
        yield "history: a cyclic roster has no history"
    for field in ("history", "current"):
        if letters := getattr(worker, field):
            yield from _letter_faults(field, letters, problem.letters)
    if worker.current and len(worker.current) != problem.days:
        yield f"current: has {len(worker.current)} letters, but needs {problem.days}"
    for field in RULE_LISTS:
        if (rules := getattr(worker, field)) and problem.version == 1:
            yield f"{field}: {NEEDS_VERSION_2}"
            continue
        for index, rule in enumerate(rules):
            yield from (f"{field}[{index}].{fault}" for fault in _rule_faults(problem, rule))


def _days_off_faults(problem: Problem, worker: Worker) -> Iterator[str]:
    for field in () if problem.weeks else ("days_off", "days_off_by_week"):
        if getattr(worker, field) is not None:
            yield f"{field}: {NEEDS_WEEKS}"
            return
    if worker.days_off is not None:
        quota = [worker.days_off] * 2 if isinstance(worker.days_off, int) else worker.days_off
        yield from _range_faults("days_off", quota, in_week=True)
    if worker.days_off_by_week is not None:
        if len(worker.days_off_by_week) != problem.weeks:
            yield f"days_off_by_week: needs one range for each of the {problem.weeks} weeks"
        for week, quota in enumerate(worker.days_off_by_week):
            yield from _range_faults(f"days_off_by_week[{week}]", quota, in_week=True)
    if worker.total_days_off:
        yield from _range_faults("total_days_off", worker.total_days_off, in_week=False)


def _rule_faults(
    problem: Problem, rule: OnlyRule | CountRule | RunRule | SequenceRule
) -> Iterator[str]:
    if isinstance(rule, SequenceRule):
        for index, letters in enumerate(rule.of):
            yield from _set_faults(f"of[{index}]", letters, problem)
    else:
        yield from _set_faults("of", rule.of, problem)
    if not isinstance(rule, RunRule):
        yield from _day_faults("days", rule.days or (), problem)
    if (
        isinstance(rule, CountRule | RunRule)
        and rule.max is not None
        and (rule.min or 0) > rule.max
    ):
        yield f"min: {rule.min} is above the max of {rule.max}"
    if isinstance(rule, CountRule):
        yield from _count_faults(problem, rule)
    if isinstance(rule, RunRule):
        yield from _run_faults(problem, rule)


def _count_faults(problem: Problem, rule: CountRule) -> Iterator[str]:
    if rule.weekly and not problem.weeks:
        yield f"weekly: {NEEDS_WEEKS}, or write a count with its days for each week"
    if rule.weekly and rule.days is not None:
        yield "days: does not go with weekly"
    if rule.weekly and rule.before:
        yield "before: does not go with weekly"
    for cost in ("over", "under", "spread"):
        if getattr(rule, cost) and rule.target is None:
            yield f"{cost}: needs a target"


def _run_faults(problem: Problem, rule: RunRule) -> Iterator[str]:
    for field in ("min", "soft_min") if rule.unit == "weekends" else ():
        if getattr(rule, field) is not None:
            yield f"{field}: does not go with the unit weekends"
    if rule.before and rule.unit == "days":
        yield "before: needs the unit weekends; a run of days goes on from the history"
    elif rule.before and problem.cyclic:
        yield "before: a cyclic roster has no weekends before it"
    for cost, limit in (("under", "soft_min"), ("over", "soft_max")):
        if getattr(rule, cost) and getattr(rule, limit) is None:
            yield f"{cost}: needs a {limit}"


def _demand_faults(problem: Problem, row: Demand) -> Iterator[str]:
    yield from _set_faults("shifts", row.shifts, problem)
    for field in ("min", "max", "target"):
        values = getattr(row, field)
        if values is not None and len(values) not in (7, problem.demand_days):
            needed = "7 in a rotation" if problem.rotation else "7 or one for every day"
            yield f"{field}: has {len(values)} values, but needs {needed}"
            return
    if row.min and row.max:
        bounds = zip(problem.daily(row.min), problem.daily(row.max), strict=True)
        for day, (least, most) in enumerate(bounds):
            if least > most:
                yield f"min: {least} on day {day} is above that day's max of {most}"
                return


def _set_faults(place: str, letter_set: str | None, problem: Problem) -> Iterator[str]:
    if letter_set and problem.version == 1:
        yield f"{place}: {NEEDS_VERSION_2}"
    elif letter_set:
        yield from _letter_faults(place, letter_set, problem.letters + ANY_SHIFT)


def _letter_faults(place: str, text: str, known: str) -> Iterator[str]:
    if rest := text.lstrip(known):
        yield f"{place}: {rest[0]!r} is an unknown letter; it may hold only {', '.join(known)}"


def _day_faults(place: str, days: Sequence[int], problem: Problem) -> Iterator[str]:
    if days and max(days) >= problem.days:
        yield f"{place}: day {max(days)} is past the last day, {problem.days - 1}"


def _range_faults(place: str, bounds: list[int], *, in_week: bool) -> Iterator[str]:
    least, most = bounds
    if least > most:
        yield f"{place}: the least, {least}, is above the most, {most}"
    elif in_week and most > 7:
        yield f"{place}: {most} is more than the 7 days of a week"
