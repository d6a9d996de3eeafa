"""Finding the swaps that would give a worker a day off, or another shift on that day."""

from collections.abc import Iterable, Iterator
from datetime import date
from itertools import islice, product

from rosters.domain.calendars.lines import LineText
from rosters.domain.common.dates import DAY
from rosters.domain.evaluation.inputs import WORK_MARKS
from rosters.domain.evaluation.what_if import MOST_DAYS_APART
from rosters.domain.workflow.swap_checks import JoinCheck, Option, SwapCheck, published_on
from rosters.models import Roster, Swap, Worker

NEARBY = 7


class SwapFinder:
    """The swaps that would give a worker a day off. A colleague needs a login."""

    def __init__(self, worker: Worker) -> None:
        self.worker, self._checks = worker, dict[Roster, SwapCheck]()
        self._joins: dict[date, JoinCheck | None] = {}  # By the later roster's first day.

    def options(self, day: date) -> list[Option]:
        return sorted(self._found(day), key=lambda option: (option.splits_a_break, -option.gain))

    def shift_options(self, day: date) -> list[Option]:
        """Those that leave them at work that day, on a colleague's shift."""
        return sorted(
            self._other_shifts(day), key=lambda option: (option.swap.length, -option.gain)
        )

    def days_near(self, day: date) -> list[date]:
        """The other days nearby that can be swapped."""
        return self.possible(day + offset * DAY for offset in range(-NEARBY, NEARBY + 1) if offset)

    def possible(self, days: Iterable[date]) -> list[date]:
        return [day for day in days if any(self._other_shifts(day)) or any(self._found(day))]

    def must_work(self, day: date) -> bool:
        """Whether the day is fixed, so that no colleague could help."""
        if (check := self._check(day)) is None:
            return False
        rows = (review.rows_by_worker.get(self.worker.pk) for review in check.reviews)
        number = check.period.number_of(day)
        return any(row.person.marks[number] in WORK_MARKS for row in rows if row)

    def _check(self, day: date) -> SwapCheck | None:
        if (roster := published_on(self.worker, day)) is None:
            return None
        if roster not in self._checks:
            self._checks[roster] = SwapCheck(roster)
        return self._checks[roster]

    def _found(self, day: date) -> Iterator[Option]:
        if (check := self._check(day)) is None:
            return
        yield from filter(None, map(check.weigh, self._candidates(check, day)))
        for start in (check.roster.start, check.roster.end + DAY):
            if abs((start - day).days) <= MOST_DAYS_APART and (join := self._join(start, check)):
                across = (swap for swap in self._candidates(join, day) if _spans(swap, start))
                yield from filter(None, map(join.weigh, across))

    def _other_shifts(self, day: date) -> Iterator[Option]:
        """With each colleague, the shortest that works. One night alone seldom can change hands."""
        if (check := self._check(day)) is None or not check.roster.has_shifts:
            return
        for colleague in Worker.objects.filter(pk__in=check.lines).exclude(user=None):
            swaps = (
                Swap(worker=self.worker, colleague=colleague, wanted=first, given=first, length=n)
                for n in range(1, Swap.LONGEST + 1)
                for first in (day - back * DAY for back in range(n))
            )
            yield from islice(filter(None, map(check.weigh, swaps)), 1)

    def _join(self, start: date, near: SwapCheck) -> JoinCheck | None:
        """Only within a week or a month can a day off move from one roster to the other."""
        if start not in self._joins:
            self._joins[start] = None
            is_monthly = self.worker.days_off_per_month is not None
            if is_monthly or start.weekday() != near.period.first_weekday:
                first, second = self._check(start - DAY), self._check(start)
                if first and second and first.roster.team_id == second.roster.team_id:
                    self._joins[start] = JoinCheck(first, second)
        return self._joins[start]

    def _candidates(self, check: SwapCheck | JoinCheck, day: date) -> Iterator[Swap]:
        if (own := check.lines.get(self.worker.pk)) is None:
            return
        number = check.period.number_of(day)
        for colleague in Worker.objects.filter(pk__in=check.lines).exclude(user=None):
            for wanted, given, length in _exchanges(own, check.lines[colleague.pk], number):
                swap = Swap(worker=self.worker, colleague=colleague, length=length)
                swap.wanted, swap.given = map(check.period.date_of, (wanted, given))
                yield swap


def _spans(swap: Swap, join: date) -> bool:
    dates = swap.wanted_days + swap.given_days
    return min(dates) < join <= max(dates)


def _exchanges(own: LineText, theirs: LineText, day: int) -> Iterator[tuple[int, int, int]]:
    """Where their days off could be had for one's own: the two starts, and the length."""
    near = range(max(day - MOST_DAYS_APART, 0), min(day + MOST_DAYS_APART + 1, len(own.days)))
    for length in range(1, Swap.LONGEST + 1):
        wanted = _starts(theirs, own, range(max(day - length + 1, 0), day + 1), length)
        yield from product(wanted, _starts(own, theirs, near, length), [length])


def _starts(resting: LineText, working: LineText, among: range, length: int) -> list[int]:
    """Where the one is off and the other at work for this many days."""
    return [
        first
        for first in among
        if first + length <= len(resting.days)
        and all(resting.is_off(day) and working.works(day) for day in range(first, first + length))
    ]
