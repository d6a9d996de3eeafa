"""Cover in a rotation. Crews move on through the rows, so a day's is that of its worst turn."""

from collections import defaultdict
from dataclasses import dataclass, field
from math import gcd

import solver
from rosters.domain.evaluation.review import Review
from rosters.domain.rotations.cycles import is_evenly_spaced
from rosters.domain.rotations.places import Crew
from rosters.models import Cycle

Turn = tuple[tuple[int, int], ...]  # Each row, and how many who count are working it.


@dataclass(frozen=True)
class CrewsReview(Review):
    """It has a row for each of the `crews`."""

    crews: list[Crew] = field(default_factory=list)

    def _at_work(self, need: solver.Demand) -> list[int]:
        """The fewest, unless the most are too many."""
        letters, days = self.inputs.problem.spelled_out(need.shifts), self.inputs.problem.days
        fewest, most = [0] * days, [0] * days
        for turns in self._turns(need):
            for day in range(days):
                counts = [
                    sum(heads for row, heads in turn if self.rows[row].letters[day] in letters)
                    for turn in turns
                ]
                fewest[day] += min(counts)
                most[day] += max(counts)
        ends = zip(fewest, most, need.max or most, strict=True)
        return [high if high > limit else low for low, high, limit in ends]

    def _turns(self, need: solver.Demand) -> list[set[Turn]]:
        """For each set of cycles that come round together."""
        days = self.inputs.problem.days
        heads = [sum(each.holds(need.skill) for each in crew.people) for crew in self.crews]
        together: dict[int, list[int]] = defaultdict(list)
        for row, crew in enumerate(self.crews):
            together[_lap(crew.cycle, days)].append(row)

        def row_after(row: int, turns: int) -> int:
            crew = self.crews[row]
            number = (crew.number + turns * days // crew.cycle.step) % crew.cycle.crews
            return row - crew.number + number

        return [
            {
                tuple(sorted((row_after(row, turn), heads[row]) for row in rows))
                for turn in range(lap)
            }
            for lap, rows in together.items()
        ]


def _lap(cycle: Cycle, days: int) -> int:
    """After so many times these days, each crew is back in its own row."""
    return cycle.crews // gcd(cycle.crews, days // cycle.step) if is_evenly_spaced(cycle) else 1
