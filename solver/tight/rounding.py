"""From a mix of lines to one line for each worker."""

import numpy as np

from solver.compiled import Ints
from solver.tight.mix import Mix
from solver.tight.model import Model, Roster

NEARLY_WHOLE = 1e-3


def round_mix(model: Model, mix: Mix) -> tuple[Roster, Ints]:
    """Give each line the whole part of its weight, and the rest by largest remainder.

    Also return the workers placed by a remainder: theirs are the lines still in doubt.
    """
    whole = np.floor(mix.weights + NEARLY_WHOLE).astype(np.int64)
    missing = model.group_sizes - np.bincount(mix.groups, whole).astype(np.int64)
    order = np.lexsort((whole - mix.weights, mix.groups))
    groups = mix.groups[order]
    rank = np.arange(len(mix)) - np.searchsorted(groups, groups)
    each, left_over = np.divmod(missing, np.bincount(groups))
    extra = each[groups] + (rank < left_over[groups])

    chosen = np.concatenate([np.repeat(np.arange(len(mix)), whole), np.repeat(order, extra)])
    seats = np.argsort(mix.groups[chosen], kind="stable")
    roster = model.roster(mix.lines[chosen[seats]], mix.scores[chosen[seats]])
    return roster, np.flatnonzero(seats >= whole.sum())
