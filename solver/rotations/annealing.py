"""Good lines soon, for rotations whose integer program is slow to give any."""

from collections.abc import Iterator, Sequence
from math import ceil

import numpy as np

from solver.rotations.cycles import Rotation
from solver.rotations.moves import LONGEST_MOVE, Walk, anneal, begin
from solver.rotations.network import Network
from solver.rotations.terrain import Terrain

HOTTEST, COLDEST, LEAST_FINE = 0.4, 0.06, 0.7  # Each times the usual cost of a day.
TEMPERATURES = 40
FIRST_MOVES = 5  # For each day and temperature. Each round has twice as many as the last.
MOST_ARCS_AT_ONCE = 20_000_000  # In one spell.
MOST_ROOM = 20_000_000


def annealed(
    rotation: Rotation, networks: Sequence[Network], rng: np.random.Generator
) -> Iterator[dict[str, str] | None]:
    """After each short spell of work: lines that keep every rule, if they are the best yet.

    It cools again and again, and each time more slowly. It ends only if it cannot begin.
    """
    if not all(network.graph.size for network in networks):
        return
    land = Terrain.of(rotation, networks)
    longest = max(int(np.diff(land.starts).max()), LONGEST_MOVE)
    if longest * land.width > MOST_ROOM:
        return
    scale = _usual_cost(rotation, networks)
    walk = _blank_walk(land, longest, LEAST_FINE * scale)
    if not all(begin(land, walk, cycle) for cycle in range(len(networks))):
        return
    at_once = 1 + MOST_ARCS_AT_ONCE // (LONGEST_MOVE * int(np.diff(land.arcs_from).max() + 50))
    moves, told = FIRST_MOVES * len(land.links), np.inf
    while True:
        spells = ceil(moves / at_once)
        for heat in scale * np.geomspace(HOTTEST, COLDEST, TEMPERATURES * spells):
            anneal(land, walk, moves // spells, heat, LEAST_FINE * scale, int(rng.integers(2**31)))
            yield _lines(rotation, land, walk) if walk.best_cost[0] < told else None
            told = walk.best_cost[0]
        moves *= 2


def _usual_cost(rotation: Rotation, networks: Sequence[Network]) -> float:
    """The median of what a day can cost or earn."""
    weighted = zip(rotation.cycles, networks, strict=True)
    costs = np.concatenate([cycle.weight * abs(each.graph.costs) for cycle, each in weighted])
    of_cover = (max(row.over, row.under, row.spread) for row in rotation.week.demand)
    return float(np.median(costs[costs > 0])) if costs.any() else max([1, *of_cover])


def _blank_walk(land: Terrain, longest: int, fine: float) -> Walk:
    days, totals, room = len(land.links), len(land.totals), (longest + 1, land.width)
    return Walk(
        arcs=np.zeros(days, np.int64),
        sums=np.zeros(totals),
        fines=np.full(totals, float(fine)),
        best=np.zeros(days, np.int64),
        best_cost=np.array([np.inf]),
        path=np.zeros(longest, np.int64),
        distances=np.zeros(room),
        came_by=np.zeros(room, np.int64),
        prices=np.zeros(len(land.letters)),
    )


def _lines(rotation: Rotation, land: Terrain, walk: Walk) -> dict[str, str]:
    letters = "".join(rotation.week.letters[x] for x in land.letters[land.symbols[walk.best]])
    spans = zip(rotation.cycles, land.starts, land.starts[1:], strict=False)
    return {cycle.worker.id: letters[first:stop] for cycle, first, stop in spans}
