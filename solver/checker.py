"""The one definition of each rule, and of the score.

It shares no code with the search, so a fault there cannot hide here.
"""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from solver.problem import OFF, WORK, Demand, Problem, Worker

RUN = re.compile("W+|O+")


@dataclass(frozen=True)
class Breach:
    """A broken rule: `found` stands where `limit` is the nearest value allowed."""

    rule: str
    days: tuple[int, ...]
    found: int
    limit: int
    worker: str | None = None
    skill: str | None = None


@dataclass(frozen=True)
class Report:
    """What the checker finds in a roster. It keeps every rule if it has no breaches."""

    score: int
    pairs: int
    breaches: list[Breach]


class Run(NamedTuple):
    """Equal days in a row. It may start in the history, or wrap round a cyclic roster."""

    letter: str
    start: int
    length: int
    closed: bool  # The days on both sides are known, so it cannot go on.

    def days(self, horizon: int) -> tuple[int, ...]:
        return tuple(day % horizon for day in range(max(self.start, 0), self.start + self.length))


def check(problem: Problem, lines: Mapping[str, str]) -> Report:
    """Score a roster, and list every rule that it breaks."""
    score = pairs = 0
    breaches: list[Breach] = []
    for worker in problem.workers:
        line = lines.get(worker.id, "")
        if len(line) != problem.days or line.strip(WORK + OFF):
            raise ValueError(f"worker {worker.id!r} needs a line of {problem.days} letters W or O")
        breaches += line_breaches(problem, worker, line)
        score += line_score(problem, worker, line)
        pairs += count_pairs(problem, worker, line)
    for row in problem.demand:
        counts = cover(problem, (lines[w.id] for w in problem.workers if row.counts(w)))
        breaches += cover_breaches(problem, row, counts)
        score -= cover_cost(problem, row, counts)
    return Report(score, pairs, breaches)


def cover(problem: Problem, lines: Iterable[str]) -> list[int]:
    """How many of these lines work on each day."""
    text = "".join(lines)
    return [text[day :: problem.days].count(WORK) for day in range(problem.days)]


def line_breaches(problem: Problem, worker: Worker, line: str) -> list[Breach]:
    return [breach for rule in LINE_RULES for breach in rule(problem, worker, line)]


def cover_breaches(problem: Problem, row: Demand, counts: Sequence[int]) -> Iterator[Breach]:
    for day, least in enumerate(problem.daily(row.min) if row.min else ()):
        if counts[day] < least:
            yield Breach("min", (day,), counts[day], least, skill=row.skill)
    for day, most in enumerate(problem.daily(row.max) if row.max else ()):
        if counts[day] > most:
            yield Breach("max", (day,), counts[day], most, skill=row.skill)


def line_score(problem: Problem, worker: Worker, line: str) -> int:
    weights = problem.weights
    weekends = worker.weekends_before + len(weekends_worked(problem, line))
    unmet = sum(wish.weight for wish in worker.requests if (line[wish.day] == OFF) != wish.off)
    changed = sum(new != old for new, old in zip(line, worker.current or "", strict=False))
    reward = weights.pair * count_pairs(problem, worker, line)
    return reward - weights.weekend * weekends**2 - weights.change * changed - unmet


def cover_cost(problem: Problem, row: Demand, counts: Sequence[int]) -> int:
    targets = problem.daily(row.target) if row.target else []
    excesses = (have - target for have, target in zip(counts, targets, strict=False))
    return sum(row.over * max(e, 0) + row.under * max(-e, 0) + row.spread * e**2 for e in excesses)


def count_pairs(problem: Problem, worker: Worker, line: str) -> int:
    before = line[-1] if problem.cyclic else worker.history[-1:]
    return sum(len(rest) - 1 for rest in (before + line).split(WORK) if rest)


def weekends_worked(problem: Problem, line: str) -> list[list[int]]:
    return [days for days in problem.weekend_groups if WORK in (line[days[0]], line[days[-1]])]


def runs(line: str, history: str = "", *, cyclic: bool = False) -> list[Run]:
    """The runs that reach day 0, or end just before it."""
    if cyclic and (shift := len(line) - len(line.lstrip(line[0]))) < len(line):
        turned = RUN.finditer(line[shift:] + line[:shift])
        return [Run(m[0][0], (m.start() + shift) % len(line), len(m[0]), True) for m in turned]
    known = history + line
    return [
        Run(m[0][0], m.start() - len(history), len(m[0]), m.start() > 0 and m.end() < len(known))
        for m in RUN.finditer(known)
        if m.end() >= len(history)
    ]


def _weekly_days_off(problem: Problem, worker: Worker, line: str) -> Iterator[Breach]:
    rule = "days_off" if worker.days_off_by_week is None else "days_off_by_week"
    for week, bounds in enumerate(worker.quotas(problem.weeks)):
        yield from _days_off_within(rule, worker, line, range(7 * week, 7 * week + 7), bounds)


def _total_days_off(problem: Problem, worker: Worker, line: str) -> Iterator[Breach]:
    if bounds := worker.total_days_off:
        yield from _days_off_within("total_days_off", worker, line, range(problem.days), bounds)


def _days_off_within(
    rule: str, worker: Worker, line: str, days: range, bounds: Sequence[int]
) -> Iterator[Breach]:
    found = line.count(OFF, days.start, days.stop)
    if (nearest := min(max(found, bounds[0]), bounds[1])) != found:
        yield Breach(rule, tuple(days), found, nearest, worker.id)


def _fixed_days(problem: Problem, worker: Worker, line: str) -> Iterator[Breach]:
    for rule, letter in (("must_work", WORK), ("must_off", OFF), ("leave", OFF)):
        for day in sorted(set(getattr(worker, rule))):
            if line[day] != letter:
                yield Breach(rule, (day,), 0, 1, worker.id)


def _longest_work_run(problem: Problem, worker: Worker, line: str) -> Iterator[Breach]:
    if (most := worker.max_work_run) is None:
        return
    endless = problem.cyclic and OFF not in line
    for run in runs(line, worker.history, cyclic=problem.cyclic):
        if run.letter == WORK and (run.length > most or endless) and run.start + run.length > 0:
            yield Breach("max_work_run", run.days(problem.days), run.length, most, worker.id)


def _shortest_runs(problem: Problem, worker: Worker, line: str) -> Iterator[Breach]:
    if max(worker.min_work_run, worker.min_off_run) <= 1:
        return
    for run in runs(line, worker.history, cyclic=problem.cyclic):
        rule = "min_work_run" if run.letter == WORK else "min_off_run"
        if run.closed and run.length < (least := getattr(worker, rule)):
            # A run that ends with the history is cut short by day 0.
            yield Breach(rule, run.days(problem.days) or (0,), run.length, least, worker.id)


def _most_weekends(problem: Problem, worker: Worker, line: str) -> Iterator[Breach]:
    if (most := worker.max_weekends) is None:
        return
    if len(worked := weekends_worked(problem, line)) > most:
        days = tuple(day for weekend in worked for day in weekend if line[day] == WORK)
        yield Breach("max_weekends", days, len(worked), most, worker.id)


LINE_RULES: tuple[Callable[[Problem, Worker, str], Iterator[Breach]], ...] = (
    _weekly_days_off,
    _total_days_off,
    _fixed_days,
    _longest_work_run,
    _shortest_runs,
    _most_weekends,
)
