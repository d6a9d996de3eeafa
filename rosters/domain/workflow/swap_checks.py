"""Whether one swap keeps every rule and all cover, within a roster or across the join of two."""

from dataclasses import dataclass, replace
from datetime import date

from rosters.domain.calendars.lines import Day, LineText, lines_of
from rosters.domain.calendars.published_days import published_lines
from rosters.domain.common.dates import DAY
from rosters.domain.evaluation.contracts import rule_of
from rosters.domain.evaluation.inputs import Mark
from rosters.domain.evaluation.joins import is_up_to_date, joined_review, review_as_worked
from rosters.domain.evaluation.loading import current_inputs, inputs_of
from rosters.domain.evaluation.review import Review, Row
from rosters.domain.evaluation.what_if import adds_breach, is_worse, row_with_days
from rosters.models import Roster, Swap, Worker
from rosters.period import Period
from solver import Breach
from solver.transforms import IN_ALL

OF_A_WHOLE_ROSTER = (IN_ALL, "max_weekends")

Pairs = list[tuple[Row, Row]]  # The rows of a swap's two workers, before and after it.


@dataclass(frozen=True)
class Option:
    """A swap that could be asked for. It has not been saved."""

    swap: Swap
    gain: int  # To the two people's own scores.
    splits_a_break: bool


class SwapCheck:
    """Judges by today's data and by the data that was published, since both are shown."""

    def __init__(self, roster: Roster) -> None:
        self.roster, self.period, self.lines = roster, roster.period, lines_of(roster)
        self.rosters = [roster]
        now = review_as_worked(current_inputs(roster), self.lines)
        self.reviews = [now, Review.of(inputs_of(roster), self.lines)]

    def weigh(self, swap: Swap) -> Option | None:
        """None if the swap cannot be made."""
        if not _lies_ahead_within(swap, self.period, self.roster.team.company.today()):
            return None
        for review in self.reviews:
            if not (pairs := _swapped(review, swap)) or adds_breach(review, *pairs):
                return None
        return _option(swap, pairs)


class JoinCheck:
    """For a swap with days in both of two published rosters, of which one follows the other.

    The days round the join are judged as one roster. Each of the two then checks its own totals.
    """

    def __init__(self, first: SwapCheck, second: SwapCheck) -> None:
        self._parts, self.rosters = (first, second), [first.roster, second.roster]
        self._review = joined_review(*((part.roster, part.lines) for part in self._parts))
        self.period, self.lines = self._review.inputs.period, self._review.lines

    def weigh(self, swap: Swap) -> Option | None:
        if not _lies_ahead_within(swap, self.period, self.rosters[0].team.company.today()):
            return None
        if not (pairs := _swapped(self._review, swap)) or adds_breach(self._review, *pairs):
            return None
        return _option(swap, pairs) if all(_allows(part, swap) for part in self._parts) else None


def check_for(swap: Swap) -> SwapCheck | JoinCheck | None:
    dates = swap.wanted_days + swap.given_days
    first, last = (published_on(swap.worker, end(dates)) for end in (min, max))
    if first is None or last is None:
        return None
    if first == last:
        return SwapCheck(first)
    follows = first.team_id == last.team_id and first.end + DAY == last.start
    return JoinCheck(SwapCheck(first), SwapCheck(last)) if follows else None


def published_on(worker: Worker, day: date) -> Roster | None:
    for line in published_lines([worker.pk], day, day).select_related("roster__team__company"):
        if LineText(line.days, line.pins).is_on_team(line.roster.period.number_of(day)):
            return line.roster
    return None


def moves_of(swap: Swap, roster: Roster | Period) -> dict[int, dict[int, Day]]:
    """Each of the two workers' new days within it, by number."""
    period = roster.period if isinstance(roster, Roster) else roster
    wanted, given = (
        [period.number_of(day) for day in days if day in period]
        for days in (swap.wanted_days, swap.given_days)
    )
    return {
        swap.worker_id: dict.fromkeys(wanted, Day.OFF) | dict.fromkeys(given, Day.WORK),
        swap.colleague_id: dict.fromkeys(wanted, Day.WORK) | dict.fromkeys(given, Day.OFF),
    }


def _lies_ahead_within(swap: Swap, period: Period, today: date) -> bool:
    dates = swap.wanted_days + swap.given_days
    distinct = swap.worker_id != swap.colleague_id and len(set(dates)) == len(dates)
    return distinct and all(day >= today and day in period for day in dates)


def _swapped(review: Review, swap: Swap) -> Pairs:
    """Empty unless both of them are free to change these days."""
    pairs = []
    for worker, days in moves_of(swap, review.inputs.period).items():
        row = review.rows_by_worker.get(worker)
        if row is None or not _can_change(row, days):
            return []
        pairs.append((row, row_with_days(review, row, days)))
    return pairs


def _allows(part: SwapCheck, swap: Swap) -> bool:
    now, then = (_swapped(review, swap) for review in part.reviews)
    if not (now and then) or any(is_worse(*map(_totals_broken, pair)) for pair in now):
        return False
    return all(is_up_to_date(a, b) for (a, _), (b, _) in zip(now, then, strict=True))


def _totals_broken(row: Row) -> list[Breach]:
    return [replace(each, days=()) for each in row.breaches if rule_of(each) in OF_A_WHOLE_ROSTER]


def _option(swap: Swap, pairs: Pairs) -> Option:
    return Option(
        swap,
        gain=sum(new.score - old.score for old, new in pairs),
        splits_a_break=any(new.breaks.count(1) > old.breaks.count(1) for old, new in pairs),
    )


def _can_change(row: Row, days: dict[int, Day]) -> bool:
    return all(
        row.person.marks[number] == Mark.NONE and row.line.day(number) != day
        for number, day in days.items()
    )
