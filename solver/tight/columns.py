"""The lines generated so far, and the weight that the relaxation gives each."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from solver.compiled import Bools, Days, Floats, Ints
from solver.tight.model import Model, Roster
from solver.tight.prices import Priced

IN_USE = 1e-4  # An interior-point solver leaves a trace of weight on every line.


@dataclass(frozen=True)
class ColumnPool:
    """The columns of the cone program. Each is one legal line for one group of workers.

    A group's weights add up to its size.
    """

    groups: Ints
    lines: Days
    scores: Floats
    weights: Floats

    def __len__(self) -> int:
        return len(self.groups)

    def with_best(self, priced: Priced) -> Self:
        return self._with(np.arange(len(priced.scores)), priced.choices.lines, priced.scores)

    def with_roster(self, model: Model, roster: Roster) -> Self:
        return self._with(model.group_of, roster.lines, roster.scores)

    def merged(self) -> Self:
        """Each line of each group once, in group order."""
        keys = np.hstack(
            [self.groups.astype(">u4")[:, None].view(np.uint8), self.lines.view(np.uint8)]
        )
        rows = np.ascontiguousarray(keys).view(f"V{keys.shape[1]}").ravel()
        _, first, same = np.unique(rows, return_index=True, return_inverse=True)
        weights = np.bincount(same, self.weights).astype(float)
        return type(self)(self.groups[first], self.lines[first], self.scores[first], weights)

    def trimmed(self, model: Model, priced: Priced, spares: int) -> Self:
        """The lines in use, and the `spares` others that lose least at these prices."""
        paid = model.along(model.pools.paid(priced.prices), self.groups, self.lines)
        loss = priced.ceilings[self.groups] - self.scores - paid
        keep: Bools = self.weights > IN_USE
        idle = np.flatnonzero(~keep)
        keep[idle[np.argsort(loss[idle], kind="stable")[:spares]]] = True
        return type(self)(
            self.groups[keep], self.lines[keep], self.scores[keep], self.weights[keep]
        )

    def heaviest(self) -> Ints:
        """For each group, the place of the line with the most weight."""
        order = np.lexsort((-self.weights, self.groups))
        return order[np.flatnonzero(np.diff(self.groups[order], prepend=-1))]

    def _with(self, groups: Ints, lines: Days, scores: Floats) -> Self:
        return type(self)(
            np.concatenate([self.groups, groups]),
            np.vstack([self.lines, lines]),
            np.concatenate([self.scores, scores]),
            np.concatenate([self.weights, np.zeros(len(groups))]),
        ).merged()
