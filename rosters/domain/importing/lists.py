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

Days = dict[int, set[date]]  # By worker.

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
    entered, strangers, listed = [], dict[str, None](), defaultdict(set)
    workers = batch.team.workers.in_bulk()
    booked = leave_days(workers, date.min, date.max)
    for row in rows:
        if (worker := batch.worker_of(row)) is None:
            batch.skipped.append(_("%(place)s: %(name)s is not on this team") % row)
            strangers[row["name"]] = None
        elif not batch.is_elsewhere(row):
            with at(row):
                whole = Request(worker=worker, first_day=row["first"], last_day=row["last"])
                whole.full_clean()
                entered += _put_leave(batch, whole, row["note"], booked[worker.pk])
            listed[worker.pk].update(whole.dates)
    if lost := _not_listed(booked, listed, batch.team.company.today()):
        text = _("This sheet lacks some leave, which stays until you withdraw it: %s.")
        named = (f"{workers[pk]}: {span_name(*span)}" for pk in lost for span in spans(lost[pk]))
        batch.warnings.append(text % "; ".join(named))
    if strangers:
        text = _("Nobody on this team has these names, so their leave is left out: %s.")
        batch.warnings.append(text % "; ".join(strangers))
    for job in repair_around(*entered, by=batch.by):
        batch.changed.append(_("A repair to look at: %s") % period_name(job.roster))


def _not_listed(booked: Days, listed: Days, today: date) -> Days:
    """A sheet that repeats known leave is probably the whole book again, for its months."""
    if not any(days & booked[pk] for pk, days in listed.items()):
        return {}
    every = set[date]().union(*listed.values())
    first, last = max(min(every).replace(day=1), today), max(every)
    missing = {
        pk: {day for day in days - listed[pk] if day >= first and day.replace(day=1) <= last}
        for pk, days in booked.items()
    }
    return {pk: days for pk, days in missing.items() if days}


def _put_leave(batch: Batch, whole: Request, note: str, booked: set[date]) -> list[Request]:
    """Leave that has grown is entered by its new days."""

    def named(first: date, last: date) -> str:
        return f"{whole.worker}: {span_name(first, last)} {last.year}"

    entered = []
    for first, last in spans(set(whole.dates) - booked):
        batch.added.append(named(first, last))
        leave = Request(worker=whole.worker, first_day=first, last_day=last, note=note[:200])
        entered.append(enter_request(request=leave, by=batch.by))
    if not entered:
        text = named(whole.first_day, whole.last_day)
        batch.skipped.append(_("%(name)s: no change") % {"name": text})
    return entered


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
