"""From a worker's rules to their network. Workers whose rules begin alike share that work."""

from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple, Self

from solver.lines.calendar import Calendar
from solver.lines.counting import counting_machine, mean_states, tally_of, tracks_of, weekend_tags
from solver.lines.graph import Graph, every_line, narrowed
from solver.lines.machines import (
    Machine,
    Started,
    machine_of,
    only_machine,
    started,
    tagging_machine,
)
from solver.lines.network import Costs, Network, network_of
from solver.problem import ProblemError
from solver.rules import AnyRule, Count, Only, Pattern, Run

MAX_ARCS_EACH = 20_000_000
MOST_ARCS_CACHED = 10_000_000
MOST_EXTRA_ROOM = 4
DEAD_ENDS = 4  # A product has up to about this many arcs for each one that it keeps.


class Recipe(NamedTuple):
    """All that a network is made from. Workers with equal recipes share one."""

    automata: tuple[Started, ...]
    counts: tuple[Count, ...]
    only: tuple[Only, ...]

    @classmethod
    def of(cls, rules: Iterable[AnyRule], history: str, calendar: Calendar) -> Self:
        automata, counts, only = [], [], []
        for rule in rules:
            if isinstance(rule, Count):
                counts.append(rule)
            elif isinstance(rule, Only):
                only.append(rule)
            elif isinstance(rule, Pattern) or rule.unit == "days" or calendar.weekends:
                automata.append(started(rule, history, cyclic=calendar.cyclic))
        # Weekends multiply the states, so they come when the others have been merged.
        automata.sort(key=lambda each: isinstance(each.rule, Run) and each.rule.unit != "days")
        return cls(tuple(automata), tuple(counts), tuple(only))


@dataclass(frozen=True, eq=False)
class _Stage:
    """A graph on its way to a network. It is hashed by identity, as the key to what follows it."""

    graph: Graph


class Builder:
    """Counters go into a network's state one at a time, as long as it stays within `most_arcs`."""

    def __init__(self, calendar: Calendar, most_arcs: int) -> None:
        self.calendar, self.most_arcs = calendar, most_arcs
        self._start = _Stage(every_line(calendar.days, len(calendar.letters)))
        self._stages: dict[tuple[_Stage, Hashable], _Stage | None] = {}
        self._arcs_cached = 0

    def build(self, recipe: Recipe) -> tuple[Network, Costs]:
        calendar, stage = self.calendar, self._start
        for start in recipe.automata:
            stage = self._with_rule(stage, start, partial(machine_of, start, calendar))
        tags = weekend_tags(recipe.counts, calendar.letters)
        if any(tags):
            stage = self._with_rule(stage, tags, partial(tagging_machine, tags, calendar))
        # Rules for every day make the counters cheaper. Those for a few days are seldom shared.
        if always := tuple(rule for rule in recipe.only if len(rule.days) == calendar.days):
            stage = self._with_rule(stage, always, partial(only_machine, always, calendar))
        left_over = []
        for track in tracks_of(recipe.counts):
            tallies = [tally_of(rule, tags, calendar) for rule in track]
            counted, size = None, stage.graph.size
            # Many counts would each need a multiplier, and a place in every label.
            most_arcs = self.most_arcs * min(len(track) ** 2, MOST_EXTRA_ROOM)
            if size * mean_states(tallies, calendar.days) <= 2 * most_arcs:
                machine = partial(counting_machine, tallies)
                counted = self._after(stage, (track, tags), machine, DEAD_ENDS * most_arcs)
            if counted and counted.graph.size <= max(most_arcs, size):
                stage = counted
            else:
                left_over += tallies
        if pins := tuple(rule for rule in recipe.only if len(rule.days) < calendar.days):
            stage = self._with_rule(stage, pins, partial(only_machine, pins, calendar))
        return network_of(stage.graph, left_over, len(calendar.letters))

    def _with_rule(self, stage: _Stage, key: Hashable, machine: Callable[[], Machine]) -> _Stage:
        if (following := self._after(stage, key, machine, MAX_ARCS_EACH)) is None:
            raise too_large()
        return following

    def _after(
        self, stage: _Stage, key: Hashable, make: Callable[[], Machine | None], most_arcs: int
    ) -> _Stage | None:
        try:
            return self._stages[stage, key]
        except KeyError:
            machine = make()
        graph = machine and narrowed(stage.graph, machine, most_arcs)
        self._arcs_cached += graph.size if graph else 0
        if self._arcs_cached > MOST_ARCS_CACHED:
            self._stages, self._arcs_cached = {}, 0
        return self._stages.setdefault((stage, key), _Stage(graph) if graph else None)


def too_large() -> ProblemError:
    return ProblemError(
        "workers: their runs and sequences are too many to plan over so long a period; "
        "plan fewer days at a time, or with fewer of those rules"
    )
