"""How the search divides its time between rosters and bounds."""

from dataclasses import dataclass

from solver.budget import Budget

FEWEST_PASSES, MOST_PASSES = 150, 4000
GROWTH = 8  # A dive or a sweep makes this part of all the passes made so far.
PROVING_SHARE = 0.7  # The seconds spent on bounds, for each one spent on rosters.
LAST_STRETCH = 2.5  # The last dive or sweep may be this many times as long as was its turn.


@dataclass
class Effort:
    """The work of the tasks that have ended."""

    passes: int = 0
    searching_seconds: float = 0.0
    proving_seconds: float = 0.0

    @property
    def proof_is_due(self) -> bool:
        return self.proving_seconds <= PROVING_SHARE * self.searching_seconds

    def next_passes(self) -> int:
        """Short searches first, for a good roster soon. Longer ones find better rosters."""
        return min(max(self.passes // GROWTH, FEWEST_PASSES), MOST_PASSES)

    def passes_within(self, budget: Budget) -> int:
        """One long search to the end does better than a second one that is cut short."""
        passes = self.next_passes()
        if not self.passes:
            return passes
        left = budget.affords(self.passes / self.searching_seconds)
        return int(left) + 1 if left < LAST_STRETCH * passes else passes
