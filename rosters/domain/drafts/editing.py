"""Hand edits. A draft may hold breaches, so only a day that does not exist is refused."""

import datetime
from collections.abc import Sequence
from dataclasses import dataclass

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from rosters.domain.calendars.lines import Day, LineText, lines_of
from rosters.domain.common.access import require
from rosters.domain.common.dates import day_name
from rosters.domain.common.writing import writes
from rosters.domain.drafts.rosters import lock_roster
from rosters.domain.drafts.undo import record_edit, save_undoable
from rosters.domain.evaluation.inputs import Mark, Person
from rosters.domain.evaluation.review import Review
from rosters.domain.evaluation.review_cache import cached_review
from rosters.models import Line, Role, Roster, Step, User


@dataclass(frozen=True)
class Cell:
    """What is None stays as it is, except that setting `off` also pins."""

    worker: int
    date: datetime.date
    off: bool | None = None
    pinned: bool | None = None
    extra: bool = False  # A working day on top of the contract.


@writes
def edit_cells(
    *, roster: Roster, revision: int, cells: Sequence[Cell], by: User
) -> tuple[Roster, Review]:
    require(by, roster.team, Role.SCHEDULER)
    roster = lock_roster(roster, revision=revision)
    stored = lines_of(roster)
    review = cached_review(roster, stored)
    people = {person.id: person for person in review.inputs.people}
    touched = {cell.worker for cell in cells} | (people.keys() - stored.keys())
    old = {pk: people[pk].line(stored.get(pk)) for pk in touched & people.keys()}
    new, bound = dict(old), roster.bound
    for place, cell in enumerate(cells):
        day = _day_of(cell, place, roster, people.get(cell.worker))
        line = new[cell.worker]
        new[cell.worker] = _with_cell(line, day, cell)
        # The bound counted on the pins and the contracts as they were.
        if new[cell.worker] != line and (cell.extra or line.is_pinned(day)):
            bound = None
    planned_from = roster.planned_from or review.inputs.digest
    save_undoable(roster, Step.Kind.EDIT, old, new, planned_from=planned_from, bound=bound, by=by)
    record_edit(roster, by)
    return roster, review.with_lines(stored | new)


def _day_of(cell: Cell, place: int, roster: Roster, person: Person | None) -> int:
    day = roster.period.number_of(cell.date)
    if person is None:
        cause = _("Worker %(worker)d is not in this roster.")
    elif cell.date not in roster.period:
        cause = _("%(date)s is outside this roster.")
    elif person.marks[day] == Mark.NOT_ON_TEAM and (cell.off is False or cell.extra):
        cause = _("%(name)s is not on the team on %(day)s.")
    elif cell.extra and (cell.off or cell.pinned is False):
        cause = _("An extra day is a pinned working day.")
    else:
        return day
    words = vars(cell) | {"name": person and person.name, "day": day_name(cell.date)}
    raise ValidationError({f"cells[{place}]": cause % words})


def _with_cell(line: LineText, number: int, cell: Cell) -> LineText:
    if not line.is_on_team(number):
        return line
    if cell.extra:
        return line.with_cell(number, Day.WORK, Line.EXTRA)
    day, pin = line.day(number), line.pins[number]
    if cell.off is not None:
        day = Day.OFF if cell.off else Day.WORK
    is_special = pin in (Line.EXTRA, Line.LENT)
    if cell.pinned is False:
        pin = Line.UNPINNED
    elif (cell.pinned or cell.off is not None) and not (is_special and day.works):
        pin = Line.PINNED
    return line.with_cell(number, day, pin)
