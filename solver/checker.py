"""The one definition of each kind of rule, and of the score.

It shares no code with the search, so a fault there cannot hide here.
"""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, NamedTuple

from solver.problem import OFF, Demand, Problem, Worker
from solver.rules import Count, Only, Pattern, Run, Source, rules_of

SAME_LETTERS = re.compile(r"(.)\1*")
INSIDE, OUTSIDE = "+", "-"  # Whether a day, or a weekend, belongs to a rule's runs.


@dataclass(frozen=True)
class Breach:
    """A broken rule: `found` stands where `limit` is the nearest value allowed.

    `rule` is the field that states it. A general rule adds its `name` and its `position` in that
    field's list, and a row of demand its `shifts`.
    """

    rule: str
    days: tuple[int, ...]
    found: int
    limit: int
    worker: str | None = None
    skill: str | None = None
    name: str | None = None
    position: int | None = None
    shifts: str | None = None


@dataclass(frozen=True)
class Report:
    """What the checker finds in a roster. It keeps every rule if it has no breaches."""

    score: int
    pairs: int
    breaches: list[Breach]


class Stretch(NamedTuple):
    """Equal letters in a row. It may start in the history, or wrap round a cyclic roster."""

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
    days, letters = problem.days, problem.letters
    known: dict[tuple[str, bytes], Report] = {}  # A large team has many equal workers and lines.
    for worker in problem.workers:
        line = lines.get(worker.id, "")
        if len(line) != days or line.strip(letters):
            legal = f"{', '.join(letters[1:])} or {OFF}"
            raise ValueError(f"worker {worker.id!r} needs a line of {days} letters {legal}")
        report = known.get(key := (line, worker.likeness()))
        if report is None or report.breaches:  # A breach names its worker.
            report = known[key] = check_line(problem, worker, line)
        score, pairs = score + report.score, pairs + report.pairs
        breaches += report.breaches
    for row in problem.demand:
        counts = cover(problem, (lines[w.id] for w in problem.workers if row.counts(w)), row.shifts)
        breaches += cover_breaches(problem, row, counts)
        score -= cover_cost(problem, row, counts)
    return Report(score, pairs, breaches)


def check_line(problem: Problem, worker: Worker, line: str) -> Report:
    """What one worker's line scores and breaks, demand aside."""
    pairs = count_pairs(problem, worker, line)
    score, breaches = problem.weights.pair * pairs, []
    if worker.current:
        changed = sum(new != old for new, old in zip(line, worker.current, strict=False))
        score -= problem.weights.change * changed
    for wish in worker.requests:
        score -= wish.weight * ((line[wish.day] in problem.spelled_out(wish.shift)) == wish.off)
    for rule in rules_of(problem, worker):
        for finding in JUDGES[type(rule)](problem, worker, line, rule):
            if isinstance(finding, Breach):
                breaches.append(finding)
            else:
                score -= finding
    return Report(score, pairs, breaches)


def line_breaches(problem: Problem, worker: Worker, line: str) -> list[Breach]:
    return check_line(problem, worker, line).breaches


def line_score(problem: Problem, worker: Worker, line: str) -> int:
    return check_line(problem, worker, line).score


def cover(problem: Problem, lines: Iterable[str], shifts: str | None = None) -> list[int]:
    """How many of these lines have one of `shifts`, by default any, on each day."""
    text, letters, days = "".join(lines), problem.spelled_out(shifts), problem.demand_days
    return [sum(map(text[day::days].count, letters)) for day in range(days)]


def cover_breaches(problem: Problem, row: Demand, counts: Sequence[int]) -> Iterator[Breach]:
    for day, least in enumerate(problem.daily(row.min) if row.min else ()):
        if counts[day] < least:
            yield Breach("min", (day,), counts[day], least, skill=row.skill, shifts=row.shifts)
    for day, most in enumerate(problem.daily(row.max) if row.max else ()):
        if counts[day] > most:
            yield Breach("max", (day,), counts[day], most, skill=row.skill, shifts=row.shifts)


def cover_cost(problem: Problem, row: Demand, counts: Sequence[int]) -> int:
    targets = problem.daily(row.target) if row.target else []
    return sum(_cost(row, have - target) for have, target in zip(counts, targets, strict=False))


def count_pairs(problem: Problem, worker: Worker, line: str) -> int:
    known = (line[-1] if problem.cyclic else worker.history[-1:]) + line
    return len(re.findall(f"{OFF}(?={OFF})", known))


def weekends_worked(problem: Problem, line: str) -> list[list[int]]:
    return [days for days in problem.weekend_groups if any(line[day] != OFF for day in days)]


def runs(line: str, history: str = "", *, cyclic: bool = False) -> list[Stretch]:
    """The stretches that reach day 0, or end just before it."""
    return [*_stretches(line, history, cyclic)]


@lru_cache(maxsize=4)  # Several rules of one worker look at the same runs.
def _stretches(line: str, history: str, cyclic: bool) -> list[Stretch]:
    if cyclic and (shift := len(line) - len(line.lstrip(line[:1]))) < len(line):
        turned = SAME_LETTERS.finditer(line[shift:] + line[:shift])
        return [Stretch(m[1], (m.start() + shift) % len(line), len(m[0]), True) for m in turned]
    known = history + line
    return [
        Stretch(m[1], m.start() - len(history), len(m[0]), m.start() > 0 and m.end() < len(known))
        for m in SAME_LETTERS.finditer(known)
        if m.end() >= len(history)
    ]


# A judge yields each breach of one rule, and each cost.
Findings = Iterator[Breach | int]


def _judge_only(problem: Problem, worker: Worker, line: str, rule: Only) -> Findings:
    for day in rule.days:
        if line[day] not in rule.letters:
            yield _breach(worker, rule.source, (day,), found=0, limit=1)


def _judge_count(problem: Problem, worker: Worker, line: str, rule: Count) -> Findings:
    counted = [day for day in rule.days if line[day] in rule.letters]
    days: Sequence[int] = rule.days
    if rule.unit == "weekends":
        weekends = [[day for day in group if day in counted] for group in problem.weekend_groups]
        amount, days = sum(map(bool, weekends)), [day for group in weekends for day in group]
    elif rule.unit == "minutes":
        minutes = problem.minutes
        amount = sum(minutes[line[day]] for day in counted)
    else:
        amount = len(counted)
    found = rule.before + amount
    if found < rule.least:
        yield _breach(worker, rule.source, tuple(rule.days), found, rule.least)
    elif rule.most is not None and found > rule.most:
        yield _breach(worker, rule.source, tuple(days or rule.days), found, rule.most)
    yield _cost(rule, found - rule.target)


def _judge_run(problem: Problem, worker: Worker, line: str, rule: Run) -> Findings:
    marks = {
        ord(letter): INSIDE if letter in rule.letters else OUTSIDE for letter in problem.letters
    }
    past, steps = worker.history.translate(marks), line.translate(marks)
    weekends = sorted(problem.weekend_groups, key=min) if rule.unit == "weekends" else None
    if weekends is not None:
        worked = (any(steps[day] == INSIDE for day in weekend) for weekend in weekends)
        past, steps = INSIDE * rule.before, "".join(INSIDE if each else OUTSIDE for each in worked)
    endless = problem.cyclic and OUTSIDE not in steps

    def breach(run: Stretch, limit: int) -> Breach:
        days = run.days(len(steps))
        if weekends is not None:
            days = tuple(d for week in days for d in weekends[week] if line[d] in rule.letters)
        # A run that ends with the history is cut short by day 0.
        return _breach(worker, rule.source, days or (0,), run.length, limit)

    for run in runs(steps, past, cyclic=problem.cyclic):
        if run.letter == OUTSIDE:
            continue
        in_roster = run.length + min(run.start, 0)
        if run.closed and run.length < rule.least:
            yield breach(run, rule.least)
        elif in_roster and rule.most is not None and (endless or run.length > rule.most):
            yield breach(run, rule.most)
        if run.closed and run.length < rule.soft_least:
            yield rule.under * (rule.soft_least - run.length)
        if rule.over and (endless or run.length > rule.soft_most):
            yield rule.over * (
                in_roster if endless else min(run.length - rule.soft_most, in_roster)
            )


def _judge_pattern(problem: Problem, worker: Worker, line: str, rule: Pattern) -> Findings:
    before = len(rule.steps) - 1
    past = (line if problem.cyclic else worker.history)[-before:] if before else ""
    shape = "".join(f"[{letters}]" for letters in rule.steps)
    for match in re.finditer(f"(?={shape})", past + line):
        if (last := match.start() + before - len(past)) not in rule.days:
            continue
        if rule.weight is None:
            days = range(last - before if problem.cyclic else max(last - before, 0), last + 1)
            yield _breach(worker, rule.source, tuple(d % len(line) for d in days), found=1, limit=0)
        else:
            yield rule.weight


JUDGES: dict[type, Callable[[Problem, Worker, str, Any], Findings]] = {
    Only: _judge_only,
    Count: _judge_count,
    Run: _judge_run,
    Pattern: _judge_pattern,
}


def _cost(costs: Count | Demand, excess: int) -> int:
    return max(costs.over * excess, -costs.under * excess) + costs.spread * excess**2


def _breach(
    worker: Worker, source: Source, days: tuple[int, ...], found: int, limit: int
) -> Breach:
    field, name, position = source
    return Breach(field, days, found, limit, worker.id, name=name, position=position)
