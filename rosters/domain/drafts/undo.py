"""Changing a draft in steps that can be undone. Each user undoes their own."""

from dataclasses import dataclass
from datetime import datetime
from typing import Any, NamedTuple

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from rosters.domain.calendars.lines import Lines, LineText, read_lines, save_lines
from rosters.domain.common.access import require
from rosters.domain.common.audit import record
from rosters.domain.common.writing import writes
from rosters.domain.drafts.rosters import lock_roster
from rosters.models import Action, Role, Roster, Step, User

MOST_STEPS = 200


@dataclass(frozen=True)
class UndoResult:
    """Whose lines an undo or a redo has changed, and what it left alone."""

    roster: Roster
    workers: list[int]
    left: int  # Days that somebody else has changed since, and that stay as they made them.


class Origin(NamedTuple):
    """What a draft remembers of its plan, in the fields of these names."""

    planned_from: str
    bound: int | None
    set_aside: int


def save_plan(
    roster: Roster, old: Lines | None, new: Lines, origin: Origin, *, by: User | None
) -> None:
    """Write a plan into a locked draft. One that had no lines has nothing to undo."""
    if old is None:
        roster.planned_from, roster.bound, roster.set_aside = origin
        save_lines(roster, new)
    else:
        if roster.as_read["shifts_since"] is None:  # This may be the plan that gives it shifts.
            old = {worker: line.in_whole_days() for worker, line in old.items()}
        save_undoable(roster, Step.Kind.PLAN, old, new, **origin._asdict(), by=by)


def save_undoable(
    roster: Roster,
    kind: Step.Kind,
    old: Lines,
    new: Lines,
    *,
    planned_from: str,
    bound: int | None,
    set_aside: int | None = None,
    by: User | None,
) -> None:
    """Write `new` into a locked draft. Undoing it brings back `old`."""
    changed = [worker for worker in new if new[worker] != old[worker]]
    before = _state(roster, {worker: old[worker] for worker in changed})
    roster.planned_from, roster.bound = planned_from, bound
    roster.set_aside = roster.set_aside if set_aside is None else set_aside
    since = roster.as_read["shifts_since"], roster.shifts_since
    save_lines(roster, new)
    if changed:
        after = _state(roster, {worker: new[worker] for worker in changed})
        if since[0] != since[1]:
            before["shifts_since"], after["shifts_since"] = (s and s.isoformat() for s in since)
        roster.steps.filter(user=by, undone=True).delete()
        roster.steps.create(user=by, kind=kind, before=before, after=after)
        for oldest in roster.steps.reverse().values_list("pk", flat=True)[MOST_STEPS:][:1]:
            roster.steps.filter(pk__lte=oldest).delete()


@writes
def undo_or_redo(*, roster: Roster, revision: int, redo: bool = False, by: User) -> UndoResult:
    require(by, roster.team, Role.SCHEDULER)
    roster = lock_roster(roster, revision=revision)
    mine = roster.steps.filter(user=by, undone=redo)
    if (step := mine.first() if redo else mine.last()) is None:
        raise ValidationError(_("There is nothing to redo.") if redo else _("Nothing to undo."))
    source, goal = (step.before, step.after) if redo else (step.after, step.before)
    now, goals, lines, left = read_lines(roster), _lines(goal), {}, 0
    for worker, was in _lines(source).items():
        lines[worker], missed = _carry_over(was, goals[worker], onto=now.get(worker, was))
        left += missed
    # The goal's bound is known to hold only if nobody else has moved a pin.
    alone = not roster.steps.exclude(user=by).filter(pk__gt=step.pk).exists()
    roster.planned_from, roster.bound = goal["planned_from"], goal["bound"] if alone else None
    roster.set_aside = goal.get("set_aside", 0)
    if "shifts_since" in goal:
        roster.shifts_since = goal["shifts_since"] and datetime.fromisoformat(goal["shifts_since"])
    save_lines(roster, lines)
    step.undone = not redo
    step.save(update_fields=["undone"])
    record_edit(roster, by)
    return UndoResult(roster, list(lines), left)


def _carry_over(was: LineText, goal: LineText, *, onto: LineText) -> tuple[LineText, int]:
    """Make the change from `was` to `goal` in a third line, and count the days that resist it."""
    changed, moved_since = goal.cells_differing_from(was), onto.cells_differing_from(was)
    resisting = changed & moved_since & onto.cells_differing_from(goal)
    return onto.with_cells_of(goal, changed - moved_since), len(resisting)


def record_edit(roster: Roster, by: User) -> None:
    """One event stands for a run of edits by one person."""
    if roster.events.values_list("action", "user").first() != (Action.EDITED, by.pk):
        record(roster, Action.EDITED, place=roster.team, by=by)


def reversible(roster: Roster, user: User) -> dict[str, bool]:
    undone = set(roster.steps.filter(user=user).order_by().values_list("undone", flat=True))
    return {"undo": False in undone, "redo": True in undone}


def before_last_plan(roster: Roster) -> dict[int, LineText]:
    """The lines that the last plan or repair moved, as they were before it."""
    plans = roster.steps.exclude(kind=Step.Kind.EDIT).filter(undone=False)
    state = plans.values_list("before", flat=True).last()
    return _lines(state) if state else {}


def _state(roster: Roster, lines: Lines) -> dict[str, Any]:
    return {"lines": lines} | {name: getattr(roster, name) for name in Origin._fields}


def _lines(state: dict[str, Any]) -> dict[int, LineText]:
    return {int(worker): LineText(*line) for worker, line in state["lines"].items()}
