"""An imported roster and Restday's, figure by figure."""

from collections.abc import Callable
from dataclasses import dataclass
from operator import gt, lt

from django.utils.translation import gettext as _

from rosters.domain.evaluation.review import Review


@dataclass(frozen=True)
class Figure:
    label: str
    before: int
    after: int
    better: bool  # Restday's is.

    @property
    def worse(self) -> bool:
        return self.before != self.after and not self.better


def figures(before: Review, after: Review) -> list[Figure]:
    measures: tuple[tuple[str, Callable[[Review], int], Callable[[int, int], bool]], ...] = (
        (_("Single days off"), lambda r: r.break_lengths[1], lt),
        (_("Longest stretch of working days"), lambda r: max(r.run_lengths, default=0), lt),
        (_("Full weekends off, in total"), _weekends_off, gt),
        (_("Most weekends worked by one person"), _most_weekends, lt),
    )
    return [
        Figure(label, measure(before), measure(after), is_better(measure(after), measure(before)))
        for label, measure, is_better in measures
    ]


def _most_weekends(review: Review) -> int:
    return max(row.weekends for row in review.rows)


def _weekends_off(review: Review) -> int:
    return sum(
        all(line.is_off(day) for day in weekend)
        for line in review.lines.values()
        for weekend in review.inputs.problem.weekend_groups
    )
