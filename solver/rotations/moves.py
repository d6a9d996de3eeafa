"""The annealing's compiled loops. A move finds a new path for some days of one cycle."""

from typing import NamedTuple

import numpy as np

from solver.compiled import Floats, Ints, inner_loop
from solver.rotations.terrain import LEAST, MOST, OFFSET, OVER, SPREAD, STRIDE, UNDER, UNIT, Terrain

LONGEST_MOVE = 21  # Days. A run of weekends is remembered for about so long.
MOVES_BETWEEN_FINES = 30
RISE, FALL = 1.08, 0.98


class Walk(NamedTuple):
    """The lines as they are, and room to work in."""

    arcs: Ints  # [day]
    sums: Floats  # [total]
    fines: Floats  # [total]: the price of passing one of its limits by one stride
    best: Ints  # The arcs of the best lines that kept every limit.
    best_cost: Floats  # Its one value is their cost.
    path: Ints  # [day of a move]
    distances: Floats  # [day of a move, node]
    came_by: Ints  # [day of a move, node]: an arc
    prices: Floats  # [symbol]


@inner_loop
def begin(land: Terrain, walk: Walk, cycle: int) -> bool:
    """Give a cycle a legal line, whatever its totals. False if it has none."""
    first, days = land.starts[cycle], land.starts[cycle + 1] - land.starts[cycle]
    for node in range(walk.distances.shape[1]):
        if _find_path(land, walk, cycle, 0, days, node, node, -1.0, 0.0):
            for day in range(days):
                walk.arcs[first + day] = walk.path[day]
                _count(land, walk, land.symbols[walk.path[day]], 1.0)
            return True
    return False


@inner_loop
def anneal(land: Terrain, walk: Walk, moves: int, heat: float, floor: float, seed: int) -> None:
    """So many moves at one temperature. A limit that stays broken is fined more and more."""
    np.random.seed(seed)  # noqa: NPY002 (Numba's own generator, private to this thread)
    for move in range(moves):
        if _move(land, walk, land.cycles[_below(len(walk.arcs))], heat):
            _keep_if_best(land, walk)
        for total in range(len(walk.sums) if move % MOVES_BETWEEN_FINES == 0 else 0):
            is_broken = _excess(land, total, walk.sums[total]) > 0
            walk.fines[total] = min(
                max(walk.fines[total] * (RISE if is_broken else FALL), floor), 1e15
            )
    _keep_if_best(land, walk)


@inner_loop
def _move(land: Terrain, walk: Walk, cycle: int, heat: float) -> bool:
    """Returns whether it changed the line."""
    first, days = land.starts[cycle], land.starts[cycle + 1] - land.starts[cycle]
    start, length = _below(days), min(3 + _below(LONGEST_MOVE - 2), days)
    source = land.tails[walk.arcs[first + start]]
    target = land.tails[walk.arcs[first + (start + length) % days]]
    if length == days and _below(2):  # A short cycle's other lines may share no node with this.
        link = land.links[first + start]
        arc = land.arcs_from[link] + _below(land.arcs_from[link + 1] - land.arcs_from[link])
        source = target = land.tails[arc]
    # Each day is priced alone, so two changes that cancel out look dear. Smaller fines allow them.
    strictness = np.random.random() ** 2  # noqa: NPY002
    if not _find_path(land, walk, cycle, start, length, source, target, strictness, heat):
        return False
    gain = _exchange(land, walk, cycle, start, length)
    if gain >= heat * np.log(np.random.random()):  # noqa: NPY002
        return gain != 0
    _exchange(land, walk, cycle, start, length)
    return False


@inner_loop
def _find_path(
    land: Terrain,
    walk: Walk,
    cycle: int,
    start: int,
    length: int,
    source: int,
    target: int,
    strictness: float,
    heat: float,
) -> bool:
    """The cheapest one, into `walk.path`. With a `strictness` below 0, totals are not priced."""
    first, days = land.starts[cycle], land.starts[cycle + 1] - land.starts[cycle]
    walk.distances[: length + 1] = np.inf
    walk.distances[0, source] = 0
    for step in range(length):
        day = first + (start + step) % days
        link, here, there = land.links[day], walk.distances[step], walk.distances[step + 1]
        if strictness >= 0:
            _price(land, walk, day, strictness, heat)
        for arc in range(land.arcs_from[link], land.arcs_from[link + 1]):
            distance = here[land.tails[arc]] + land.costs[arc] + walk.prices[land.symbols[arc]]
            if distance < there[land.heads[arc]]:
                there[land.heads[arc]], walk.came_by[step, land.heads[arc]] = distance, arc
    if walk.distances[length, target] == np.inf:
        return False
    for step in range(length - 1, -1, -1):
        walk.path[step] = walk.came_by[step, target]
        target = land.tails[walk.path[step]]
    return True


@inner_loop
def _price(land: Terrain, walk: Walk, day: int, strictness: float, heat: float) -> None:
    """What each symbol would cost on this day if no other day changed, with some noise."""
    link, now = land.links[day], land.symbols[walk.arcs[day]]
    _count(land, walk, now, -1.0)
    for symbol in range(land.symbols_from[link], land.symbols_from[link + 1]):
        noise = 4 * heat * np.random.random()  # noqa: NPY002
        walk.prices[symbol] = _further_cost(land, walk, symbol, strictness) + noise
    _count(land, walk, now, 1.0)


@inner_loop
def _exchange(land: Terrain, walk: Walk, cycle: int, start: int, length: int) -> float:
    """Exchange these days' arcs with `walk.path`. Returns what that saves, fines included."""
    first, days = land.starts[cycle], land.starts[cycle + 1] - land.starts[cycle]
    gain = 0.0
    for step in range(length):
        day = first + (start + step) % days
        old, new = walk.arcs[day], walk.path[step]
        walk.arcs[day], walk.path[step] = new, old
        gain += land.costs[old] - land.costs[new]
        was, now = land.symbols[old], land.symbols[new]
        if was != now:
            _count(land, walk, was, -1.0)
            gain += _further_cost(land, walk, was, 1.0) - _further_cost(land, walk, now, 1.0)
            _count(land, walk, now, 1.0)
    return gain


@inner_loop
def _keep_if_best(land: Terrain, walk: Walk) -> None:
    cost = 0.0
    for total in range(len(walk.sums)):
        if _excess(land, total, walk.sums[total]) > 0:
            return
        cost += _cost(land, total, walk.sums[total])
    for arc in walk.arcs:
        cost += land.costs[arc]
    if cost < walk.best_cost[0]:
        walk.best_cost[0] = cost
        for day in range(len(walk.arcs)):
            walk.best[day] = walk.arcs[day]


@inner_loop
def _further_cost(land: Terrain, walk: Walk, symbol: int, strictness: float) -> float:
    cost = 0.0
    for entry in range(land.adds_from[symbol], land.adds_from[symbol + 1]):
        total = land.adds_to[entry]
        before, after = walk.sums[total], walk.sums[total] + land.adds[entry]
        excess = _excess(land, total, after) - _excess(land, total, before)
        cost += _cost(land, total, after) - _cost(land, total, before)
        cost += strictness * walk.fines[total] * excess
    return cost


@inner_loop
def _count(land: Terrain, walk: Walk, symbol: int, sign: float) -> None:
    for entry in range(land.adds_from[symbol], land.adds_from[symbol + 1]):
        walk.sums[land.adds_to[entry]] += sign * land.adds[entry]


@inner_loop
def _excess(land: Terrain, total: int, value: float) -> float:
    """How many strides it lies beyond its limits."""
    row = land.totals[total]
    return float(max(row[LEAST] - value, value - row[MOST], 0.0) / row[STRIDE])


@inner_loop
def _cost(land: Terrain, total: int, value: float) -> float:
    row = land.totals[total]
    excess = row[UNIT] * value + row[OFFSET]
    return float(max(row[OVER] * excess, -row[UNDER] * excess) + row[SPREAD] * excess**2)


@inner_loop
def _below(limit: int) -> int:
    return int(np.random.random() * limit)  # noqa: NPY002
