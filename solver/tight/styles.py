"""Ways to look for a roster. No one suits all weights, so the search learns which to use."""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

EXPLORING = 0.3  # The chance of a fresh style.
DIVING = 0.6  # The chance that a fresh style dives.
RECENT, RIVALS = 12, 3


class Style(NamedTuple):
    """The step of a dive, or the slack of sweeps, is the usual one times `boldness`."""

    dives: bool
    boldness: float = 1.0


OPENING = (
    Style(dives=True),
    Style(dives=True, boldness=0.5),
    Style(dives=False),
    Style(dives=True),
)


@dataclass
class Styles:
    """The styles tried so far, and the merit of the roster that each found."""

    rng: np.random.Generator
    tried: list[tuple[float, Style]] = field(default_factory=list)
    drawn: int = 0

    def draw(self) -> Style:
        """Mostly a variation on the best of a few recent styles."""
        rng, recent = self.rng, self.tried[-RECENT:]
        self.drawn += 1
        if self.drawn <= len(OPENING):
            return OPENING[self.drawn - 1]
        if not recent or rng.random() < EXPLORING:
            return Style(dives=rng.random() < DIVING, boldness=rng.lognormal(0, 0.6))
        rivals = [recent[place] for place in rng.choice(len(recent), RIVALS)]
        _, style = max(rivals, key=lambda rival: rival[0])
        return Style(style.dives, style.boldness * rng.lognormal(0, 0.3))
