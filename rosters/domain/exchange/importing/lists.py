"""Planning the import of staff. Nothing is written here."""

from collections.abc import Mapping
from decimal import Decimal
from functools import partial
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.dates import WEEKDAYS_ABBR
from django.utils.translation import gettext as _

from rosters.domain.exchange.importing.batch import Batch, at
from rosters.domain.exchange.importing.matching import LOST, person_key, same_name
from rosters.domain.organisation.staff import (
    ShiftLimit,
    WorkerChange,
    check_worker,
    limit_shifts,
    save_workers,
)
from rosters.models import RuleSet, Shift, Worker
from rosters.models.fields import number_text
from rosters.models.names import name_key
from rosters.sheets.lists.staff import lacks_days_off
from rosters.sheets.reading import Row

PLAIN_FIELDS = (
    "email",
    "staff_number",
    "days_off",
    "days_off_per_month",
    "always_off",
    "always_on",
    "first_day",
    "last_day",
)
AMOUNTS = {"hours": "hours_per_week", "allowance": "allowance"}


def import_workers(batch: Batch, rows: list[Row]) -> None:
    batch.require_each_once(rows)
    shifts = batch.team.current_shifts()
    vague = (row for row in rows if lacks_days_off(row) and not (shifts and "hours" in row))
    if unsaid := sum(batch.worker_of(row) is None for row in vague):
        text = _("New people with no days off given: %d. Each gets 2 a week, as if full-time.")
        batch.warnings.append(text % unsaid)
    changes, limits = list[WorkerChange](), list[ShiftLimit]()
    own = {
        w.pk: {s.pk for s in w.shifts.all()} for w in batch.team.workers.prefetch_related("shifts")
    }
    for row in rows:
        if not batch.is_elsewhere(row):
            with at(row):
                allowed = _allowed_shifts(batch, row, shifts, own)
                worker = plan_worker(batch, row, changes, allowed)
                limits += [(worker, allowed)] if allowed is not None else []
    batch.steps.append(partial(save_workers, changes, by=batch.by))
    batch.steps.append(partial(limit_shifts, limits))


def _allowed_shifts(
    batch: Batch, row: Row, shifts: list[Shift], own: Mapping[int, set[int]]
) -> list[Shift] | None:
    """Those that they may work, if the row changes that. None of them stands for all."""
    if "shifts" not in row:
        return None
    named = [
        s for s in shifts if any(same_name(n, t) for n in row["shifts"] for t in (s.name, s.code))
    ]
    if len(named) < len(row["shifts"]):
        text = _(
            "This list names shifts that the team does not have yet. Import the demand or a "
            "rota first, and then import this list again."
        )
        batch.warnings += [text] * (text not in batch.warnings)
        return None
    worker = batch.worker_of(row)
    return None if {s.pk for s in named} == own.get(worker.pk if worker else 0, set()) else named


def plan_worker(
    batch: Batch, row: Row, changes: list[WorkerChange], shifts: list[Shift] | None = None
) -> Worker:
    """Add to `changes` what the row changes. What it leaves out stays as it is."""
    worker = batch.worker_of(row) or Worker(
        team=batch.team, name=row["name"], rule_set=batch.rule_sets[0]
    )
    values: dict[str, Any] = {name: row[name] for name in PLAIN_FIELDS if name in row}
    values |= {field: Decimal(f"{row[key]:.2f}") for key, field in AMOUNTS.items() if key in row}
    if _is_better_name(row["name"], worker.name):
        values["name"] = row["name"]
    if "rule_set" in row:
        values["rule_set"] = _rule_set(batch, row["rule_set"])
    classes = {s.name: s for s in map(batch.skill, row["classes"])} if "classes" in row else None
    if worker.pk:
        values = {name: v for name, v in values.items() if not _same(getattr(worker, name), v)}
        if classes is not None and classes.keys() == {s.name for s in worker.classes.all()}:
            classes = None
        if not values and classes is None and shifts is None:
            batch.skipped.append(_("%(name)s: no change") % {"name": worker})
            return worker
    texts = [
        f"{getattr(Worker, name).field.verbose_name}: {_shown(v)}" for name, v in values.items()
    ]
    if classes or (classes is not None and worker.pk):
        texts.append(", ".join(sorted(classes, key=name_key)) or _("no skill classes"))
    if shifts is not None:
        texts.append(", ".join(map(str, shifts)) or _("any shift"))
    about = f" ({'; '.join(texts)})" if texts else ""
    (batch.changed if worker.pk else batch.added).append(f"{worker}{about}")
    for name, value in values.items():
        setattr(worker, name, value)
    check_worker(worker)
    changes.append((worker, None if classes is None else [*classes.values()]))
    batch.workers[person_key(row)] = worker
    return worker


def _is_better_name(new: str, old: str) -> bool:
    """A spelling that has lost its accents, or only its initials, replaces no whole one."""
    if same_name(new, old):
        return sum(not c.isascii() and c not in LOST for c in new) > sum(
            not c.isascii() for c in old
        )
    return not set(new) & {*LOST, "."} and len(new.split()) >= len(old.split()) and "," not in new


def _same(old: object, new: object) -> bool:
    if isinstance(old, str) and isinstance(new, str):
        return old.casefold() == new.casefold() or (old.isdigit() and old.lstrip("0") == new)
    return sorted(old) == new if isinstance(old, list) else old == new


def _shown(value: object) -> str:
    if isinstance(value, list):
        return ", ".join(str(WEEKDAYS_ABBR[day]) for day in value) or "–"
    if isinstance(value, Decimal):
        return number_text(value)
    return "–" if value is None else str(value)


def _rule_set(batch: Batch, name: str) -> RuleSet:
    known = batch.rule_sets
    for rules in sorted(known, key=lambda rules: rules.name != name):
        if same_name(" ".join(rules.name.split()), name):
            return rules
    message = _("There are no rest rules named %(name)s. There are: %(known)s.")
    raise ValidationError(message % {"name": name, "known": ", ".join(map(str, known))})
