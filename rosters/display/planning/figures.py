"""What a roster is like to work, as figures that can be set beside another's."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from rosters.domain.evaluation.review import Review

LONG_RUN = 6


@dataclass(frozen=True)
class Measure:
    """`noun` names it within a sentence, and `large` is a difference that is worth one."""

    key: str
    label: StrOrPromise
    noun: StrOrPromise
    of: Callable[[Review], int]
    large: int | None = None
    unit: str = ""
    more_is_better: bool = False

    def gain(self, before: int, after: int) -> int:
        return after - before if self.more_is_better else before - after


@dataclass(frozen=True)
class Value:
    number: int
    is_best: bool  # Where all are equal, none is.


@dataclass(frozen=True)
class FigureRow:
    measure: Measure
    values: list[Value]


def _percent(part: int, whole: int) -> int:
    return round(100 * part / whole) if whole else 0


def _long_runs(review: Review) -> int:
    lengths = review.run_lengths
    return _percent(sum(n for days, n in lengths.items() if days >= LONG_RUN), lengths.total())


def _weekend_days_worked(review: Review) -> list[tuple[int, int]]:
    """For each worker and each weekend within the roster: the days worked, and its length."""
    weekends = [days for days in review.inputs.weekends if days[0] >= 0]
    return [
        (row.line.count_worked(days), len(days))
        for row in review.rows
        for days in weekends
        if row.line.is_on_team(days[0])
    ]


def _free_weekends(review: Review) -> int:
    weekends = _weekend_days_worked(review)
    return _percent(sum(worked == 0 for worked, _length in weekends), len(weekends))


def _half_weekends(review: Review) -> int:
    weekends = _weekend_days_worked(review)
    return _percent(sum(0 < worked < length for worked, length in weekends), len(weekends))


MEASURES = (
    Measure(
        "single_days_off",
        _("How often time off is just a single day"),
        _("single days off"),
        lambda review: _percent(review.break_lengths[1], review.break_lengths.total()),
        large=8,
        unit="%",
    ),
    Measure(
        "longest_run",
        _("Longest stretch, in days"),
        _("the longest stretch"),
        lambda review: max((row.longest_run for row in review.rows), default=0),
        large=1,
    ),
    Measure(
        "long_runs",
        _("Stretches of six days or more"),
        _("stretches of six days or more"),
        _long_runs,
        large=8,
        unit="%",
    ),
    Measure(
        "lone_days",
        _("Single working days between days off"),
        _("single working days"),
        lambda review: review.run_lengths[1],
    ),
    Measure(
        "weekends_in_a_row",
        _("Most weekends worked in a row"),
        _("weekends in a row"),
        lambda review: max((row.weekends_in_a_row for row in review.rows), default=0),
        large=1,
    ),
    Measure(
        "free_weekends",
        _("Full weekends off"),
        _("full weekends off"),
        _free_weekends,
        large=8,
        unit="%",
        more_is_better=True,
    ),
    Measure(
        "half_weekends",
        _("Weekends with just one of the two days off"),
        _("half weekends"),
        _half_weekends,
        unit="%",
    ),
)
WISHES = Measure(
    "wishes_met",
    _("Wishes met"),
    _("wishes met"),
    lambda review: sum(row.wishes_met for row in review.rows),
    more_is_better=True,
)


def side_by_side(reviews: Sequence[Review]) -> list[FigureRow]:
    has_wishes = any(person.wishes for review in reviews for person in review.inputs.people)
    rows = []
    for measure in (*MEASURES, WISHES) if has_wishes else MEASURES:
        numbers = [measure.of(review) for review in reviews]
        best = (max if measure.more_is_better else min)(numbers) if len({*numbers}) > 1 else None
        rows.append(FigureRow(measure, [Value(number, number == best) for number in numbers]))
    return rows
