"""A rotation's cycles: adding one, changing it, and editing its days in the grid."""

from collections.abc import Mapping, Sequence
from math import lcm

from django.core.exceptions import ValidationError
from django.db.models import F
from django.utils.translation import gettext as _

from rosters.domain.calendars.lines import Day
from rosters.domain.common.access import require
from rosters.domain.common.writing import save_all, writes
from rosters.domain.drafts.editing import Cell
from rosters.domain.rotations.patterns import CLASSICS, classic_letters, read_pattern
from rosters.domain.rotations.rotations import require_revision, save_revision
from rosters.models import Cycle, Role, Rotation, Shift, User
from rosters.models.jobs import ACTIVE
from rosters.models.rotations import LONGEST_CYCLE
from solver.problem import MAX_ROTATION_WEEKS

MOST_UNDONE = 50


def days_shown(cycles: Sequence[Cycle]) -> int:
    """After so many days the rows repeat, with each crew in another's place."""
    return lcm(7, *(c.step if is_evenly_spaced(c) else len(c.days) for c in cycles))


def is_evenly_spaced(cycle: Cycle) -> bool:
    return cycle.crews * cycle.step % len(cycle.days) == 0


def even_step(cycle: Cycle) -> int:
    return max(len(cycle.days) // cycle.crews, 1)


@writes
def save_cycle(
    *,
    cycle: Cycle,
    pattern: str = "",
    classic: str = "",
    crews: int | None = None,
    step: int | None = None,
    by: User,
) -> Cycle:
    """Its days come from a typed `pattern`, or from a `classic` one.

    With no `step`, its crews are evenly spaced. Those in a crew that it no longer has are
    dealt round the others.
    """
    rotation = cycle.rotation
    require(by, rotation.team, Role.SCHEDULER)
    if rotation.jobs.filter(state__in=ACTIVE).exists():
        raise ValidationError(_("This rotation is still being designed."))
    if classic and pattern:
        raise ValidationError({"pattern": _("Give a pattern or a classic one, and not both.")})
    if classic:
        cycle.days = classic_letters(CLASSICS[classic], rotation.team.current_shifts())
        cycle.crews = CLASSICS[classic].crews
    elif pattern or not cycle.pk:
        cycle.days = read_pattern(pattern, rotation.team.current_shifts())
    cycle.crews = crews or cycle.crews or _usual_crews(cycle.days)
    cycle.step = step or even_step(cycle)
    _validate(cycle)
    cycle.save_changes()
    cycle.placements.filter(crew__gte=cycle.crews).update(crew=F("crew") % cycle.crews)
    _start_afresh(rotation, by)
    return cycle


@writes
def delete_cycle(*, cycle: Cycle, by: User) -> None:
    require(by, cycle.rotation.team, Role.SCHEDULER)
    cycle.delete()
    _start_afresh(cycle.rotation, by)


@writes
def edit_days(*, rotation: Rotation, revision: int, cells: Sequence[Cell], by: User) -> None:
    """A cell's `worker` is the number of its row, from 1. Each crew of each cycle has one."""
    require(by, rotation.team, Role.SCHEDULER)
    require_revision(rotation, revision)
    cycles, shifts = [*rotation.cycles.all()], rotation.team.current_shifts()
    rows = dict(enumerate(((c, crew) for c in cycles for crew in range(c.crews)), 1))
    days = {str(cycle.pk): [*cycle.days] for cycle in cycles}
    for place, cell in enumerate(cells):
        if cell.worker not in rows:
            raise ValidationError({f"cells[{place}]": _("There is no row %d.") % cell.worker})
        cycle, crew = rows[cell.worker]
        own, position = days[str(cycle.pk)], cycle.position(crew, cell.date)
        own[position] = _letter(cell, place, [own[position], *own[position - 1 :: -1]], shifts)
    if before := _replace_days(cycles, {pk: "".join(own) for pk, own in days.items()}):
        rotation.undo, rotation.redo = [*rotation.undo, before][-MOST_UNDONE:], []
        save_revision(rotation, by)


@writes
def undo_edit(*, rotation: Rotation, revision: int, redo: bool = False, by: User) -> None:
    require(by, rotation.team, Role.SCHEDULER)
    require_revision(rotation, revision)
    back, forth = ("redo", "undo") if redo else ("undo", "redo")
    if not (steps := getattr(rotation, back)):
        raise ValidationError(_("There is nothing to redo.") if redo else _("Nothing to undo."))
    before = _replace_days([*rotation.cycles.all()], steps[-1])
    setattr(rotation, back, steps[:-1])
    setattr(rotation, forth, [*getattr(rotation, forth), before])
    save_revision(rotation, by)


def _usual_crews(days: str) -> int:
    """One for each week, or else the fewest that have each of its shifts worked on every day."""
    if len(days) % 7 == 0:
        return len(days) // 7
    shifts = set(days) - {Day.OFF}
    steps = (step for step in range(len(days), 0, -1) if len(days) % step == 0)
    step = next(s for s in steps if all(shifts <= {*days[day::s]} for day in range(s)))
    return min(len(days) // step, MAX_ROTATION_WEEKS)


def _validate(cycle: Cycle) -> None:
    try:
        cycle.full_clean()
    except ValidationError as refusal:
        errors = refusal.error_dict
        raise ValidationError(
            {("pattern" if f == "days" else f): errors[f] for f in errors}
        ) from None
    too_many = _("The pattern has only %d days.") % len(cycle.days)
    if cycle.crews > len(cycle.days):
        raise ValidationError({"crews": too_many})
    if cycle.step + (cycle.crews > 1) > len(cycle.days):
        raise ValidationError({"step": too_many})
    together = days_shown([cycle, *cycle.rotation.cycles.exclude(pk=cycle.pk)])
    if together > LONGEST_CYCLE:
        message = _(
            "Together with the other cycles, the rotation would take %(days)d days to repeat, "
            "and the limit is %(most)d. Change the length of this pattern."
        )
        raise ValidationError({"pattern": message % {"days": together, "most": LONGEST_CYCLE}})


def _start_afresh(rotation: Rotation, by: User) -> None:
    """Earlier edits may not fit the cycles any more."""
    rotation.undo, rotation.redo = [], []
    save_revision(rotation, by)


def _letter(cell: Cell, place: int, backwards: Sequence[str], shifts: Sequence[Shift]) -> str:
    """`backwards` has the day, and then those before it. Unnamed work takes their last shift."""
    letters = {shift.pk: shift.letter for shift in shifts}
    if cell.shift is not None and cell.shift not in letters:
        message = _("Shift %d is not one of this team’s.") % cell.shift
        raise ValidationError({f"cells[{place}]": message})
    if cell.off or not cell.works:
        return Day.OFF if cell.off else backwards[0]
    known = (letter for letter in (*backwards, *letters.values()) if letter in letters.values())
    return letters[cell.shift] if cell.shift else next(known, Day.WORK)


def _replace_days(cycles: Sequence[Cycle], days: Mapping[str, str]) -> dict[str, str]:
    """Returns what those that changed had before."""
    changed = [cycle for cycle in cycles if days.get(str(cycle.pk), cycle.days) != cycle.days]
    before = {str(cycle.pk): cycle.days for cycle in changed}
    for cycle in changed:
        cycle.days = days[str(cycle.pk)]
    save_all(changed)
    return before
