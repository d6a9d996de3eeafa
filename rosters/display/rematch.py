"""An imported roster and Restday's, figure by figure."""

from collections.abc import Callable
from dataclasses import dataclass

from django.utils.translation import gettext as _

from rosters.domain.review import Review
from solver.checker import runs
from solver.problem import OFF, WORK


@dataclass(frozen=True)
class Figure:
    label: str
    before: int
    after: int
    better: bool


def figures(before: Review, after: Review) -> list[Figure]:
    measures: tuple[tuple[str, int, Callable[[Review], int]], ...] = (
        (_("Single days off, split from the others"), -1, lambda r: r.break_lengths[1]),
        (_("Longest run of working days"), -1, _longest_run),
        (_("Whole weekends off, for everyone together"), 1, _weekends_off),
        (
            _("Most weekends worked by one person"),
            -1,
            lambda r: max(row.weekends for row in r.rows),
        ),
    )
    return [
        Figure(
            label, measure(before), measure(after), sign * (measure(after) - measure(before)) > 0
        )
        for label, sign, measure in measures
    ]


def _longest_run(review: Review) -> int:
    lengths = (run.length for row in review.rows for run in runs(row.letters) if run.letter == WORK)
    return max(lengths, default=0)


def _weekends_off(review: Review) -> int:
    return sum(
        all(line.days[day] == OFF for day in weekend)
        for line in review.lines.values()
        for weekend in review.brief.problem.weekend_groups
    )
