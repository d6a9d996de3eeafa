"""When to stop."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from math import inf
from time import monotonic


@dataclass(frozen=True)
class Budget:
    """A deadline, a stop signal and the threads that may be used.

    With `iterations`, no choice depends on the clock or on the number of threads.
    """

    deadline: float
    stop: Callable[[], bool] | None = None
    iterations: int | None = None
    threads: int = 1

    @property
    def seconds(self) -> float:
        return max(0.0, self.deadline - monotonic())

    @property
    def spent(self) -> bool:
        return self.seconds == 0 or (self.stop is not None and self.stop())

    def affords(self, per_second: float) -> float:
        """How much of some work fits in the time left."""
        return per_second * self.seconds if self.iterations is None else inf

    def share(self, fraction: float, *, at_most: float = inf) -> "Budget":
        """A part of the time left, so that one step cannot starve those after it."""
        if self.iterations is not None:
            return self
        return replace(self, deadline=monotonic() + min(fraction * self.seconds, at_most))

    def pace(self, steps: int) -> Iterator[float]:
        """Run from 0 towards 1 in `steps`, or in fewer if the time would not last."""
        allowed = self.seconds
        for step in range(steps):
            if self.spent:
                return
            by_clock = 1 - self.seconds / allowed if self.iterations is None else 0.0
            # Well behind the count before the clock takes over, so most runs repeat exactly.
            yield max(step / steps, 1.25 * by_clock - 0.25)
