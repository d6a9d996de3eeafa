"""Making the next roster resemble a given one: on some days, on most days, or in its totals."""

from collections.abc import Collection, Mapping, Sequence

from solver.checker import cover
from solver.problem import (
    ANY_SHIFT,
    OFF,
    WORK,
    CountRule,
    Demand,
    OnlyRule,
    Problem,
    Request,
    Worker,
)
from solver.transforms.days_off import CONTRACT_HOURS, IN_A_WEEK, is_days_off

FIXED_SHIFT = "fixed_shift"  # The name of the rules that hold a fixed day to its shift.
SAME_HOURS = "same_hours"


def fix_days(
    worker: Worker, line: str, days: Collection[int], problem: Problem | None = None
) -> Worker:
    """These days must be as `line` has them. Without the `problem`, `W` stands for any shift."""
    if not days:
        return worker
    off = {day for day in days if line[day] == OFF}
    shifts = [
        OnlyRule(name=FIXED_SHIFT, of=shift, days=sorted(d for d in days if line[d] == shift))
        for shift in sorted({line[day] for day in days})
        if _is_one_of_several(shift, problem)
    ]
    return worker.changed(
        must_work=sorted({*worker.must_work, *(day for day in days if day not in off)}),
        must_off=sorted({*worker.must_off, *off}),
        only=[*worker.only, *shifts],
    )


def stay_close_to(
    worker: Worker,
    line: str,
    *,
    prefer: Collection[int],
    weight: int,
    problem: Problem | None = None,
) -> Worker:
    """Count changes from `line`. Changing one of the days in `prefer` also costs `weight`.

    Another shift is a change too. Without the `problem`, a preferred `W` stands for any shift.
    """
    kept = [
        Request(
            day=day,
            off=line[day] == OFF,
            weight=weight,
            shift=line[day] if _is_one_of_several(line[day], problem) else None,
        )
        for day in prefer
    ]
    return worker.changed(current=line, requests=[*worker.requests, *kept])


def match_totals(
    problem: Problem, lines: Mapping[str, str], weeks: Sequence[range] | None = None
) -> Problem:
    """Ask for as many on each shift each day as `lines` have, and as many days off in each week.

    With shifts, each worker also keeps the minutes that their line has.
    A fixed day, an `only` rule or a class's demand holds only as far as `lines` keep it.
    A problem in `days` may name its `weeks`, if they do not begin on day 0.
    """
    shifts = [each for each in problem.letters if _is_one_of_several(each, problem)]
    counted = {problem.spelled_out(row.shifts) for row in problem.demand if row.skill is None}
    rows = problem.demand + [Demand(shifts=shift) for shift in shifts if shift not in counted]
    return problem.changed(
        workers=[_with_same_days_off(problem, w, lines[w.id], weeks) for w in problem.workers],
        demand=[_with_same_cover(problem, row, lines) for row in rows],
    )


def _is_one_of_several(letter: str, problem: Problem | None) -> bool:
    """Whether this letter is a shift, and says more than "at work"."""
    return letter != OFF and (len(problem.letters) > 2 if problem else letter != WORK)


def _with_same_days_off(
    problem: Problem, worker: Worker, line: str, windows: Sequence[range] | None
) -> Worker:
    weeks = {w: line.count(OFF, w.start, w.stop) for w in windows or problem.week_windows}
    worker = worker.changed(counts=[rule for rule in worker.counts if not is_days_off(rule)])
    if problem.shifts:
        minutes = sum(problem.minutes.get(letter, 0) for letter in line)
        same = CountRule(name=SAME_HOURS, of=ANY_SHIFT, unit="minutes", min=minutes, max=minutes)
        others = [rule for rule in worker.counts if rule.name != CONTRACT_HOURS]
        worker = worker.changed(counts=[*others, same])
    if problem.weeks:
        worker = worker.changed(days_off_by_week=[[count, count] for count in weeks.values()])
    else:
        weekly = [
            CountRule(name=IN_A_WEEK, of=OFF, days=list(week), min=count, max=count)
            for week, count in weeks.items()
        ]
        worker = worker.changed(counts=[*worker.counts, *weekly])
    return worker.changed(
        total_days_off=None,
        leave=[],
        must_off=sorted(day for day in worker.must_off + worker.leave if line[day] == OFF),
        must_work=[day for day in worker.must_work if line[day] != OFF],
        only=[_as_far_as_kept(problem, rule, line) for rule in worker.only],
        current=line,
    )


def _as_far_as_kept(problem: Problem, rule: OnlyRule, line: str) -> OnlyRule:
    days = range(problem.days) if rule.days is None else rule.days
    letters = problem.spelled_out(rule.of)
    return rule.changed(days=[day for day in days if line[day] in letters])


def _with_same_cover(problem: Problem, row: Demand, lines: Mapping[str, str]) -> Demand:
    counts = cover(problem, (lines[w.id] for w in problem.workers if row.counts(w)), row.shifts)
    if row.skill is None:
        return row.changed(min=counts, max=counts)
    return row.changed(min=[*map(min, counts, problem.daily(row.min or counts))], max=None)
