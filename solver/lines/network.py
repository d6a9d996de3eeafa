"""A worker's legal lines as the paths through a layered graph, with one layer for each day.

A node stands for (run state, days off this week, days off in all, weekends worked). A counter
that no rule needs stays at zero, and so adds no nodes.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.compiled import RESTS, WORKS, Days, Ints, compiled
from solver.lines.rules import CLOSES_WEEKEND, NO_STATE, OPENS_WEEKEND, Calendar, Rules, automaton

Nodes = NDArray[np.uint16]

# A node's columns. RESTS and WORKS hold its successors, numbered within the next layer.
RESTED, WEEKENDS = 2, 3
DEAD = 0  # The first node of each layer, where every forbidden step leads.
MAX_LAYER = np.iinfo(np.uint16).max

_WEEK, _TOTAL, _WORKED_WEEKENDS = range(3)
_SCRAMBLE = 0x4F1BBCDCBFA53E0B  # 2**63 over the golden ratio.


class Network(NamedTuple):
    """A layered graph. Each path from its first layer to its last is one legal line."""

    nodes: Nodes
    layers: Ints  # Layer d is nodes[layers[d] : layers[d + 1]].

    @property
    def empty(self) -> bool:
        return bool(self.layers[1] == 1)


class Corridor(NamedTuple):
    """Keeps a long horizon's counters within `reach` of an even pace, at the loss of some lines."""

    reach: int
    weekend_share: float


def build_network(
    rules: Rules, calendar: Calendar, *, most_nodes: int, corridor: Corridor | None = None
) -> Network | None:
    """The network of these rules, or None if it takes more than `most_nodes` to find."""
    if rules.must_work & rules.must_off:
        return Network(np.zeros((calendar.days + 1, 4), np.uint16), np.arange(calendar.days + 2))
    machine = automaton(rules.runs, calendar.days, calendar.cyclic)
    fixed, role = rules.fixed(calendar.days), np.array(calendar.weekend_role)
    limits = _limits(rules, calendar, fixed, role, corridor)
    nodes, layers = _unroll(*machine, calendar.cyclic, fixed, role, limits, most_nodes)
    return Network(*_prune(nodes, layers)) if len(nodes) else None


def _limits(
    rules: Rules, calendar: Calendar, fixed: Days, role: Ints, corridor: Corridor | None
) -> Ints:
    """[day, counter]: its least and most after that day, and a floor to which it is raised.

    A most of -1 turns the counter off.
    """
    limits = np.full((calendar.days, 3, 3), -1)
    for week, (least, most) in enumerate(rules.quotas):
        if (least, most) != (0, 7):
            limits[7 * week : 7 * week + 7, _WEEK, :2] = [
                (least - 6 + day, most) for day in range(7)
            ]

    if rules.total and not _implied(rules.total, rules.quotas):
        least, most = rules.total
        fewest_left, most_left = _days_off_left(rules, calendar.days)
        limits[:, _TOTAL, 0] = least - most_left
        limits[:, _TOTAL, 1] = np.maximum(most - fewest_left, 0)
        if corridor:
            slow, fast = (_pace(rules, fixed, total) for total in rules.total)
            _narrow(limits[:, _TOTAL], slow, fast, 2 * corridor.reach)

    so_far = np.cumsum(role == OPENS_WEEKEND)
    most = so_far[-1] if rules.max_weekends is None else min(rules.max_weekends, so_far[-1])
    if calendar.fair_weekends or most < so_far[-1]:
        limits[:, _WORKED_WEEKENDS, 1] = most
        if corridor:
            ceiling = so_far * most / max(so_far[-1], 1)
            pace = np.minimum(so_far * corridor.weekend_share, ceiling)
            _narrow(limits[:, _WORKED_WEEKENDS], pace, pace, corridor.reach)
        if not calendar.fair_weekends:
            # Only the limit matters, so all counts that can no longer reach it are alike.
            counter = limits[:, _WORKED_WEEKENDS]
            counter[:, 2] = np.maximum(counter[:, 0], most - (so_far[-1] - so_far) - 1)
    return limits


def _implied(total: tuple[int, ...], quotas: tuple[tuple[int, int], ...]) -> bool:
    least, most = map(sum, zip(*quotas, strict=True))
    return bool(total[0] <= least and most <= total[1])


def _days_off_left(rules: Rules, days: int) -> tuple[Ints, Ints]:
    """Bounds on the days off after each day. They spare the search of most dead ends."""
    left = np.arange(days)[::-1]
    weekly = np.array([*rules.quotas[1:], (0, 0)])
    later = np.repeat(np.cumsum(weekly[::-1], axis=0)[::-1], 7, axis=0)
    fewest = later[:, 0]
    if (run := rules.runs.max_work) is not None:
        rest = max(rules.runs.min_off, 1)
        fewest = np.maximum(fewest, left // (run + rest) * rest)
    return fewest, later[:, 1] + left % 7


def _pace(rules: Rules, fixed: Days, total: int) -> NDArray[np.floating]:
    """Days off by each day, if `total` of them were spread as evenly as the weeks allow."""
    least, most = np.array(rules.quotas).T
    least = np.maximum(least, (fixed == RESTS).reshape(-1, 7).sum(axis=1))
    share = np.clip((total - least.sum()) / max((most - least).sum(), 1), 0, 1)
    return np.cumsum(np.repeat((least + share * (most - least)) / 7, 7))


def _narrow(
    limits: Ints, slow: NDArray[np.floating], fast: NDArray[np.floating], reach: int
) -> None:
    limits[:, 0] = np.maximum(limits[:, 0], np.floor(slow) - reach)
    limits[:, 1] = np.minimum(limits[:, 1], np.ceil(fast) + reach)


@compiled
def _unroll(
    after: Ints,
    yesterday: Ints,
    starts: Ints,
    cyclic: bool,
    fixed: Days,
    role: Ints,
    limits: Ints,
    most_nodes: int,
) -> tuple[Nodes, Ints]:
    """Every node that the first day can reach."""
    days = len(fixed)
    nodes = np.empty((most_nodes, 4), np.uint16)  # Pages that stay untouched cost nothing.
    layers = np.zeros(days + 2, np.int64)
    states = np.array([_pack(start, start, 0, 0, 0) for start in starts])
    for day in range(days + 1):
        first = layers[day]
        layers[day + 1] = first + 1 + len(states)
        if layers[day + 1] > most_nodes or len(states) > MAX_LAYER:
            return nodes[:0], layers
        today = limits[min(day, days - 1)]
        week_limits, total_limits, weekend_limits = [(row[0], row[1], row[2]) for row in today]
        successors = np.full((len(states), 2), NO_STATE)
        for index in range(len(states)):
            start, run, week, total, weekends = _unpack(states[index])
            node = first + 1 + index
            nodes[node, RESTED], nodes[node, WEEKENDS] = yesterday[run] == RESTS, weekends
            for choice in range(2 if day < days else 0):
                then = after[run, choice]
                if fixed[day] == 1 - choice or then == NO_STATE:
                    continue
                if cyclic and day == days - 1 and then != start:
                    continue
                new_weekend = choice == WORKS and (
                    role[day] == OPENS_WEEKEND
                    or (role[day] == CLOSES_WEEKEND and yesterday[run] != WORKS)
                )
                new_week = _count(week + (choice == RESTS), week_limits)
                new_total = _count(total + (choice == RESTS), total_limits)
                new_weekends = _count(weekends + new_weekend, weekend_limits)
                if min(new_week, new_total, new_weekends) >= 0:
                    new_week = 0 if day % 7 == 6 else new_week
                    successors[index, choice] = _pack(
                        start, then, new_week, new_total, new_weekends
                    )
        states = _number(successors, nodes[first + 1 :])
    return nodes[: layers[-1]], layers


@compiled
def _pack(start: int, run: int, week: int, total: int, weekends: int) -> int:
    """A node's state as one number. `start` is the run state in which its line began."""
    return start << 42 | run << 22 | week << 18 | total << 9 | weekends


@compiled
def _unpack(state: int) -> tuple[int, int, int, int, int]:
    return state >> 42, state >> 22 & 0xFFFFF, state >> 18 & 0xF, state >> 9 & 0x1FF, state & 0x1FF


@compiled
def _count(value: int, limits: tuple[int, int, int]) -> int:
    """The counter's new value, or -1 if that is out of bounds."""
    least, most, floor = limits
    if most < 0:
        return 0
    value = max(value, floor)
    return value if least <= value <= most else -1


@compiled
def _number(successors: Ints, nodes: Nodes) -> Ints:
    """Number the distinct successors from 1, write the numbers into `nodes`, and return the states.

    This is a plain hash table, since Numba's own dict is several times slower.
    """
    table = np.zeros(4 * len(successors) + 1, np.int32)
    states, count = np.empty(2 * len(successors), np.int64), 0
    for index in range(len(successors)):
        for choice in range(2):
            state = successors[index, choice]
            nodes[index, choice] = DEAD
            if state == NO_STATE:
                continue
            slot = (state * _SCRAMBLE >> 32 & 0xFFFFFFFF) * len(table) >> 32
            while table[slot] and states[table[slot] - 1] != state:
                slot = slot + 1 if slot + 1 < len(table) else 0
            if not table[slot]:
                states[count] = state
                table[slot] = count = count + 1
            nodes[index, choice] = table[slot]
    return states[:count]


@compiled
def _prune(nodes: Nodes, layers: Ints) -> tuple[Nodes, Ints]:
    """Drop the nodes from which no line can be finished, and renumber the rest."""
    last = len(layers) - 2
    place = np.zeros(len(nodes), np.int64)
    sizes = np.ones(last + 2, np.int64)
    for day in range(last, -1, -1):
        for node in range(layers[day] + 1, layers[day + 1]):
            for choice in range(2 if day < last else 0):
                nodes[node, choice] = place[layers[day + 1] + nodes[node, choice]]
            if day == last or nodes[node, RESTS] != DEAD or nodes[node, WORKS] != DEAD:
                place[node] = sizes[day + 1]
                sizes[day + 1] += 1
    new_layers = np.cumsum(sizes) - 1
    kept = np.zeros((new_layers[-1], 4), np.uint16)
    for day in range(last + 1):
        for node in range(layers[day] + 1, layers[day + 1]):
            for column in range(4 if place[node] else 0):
                kept[new_layers[day] + place[node], column] = nodes[node, column]
    return kept, new_layers
