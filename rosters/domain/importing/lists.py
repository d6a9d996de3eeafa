"""Importing staff, leave and demand."""

from collections import defaultdict
from datetime import date
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.dates import WEEKDAYS_ABBR
from django.utils.translation import gettext as _

from rosters.domain.dates import period_name, span_name, spans
from rosters.domain.days_off import leave_days
from rosters.domain.demand import save_demand
from rosters.domain.importing.batch import Batch, at
from rosters.domain.importing.matching import LOST, person_key, same_name
from rosters.domain.repairs import repair_around
from rosters.domain.requests import enter_request
from rosters.domain.staff import save_worker
from rosters.models import Demand, Request, RuleSet, Worker
from rosters.sheets.reading import Row
from rosters.sheets.words import DAY_CODES

PLAIN_FIELDS = (
    "email",
    "staff_number",
    "days_off",
    "always_off",
    "always_on",
    "first_day",
    "last_day",
)
NUMBERS = {"min": "least", "ideal": "ideal", "max": "most", "everyone": "everyone"}


def import_workers(batch: Batch, rows: list[Row]) -> None:
    batch.require_each_once(rows)
    if unsaid := sum("days_off" not in row and batch.worker_of(row) is None for row in rows):
        text = _("New people with no days off given: %d. Each gets 2 a week, as if full-time.")
        batch.warnings.append(text % unsaid)
    for row in rows:
        if not batch.is_elsewhere(row):
            with at(row):
                put_worker(batch, row)


def put_worker(batch: Batch, row: Row) -> Worker:
    """What the row leaves out stays as it is."""
    worker = batch.worker_of(row) or Worker(team=batch.team, name=row["name"])
    values: dict[str, Any] = {name: row[name] for name in PLAIN_FIELDS if name in row}
    if _is_better_name(row["name"], worker.name):
        values["name"] = row["name"]
    if "rule_set" in row:
        values["rule_set"] = _rule_set(batch, row["rule_set"])
    classes = {batch.skill(name) for name in row["classes"]} if "classes" in row else None
    if worker.pk:
        values = {name: v for name, v in values.items() if not _same(getattr(worker, name), v)}
        classes = None if classes == set(worker.classes.all()) else classes
        if not values and classes is None:
            batch.skipped.append(_("%(name)s: no change") % {"name": worker})
            return worker
    texts = [
        f"{getattr(Worker, name).field.verbose_name}: {_shown(v)}" for name, v in values.items()
    ]
    if classes or (classes is not None and worker.pk):
        texts.append(", ".join(sorted(skill.name for skill in classes)) or _("no skill classes"))
    about = f" ({'; '.join(texts)})" if texts else ""
    (batch.changed if worker.pk else batch.added).append(f"{worker}{about}")
    for name, value in values.items():
        setattr(worker, name, value)
    batch.workers[person_key(row)] = save_worker(worker=worker, classes=classes, by=batch.by)
    return worker


def import_leave(batch: Batch, rows: list[Row]) -> None:
    entered, strangers, listed = [], dict[str, None](), defaultdict(list)
    for row in rows:
        if (worker := batch.worker_of(row)) is None:
            batch.skipped.append(_("%(place)s: %(name)s is not on this team") % row)
            strangers[row["name"]] = None
        elif not batch.is_elsewhere(row):
            with at(row):
                entered += _put_leave(batch, worker, row)
            listed[worker.pk].append((row["first"], row["last"]))
    # A sheet that repeats known leave is probably the whole book again.
    if sum(map(len, listed.values())) > len(entered) and (lost := _not_listed(batch, listed)):
        text = _("This sheet lacks some leave, which stays until you withdraw it: %s.")
        batch.warnings.append(text % "; ".join(lost))
    if strangers:
        text = _("Nobody on this team has these names, so their leave is left out: %s.")
        batch.warnings.append(text % "; ".join(strangers))
    for job in repair_around(*entered, by=batch.by):
        batch.changed.append(_("A repair to look at: %s") % period_name(job.roster))


def _not_listed(batch: Batch, listed: dict[int, list[tuple[date, date]]]) -> list[str]:
    today, lost = batch.team.company.today(), []
    workers = batch.team.workers.in_bulk()
    for pk, days in leave_days(workers, today, date.max).items():
        missing = [d for d in days if not any(a <= d <= b for a, b in listed.get(pk, ()))]
        lost += [f"{workers[pk]}: {span_name(*span)}" for span in spans(sorted(missing))]
    return lost


def _put_leave(batch: Batch, worker: Worker, row: Row) -> list[Request]:
    first, last = row["first"], row["last"]
    text = f"{worker}: {span_name(first, last)} {last.year}"
    if len(leave_days([worker.pk], first, last)[worker.pk]) > (last - first).days:
        batch.skipped.append(_("%(name)s: no change") % {"name": text})
        return []
    batch.added.append(text)
    leave = Request(worker=worker, first_day=first, last_day=last, note=row["note"][:200])
    return [enter_request(request=leave, by=batch.by)]


def import_demand(batch: Batch, rows: list[Row]) -> None:
    for row in rows:
        with at(row):
            day = row["day"]
            key: dict[str, Any] = (
                {"date": day} if isinstance(day, date) else {"weekday": DAY_CODES.index(day)}
            )
            key["skill_class"] = row["class"] and batch.skill(row["class"])
            cell = batch.team.demand.filter(**key).first() or Demand(team=batch.team, **key)
            values = {"everyone": False} | {NUMBERS[n]: row[n] for n in NUMBERS if n in row}
            text = f"{cell}: {row['min']}" + (f"–{row['max']}" if "max" in row else "")
            if cell.pk and all(getattr(cell, name) == value for name, value in values.items()):
                batch.skipped.append(_("%(name)s: no change") % {"name": cell})
                continue
            (batch.changed if cell.pk else batch.added).append(text)
            for name in ("ideal", "most"):  # Old numbers give way to a new least.
                if (old := getattr(cell, name)) is not None and old < row["min"]:
                    setattr(cell, name, None)
            for name, value in values.items():
                setattr(cell, name, value)
            save_demand(demand=cell, by=batch.by)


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
    return str(value)


def _rule_set(batch: Batch, name: str) -> RuleSet:
    known = list(batch.team.company.rule_sets.all())
    for rules in sorted(known, key=lambda rules: rules.name != name):
        if same_name(" ".join(rules.name.split()), name):
            return rules
    message = _("There are no rest rules named %(name)s. There are: %(known)s.")
    raise ValidationError(message % {"name": name, "known": ", ".join(map(str, known))})
