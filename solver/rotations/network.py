"""From the rules of one cycle to the graph that its people flow round."""

from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import zip_longest
from typing import Self

import numpy as np

from solver.budget import Budget
from solver.compiled import Floats, Ints
from solver.lines.building import Recipe
from solver.lines.calendar import Calendar
from solver.lines.counting import Tally, tally_of, weekend_tags
from solver.lines.machines import FORBIDDEN, Machine, machine_of, only_machine, tagging_machine
from solver.lines.packing import OutOfTimeError
from solver.problem import OFF, Problem
from solver.rotations.graph import Graph
from solver.rotations.layout import Layout
from solver.rotations.windows import sliding_limits
from solver.rules import Count, Pattern, Source, rules_of

WeekTable = tuple[Ints, Floats]  # [weekday, state, letter]: the next state, and the cost


@dataclass(frozen=True)
class Network:
    """Counts within a week are in the graph's states. The others are `totals` over its flow."""

    layout: Layout
    graph: Graph
    totals: list[Tally]
    letters: str

    @classmethod
    def of(cls, problem: Problem, budget: Budget) -> Self:
        """For the only worker of a rotation."""
        rules = rules_of(problem, problem.workers[0])
        if reward := problem.weights.pair:
            rules.append(Pattern(Source("pair"), (OFF, OFF), range(problem.days), -reward))
        calendar = Calendar.of(problem)
        recipe = Recipe.of(rules, "", calendar)
        limits, counts = sliding_limits(problem, recipe.counts)
        weekly, others = _by_week(counts, calendar.days // 7)
        tags = weekend_tags(others, calendar.letters)
        totals = [tally_of(rule, tags, calendar) for rule in others]
        fixed = only_machine(recipe.only, calendar)
        fixed.cost[:, 0] = _day_costs(problem)
        machines = [fixed, *(machine_of(each, calendar) for each in recipe.automata)]
        machines += (limit.machine(calendar) for limit in limits)
        machines += (_counter(rules, calendar) for rules in zip_longest(*weekly))
        machines += [tagging_machine(tags, calendar)] if any(tags) else []
        layout = Layout.of(_week_keys(machines, totals), len(calendar.letters))
        graph = Graph.of(fixed, layout)
        for machine in machines[1:]:
            if budget.spent:
                raise OutOfTimeError
            graph = graph.joined(Graph.of(machine, layout))
        return cls(layout, graph, totals, calendar.letters)

    @property
    def layers(self) -> Ints:
        """[arc]: the layer that it leaves."""
        return self.layout.sources[self.graph.steps]

    def adds_to(self, tally: Tally) -> Ints:
        """[arc]: what it adds to one of the totals."""
        symbols = self.layout.letters[self.graph.steps] + self.graph.tags
        return np.asarray(tally.adds[tally.roles[self.layout.days[self.layers]], symbols])

    def line(self, flow: Ints) -> str:
        """The line that takes each arc as often as a connected flow does: an Euler tour."""
        steps = self.graph.steps[[*_euler_tour(self.graph, flow)]]
        last = np.flatnonzero(self.layout.exits[steps] == len(self.layout.exit_uses) - 1)[-1]
        return "".join(self.letters[x] for x in np.roll(self.layout.letters[steps], -last - 1))


def _day_costs(problem: Problem) -> Floats:
    [worker], letters = problem.workers, problem.letters
    costs = np.zeros((problem.days, len(letters)))
    for day, letter in enumerate(worker.current or ""):
        costs[day] += [problem.weights.change * (each != letter) for each in letters]
    for wish in worker.requests:
        wished = problem.spelled_out(wish.shift)
        costs[wish.day] += [wish.weight * ((each in wished) == wish.off) for each in letters]
    return costs


def _by_week(counts: Iterable[Count], weeks: int) -> tuple[list[list[Count]], list[Count]]:
    """The counts that lie within each week, with weekdays for their days; and the others."""
    weekly, others = [list[Count]() for _ in range(weeks)], []
    for rule in counts:
        if rule.unit != "weekends" and len({day // 7 for day in rule.days}) == 1:
            weekdays = tuple(day % 7 for day in rule.days)
            weekly[rule.days[0] // 7].append(rule._replace(days=weekdays))
        else:
            others.append(rule)
    return weekly, others


def _counter(rules: Sequence[Count | None], calendar: Calendar) -> Machine:
    """One machine for a count in each week. A week may have none."""
    nothing = Count(Source(""), OFF, ())
    weeks = [(rule or nothing)._replace(source=nothing.source) for rule in rules]
    tables = {rule: _week_table(rule, calendar.letters, calendar.minutes) for rule in weeks}
    shape = 7 * len(tables), max(after.shape[1] for after, _ in tables.values())
    after = np.full((*shape, len(calendar.letters)), FORBIDDEN, np.int32)
    cost, firsts = np.zeros(after.shape), {rule: 7 * place for place, rule in enumerate(tables)}
    for rule, (successors, costs) in tables.items():
        own = slice(firsts[rule], firsts[rule] + 7), slice(successors.shape[1])
        after[own], cost[own] = successors, costs
    kinds = np.array([firsts[rule] + weekday for rule in weeks for weekday in range(7)])
    return Machine(kinds, after, cost, np.zeros(shape[1], np.int64), 0)


@lru_cache(maxsize=256)
def _week_table(rule: Count, letters: str, minutes: tuple[int, ...]) -> WeekTable:
    """A state is the rank of the sum so far, among those that can be reached by that weekday."""
    tally = tally_of(rule, (0,) * len(letters), Calendar(7, True, letters, minutes, bytes(7)))
    sums, ranks = np.zeros(1, np.int64), []
    for role in tally.roles:
        reached = sums[:, None] + tally.adds[role]
        sums, rank = np.unique(np.minimum(reached, max(tally.most + 1, 0)), return_inverse=True)
        ranks.append(rank.reshape(reached.shape))
    after = np.full((7, max(map(len, ranks)), len(letters)), FORBIDDEN)
    cost, final = np.zeros(after.shape), sums[ranks[-1]]
    ranks[-1] = np.where((tally.least <= final) & (final <= tally.most), 0, FORBIDDEN)
    for weekday, rank in enumerate(ranks):
        after[weekday, : len(rank)] = rank
    cost[6, : len(final)] = tally.cost(final)
    return after, cost


def _week_keys(machines: Iterable[Machine], totals: Iterable[Tally]) -> list[Hashable]:
    """Equal for the weeks that no rule tells apart."""
    by_day = [tally.roles for tally in totals]
    for machine in machines:
        tables = np.concatenate([machine.after, machine.cost], axis=1)
        numbers: dict[bytes, int] = {}
        kinds = [numbers.setdefault(table.tobytes(), len(numbers)) for table in tables]
        by_day.append(np.array(kinds)[machine.kinds])
    return [week.tobytes() for week in np.column_stack(by_day).reshape(-1, 7 * len(by_day))]


def _euler_tour(graph: Graph, flow: Ints) -> Iterator[int]:
    """Hierholzer's algorithm."""
    unused: dict[int, list[int]] = {}
    for arc in np.repeat(np.arange(graph.size), flow).tolist():
        unused.setdefault(int(graph.tails[arc]), []).append(arc)
    walk, tour = [next(iter(unused.values())).pop()], []
    while walk:
        if onward := unused[int(graph.heads[walk[-1]])]:
            walk.append(onward.pop())
        else:
            tour.append(walk.pop())
    return reversed(tour)
