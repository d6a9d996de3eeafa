"""The swaps that keep every rule and all cover."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date
from itertools import product

from rosters.domain.calendars.lines import LineText, lines_of
from rosters.domain.calendars.published_days import published_lines
from rosters.domain.common.dates import DAY
from rosters.domain.evaluation.inputs import OFF_MARKS, WORK_MARKS, Mark, Person
from rosters.domain.evaluation.loading import current_inputs, inputs_of
from rosters.domain.evaluation.review import Review, Row
from rosters.domain.evaluation.what_if import MOST_DAYS_APART, adds_breach, row_with_days
from rosters.models import Line, Roster, Swap, Worker
from solver.problem import OFF, WORK

NEARBY = 7


@dataclass(frozen=True)
class Option:
    swap: Swap
    gain: int  # To the two people's own scores.
    splits_a_break: bool


class SwapCheck:
    """Judges by today's data and by the data that was published, since both are shown."""

    def __init__(self, roster: Roster) -> None:
        self.roster, self.lines, now = roster, lines_of(roster), current_inputs(roster)
        absent = LineText(Line.NOT_ON_TEAM * roster.days, Line.UNPINNED * roster.days)
        as_worked = {p.id: _as_worked(p, self.lines.get(p.id, absent)) for p in now.people}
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
            if not all(pk in rows and _free(rows[pk], days) for pk, days in moves.items()):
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
            own, theirs = (check.lines[each.pk].days for each in (self.worker, colleague))
            for wanted, given, length in _exchanges(own, theirs, number):
                swap = Swap(worker=self.worker, colleague=colleague, length=length)
                swap.wanted, swap.given = map(roster.period.date_of, (wanted, given))
                if option := check.weigh(swap):
                    yield option


def published_on(worker: Worker, day: date) -> Roster | None:
    for line in published_lines([worker.pk], day, day).select_related("roster__team__company"):
        if line.days[line.roster.period.number_of(day)] != Line.NOT_ON_TEAM:
            return line.roster
    return None


def moves_of(swap: Swap, roster: Roster) -> dict[int, dict[int, str]]:
    """Each of the two workers' new letters, by day."""
    wanted, given = (
        [*map(roster.period.number_of, days)] for days in (swap.wanted_days, swap.given_days)
    )
    return {
        swap.worker_id: dict.fromkeys(wanted, OFF) | dict.fromkeys(given, WORK),
        swap.colleague_id: dict.fromkeys(wanted, WORK) | dict.fromkeys(given, OFF),
    }


def _as_worked(person: Person, line: LineText) -> LineText:
    """Leave approved since is no cover, whether or not a repair is published yet."""
    days = zip(person.marks, line.days, strict=True)
    return line.with_days("".join(OFF if mark in OFF_MARKS else letter for mark, letter in days))


def _exchanges(own: str, theirs: str, day: int) -> Iterator[tuple[int, int, int]]:
    """Where their days off could be had for one's own: the two starts, and the length."""
    near = range(max(day - MOST_DAYS_APART, 0), min(day + MOST_DAYS_APART + 1, len(own)))
    for length in range(1, Swap.LONGEST + 1):
        wanted = _starts(theirs, own, range(max(day - length + 1, 0), day + 1), length)
        yield from product(wanted, _starts(own, theirs, near, length), [length])


def _starts(resting: str, working: str, among: range, length: int) -> list[int]:
    """Where the one is off and the other at work for this many days."""
    return [
        day
        for day in among
        if resting.startswith(OFF * length, day) and working.startswith(WORK * length, day)
    ]


def _free(row: Row, days: dict[int, str]) -> bool:
    return all(
        row.person.marks[day] == Mark.NONE and row.letters[day] != letter
        for day, letter in days.items()
    )
