"""The page of "Compare": the three ways side by side, and what a rule costs."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from django.utils.translation import gettext as _

from rosters.display.planning.figures import MEASURES, FigureRow, Measure, side_by_side
from rosters.domain.calendars.lines import Lines
from rosters.domain.evaluation.review import Review
from rosters.domain.organisation.priorities import OWN_WAY, WITH_OWN_WAY, Way, way_of
from rosters.domain.solving.results import inputs_of_job, planned_lines
from rosters.domain.solving.trade_offs import results_of
from rosters.models import Job


@dataclass(frozen=True)
class PlannedWay:
    key: str
    way: Way
    review: Review
    is_current: bool  # The team's priorities are this way's now.


@dataclass(frozen=True)
class RuleCost:
    field: str  # The rule set's.
    text: str


@dataclass(frozen=True)
class TradeOff:
    """A job of "Compare" that has ended. `lines` are the draft's, for its past days and pins."""

    job: Job
    lines: Lines

    @cached_property
    def _reviews(self) -> dict[str, Review]:
        """All under the rules as they stand, so that a plan with an eased rule has breaches."""
        draft = Review.of(inputs_of_job(self.job), self.lines)
        return {
            name: draft.with_lines(planned_lines(self.job, draft.lines, name))
            for name in results_of(self.job)
        }

    @cached_property
    def ways(self) -> list[PlannedWay]:
        current = way_of(self.job.roster.team) or OWN_WAY
        return [
            PlannedWay(key, way, self._reviews[key], key == current)
            for key, way in WITH_OWN_WAY.items()
            if key in self._reviews
        ]

    @cached_property
    def rows(self) -> list[FigureRow]:
        return side_by_side([each.review for each in self.ways]) if self.ways else []

    @cached_property
    def rule_costs(self) -> list[RuleCost]:
        costs = []
        for name, eased in sorted(self._reviews.items()):
            way, _colon, field = name.partition(":")
            # A plan that keeps the rule after all differs only by chance.
            base = self._reviews.get(way, eased)
            if eased.breaches != base.breaches and (said := [*_sentences(field, base, eased)]):
                costs.append(RuleCost(field, " ".join(said)))
        return costs


def _sentences(field: str, base: Review, eased: Review) -> Iterator[str]:
    """Nothing unless something gets much better. Then also all that gets much worse."""
    gains, losses = list[dict[str, object]](), list[dict[str, object]]()
    for measure in MEASURES:
        before, after = measure.of(base), measure.of(eased)
        gain = measure.gain(before, after)
        if measure.large and abs(gain) >= measure.large:
            (gains if gain > 0 else losses).append(_words(measure, before, after))
    if not gains:
        return
    yield _("%(easing)s would %(change)s.") % (gains[0] | {"easing": _easing(field)})
    yield from (_("It would also %(change)s.") % words for words in gains[1:])
    yield from (_("But it would %(change)s.") % words for words in losses)


def _words(measure: Measure, before: int, after: int) -> dict[str, object]:
    cut, raised = (
        _("cut %(what)s from %(before)s to %(after)s"),
        _("raise %(what)s from %(before)s to %(after)s"),
    )
    ends = {"before": f"{before}{measure.unit}", "after": f"{after}{measure.unit}"}
    return {"change": (cut if after < before else raised) % (ends | {"what": measure.noun})}


def _easing(field: str) -> str:
    return {
        "averaged": _("Averaging days off over the roster"),
        "max_work_run": _("Allowing one more working day in a row"),
        "min_off_run": _("Requiring one fewer day off in a row"),
        "min_work_run": _("Requiring one fewer working day in a row"),
        "max_weekends": _("Dropping the limit on weekends worked out of four"),
        "max_weekend_run": _("Allowing one more weekend in a row"),
    }[field]
