"""Whether one swap keeps every rule and all cover, within a roster or across the join of two."""

from dataclasses import dataclass, replace
from datetime import date
from itertools import permutations

from rosters.domain.calendars.lines import Lines, LineText, read_lines
from rosters.domain.calendars.published_days import published_lines
from rosters.domain.common.dates import DAY
from rosters.domain.evaluation.contracts import rule_of
from rosters.domain.evaluation.inputs import WORK_MARKS, Mark, RosterInputs
from rosters.domain.evaluation.joins import (
    have_same_shifts,
    is_up_to_date,
    joined_review,
    review_as_worked,
)
from rosters.domain.evaluation.loading import current_inputs, inputs_of
from rosters.domain.evaluation.review import Review, Row
from rosters.domain.evaluation.what_if import adds_breach, is_worse, row_with_days
from rosters.models import Roster, Swap, Worker
from rosters.period import Period
from solver import Breach
from solver.transforms import CONTRACT_HOURS, IN_ALL

OF_A_WHOLE_ROSTER = (IN_ALL, "max_weekends", CONTRACT_HOURS)

Pairs = list[tuple[Row, Row]]  # The rows of a swap's two workers, before and after it.


@dataclass(frozen=True)
class Option:
    """A swap that could be asked for. It has not been saved."""

    swap: Swap
    gain: int  # To the two people's own scores.
    splits_a_break: bool
    shifts: dict[str, list[str]]  # As `Swap.shifts` would have them.


class SwapCheck:
    """Judges by today's data and by the data that was published, since both are shown."""

    def __init__(self, roster: Roster) -> None:
        self.roster, self.period, self.lines = roster, roster.period, read_lines(roster)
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
        return _option(swap, pairs, review.inputs)


class JoinCheck:
    """For a swap with days in both of two published rosters, of which one follows the other.

    The days round the join are judged as one roster. Each of the two then checks its own totals.
    """

    def __init__(self, first: SwapCheck, second: SwapCheck) -> None:
        self._parts, self.rosters = (first, second), [first.roster, second.roster]
        self._review = joined_review(*((part.roster, part.lines) for part in self._parts))
        self.period, self.lines = self._review.inputs.period, self._review.lines
        inputs = (review.inputs for part in self._parts for review in part.reviews)
        self._have_same_shifts = have_same_shifts(*inputs)

    def weigh(self, swap: Swap) -> Option | None:
        if not _lies_ahead_within(swap, self.period, self.rosters[0].team.company.today()):
            return None
        if not self._have_same_shifts:
            return None
        if not (pairs := _swapped(self._review, swap)) or adds_breach(self._review, *pairs):
            return None
        is_allowed = all(_allows(part, swap) for part in self._parts)
        return _option(swap, pairs, self._review.inputs) if is_allowed else None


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


def moves_of(swap: Swap, period: Period, lines: Lines) -> dict[int, dict[int, str]]:
    """Each of the two workers' new letters within it, by day. Each gets what the other has."""
    days = [period.number_of(day) for day in swap.wanted_days + swap.given_days if day in period]
    return {
        worker: {day: lines[other].letter(day) for day in days}
        for worker, other in permutations([swap.worker_id, swap.colleague_id])
    }


def _lies_ahead_within(swap: Swap, period: Period, today: date) -> bool:
    dates = swap.wanted_days + ([] if swap.is_of_shifts else swap.given_days)
    distinct = swap.worker_id != swap.colleague_id and len(set(dates)) == len(dates)
    return distinct and all(day >= today and day in period for day in dates)


def _swapped(review: Review, swap: Swap) -> Pairs:
    """Empty unless both of them are free to change these days."""
    rows, period = review.rows_by_worker, review.inputs.period
    own, theirs = rows.get(swap.worker_id), rows.get(swap.colleague_id)
    if not (own and theirs):
        return []
    for dates, working, other in ((swap.wanted_days, own, theirs), (swap.given_days, theirs, own)):
        days = (period.number_of(day) for day in dates if day in period)
        if not all(_can_hand_over(swap, working, other, day) for day in days):
            return []
    moves = moves_of(swap, period, {row.person.id: row.line for row in (own, theirs)})
    return [(row, row_with_days(review, row, moves[row.person.id])) for row in (own, theirs)]


def _allows(part: SwapCheck, swap: Swap) -> bool:
    now, then = (_swapped(review, swap) for review in part.reviews)
    if not (now and then) or any(is_worse(*map(_totals_broken, pair)) for pair in now):
        return False
    return all(is_up_to_date(a, b) for (a, _), (b, _) in zip(now, then, strict=True))


def _totals_broken(row: Row) -> list[Breach]:
    return [replace(each, days=()) for each in row.breaches if rule_of(each) in OF_A_WHOLE_ROSTER]


def _option(swap: Swap, pairs: Pairs, inputs: RosterInputs) -> Option:
    def labels(day: date) -> list[str]:
        number = inputs.period.number_of(day)
        shifts = (inputs.shift(new.line.letter(number)) for _old, new in pairs)
        return [shift.label if shift else "" for shift in shifts]

    dates = sorted({*swap.wanted_days, *swap.given_days}) if inputs.timetable else []
    return Option(
        swap,
        gain=sum(new.score - old.score for old, new in pairs),
        splits_a_break=any(new.breaks.count(1) > old.breaks.count(1) for old, new in pairs),
        shifts={day.isoformat(): labels(day) for day in dates},
    )


def _can_hand_over(swap: Swap, working: Row, other: Row, day: int) -> bool:
    """Whoever must work on a day can still do so on another shift."""
    marks = {working.person.marks[day], other.person.marks[day]}
    if not working.line.works(day):
        return False
    if not swap.is_of_shifts:
        return marks == {Mark.NONE} and other.line.is_off(day)
    differs = other.line.works(day) and other.line.letter(day) != working.line.letter(day)
    return differs and marks <= {Mark.NONE, *WORK_MARKS}
