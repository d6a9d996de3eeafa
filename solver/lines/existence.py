"""A first legal line for each network, or the proof that it has none."""

import numpy as np

from solver.budget import Budget
from solver.compiled import Bools, Floats
from solver.lines.multipliers import new_multipliers
from solver.lines.packing import Networks, OutOfTimeError
from solver.lines.pricing import Choices, best_lines

WIDTHS = [8] * 8 + [32] * 8 + [128] * 8 + [512] * 4 + [2048, 8192, 32768]


def first_lines(
    networks: Networks, letters: int, dearest: Floats, budget: Budget
) -> tuple[Choices, Bools]:
    """Also return which groups have no legal line. No line of theirs costs over `dearest`."""
    choices = no_choices(networks)
    hopeless = networks.arc_counts == 0
    # Unequal worths, since among ties the labels cannot tell a good start from a bad one.
    worth = np.random.default_rng(0).random((letters, choices.lines.shape[1]))
    for width in WIDTHS:
        if not len(left := np.flatnonzero(np.isinf(choices.costs) & ~hopeless)):
            break
        if budget.spent:
            raise OutOfTimeError
        found = choices.at(left)
        worths = np.repeat(worth[None], len(left), axis=0)
        ceilings = best_lines(networks, left, worths, found, width=width, threads=budget.threads)
        choices.lines[left], choices.costs[left], choices.multipliers[left] = found
        hopeless[left] = ceilings < -dearest[left] - 1
    if not hopeless.any() and np.isinf(choices.costs).any():
        raise OutOfTimeError
    return choices._replace(multipliers=no_choices(networks).multipliers), hopeless


def no_choices(networks: Networks) -> Choices:
    groups, days = len(networks.layers), networks.layers.shape[1] - 2
    multipliers = new_multipliers(groups, networks.adds.shape[1])
    return Choices(np.zeros((groups, days), np.int8), np.full(groups, np.inf), multipliers)
