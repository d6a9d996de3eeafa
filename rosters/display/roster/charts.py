"""Bar charts, as the geometry of an SVG."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from math import ceil

from django.utils.formats import date_format
from django.utils.translation import gettext as _

from rosters.domain.common.dates import day_name
from rosters.domain.evaluation.review import Review

TOP, FLOOR = 16, 120  # The highest bar's top, and the axis.
NARROW, WIDE = 220, 480
LONGEST = 7  # Longer breaks and runs share the last bar.
MOST_DATES_LABELLED = 8
MOST_FIGURES = 28  # More bars than this have no room for their numbers.


@dataclass(frozen=True)
class Datum:
    value: int
    label: str
    title: str
    mark: int | None = None  # A level, drawn across the bar.
    poor: bool = False


@dataclass(frozen=True)
class Bar:
    datum: Datum
    x: float
    width: float
    y: float
    height: float
    mark_y: float | None

    @property
    def middle(self) -> float:
        return self.x + self.width / 2

    @property
    def figure_y(self) -> float:
        return min(self.y, self.mark_y or FLOOR) - 4


@dataclass(frozen=True)
class Chart:
    title: str
    caption: str
    width: int
    bars: list[Bar]

    @property
    def has_figures(self) -> bool:
        return len(self.bars) <= MOST_FIGURES


def charts_of(review: Review) -> list[Chart]:
    by_length = _("How often each number of days occurs.")
    return [
        _chart(
            _("Cover"),
            _("People at work. The line shows the minimum needed."),
            WIDE,
            _cover(review),
        ),
        _chart(_("Days off in a row"), by_length, NARROW, _by_length(review.break_lengths)),
        _chart(_("Working days in a row"), by_length, NARROW, _by_length(review.run_lengths)),
        _chart(
            _("Weekends"),
            _("How many people work each number of weekends."),
            NARROW,
            _weekends(review),
        ),
    ]


def _chart(title: str, caption: str, width: int, data: Sequence[Datum]) -> Chart:
    scale = (FLOOR - TOP) / max(1, *(max(each.value, each.mark or 0) for each in data))
    step = width / len(data)
    bars = [
        Bar(
            each,
            x=round((place + 0.12) * step, 1),
            width=round(0.76 * step, 1),
            y=round(FLOOR - scale * each.value, 1),
            height=round(scale * each.value, 1),
            mark_y=round(FLOOR - scale * each.mark, 1) if each.mark else None,
        )
        for place, each in enumerate(data)
    ]
    return Chart(title, caption, width, bars)


def _cover(review: Review) -> list[Datum]:
    problem, cover = review.inputs.problem, review.covers[0]
    weeks = review.inputs.period.weeks
    every = 1 if weeks == 1 else 7 * ceil(weeks / MOST_DATES_LABELLED)
    by_shift = (c.demand.min or () for c in review.covers if c.shift and not c.demand.skill)
    added_up = [*map(sum, zip(*by_shift, strict=True))] or [0] * problem.days
    needs, data = [*map(max, cover.demand.min or added_up, added_up)], []
    for number, (day, count) in enumerate(zip(review.inputs.dates, cover.counts, strict=True)):
        label = (
            "" if number % every else date_format(day, "D" if every == 1 else "MONTH_DAY_FORMAT")
        )
        words = {"day": day_name(day, dated=not problem.cyclic), "count": count}
        title = _("%(day)s: %(count)d at work, %(least)d needed") % (
            words | {"least": needs[number]}
        )
        data.append(Datum(count, label, title, needs[number], poor=count < needs[number]))
    return data


def _by_length(lengths: Counter[int]) -> list[Datum]:
    counts = Counter[int]()
    for length, count in lengths.items():
        counts[min(length, LONGEST)] += count
    labels = {length: str(length) for length in range(1, LONGEST)} | {LONGEST: f"{LONGEST}+"}
    title = _("Days in a row: %(days)s. How often: %(count)d")
    return [
        Datum(counts[length], label, title % {"days": label, "count": counts[length]})
        for length, label in labels.items()
    ]


def _weekends(review: Review) -> list[Datum]:
    people, total = Counter(row.weekends for row in review.rows), len(review.inputs.weekends)
    every = ceil((total + 1) / 10)
    return [
        Datum(
            people[worked],
            "" if worked % every else str(worked),
            _("Weekends worked: %(worked)d. People: %(count)d")
            % {"worked": worked, "count": people[worked]},
        )
        for worked in range(total + 1)
    ]
