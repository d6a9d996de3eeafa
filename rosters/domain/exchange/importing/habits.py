"""Rules that a rota keeps without stating them: a nurse on every shift, and night staff.

A plan that knew only the headcounts would break them. The preview lists each one that is taken.
"""

from collections import defaultdict
from datetime import date
from functools import partial

from django.utils.translation import gettext as _

from rosters.domain.exchange.importing.batch import Batch
from rosters.domain.exchange.importing.rota_people import Days
from rosters.domain.organisation.demand import save_cells
from rosters.domain.organisation.staff import limit_shifts
from rosters.models import Demand, Shift
from rosters.sheets.reading import Row

# With fewer, it may well be chance.
FEWEST_DAYS, FEWEST_SHIFTS = 14, 8


def plan_classes_needed(batch: Batch, rows: list[Row], days: Days) -> None:
    """A skill class that a shift is never without is needed on it, unless most people have it."""
    classes = {
        id(batch.worker_of(row)): [batch.skill(name).name for name in row.get("classes", ())]
        for row in rows
    }
    shifts = {
        id(day): day for _worker, own in days for day in own.values() if isinstance(day, Shift)
    }
    names = dict.fromkeys(name for own in classes.values() for name in own)
    staffed = defaultdict[tuple[int, str | None], set[date]](set)
    for worker, own in days:
        for when, day in own.items():
            for name in (None, *classes[id(worker)]):
                staffed[id(day), name].add(when)
    cells = []
    for name in names:
        members = sum(name in classes[id(worker)] for worker, _own in days)
        for key, shift in shifts.items() if 2 * members < len(days) else ():
            dates = staffed[key, None]
            if len(dates) >= FEWEST_DAYS and staffed[key, name] == dates:
                cells += [
                    Demand(
                        team=batch.team,
                        shift=shift,
                        skill_class=batch.skill(name),
                        weekday=day,
                        least=1,
                    )
                    for day in _usual_weekdays(dates, days)
                ]
                text = _(
                    "Demand for %(shift)s: at least one %(skill)s, since the sheet always has one"
                )
                batch.added.append(text % {"shift": shift, "skill": name})
    if cells:
        batch.steps.append(partial(save_cells, batch.team, cells, by=batch.by))


def _usual_weekdays(staffed: set[date], days: Days) -> list[int]:
    """Those on which the shift is always worked."""
    unstaffed = {when for _worker, own in days for when in own} - staffed
    return sorted({day.weekday() for day in staffed} - {day.weekday() for day in unstaffed})


def plan_night_staff(batch: Batch, days: Days) -> None:
    """New people who work only nights keep to those. If nobody works both, so do the day staff."""
    worked = [(w, [day for day in own.values() if isinstance(day, Shift)]) for w, own in days]
    kinds = [{shift.times.is_night for shift in shifts} for _worker, shifts in worked]
    every = [*batch.team.current_shifts(), *batch.new_shifts]
    for is_night in (True,) if {True, False} in kinds else (True, False):
        allowed = [shift for shift in every if shift.times.is_night == is_night]
        people = [
            worker
            for (worker, shifts), kind in zip(worked, kinds, strict=True)
            if worker.pk is None and len(shifts) >= FEWEST_SHIFTS and kind == {is_night}
        ]
        if people and len(allowed) < len(every) and {not is_night} <= set().union(*kinds):
            text = (
                _("Only nights, as in the sheet: %s")
                if is_night
                else _("No nights, as in the sheet: %s")
            )
            batch.added.append(text % ", ".join(map(str, people)))
            batch.steps.append(partial(limit_shifts, [(worker, allowed) for worker in people]))
