"""From the weighted lines of the relaxation to one line for each worker."""

import numpy as np

from solver.compiled import Ints
from solver.tight.columns import ColumnPool
from solver.tight.model import Model, Roster

NEARLY_WHOLE = 1e-3


def round_columns(model: Model, columns: ColumnPool) -> tuple[Roster, Ints]:
    """Give each line the whole part of its weight, and the rest by largest remainder.

    Also return the workers placed by a remainder: theirs are the lines still in doubt.
    """
    whole = np.floor(columns.weights + NEARLY_WHOLE).astype(np.int64)
    missing = model.group_sizes - np.bincount(columns.groups, whole).astype(np.int64)
    order = np.lexsort((whole - columns.weights, columns.groups))
    groups = columns.groups[order]
    rank = np.arange(len(columns)) - np.searchsorted(groups, groups)
    each, left_over = np.divmod(missing, np.bincount(groups))
    extra = each[groups] + (rank < left_over[groups])

    chosen = np.concatenate([np.repeat(np.arange(len(columns)), whole), np.repeat(order, extra)])
    seats = np.argsort(columns.groups[chosen], kind="stable")
    roster = model.roster(columns.lines[chosen[seats]], columns.scores[chosen[seats]])
    return roster, np.flatnonzero(seats >= whole.sum())
