"""Single days off, shared out.

The score counts pairs of days off, whoever has them. So among equally good rosters, one may give
every single day to the same person.
"""

from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations, takewhile
from time import monotonic

from solver import checker
from solver.budget import Budget
from solver.problem import OFF, Problem, Worker
from solver.result import Result

LONGEST_EXCHANGE = 4  # Weeks.


def shared_out(problem: Problem, result: Result, *, time_limit: float) -> Result:
    """Let workers exchange whole weeks, wherever that evens them out and keeps the score.

    The last week may be cut short. Shifts go with their days, so each shift's cover stays.
    """
    if result.lines is None:
        return result
    lines, budget = dict(result.lines), Budget(monotonic() + time_limit)
    while exchange := next(_exchanges(problem, lines, result.score, budget), None):
        lines |= exchange
    return replace(result, lines=lines, pairs=checker.check(problem, lines).pairs)


def _exchanges(
    problem: Problem, lines: dict[str, str], score: int | None, budget: Budget
) -> Iterator[dict[str, str]]:
    singles = {worker.id: _singles(problem, worker, lines[worker.id]) for worker in problem.workers}
    worst_first = sorted(problem.workers, key=lambda worker: -singles[worker.id])
    for worst in worst_first:
        for best in reversed(worst_first):
            if budget.spent or singles[worst.id] - singles[best.id] < 2:
                break
            for new in takewhile(lambda _: not budget.spent, _evener(problem, worst, best, lines)):
                report = checker.check(problem, lines | new)
                if report.score == score and not report.breaches:
                    yield new


def _evener(
    problem: Problem, one: Worker, other: Worker, lines: dict[str, str]
) -> Iterator[dict[str, str]]:
    """Exchanges that suit these two. If their classes differ, cover may still forbid them."""

    def judged(pair: dict[str, str]) -> tuple[int, int, bool]:
        both = [(problem, worker, pair[worker.id]) for worker in (one, other)]
        reports = [checker.check_line(*each) for each in both]
        return (
            sum(report.score for report in reports),
            sum(_singles(*each) ** 2 for each in both),
            not any(report.breaches for report in reports),
        )

    a, b = lines[one.id], lines[other.id]
    score, unevenness, _ = judged(lines)
    for first, end in combinations([*range(0, problem.days, 7), problem.days], 2):
        same_rest = a.count(OFF, first, end) == b.count(OFF, first, end)
        if same_rest and end - first <= 7 * LONGEST_EXCHANGE:
            new = {
                one.id: a[:first] + b[first:end] + a[end:],
                other.id: b[:first] + a[first:end] + b[end:],
            }
            new_score, new_unevenness, is_legal = judged(new)
            if is_legal and new_score == score and new_unevenness < unevenness:
                yield new


def _singles(problem: Problem, worker: Worker, line: str) -> int:
    """With those of their history, so that it evens out from one roster to the next."""
    runs = checker.runs(worker.history + line, cyclic=problem.cyclic)
    return sum(run.letter == OFF and run.length == 1 and run.closed for run in runs)
