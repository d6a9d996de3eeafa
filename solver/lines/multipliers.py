"""Lagrange multipliers for the counters that a network's state does not keep.

Charge a line m for each unit that it adds to a counter, and pay it m c - cost(c) at the count c
that makes this largest. No legal line is worse off for that, so the longest path is an upper
bound, whatever m is. What a line's own count falls short of that payment is its regret.
"""

import numpy as np

from solver.compiled import Floats, inner_loop
from solver.lines.network import LARGEST_STEP, LEAST, MOST, OFFSET, OVER, SPREAD, UNDER, UNIT

# What is remembered of each counter, from one search to the next.
MULTIPLIER = 0
STIFFNESS = 1  # How far the multiplier must move to change the best line's count by a day's worth.
WATCHED = 2  # For so many more searches, labels keep this count.

FIRST_STIFFNESS, LEAST_STIFFNESS = 0.1, 1e-3
CLOSED = 0.5  # The part of the gap that one step aims to close.


def new_multipliers(groups: int, counters: int) -> Floats:
    multipliers = np.zeros((groups, counters, 3))
    multipliers[..., STIFFNESS] = FIRST_STIFFNESS
    return multipliers


@inner_loop
def count_cost(counters: Floats, counter: int, count: float) -> float:
    excess = counters[counter, OFFSET] + counters[counter, UNIT] * count
    straight = max(counters[counter, OVER] * excess, -counters[counter, UNDER] * excess)
    return float(straight + counters[counter, SPREAD] * excess * excess)


@inner_loop
def _slope(counters: Floats, counter: int, count: float) -> float:
    return count_cost(counters, counter, count + 1) - count_cost(counters, counter, count)


@inner_loop
def ideal_count(counters: Floats, counter: int, multiplier: float, fall: float) -> float:
    """The first legal count at which one more costs at least `multiplier - fall * count`."""
    least, most = counters[counter, LEAST], counters[counter, MOST]
    while least < most:
        middle = (least + most) // 2
        if _slope(counters, counter, middle) < multiplier - fall * middle:
            least = middle + 1
        else:
            most = middle
    return float(least)


@inner_loop
def move_multipliers(counters: Floats, memory: Floats, counts: Floats, gap: float) -> None:
    """A step after a longest path that had these counts, and lay `gap` above a legal line.

    Its length is Polyak's, which would close a part of the gap. It is proximal, so it never
    overshoots a kink.
    """
    norm = 0.0
    for counter in range(len(counters)):
        size = counters[counter, LARGEST_STEP]
        error = count_error(counters, counter, memory[counter, MULTIPLIER], counts[counter])
        norm += (error / size) ** 2
    for counter in range(len(counters) if norm and gap > 0 else 0):
        old, count = memory[counter, MULTIPLIER], counts[counter]
        step = CLOSED * gap / norm / counters[counter, LARGEST_STEP] ** 2
        ideal = ideal_count(counters, counter, old + step * count, step)
        memory[counter, MULTIPLIER] = old + step * (count - ideal)
        if ideal > counters[counter, LEAST]:
            kink = _slope(counters, counter, ideal - 1)
            memory[counter, MULTIPLIER] = max(memory[counter, MULTIPLIER], kink)


@inner_loop
def count_error(counters: Floats, counter: int, multiplier: float, count: float) -> float:
    """How far the count is from the nearest one that is ideal at this multiplier."""
    lowest = ideal_count(counters, counter, multiplier, 0.0)
    highest = ideal_count(counters, counter, multiplier + 1e-9, 0.0)
    return max(lowest - count, count - highest, 0.0)


@inner_loop
def payment(counters: Floats, counter: int, multiplier: float) -> float:
    ideal = ideal_count(counters, counter, multiplier, 0.0)
    return multiplier * ideal - count_cost(counters, counter, ideal)
