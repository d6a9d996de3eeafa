"""Planning the people of an imported rota: who is new, their days, and their leave."""

from collections import Counter
from datetime import date
from functools import partial
from itertools import groupby
from statistics import mean

from django.utils.translation import gettext as _

from rosters.domain.calendars.lines import Day
from rosters.domain.common.dates import span_name
from rosters.domain.exchange.importing.batch import Batch, at
from rosters.domain.exchange.importing.leave import NewLeave
from rosters.domain.exchange.importing.lists import plan_worker
from rosters.domain.leave.requests import enter_all
from rosters.domain.organisation.staff import WorkerChange, save_workers
from rosters.models import Shift, Worker
from rosters.models.companies import last_on_weekday
from rosters.period import Period
from rosters.sheets.lists.staff import FULL_WEEK
from rosters.sheets.reading import Row
from rosters.sheets.rotas.absences import stretches_of

# No dict, since a new worker has no id to hash.
Days = list[tuple[Worker, dict[date, Day | Shift]]]


def plan_people(batch: Batch, rows: list[Row], dates: list[date], shifts: dict[str, Shift]) -> Days:
    """Each person's days, with the new people and the leave that they bring."""
    closed, leave = _weekends_left_out(batch, dates), NewLeave(batch)
    is_later = bool(dates) and batch.team.rosters.filter(repeating=False, end__lt=dates[0]).exists()
    days, changes = Days(), list[WorkerChange]()
    for row in rows:
        given = _working_days(row, shifts) | dict.fromkeys(row["off"] + row["leave"], Day.OFF)
        if given and not batch.is_elsewhere(row):
            with at(row):
                worker = _plan_person(
                    batch, row, dates, changes, is_later=is_later, has_shifts=bool(shifts)
                )
                days.append((worker, given | dict.fromkeys(closed, Day.OFF)))
                _plan_leave(batch, leave, worker, row)
    outside = [
        str(w) for w, own in days if any(not w.is_employed_on(d) and own[d] != Day.OFF for d in own)
    ]
    if outside:
        text = _("Working days before somebody’s first day or after their last are left out: %s.")
        batch.warnings.append(text % ", ".join(outside))
    leave.warn_of_going_over(batch)
    batch.steps.append(partial(save_workers, changes, by=batch.by))
    batch.steps.append(partial(enter_all, leave.requests, by=batch.by))
    return days


def _working_days(row: Row, shifts: dict[str, Shift]) -> dict[date, Day | Shift]:
    """A day that names no shift is plain work. An unknown shift becomes their usual one."""
    labels = Counter(label for label in row["shifts"].values() if label in shifts)
    usual = shifts[labels.most_common(1)[0][0]] if labels else next(iter(shifts.values()), Day.WORK)
    halves = {each["day"] for each in row["absences"]}
    return {
        day: shifts.get(row["shifts"].get(day), usual)
        if day in row["shifts"] or day in halves
        else Day.WORK
        for day in row["work"]
    }


def _plan_person(
    batch: Batch,
    row: Row,
    dates: list[date],
    changes: list[WorkerChange],
    *,
    is_later: bool,
    has_shifts: bool,
) -> Worker:
    """A rota adds to what is known of somebody, and takes nothing away."""
    about = {key: value for key, value in row.items() if key in ("name", "staff_number", "email")}
    said = {key: row[key] for key in ("classes", "hours") if key in row}
    if (worker := batch.worker_of(row)) is None:
        contract = _contract(row, dates, batch.team.company.week_start)
        if has_shifts and "hours" in row and "days_off" in contract:
            # The hours then say how much they work, and their days off are only a minimum.
            contract["days_off"] = min(contract["days_off"], 7 - FULL_WEEK)
        if is_later:  # They are not in the team's earlier rosters.
            contract["first_day"] = min(row["work"] + row["off"] + row["leave"])
        return plan_worker(batch, about | said | contract, changes)
    if worker.hours_per_week is not None and said.pop("hours", None) not in (
        None,
        float(worker.hours_per_week),
    ):
        text = _("%(name)s: the sheet says %(hours)s hours, but their contract is not changed")
        batch.skipped.append(text % {"name": worker, "hours": row["hours"]})
    held = [skill.name for skill in worker.classes.all()]
    if new := [name for name in said.pop("classes", ()) if batch.skill(name).name not in held]:
        said["classes"] = held + new
    return plan_worker(batch, about | said, changes) if said else worker


def _plan_leave(batch: Batch, leave: NewLeave, worker: Worker, row: Row) -> None:
    for first, last, word, half in stretches_of(row["absences"]):
        for each in leave.add(worker, Period(first, last), word=word, half=half):
            each.choose(dict.fromkeys(each.dates, True))
            batch.added.append(
                f"{worker}: {each.in_full}, {span_name(each.first_day, each.last_day)}"
            )


def _weekends_left_out(batch: Batch, dates: list[date]) -> list[date]:
    """A rota from Monday to Friday is that of a team that closes, unless demand says otherwise."""
    company = batch.team.company
    missing = {*range(7)} - {day.weekday() for day in dates}
    is_usual = missing <= {*company.weekend_days} or (len(missing) < 3 and len(dates) > 7)
    if not (dates and is_usual) or batch.team.demand.filter(weekday__in=missing).exists():
        return []
    given, weeks = Period(dates[0], dates[-1]), {company.start_of_week(day) for day in dates}
    months = Period(Period.month_of(given.start).start, Period.month_of(given.end).end)
    whole_weeks = given.with_weeks_from(company.week_start).in_whole_weeks()
    for period in (months, whole_weeks, given):
        outside = [day for day in period.dates if day not in given]
        # It is filled up to a month or to whole weeks only with the weekdays that it leaves out.
        if all(day.weekday() in missing for day in outside):
            break
    closed = (day for day in period.dates if day.weekday() in missing)
    return [day for day in closed if day not in given or company.start_of_week(day) in weeks]


def _contract(row: Row, dates: list[date], week_start: int) -> Row:
    """The days off of a new worker, by their whole weeks. Leave may hide some of those days."""
    length = len({day.weekday() for day in dates})
    weeks = [{*days} for _start, days in groupby(dates, partial(last_on_weekday, week_start))]
    given, leave = {*row["work"], *row["off"], *row["leave"]}, {*row["leave"]}
    whole = [
        week
        for week in ([{*dates}] if len(dates) == length else weeks)
        if len(week) == length >= FULL_WEEK and week <= given and not week <= leave
    ]
    due = [len(week - {*row["off"]}) for week in whole if not week & leave]
    due = due or [
        min(len(week - {*row["off"]}), max(FULL_WEEK, len(week & {*row["work"]}))) for week in whole
    ]
    return {"days_off": min(max(7 - round(mean(due)), 1), 6)} if due else {}
