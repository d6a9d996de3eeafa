"""Loosening limits: for breaches that somebody has accepted, and for extra working days."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence

from solver.checker import Breach
from solver.consistency import RULE_LISTS
from solver.problem import OFF, CountRule, Demand, Problem, Worker
from solver.rules import AnyRule, Count, Only, Pattern, Run, Source
from solver.transforms.days_off import CONTRACT_HOURS, IN_A_WEEK, IN_ALL, days_of, is_days_off
from solver.transforms.restating import general_rules, with_rules


def tolerate(problem: Problem, breaches: Iterable[Breach]) -> Problem:
    """Loosen each rule just so far that these are breaches no longer. No rule gets tighter.

    A count gives way in the breach's week if it is weekly, `only` and a sequence on the breach's
    day, and a run throughout. A weekly count becomes one for each week, so positions may move.
    """
    by_worker: dict[str | None, list[Breach]] = defaultdict(list)
    for breach in breaches:
        by_worker[breach.worker].append(breach)
    workers = []
    for worker in problem.workers:
        general = [breach for breach in by_worker[worker.id] if breach.rule in RULE_LISTS]
        for breach in by_worker[worker.id]:
            if breach.rule not in RULE_LISTS:
                worker = _tolerating(problem, worker, breach)
        workers.append(_with_looser_rules(problem, worker, general) if general else worker)
    demand = [_with_looser_limits(problem, row, by_worker[None]) for row in problem.demand]
    return problem.changed(workers=workers, demand=demand)


def fewer_days_off(days_off: int, *, by: int = 1, keeping: int) -> int:
    """Take days off away, but not below `keeping`."""
    return max(days_off - by, min(days_off, keeping))


def with_extra_days(
    problem: Problem, worker: Worker, days: Collection[int], *, keeping: int
) -> Worker:
    """One day off fewer is due for each of these days. A week keeps `keeping` days off.

    Other counts stay as they are: a legal limit holds all the same.
    """
    if not days:
        return worker
    weeks = zip(problem.week_windows, _quotas(problem, worker), strict=False)
    weekly = [
        [fewer_days_off(least, by=sum(day in week for day in days), keeping=keeping), most]
        for week, (least, most) in weeks
    ]
    if total := worker.total_days_off:
        total = [max(total[0] - len(days), 0), total[1]]
    counts = [
        _lowered(rule, len(days_of(problem, rule).intersection(days)), keeping)
        for rule in worker.counts
    ]
    return worker.changed(days_off_by_week=weekly or None, total_days_off=total, counts=counts)


def with_extra_shifts(problem: Problem, worker: Worker, days: Collection[int]) -> Worker:
    """What is worked on these days is on top of the contract's hours."""
    counts = [
        rule.changed(days=sorted(days_of(problem, rule).difference(days)))
        if rule.name == CONTRACT_HOURS
        else rule
        for rule in worker.counts
    ]
    return worker.changed(counts=counts)


def allow_extra_day(problem: Problem, worker: Worker, *, keeping: int) -> Worker:
    """They may have one day off fewer, in any one week that keeps `keeping` days off.

    The contract's hours grow by the longest shift. Other counts stay, as in `with_extra_days`.
    """
    longest = max(problem.minutes.values())
    counts = [
        rule.changed(max=rule.max + longest) if rule.name == CONTRACT_HOURS and rule.max else rule
        for rule in worker.counts
    ]
    worker = worker.changed(counts=counts)
    if any(map(is_days_off, worker.counts)):
        counts = [_lowered(rule, 1, keeping) for rule in worker.counts]
        worker = worker.changed(counts=[*counts, _all_but_one_day_off(problem, worker)])
    quotas = _quotas(problem, worker)
    if not quotas and not worker.total_days_off:
        return worker
    least, most = worker.total_days_off or map(sum, zip(*quotas, strict=True))
    weekly = [[fewer_days_off(low, keeping=keeping), high] for low, high in quotas]
    return worker.changed(days_off_by_week=weekly or None, total_days_off=[max(least - 1, 0), most])


def _lowered(rule: CountRule, by: int, keeping: int) -> CountRule:
    if not (by and rule.min and is_days_off(rule)):
        return rule
    kept = keeping if rule.name == IN_A_WEEK else 0
    return rule.changed(min=fewer_days_off(rule.min, by=by, keeping=kept))


def _all_but_one_day_off(problem: Problem, worker: Worker) -> CountRule:
    """Over the longest counts that do not overlap, or each of them could give up a day."""
    days, due = set[int](), 0
    quotas = [rule for rule in worker.counts if is_days_off(rule) and rule.max is not None]
    for rule in sorted(quotas, key=lambda rule: -len(days_of(problem, rule))):
        owed = (rule.min or 0) - rule.before
        if owed > 0 and days.isdisjoint(own := days_of(problem, rule)):
            days, due = days | own, due + owed
    return CountRule(name=IN_ALL, of=OFF, days=sorted(days) or None, min=max(due - 1, 0))


def _quotas(problem: Problem, worker: Worker) -> list[list[int]]:
    """A problem that is not in whole weeks has none."""
    return [list(quota) for quota in worker.quotas(problem.weeks)] if problem.weeks else []


def _with_looser_rules(problem: Problem, worker: Worker, breaches: Sequence[Breach]) -> Worker:
    rules = []
    for rule in general_rules(problem, worker):
        for breach in breaches:
            if _is_about(breach, rule.source, worker):
                rule = _loosened(problem, worker, rule, breach)
        rules.append(rule)
    return with_rules(problem, worker, rules)


def _is_about(breach: Breach, source: Source, worker: Worker) -> bool:
    """The breach may be an earlier problem's, so a name that is unique outweighs the position."""
    if (breach.rule, breach.name) != (source.field, source.name):
        return False
    names = [rule.name for rule in getattr(worker, source.field)]
    return breach.position == source.position or (
        bool(breach.name) and names.count(breach.name) == 1
    )


def _loosened(problem: Problem, worker: Worker, rule: AnyRule, breach: Breach) -> AnyRule:
    excess = breach.found - breach.limit
    match rule:
        case Only() | Pattern():
            return rule._replace(days=tuple(day for day in rule.days if day != breach.days[-1]))
        case Count():
            if worker.counts[rule.source.position or 0].weekly and breach.days[0] not in rule.days:
                return rule
            # By the breach's size and not to its count, as in `_widened`.
            most = None if rule.most is None else rule.most + max(excess, 0)
            return rule._replace(least=max(rule.least + min(excess, 0), 0), most=most)
        case Run():
            whole = len(problem.weekend_groups) if rule.unit == "weekends" else problem.days
            if problem.cyclic and breach.found == whole:  # It never ends.
                return rule._replace(most=None)
            if excess < 0:
                return rule._replace(least=min(rule.least, breach.found))
            return rule._replace(most=None if rule.most is None else max(rule.most, breach.found))


def _tolerating(problem: Problem, worker: Worker, breach: Breach) -> Worker:
    rule, quotas = breach.rule, _quotas(problem, worker)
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
            leave = _without(worker.leave, breach)
            return worker.changed(leave=leave, days_off_by_week=quotas or None)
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
        day, is_its = breach.days[0], (breach.skill, breach.shifts) == (row.skill, row.shifts)
        if is_its and breach.rule == "min" and least:
            least[day] = min(least[day], breach.found)
        elif is_its and breach.rule == "max" and most:
            most[day] = max(most[day], breach.found)
    return row.changed(min=least, max=most)
