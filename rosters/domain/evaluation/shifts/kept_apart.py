"""Two people who must not work together, as a class of their own with at most one on each shift."""

from collections.abc import Iterable, Iterator
from itertools import combinations

import solver
from rosters.timetable import HOUR, Timetable

PREFIX = "apart|"  # A skill class cannot have "|" in its name.
HANDOVER = 2 * HOUR  # Two shifts that overlap by no more than this are not worked together.


def class_of(pair: tuple[int, int]) -> str:
    return f"{PREFIX}{pair[0]}|{pair[1]}"


def pair_in(skill: str | None) -> list[str]:
    """The solver's ids of the two. Empty for a real skill class."""
    return skill.split("|")[1:] if skill and skill.startswith(PREFIX) else []


def demand_rows(pairs: Iterable[tuple[int, int]], timetable: Timetable) -> Iterator[solver.Demand]:
    together = [
        one.letter + other.letter
        for one, other in combinations(timetable.shifts, 2)
        if one.overlap(other.span) > HANDOVER
    ]
    alone = [letter for letter in timetable.letters if letter not in "".join(together)]
    for pair in pairs:
        for letters in (*alone, *together):
            row = {"class": class_of(pair), "shifts": letters, "max": [1] * 7}
            yield solver.Demand.model_validate(row)
