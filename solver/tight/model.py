"""A Problem as arrays: groups of equal workers, their legal lines, and the cover they share."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from math import gcd
from typing import Self

import numpy as np

from solver.budget import Budget
from solver.compiled import Bools, Days, Floats, Ints
from solver.lines.packing import pack_networks
from solver.lines.pricing import Lines, line_scores
from solver.lines.rules import Calendar, Rules
from solver.problem import OFF, WORK, Demand, Problem, Worker
from solver.tight.cover import Cover, build_cover


@dataclass(frozen=True)
class Roster:
    """A legal line for each worker. Demand may be unmet: `merit` then includes the penalty."""

    lines: Days  # [worker, day]
    scores: Floats  # [worker]
    counts: Ints  # [pool, day]
    merit: float
    feasible: bool


@dataclass(frozen=True)
class Model:
    """A problem in the form that the search works on. A comment in brackets gives the axes."""

    problem: Problem
    calendar: Calendar
    workers: list[Worker]  # Group by group.
    group_of: Ints  # [worker]
    group_sizes: Ints
    rules: list[Rules]  # [group]
    narrowed: Bools  # [group]
    lines: Lines
    skills: list[str | None]  # [pool]
    member: Floats  # [group, pool]: 1 or 0
    cover: Cover
    grain: int  # Every score is a multiple of this.
    scale: float  # The size of a typical price.

    @classmethod
    def of(cls, problem: Problem, groups: "Groups", budget: Budget) -> Self:
        pools = demand_pools(problem)
        firsts = [workers[0] for workers in groups.workers]
        sizes = np.array([len(workers) for workers in groups.workers])
        member = np.array([[rows[0].counts(w) for rows in pools.values()] for w in firsts], float)
        calendar = Calendar.of(problem)
        packed = pack_networks(groups.rules, calendar, _weekend_share(problem), budget)
        base, gain = _gains(problem, firsts)
        before = np.array([worker.weekends_before for worker in firsts])
        weights = problem.weights
        lines = Lines(*packed[:2], base, gain, before, float(weights.pair), float(weights.weekend))
        weekend_swing = weights.weekend * (2 * (before.max() + len(problem.weekend_groups)) + 1)
        swing = 2 * weights.pair + weekend_swing + np.abs(gain).max()
        pool_sizes = (sizes @ member).astype(np.int64)
        costs = [cost for r in problem.demand if r.target for cost in (r.over, r.under, r.spread)]
        return cls(
            problem=problem,
            calendar=calendar,
            workers=[worker for workers in groups.workers for worker in workers],
            group_of=np.repeat(np.arange(len(sizes)), sizes),
            group_sizes=sizes,
            rules=groups.rules,
            narrowed=packed.narrowed,
            lines=lines,
            skills=list(pools),
            member=member,
            cover=build_cover(problem, list(pools.values()), pool_sizes, swing),
            grain=gcd(weights.pair, weights.weekend, *costs, *map(int, np.union1d(base, gain)))
            or 1,
            scale=float(max(1, weights.pair, weights.change, weekend_swing / 4, *costs)),
        )

    @property
    def days(self) -> int:
        return self.calendar.days

    @cached_property
    def floor(self) -> float:
        """No roster scores less, so a bound below this proves that none exists."""
        lines, cover = self.lines, self.cover
        weekends = lines.weekends_before + len(self.problem.weekend_groups)
        worst = lines.base + np.minimum(lines.gain, 0).sum(axis=1) - lines.weekend * weekends**2
        ends = np.minimum([cover.low, cover.high], cover.sizes[:, None])
        worth = cover.at(ends) + cover.penalty * cover.violation(ends)
        return float(self.group_sizes @ worst + worth.min(axis=0).sum())

    @cached_property
    def sweep_cost(self) -> int:
        """The nodes visited to price every worker once: a measure of time that needs no clock."""
        nodes = self.lines.layers[:, -1] - self.lines.layers[:, 0]
        return int(self.group_sizes @ (nodes + 20 * self.days))

    def counts(self, groups: Ints, lines: Days | Bools, weights: Floats | Ints) -> Floats:
        """The head count of each cell, if `weights[i]` workers of `groups[i]` take `lines[i]`."""
        return (self.member[groups].T * weights) @ lines

    def roster_of(self, letters: Mapping[str, str]) -> Roster:
        text = "".join(letters[worker.id] for worker in self.workers).encode()
        lines = (np.frombuffer(text, np.uint8) == ord(WORK)).astype(np.int8).reshape(-1, self.days)
        return self.roster(lines, line_scores(self.lines, self.group_of, lines))

    def roster(self, lines: Days, scores: Floats) -> Roster:
        counts = (self.member[self.group_of].T @ lines).astype(np.int64)
        merit = float(scores.sum() + self.cover.at(counts).sum())
        return Roster(lines, scores, counts, merit, not self.cover.violation(counts).any())

    def letters(self, roster: Roster) -> dict[str, str]:
        """Each worker's line as text, in the problem's order."""
        text = np.where(roster.lines, ord(WORK), ord(OFF)).astype(np.uint8).tobytes().decode()
        starts = {worker.id: index * self.days for index, worker in enumerate(self.workers)}
        return {w.id: text[starts[w.id] : starts[w.id] + self.days] for w in self.problem.workers}


@dataclass(frozen=True)
class Groups:
    """Workers that the problem cannot tell apart, in an order that favours nobody."""

    workers: list[list[Worker]]
    rules: list[Rules]

    @classmethod
    def of(cls, problem: Problem, rng: np.random.Generator) -> Self:
        skills = frozenset(row.skill for row in problem.demand)
        weights = problem.weights
        groups: dict[tuple[Rules, object], list[Worker]] = {}
        for index in rng.permutation(len(problem.workers)).tolist():
            worker = problem.workers[index]
            preferences = (
                skills.intersection(worker.classes),
                worker.weekends_before if weights.weekend else 0,
                worker.current if weights.change else None,
                tuple(worker.requests),
            )
            groups.setdefault((Rules.of(worker, problem.weeks), preferences), []).append(worker)
        return cls(list(groups.values()), [rules for rules, _ in groups])


def demand_pools(problem: Problem) -> dict[str | None, list[Demand]]:
    pools: dict[str | None, list[Demand]] = {}
    for row in problem.demand or [Demand()]:
        pools.setdefault(row.skill, []).append(row)
    return pools


def _gains(problem: Problem, workers: list[Worker]) -> tuple[Floats, Floats]:
    """Requests and changes, as the score with no day worked and the gain of working each day."""
    base, gain = np.zeros(len(workers)), np.zeros((len(workers), problem.days))
    for group, worker in enumerate(workers):
        wishes = [(wish.day, wish.off, wish.weight) for wish in worker.requests]
        if change := problem.weights.change:
            wishes += [(d, letter == OFF, change) for d, letter in enumerate(worker.current or "")]
        for day, off, weight in wishes:
            base[group] -= 0 if off else weight
            gain[group, day] += -weight if off else weight
    return base, gain


def _weekend_share(problem: Problem) -> float:
    """A guess at the share of weekends that each worker must work."""
    need = np.zeros(problem.days)
    for row in problem.demand:
        for values in filter(None, (row.min, row.target)):
            need = np.maximum(need, problem.daily(values))
    busiest = [need[days].max() for days in problem.weekend_groups]
    return min(1.0, float(np.mean(busiest or [0])) / len(problem.workers))
