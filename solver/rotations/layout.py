"""The days of a cycle, folded: weeks in a row that have the same rules share seven layers."""

from collections.abc import Hashable, Sequence
from itertools import groupby
from typing import NamedTuple, Self

import numpy as np

from solver.compiled import Ints


class Layout(NamedTuple):
    """The steps from layer to layer that a line can take. There is one for each letter.

    A *span* is a run of equal weeks. From its last layer, a line goes back to its first in all of
    those weeks but one, and on to the next span once. Each of those two ways is an *exit*.
    """

    days: Ints  # [layer]: the first day that it stands for
    sources: Ints  # [step]: a layer
    targets: Ints  # [step]: a layer
    letters: Ints  # [step]
    exits: Ints  # [step]: its exit, or -1
    exit_uses: Ints  # [exit]: how often a line takes it. It ends with the last one.

    @classmethod
    def of(cls, weeks: Sequence[Hashable], letters: int) -> Self:
        """`weeks` has a value for each week, which is equal for those that have the same rules."""
        spans = [[*span] for _, span in groupby(range(len(weeks)), weeks.__getitem__)]
        links, uses = list[tuple[int, int, int]](), list[int]()
        for number, span in enumerate(spans):
            first, following = 7 * number, 7 * (number + 1) % (7 * len(spans))
            links += ((layer, layer + 1, -1) for layer in range(first, first + 6))
            ways = {first: len(span) - 1, following: 1} if spans[1:] else {first: len(span)}
            for target in filter(ways.get, ways):
                links.append((first + 6, target, len(uses)))
                uses.append(ways[target])
        sources, targets, exits = np.repeat(links, letters, axis=0).T
        days = np.array([7 * span[0] + weekday for span in spans for weekday in range(7)])
        each_letter = np.tile(np.arange(letters), len(links))
        return cls(days, sources, targets, each_letter, exits, np.array(uses))

    @property
    def weeks(self) -> int:
        return int(self.exit_uses.sum())

    @property
    def uses(self) -> Ints:
        """[layer]: how many days it stands for."""
        return np.repeat(np.diff([*self.days[::7], 7 * self.weeks]) // 7, 7)
