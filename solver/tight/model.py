"""A Problem as arrays: groups of equal workers, their legal lines, and the cover they share."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from math import gcd
from statistics import median_low
from typing import Self

import numpy as np

from solver.budget import Budget
from solver.compiled import Days, Floats, Ints
from solver.lines.existence import first_lines, no_choices
from solver.lines.network import Network
from solver.lines.packing import Networks, build_networks, network_at
from solver.lines.pricing import Choices, best_lines
from solver.problem import Problem, Worker
from solver.rules import Pattern
from solver.tight.cover import Cover, build_cover
from solver.tight.groups import Groups
from solver.tight.pools import PoolKey, Pools, rows_by_pool

LABEL_COST = 400  # The work of a label search on one day, in arcs.


class NoLineError(Exception):
    """Some workers' own rules cannot all hold."""

    def __init__(self, workers: list[Worker]) -> None:
        self.workers = workers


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
    workers: list[Worker]  # Group by group.
    group_of: Ints  # [worker]
    group_sizes: Ints
    networks: Networks
    first_choices: Choices  # A legal line for each group.
    dearest: Floats  # [group]: its rules charge no line more
    gains: Floats  # [group, letter, day]: of requests and changes
    pool_keys: list[PoolKey]
    pools: Pools
    cover: Cover
    grain: int  # Every score is a multiple of this.
    scale: float  # The size of a typical price.
    detail: float  # The size of the smallest differences that matter between lines.

    @classmethod
    def of(cls, problem: Problem, groups: Groups, budget: Budget) -> Self:
        networks, costs = build_networks(groups.recipes, groups.calendar, budget)
        dearest, swings = np.array(costs).T
        choices, hopeless = first_lines(networks, len(problem.letters), dearest, budget)
        if hopeless.any():
            raise NoLineError(
                [w for group in np.flatnonzero(hopeless) for w in groups.workers[group]]
            )
        rows = rows_by_pool(problem)
        pools = Pools.of(list(rows), [workers[0] for workers in groups.workers], problem.letters)
        sizes, gains = np.array([len(each) for each in groups.workers]), groups.gains(problem)
        swing = swings.max() - gains.min()
        steep = {cost for r in problem.demand if r.target for cost in (r.over, r.under, r.spread)}
        weights = (steep | _rule_weights(groups) | set(map(int, np.unique(-gains[gains < 0])))) - {
            0
        }
        grain = gcd(*weights) or 1
        return cls(
            problem=problem,
            workers=[worker for workers in groups.workers for worker in workers],
            group_of=np.repeat(np.arange(len(sizes)), sizes),
            group_sizes=sizes,
            networks=networks,
            first_choices=choices,
            dearest=dearest,
            gains=gains,
            pool_keys=list(rows),
            pools=pools,
            cover=build_cover(problem, list(rows.values()), sizes @ pools.member, swing),
            grain=grain,
            scale=float(max(1, problem.weights.change, np.median(swings) / 4, *steep)),
            detail=max(grain, problem.weights.pair / 10, median_low(weights or [0]) / 10),
        )

    @property
    def days(self) -> int:
        return self.problem.days

    @property
    def groups(self) -> Ints:
        return np.arange(len(self.group_sizes))

    @cached_property
    def floor(self) -> float:
        """No roster scores less, so a bound below this proves that none exists."""
        cover, worst = self.cover, self.gains.min(axis=1).sum(axis=1) - self.dearest
        ends = np.minimum([cover.low, cover.high], cover.sizes[:, None])
        worth = cover.at(ends) + cover.penalty * cover.violation(ends)
        return float(self.group_sizes @ worst + worth.min(axis=0).sum())

    @cached_property
    def pricing_costs(self) -> Ints:
        """[group]: the arcs visited to find its best line. It measures time without a clock."""
        each_day = 10 * self.gains.shape[1] + LABEL_COST * (self.networks.counter_counts > 0)
        return np.asarray(self.networks.arc_counts + self.days * each_day)

    def network(self, group: int) -> Network:
        return network_at(self.networks, group)

    def worth(self, prices: Floats) -> Floats:
        """[group, letter, day]: what each letter earns at these prices."""
        worth = self.pools.paid(prices)
        worth += self.gains
        return worth

    def along(self, values: Floats, groups: Ints, lines: Days) -> Floats:
        """The sum over each line of its group's `values`, which are [group, letter, day]."""
        return np.asarray(values[groups[:, None], lines, np.arange(self.days)].sum(axis=1))

    def roster_of(self, letters: Mapping[str, str]) -> Roster:
        text = "".join(letters[worker.id] for worker in self.workers).encode()
        alphabet = self.problem.letters.encode()
        places = text.translate(bytes.maketrans(alphabet, bytes(range(len(alphabet)))))
        return self.scored(np.frombuffer(places, np.int8).reshape(-1, self.days).copy())

    def scored(self, lines: Days) -> Roster:
        """The roster of these legal lines. They are priced with every other letter barred."""
        worth = np.where(lines[:, None] == np.arange(self.gains.shape[1])[:, None], 0.0, -np.inf)
        choices = no_choices(self.networks).at(self.group_of)
        best_lines(self.networks, self.group_of, worth, choices, width=1, threads=1)
        return self.roster(lines, self.along(self.gains, self.group_of, lines) - choices.costs)

    def roster(self, lines: Days, scores: Floats) -> Roster:
        counts = self.pools.head_counts(self.group_of, lines, np.ones(len(lines))).astype(np.int64)
        merit = float(scores.sum() + self.cover.at(counts).sum())
        return Roster(lines, scores, counts, merit, not self.cover.violation(counts).any())

    def letters(self, roster: Roster) -> dict[str, str]:
        """Each worker's line as text, in the problem's order."""
        text = (
            np.frombuffer(self.problem.letters.encode(), np.uint8)[roster.lines].tobytes().decode()
        )
        days = self.days
        starts = {worker.id: index * days for index, worker in enumerate(self.workers)}
        return {w.id: text[starts[w.id] : starts[w.id] + days] for w in self.problem.workers}


def _rule_weights(groups: Groups) -> set[int]:
    weights = set()
    for recipe in groups.recipes:
        for rule, _ in recipe.automata:
            weights |= (
                {abs(rule.weight or 0)} if isinstance(rule, Pattern) else {rule.over, rule.under}
            )
        for count in recipe.counts:
            weights |= {count.over, count.under, count.spread}
    return weights
