"""The second-order cone program over a set of lines.

    maximise    score . w  -  sum over rows and days of (over e+  +  under e-  +  spread t)
    subject to  each group's weights w >= 0 add up to its size
                min <= n <= max,   e = n - target,   || (2e, t - 1) || <= t + 1
                n = the head count that w gives

The cone says t >= e^2. The duals of the last constraint are the prices.
"""

from dataclasses import dataclass, replace

import cvxpy as cp
import numpy as np
from scipy import sparse

from solver.compiled import Days, Floats, Ints
from solver.conic import solve_conic
from solver.problem import Demand
from solver.tight.columns import ColumnPool
from solver.tight.model import Model
from solver.tight.pools import pool_key

SECANTS = range(-2, 2)


@dataclass(frozen=True)
class Solution:
    """A solved cone program: a weight for each column, and its duals as prices."""

    columns: ColumnPool
    prices: Floats
    value: float
    traded: float  # Workers bought or sold at the edge of the box, in place of real ones.


class Program:
    """Written as moves away from each group's heaviest line, which keeps it sparse and small."""

    def __init__(self, model: Model, columns: ColumnPool) -> None:
        self.model, self.columns = model, columns
        self.anchors = columns.heaviest()
        self.others = np.setdiff1d(np.arange(len(columns)), self.anchors)
        self.groups = columns.groups[self.others]
        new, old = columns.lines[self.others], columns.lines[self.anchors][self.groups]
        moves, days = np.nonzero(new != old)

        def cells_filled(letters: Days) -> sparse.csr_array:
            places, pools = model.pools.entries(self.groups[moves], letters[moves, days])
            entries = np.ones(len(places)), (pools * model.days + days[places], moves[places])
            return sparse.csr_array(entries, shape=(model.cover.low.size, len(self.others)))

        self.moves = cells_filled(new) - cells_filled(old)
        self.moves.eliminate_zeros()

    @property
    def work(self) -> float:
        """Roughly the arithmetic in one factorisation."""
        cells = np.count_nonzero(np.diff(self.moves.indptr))
        per_line = np.bincount(self.moves.indices).astype(float)
        return float(cells**3 / 3 + per_line @ per_line)

    def solve(self, centre: Floats, box: float, seconds: float) -> Solution | None:
        """Keep the prices within `box` of `centre`: loose ones swing about and slow the search.

        Return None if the conic solver fails.
        """
        model, columns = self.model, self.columns
        # One idle variable, since cvxpy has no empty ones.
        moved = cp.Variable(len(self.others) + 1, nonneg=True)
        counts, traded = cp.Variable(centre.size), cp.Variable(centre.size)
        anchors = columns.lines[self.anchors]
        anchored = model.pools.head_counts(model.groups, anchors, model.group_sizes).ravel()
        supply = anchored + sparse.hstack([self.moves, np.zeros((centre.size, 1))]) @ moved
        balance = counts == supply + traded
        open_groups, rows = np.unique(self.groups, return_inverse=True)
        rows = np.append(rows, len(open_groups))
        per_group = sparse.csr_array((np.ones(len(rows)), (rows, np.arange(len(rows)))))
        constraints = [
            balance,
            per_group @ moved <= np.append(model.group_sizes[open_groups], 1),
            counts >= np.minimum(model.cover.low, model.cover.high).ravel(),
            counts <= model.cover.high.ravel(),
        ]
        gains = np.append(
            columns.scores[self.others] - columns.scores[self.anchors][self.groups], 0
        )
        objective = gains @ moved - centre.ravel() @ traded - box * cp.norm1(traded)
        ideal = model.cover.ideal(centre)
        for row in model.problem.demand:
            pool = model.pool_keys.index(pool_key(model.problem, row))
            own = counts[pool * model.days : (pool + 1) * model.days]
            objective -= self._cover_cost(row, own, ideal[pool], constraints)

        program = cp.Problem(cp.Maximize(objective / model.scale), constraints)
        if not solve_conic(program, seconds) or moved.value is None or traded.value is None:
            return None
        prices = model.scale * np.reshape(balance.dual_value, centre.shape)
        if not np.isfinite(prices).all():
            return None
        value = model.scale * program.value + model.group_sizes @ columns.scores[self.anchors]
        return Solution(self._weighted(moved.value[:-1]), prices, value, abs(traded.value).sum())

    def _cover_cost(
        self, row: Demand, counts: cp.Expression, ideal: Ints, constraints: list[cp.Constraint]
    ) -> cp.Expression | float:
        if not row.target:
            return 0.0
        target = np.array(self.model.problem.daily(row.target))
        excess = counts - target
        cost: cp.Expression | float = 0.0
        if row.over or row.under:
            cost += cp.sum(cp.maximum(row.over * excess, -row.under * excess))
        if row.spread:
            # Centred on the likely head count, where the cone is well scaled:
            # e^2 = (e - k)^2 + 2ke - k^2.
            likely = ideal - target
            step, square = excess - likely, cp.Variable(len(target))
            constraints.append(cp.SOC(square + 1, cp.vstack([2 * step, square - 1]), axis=0))
            # Between two whole numbers the chord lies above the square, and loses no roster.
            constraints += [square >= (2 * k + 1) * step - k * (k + 1) for k in SECANTS]
            cost += row.spread * (cp.sum(square) + 2 * likely @ excess - likely @ likely)
        return cost

    def _weighted(self, moved: Floats) -> ColumnPool:
        sizes = self.model.group_sizes
        moved = np.maximum(np.nan_to_num(moved), 0)
        taken = np.bincount(self.groups, moved, len(sizes))
        weights = np.zeros(len(self.columns))
        weights[self.others] = moved * (sizes / np.maximum(taken, sizes))[self.groups]
        weights[self.anchors] = np.maximum(sizes - taken, 0)
        return replace(self.columns, weights=weights)
