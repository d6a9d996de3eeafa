"""Hand edits. A draft may hold breaches, so only a day that does not exist is refused."""

import datetime
from collections.abc import Sequence
from dataclasses import dataclass

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from rosters.domain.calendars.lines import Day, LineText, read_lines
from rosters.domain.common.access import require
from rosters.domain.common.dates import day_name
from rosters.domain.common.writing import writes
from rosters.domain.drafts.rosters import lock_roster
from rosters.domain.drafts.shift_choice import ShiftChooser
from rosters.domain.drafts.undo import record_edit, save_undoable
from rosters.domain.evaluation.inputs import Mark, Person, RosterInputs
from rosters.domain.evaluation.review import Review
from rosters.domain.evaluation.review_cache import cached_review
from rosters.models import Line, Role, Roster, Step, User


@dataclass(frozen=True)
class Cell:
    """What is None stays as it is, except that setting `off` or `shift` also pins."""

    worker: int
    date: datetime.date
    off: bool | None = None
    pinned: bool | None = None
    extra: bool = False  # A working day on top of the contract.
    shift: int | None = None  # Its id. A new working day that names none is given one.

    @property
    def works(self) -> bool:
        return self.off is False or self.extra or self.shift is not None


@writes
def edit_cells(
    *, roster: Roster, revision: int, cells: Sequence[Cell], by: User
) -> tuple[Roster, Review]:
    require(by, roster.team, Role.SCHEDULER)
    roster = lock_roster(roster, revision=revision)
    stored = read_lines(roster)
    review = cached_review(roster, stored)
    people = {person.id: person for person in review.inputs.people}
    touched = {cell.worker for cell in cells} | (people.keys() - stored.keys())
    old = {pk: people[pk].line(stored.get(pk)) for pk in touched & people.keys()}
    new, bound, chooser = dict(old), roster.bound, ShiftChooser(review)
    for place, cell in enumerate(cells):
        day = _day_of(cell, place, roster, people.get(cell.worker))
        line = new[cell.worker]
        letter = _named_letter(cell, place, review.inputs) or line.letter(day)
        if cell.works and not Day.of(letter).works:
            letter = chooser.choose(cell.worker, line, day)
        new[cell.worker] = _with_cell(line, day, letter, cell)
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
    elif person.marks[day] == Mark.NOT_ON_TEAM and cell.works:
        cause = _("%(name)s is not on the team on %(day)s.")
    elif cell.extra and (cell.off or cell.pinned is False):
        cause = _("An extra day must be a working day, and must stay pinned.")
    else:
        return day
    words = vars(cell) | {"name": person and person.name, "day": day_name(cell.date)}
    raise ValidationError({f"cells[{place}]": cause % words})


def _named_letter(cell: Cell, place: int, inputs: RosterInputs) -> str | None:
    if cell.shift is None:
        return Day.OFF if cell.off else None
    shifts = inputs.timetable.shifts if inputs.timetable else ()
    letter = next((shift.letter for shift in shifts if shift.id == cell.shift), None)
    if cell.off:
        cause = _("A day off has no shift.")
    elif not shifts:
        cause = _("This roster has whole days, and no shifts.")
    elif letter is None:
        cause = _("Shift %d is not one of this roster’s.") % cell.shift
    else:
        return letter
    raise ValidationError({f"cells[{place}]": cause})


def _with_cell(line: LineText, number: int, letter: str, cell: Cell) -> LineText:
    if not line.is_on_team(number):
        return line
    pin = Line.EXTRA if cell.extra else line.pins[number]
    is_special = pin in (Line.EXTRA, Line.LENT) and Day.of(letter).works
    if cell.pinned is False:
        pin = Line.UNPINNED
    elif (cell.pinned or cell.off or cell.works) and not is_special:
        pin = Line.PINNED
    return line.with_cell(number, letter, pin)
