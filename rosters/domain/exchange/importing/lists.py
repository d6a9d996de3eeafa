"""Planning the import of staff and demand. Nothing is written here."""

from datetime import date
from functools import partial
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.dates import WEEKDAYS_ABBR
from django.utils.translation import gettext as _

from rosters.domain.exchange.importing.batch import Batch, at
from rosters.domain.exchange.importing.matching import LOST, person_key, same_name
from rosters.domain.organisation.demand import key_of, save_cells, stored_cells
from rosters.domain.organisation.staff import WorkerChange, check_worker, save_workers
from rosters.models import Demand, RuleSet, Worker
from rosters.models.names import name_key
from rosters.sheets.lists import lacks_days_off
from rosters.sheets.reading import Row
from rosters.sheets.words import DAY_CODES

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
NUMBERS = {"min": "least", "ideal": "ideal", "max": "most", "everyone": "everyone"}


def import_workers(batch: Batch, rows: list[Row]) -> None:
    batch.require_each_once(rows)
    if unsaid := sum(lacks_days_off(row) and batch.worker_of(row) is None for row in rows):
        text = _("New people with no days off given: %d. Each gets 2 a week, as if full-time.")
        batch.warnings.append(text % unsaid)
    changes: list[WorkerChange] = []
    for row in rows:
        if not batch.is_elsewhere(row):
            with at(row):
                plan_worker(batch, row, changes)
    batch.steps.append(partial(save_workers, changes, by=batch.by))


def plan_worker(batch: Batch, row: Row, changes: list[WorkerChange]) -> Worker:
    """Add to `changes` what the row changes. What it leaves out stays as it is."""
    worker = batch.worker_of(row) or Worker(
        team=batch.team, name=row["name"], rule_set=batch.rule_sets[0]
    )
    values: dict[str, Any] = {name: row[name] for name in PLAIN_FIELDS if name in row}
    if _is_better_name(row["name"], worker.name):
        values["name"] = row["name"]
    if "rule_set" in row:
        values["rule_set"] = _rule_set(batch, row["rule_set"])
    classes = {s.name: s for s in map(batch.skill, row["classes"])} if "classes" in row else None
    if worker.pk:
        values = {name: v for name, v in values.items() if not _same(getattr(worker, name), v)}
        if classes is not None and classes.keys() == {s.name for s in worker.classes.all()}:
            classes = None
        if not values and classes is None:
            batch.skipped.append(_("%(name)s: no change") % {"name": worker})
            return worker
    texts = [
        f"{getattr(Worker, name).field.verbose_name}: {_shown(v)}" for name, v in values.items()
    ]
    if classes or (classes is not None and worker.pk):
        texts.append(", ".join(sorted(classes, key=name_key)) or _("no skill classes"))
    about = f" ({'; '.join(texts)})" if texts else ""
    (batch.changed if worker.pk else batch.added).append(f"{worker}{about}")
    for name, value in values.items():
        setattr(worker, name, value)
    check_worker(worker)
    changes.append((worker, None if classes is None else [*classes.values()]))
    batch.workers[person_key(row)] = worker
    return worker


def import_demand(batch: Batch, rows: list[Row]) -> None:
    cells, changed = stored_cells(batch.team), {}
    for row in rows:
        with at(row):
            day, new = row["day"], Demand(team=batch.team)
            new.skill_class = batch.skill(row["class"]) if row["class"] else None
            if isinstance(day, date):
                new.date = day
            else:
                new.weekday = DAY_CODES.index(day)
            cell = cells.setdefault(key_of(new), new)
            values = {"everyone": False} | {NUMBERS[n]: row[n] for n in NUMBERS if n in row}
            if cell is not new and all(getattr(cell, name) == values[name] for name in values):
                batch.skipped.append(_("%(name)s: no change") % {"name": cell})
                continue
            text = f"{cell}: {row['min']}" + (f"–{row['max']}" if "max" in row else "")
            (batch.added if cell is new else batch.changed).append(text)
            _set_numbers(cell, values)
            changed[key_of(cell)] = cell
    batch.steps.append(partial(save_cells, batch.team, [*changed.values()], by=batch.by))


def _set_numbers(cell: Demand, values: dict[str, Any]) -> None:
    for name in ("ideal", "most"):  # Old numbers give way to a new least.
        if (old := getattr(cell, name)) is not None and old < values["least"]:
            setattr(cell, name, None)
    for name, value in values.items():
        setattr(cell, name, value)
    cell.clean_fields(exclude=["team", "skill_class"])
    cell.clean()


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
    return "–" if value is None else str(value)


def _rule_set(batch: Batch, name: str) -> RuleSet:
    known = batch.rule_sets
    for rules in sorted(known, key=lambda rules: rules.name != name):
        if same_name(" ".join(rules.name.split()), name):
            return rules
    message = _("There are no rest rules named %(name)s. There are: %(known)s.")
    raise ValidationError(message % {"name": name, "known": ", ".join(map(str, known))})
