"""A team's priorities, in plain words, as the solver's weights."""

from typing import NamedTuple, Self

from rosters.models import Team

# By Priority: ignore, a little, matters, matters most.
PAIR = (0, 8, 20, 60)
WISH = (0, 12, 45, 150)  # At "matters", a wish is worth splitting one break for.
WEEKEND = (0, 1, 4, 12)  # Under 4, a lead in weekends is cheaper to keep than to even out.
SPREAD = (0, 1, 3, 12)
SWAP = 400  # For a repair to keep a swapped day off. A pin could forbid the only repair.


class PriorityWeights(NamedTuple):
    """The weights in the solver's score that a team's priorities stand for."""

    pair: int
    wish: int
    weekend: int
    spread: int

    @classmethod
    def of(cls, team: Team) -> Self:
        return cls(
            PAIR[team.long_breaks],
            WISH[team.wishes],
            WEEKEND[team.fair_weekends],
            SPREAD[team.even_cover],
        )
