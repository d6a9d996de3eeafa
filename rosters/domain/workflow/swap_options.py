"""The swaps that keep every rule and all cover."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date
from itertools import product

from rosters.domain.calendars.lines import Day, LineText, lines_of
from rosters.domain.calendars.published_days import published_lines
from rosters.domain.common.dates import DAY
from rosters.domain.evaluation.inputs import OFF_MARKS, WORK_MARKS, Mark, Person
from rosters.domain.evaluation.loading import current_inputs, inputs_of
from rosters.domain.evaluation.review import Review, Row
from rosters.domain.evaluation.what_if import MOST_DAYS_APART, adds_breach, row_with_days
from rosters.models import Roster, Swap, Worker

NEARBY = 7


@dataclass(frozen=True)
class Option:
    """A swap that could be asked for. It has not been saved."""

    swap: Swap
    gain: int  # To the two people's own scores.
    splits_a_break: bool


class SwapCheck:
    """Judges by today's data and by the data that was published, since both are shown."""

    def __init__(self, roster: Roster) -> None:
        self.roster, self.lines, now = roster, lines_of(roster), current_inputs(roster)
        nobody = LineText.not_on_team(roster.period)
        as_worked = {p.id: _as_worked(p, self.lines.get(p.id, nobody)) for p in now.people}
        self.reviews = [Review.of(now, as_worked), Review.of(inputs_of(roster), self.lines)]
        self.rows = [{row.person.id: row for row in review.rows} for review in self.reviews]

    def weigh(self, swap: Swap) -> Option | None:
        """None if the swap cannot be made."""
        first = max(self.roster.start, self.roster.team.company.today())
        dates = swap.wanted_days + swap.given_days
        distinct = swap.worker_id != swap.colleague_id and len(set(dates)) == len(dates)
        if not (distinct and all(first <= day <= self.roster.end for day in dates)):
            return None
        moves = moves_of(swap, self.roster)
        for review, rows in zip(self.reviews, self.rows, strict=True):
            if not all(pk in rows and _can_change(rows[pk], days) for pk, days in moves.items()):
                return None
            pairs = [
                (rows[pk], row_with_days(review, rows[pk], days)) for pk, days in moves.items()
            ]
            if adds_breach(review, *pairs):
                return None
        return Option(
            swap,
            gain=sum(new.score - old.score for old, new in pairs),
            splits_a_break=any(new.breaks.count(1) > old.breaks.count(1) for old, new in pairs),
        )


class SwapFinder:
    """The swaps that would give a worker a day off. A colleague needs a login."""

    def __init__(self, worker: Worker) -> None:
        self.worker, self._checks = worker, dict[Roster, SwapCheck]()

    def options(self, day: date) -> list[Option]:
        return sorted(self._found(day), key=lambda option: (option.splits_a_break, -option.gain))

    def days_near(self, day: date) -> list[date]:
        """The other days nearby that can be swapped."""
        return self.possible(day + offset * DAY for offset in range(-NEARBY, NEARBY + 1) if offset)

    def possible(self, days: Iterable[date]) -> list[date]:
        return [day for day in days if any(self._found(day))]

    def must_work(self, day: date) -> bool:
        """Whether the day is fixed, so that no colleague could help."""
        if (check := self._check(day)) is None:
            return False
        own = (rows[self.worker.pk] for rows in check.rows if self.worker.pk in rows)
        return any(
            row.person.marks[check.roster.period.number_of(day)] in WORK_MARKS for row in own
        )

    def _check(self, day: date) -> SwapCheck | None:
        if (roster := published_on(self.worker, day)) is None:
            return None
        if roster not in self._checks:
            self._checks[roster] = SwapCheck(roster)
        return self._checks[roster]

    def _found(self, day: date) -> Iterator[Option]:
        if (check := self._check(day)) is None:
            return
        roster, number = check.roster, check.roster.period.number_of(day)
        for colleague in Worker.objects.filter(lines__roster=roster).exclude(user=None):
            own, theirs = (check.lines[each.pk] for each in (self.worker, colleague))
            for wanted, given, length in _exchanges(own, theirs, number):
                swap = Swap(worker=self.worker, colleague=colleague, length=length)
                swap.wanted, swap.given = map(roster.period.date_of, (wanted, given))
                if option := check.weigh(swap):
                    yield option


def published_on(worker: Worker, day: date) -> Roster | None:
    for line in published_lines([worker.pk], day, day).select_related("roster__team__company"):
        if LineText(line.days, line.pins).is_on_team(line.roster.period.number_of(day)):
            return line.roster
    return None


def moves_of(swap: Swap, roster: Roster) -> dict[int, dict[int, Day]]:
    """Each of the two workers' new days, by number."""
    wanted, given = (
        [*map(roster.period.number_of, days)] for days in (swap.wanted_days, swap.given_days)
    )
    return {
        swap.worker_id: dict.fromkeys(wanted, Day.OFF) | dict.fromkeys(given, Day.WORK),
        swap.colleague_id: dict.fromkeys(wanted, Day.WORK) | dict.fromkeys(given, Day.OFF),
    }


def _as_worked(person: Person, line: LineText) -> LineText:
    """Leave approved since is no cover, whether or not a repair is published yet."""
    return line.with_days_off(person.days_marked(OFF_MARKS))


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


def _can_change(row: Row, days: dict[int, Day]) -> bool:
    return all(
        row.person.marks[number] == Mark.NONE and row.line.day(number) != day
        for number, day in days.items()
    )
