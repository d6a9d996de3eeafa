"""Planning the import of demand, from its own sheet or from a rota. Nothing is written here."""

from collections import Counter, defaultdict
from collections.abc import Callable, Mapping
from datetime import date
from functools import partial
from operator import is_
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from rosters.domain.calendars.lines import Day
from rosters.domain.exchange.importing.batch import Batch, at
from rosters.domain.exchange.importing.shifts import add_shifts, find_shifts
from rosters.domain.organisation.demand import save_cells
from rosters.models import Demand, Shift
from rosters.sheets.reading import Row, SheetShift
from rosters.sheets.words import DAY_CODES

NUMBERS = {"min": "least", "ideal": "ideal", "max": "most", "everyone": "everyone"}
Worked = Mapping[date, Day | Shift]  # One person's days in a rota.


def import_demand(batch: Batch, rows: list[Row], shifts: Mapping[str, SheetShift]) -> None:
    found = find_shifts(batch, shifts)
    add_shifts(batch, found)
    stored = batch.team.demand.select_related("skill_class", "shift")
    cells, changed = {_key(cell): cell for cell in stored}, {}
    for row in rows:
        with at(row):
            new = _cell_for(batch, row, found)
            cell = cells.setdefault(_key(new), new)
            values = {"everyone": False} | {NUMBERS[n]: row[n] for n in NUMBERS if n in row}
            if cell is not new and all(getattr(cell, name) == values[name] for name in values):
                batch.skipped.append(_("%(name)s: no change") % {"name": cell})
                continue
            text = f"{cell}: {row['min']}" + (f"–{row['max']}" if "max" in row else "")
            (batch.added if cell is new else batch.changed).append(text)
            _set_numbers(cell, values)
            changed[_key(cell)] = cell
    batch.steps.append(partial(save_cells, batch.team, [*changed.values()], by=batch.by))


def plan_demand_of_rota(batch: Batch, people: list[Worked], leave: set[date]) -> None:
    """A team with no demand starts from the fewest that the sheet has on each weekday.

    So does each shift, in a team that has no demand by shift.
    """
    has_none = not batch.team.demand.exists()
    cells = [] if batch.team.demand.exclude(shift=None).exists() else _by_shift(batch, people)
    if has_none:
        whole_days = _of_whole_days(batch, people, leave)
        on_shifts = Counter[int | None]()
        for cell in cells:
            on_shifts[cell.weekday] += cell.least
        # Beside shifts, a whole day's demand is kept only where it says more than they do.
        if not cells or any(cell.least > on_shifts[cell.weekday] for cell in whole_days):
            numbers = ", ".join(str(cell.least) for cell in whole_days)
            batch.added.append(
                _("Demand, taken from the lowest number at work on each weekday: %s") % numbers
            )
            cells += whole_days
        else:
            cells += (cell for cell in whole_days if cell.closes)
    if cells:
        # It goes first, so that the sheet's leave is not charged on the days that it closes.
        batch.steps.insert(0, partial(save_cells, batch.team, cells, by=batch.by))


def _of_whole_days(batch: Batch, people: list[Worked], leave: set[date]) -> list[Demand]:
    counts = _counts(people, lambda day: isinstance(day, Shift) or day.works)
    dates = {day for own in people for day in own}
    # A weekday may be empty only because of leave, and that does not show that it is closed.
    may_close = {*batch.team.company.weekend_days, *(day.weekday() for day in dates - leave)}
    closed = {weekday for weekday in may_close if not any(counts.get(weekday, ()))}
    return [
        Demand(team=batch.team, weekday=day, least=min(seen), most=0 if day in closed else None)
        for day, seen in counts.items()
    ]


def _by_shift(batch: Batch, people: list[Worked]) -> list[Demand]:
    shifts = {id(day): day for own in people for day in own.values() if isinstance(day, Shift)}
    cells: list[Demand] = []
    for shift in sorted(shifts.values(), key=lambda shift: shift.start):
        fewest = {day: min(seen) for day, seen in _counts(people, partial(is_, shift)).items()}
        if any(fewest.values()):
            cells += (
                Demand(team=batch.team, shift=shift, weekday=d, least=n) for d, n in fewest.items()
            )
            words = {"shift": shift, "numbers": ", ".join(map(str, fewest.values()))}
            batch.added.append(
                _(
                    "Demand for %(shift)s, taken from the lowest number on it on each "
                    "weekday: %(numbers)s"
                )
                % words
            )
    return cells


def _counts(people: list[Worked], counts: Callable[[Day | Shift], bool]) -> dict[int, list[int]]:
    """By weekday, how many people count on each of its dates."""
    found = defaultdict(list)
    for day in {day for own in people for day in own}:
        found[day.weekday()].append(sum(day in own and counts(own[day]) for own in people))
    return dict(sorted(found.items()))


def _cell_for(batch: Batch, row: Row, shifts: Mapping[str, Shift]) -> Demand:
    cell = Demand(team=batch.team, skill_class=batch.skill(row["class"]) if row["class"] else None)
    if "shift" in row:
        if row["shift"] not in shifts:
            message = _("The team has no shift “%s”. Give its times, or add it first.")
            raise ValidationError(message % row["shift"])
        cell.shift = shifts[row["shift"]]
        if row.get("everyone"):
            raise ValidationError(_("“All must work” is for a whole day, and not for one shift."))
    if isinstance(row["day"], date):
        cell.date = row["day"]
    else:
        cell.weekday = DAY_CODES.index(row["day"])
    return cell


def _key(cell: Demand) -> tuple[object, ...]:
    """By names, since a new class or shift has no id yet."""
    return str(cell.skill_class or ""), str(cell.shift or ""), cell.date or cell.weekday


def _set_numbers(cell: Demand, values: dict[str, Any]) -> None:
    for name in ("ideal", "most"):  # Old numbers give way to a new least.
        if (old := getattr(cell, name)) is not None and old < values["least"]:
            setattr(cell, name, None)
    for name, value in values.items():
        setattr(cell, name, value)
    cell.clean_fields(exclude=["team", "skill_class", "shift"])
    cell.clean()
