"""The swaps that keep every rule and all cover."""

from datetime import date
from itertools import product

from rosters.domain.brief import OFF_MARKS, Mark
from rosters.domain.briefing import brief_of, current_brief
from rosters.domain.dates import DAY
from rosters.domain.days_off import published_lines
from rosters.domain.lines import LineText, lines_of
from rosters.domain.review import Review, Row
from rosters.domain.trials import FURTHEST, does_harm, tried
from rosters.models import Line, Roster, Swap, Worker
from solver.problem import OFF, WORK


class SwapCheck:
    """Judges by today's data and by the data that was published, since both are shown."""

    def __init__(self, roster: Roster) -> None:
        self.roster, lines, now = roster, lines_of(roster), current_brief(roster)
        absent = LineText(Line.ABSENT * roster.days, Line.LOOSE * roster.days)
        # Leave approved since is no cover, whether or not a repair is published yet.
        as_worked = {
            person.id: line.with_days(
                "".join(
                    OFF if mark in OFF_MARKS else letter
                    for mark, letter in zip(person.marks, line.days, strict=True)
                )
            )
            for person in now.people
            for line in [lines.get(person.id, absent)]
        }
        self.reviews = [Review.of(now, as_worked), Review.of(brief_of(roster), lines)]
        self.rows = [{row.person.id: row for row in review.rows} for review in self.reviews]

    def gain(self, swap: Swap) -> int | None:
        """What the two people's own scores gain. None if the swap cannot be made."""
        first = max(self.roster.start, self.roster.team.company.today())
        dates = swap.wanted_days + swap.given_days
        distinct = swap.worker_id != swap.colleague_id and len(set(dates)) == len(dates)
        if not (distinct and all(first <= day <= self.roster.end for day in dates)):
            return None
        moves = moves_of(swap, self.roster)
        for review, rows in zip(self.reviews, self.rows, strict=True):
            if not all(pk in rows and _free(rows[pk], days) for pk, days in moves.items()):
                return None
            pairs = [(rows[pk], tried(review, rows[pk], days)) for pk, days in moves.items()]
            if does_harm(review, *pairs):
                return None
        return sum(new.score - old.score for old, new in pairs)


def published_on(worker: Worker, day: date) -> Roster | None:
    for line in published_lines([worker.pk], day, day).select_related("roster__team__company"):
        if line.days[(day - line.roster.start).days] != Line.ABSENT:
            return line.roster
    return None


def moves_of(swap: Swap, roster: Roster) -> dict[int, dict[int, str]]:
    """Each of the two workers' new letters, by day."""
    wanted, given = (
        [(day - roster.start).days for day in days] for days in (swap.wanted_days, swap.given_days)
    )
    return {
        swap.worker_id: dict.fromkeys(wanted, OFF) | dict.fromkeys(given, WORK),
        swap.colleague_id: dict.fromkeys(wanted, WORK) | dict.fromkeys(given, OFF),
    }


def swap_options(worker: Worker, day: date) -> list[Swap]:
    """The swaps that give a worker this day off, the kindest first. A colleague needs a login."""
    if (roster := published_on(worker, day)) is None:
        return []
    lines = lines_of(roster)
    own, number, found = lines[worker.pk].days, (day - roster.start).days, []
    if own[number] != WORK:
        return []
    check = SwapCheck(roster)
    near = range(max(number - FURTHEST, 0), min(number + FURTHEST + 1, roster.days))
    for colleague in Worker.objects.filter(lines__roster=roster).exclude(user=None):
        theirs = lines[colleague.pk].days
        for length in range(1, Swap.LONGEST + 1):
            holds_day = range(max(number - length + 1, 0), number + 1)
            wanted = _starts(theirs, own, holds_day, length)
            for first, second in product(wanted, _starts(own, theirs, near, length)):
                swap = Swap(worker=worker, colleague=colleague, length=length)
                swap.wanted, swap.given = roster.start + first * DAY, roster.start + second * DAY
                if (gain := check.gain(swap)) is not None:
                    found.append((gain, swap))
    return [swap for _, swap in sorted(found, key=lambda option: -option[0])]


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
