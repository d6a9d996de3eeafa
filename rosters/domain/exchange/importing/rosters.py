"""Importing a roster, as a draft or as the history before the first planned one."""

from collections import defaultdict
from datetime import date
from functools import partial
from itertools import groupby
from statistics import mean
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from rosters.domain.calendars.lines import Day, Lines, LineText, read_lines, save_lines
from rosters.domain.calendars.weeks import starts_a_week
from rosters.domain.common.audit import store
from rosters.domain.common.dates import period_name, span_name
from rosters.domain.drafts.rosters import create_roster, require_free_period
from rosters.domain.drafts.undo import save_undoable
from rosters.domain.drafts.versions import require_none_waiting, working_draft
from rosters.domain.evaluation.loading import current_inputs
from rosters.domain.evaluation.review import Review
from rosters.domain.evaluation.snapshots import to_snapshot
from rosters.domain.exchange.importing.batch import Batch, at
from rosters.domain.exchange.importing.leave import NewLeave
from rosters.domain.exchange.importing.lists import plan_worker
from rosters.domain.leave.requests import enter_all
from rosters.domain.organisation.demand import set_weekly_demand
from rosters.domain.organisation.staff import WorkerChange, save_team, save_workers
from rosters.domain.solving.import_comparison import start_comparison
from rosters.models import Demand, Roster, Step, Team, Worker
from rosters.models.companies import last_on_weekday
from rosters.period import Period
from rosters.sheets.lists import FULL_WEEK
from rosters.sheets.reading import Row
from solver.problem import MAX_WEEKS

Status = Roster.Status
Days = list[tuple[Worker, dict[date, Day]]]  # No dict, since a new worker has no id to hash.


def import_roster(batch: Batch, rows: list[Row], *, as_history: bool) -> None:
    batch.require_each_once(rows)
    dates = sorted({day for row in rows for kind in ("work", "off", "leave") for day in row[kind]})
    days = _plan_people(batch, rows, dates)
    if batch.team.current_shifts():
        text = _(
            "Only who is at work is read, and not on which shift. "
            "To keep the shifts, use “Start blank” instead, and paste them into the grid."
        )
        batch.warnings.append(text)
    blank = _blank_roster(batch, days)
    same = batch.team.rosters.filter(start=blank.start, end=blank.end)
    for roster in same.exclude(status=Status.SUPERSEDED, is_history=False):
        if _holds(read_lines(roster), _lines(blank, days)):
            batch.skipped.append(_("%(name)s: no change") % {"name": period_name(roster)})
            batch.roster = roster
            return
    if not batch.team.demand.exists():
        _plan_demand(batch, days, {day for row in rows for day in row["leave"]})
    if blank.period.is_month and not blank.period.is_whole_weeks:
        _plan_months(batch)
    if as_history:
        batch.added.append(_("History: %s") % period_name(blank))
        put = partial(_put_history, batch, blank)
    else:
        put = partial(_put_draft, batch, blank, _plan_draft(batch, blank, days))

    def write() -> None:
        lines = _lines(blank, days)  # By now the new people have their ids.
        batch.roster = put(lines)
        if not batch.roster.has_shifts:
            start_comparison(batch.roster, lines, by=batch.by)

    batch.steps.append(write)


def _plan_people(batch: Batch, rows: list[Row], dates: list[date]) -> Days:
    """Each person's days, with the new people and the leave that they bring."""
    closed, leave = _weekends_left_out(batch, dates), NewLeave(batch)
    days, newcomers = [], list[WorkerChange]()
    week_start = batch.team.company.week_start
    for row in rows:
        given = dict.fromkeys(row["work"], Day.WORK)
        given |= dict.fromkeys(row["off"] + row["leave"], Day.OFF)
        if given and not batch.is_elsewhere(row):
            with at(row):
                worker = batch.worker_of(row) or plan_worker(
                    batch, row | _contract(row, dates, week_start), newcomers
                )
                days.append((worker, given | dict.fromkeys(closed, Day.OFF)))
                for each in leave.add(worker, row["leave"]):
                    each.choose(dict.fromkeys(each.dates, True))
                    when = span_name(each.first_day, each.last_day)
                    batch.added.append(f"{worker}: {each.get_kind_display()}, {when}")
    leave.warn_of_going_over(batch)
    batch.steps.append(partial(save_workers, newcomers, by=batch.by))
    batch.steps.append(partial(enter_all, leave.requests, by=batch.by))
    return days


def _lines(blank: Roster, days: Days) -> Lines:
    dates = blank.dates
    return {
        worker.pk: LineText.unpinned("".join(own.get(day, Day.NOT_ON_TEAM) for day in dates))
        for worker, own in days
    }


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
    """The days off of a new worker, by the whole weeks that show any. Long leave hides them."""
    length = len({day.weekday() for day in dates})
    weeks = ({*days} for _start, days in groupby(dates, partial(last_on_weekday, week_start)))
    given, leave = {*row["work"], *row["off"], *row["leave"]}, {*row["leave"]}
    due = [
        len(week - {*row["off"]})
        for week in ([{*dates}] if len(dates) == length else weeks)
        if len(week) == length >= FULL_WEEK and week <= given and not week <= leave
    ]
    return {"days_off": min(7 - round(mean(due)), 6)} if due else {}


def _blank_roster(batch: Batch, days: Days) -> Roster:
    """An unsaved roster for the sheet's days and no more, unless they are part of a stored one."""
    team, dates = batch.team, {day for _worker, own in days for day in own}
    if not dates:
        raise ValidationError(_("Nobody in this roster is on this team."))
    period = Period(min(dates), max(dates))
    if period.weeks > MAX_WEEKS:
        message = _("This runs from %(first)s to %(last)s, but a roster has 53 weeks at most.")
        raise ValidationError(message % {"first": min(dates), "last": max(dates)})
    if not (period.is_whole_weeks and starts_a_week(team, period.start)):
        period = period.with_weeks_from(team.company.week_start)
    stored = (
        team.rosters.filter(repeating=False).exclude(status=Status.SUPERSEDED).defer("snapshot")
    )
    for each in (period, period.in_whole_weeks()):
        if same := stored.filter(start=each.start, end=each.end).first():
            period = same.period
            break
    blank = Roster(team=team)
    blank.set_period(period)
    blank.clean_fields(exclude=["team"])
    return blank


def _length_of(blank: Roster) -> dict[str, Any]:
    """As `create_roster` takes it. Whole weeks keep the weekday on which they start."""
    length = {"weeks": blank.weeks} if blank.period.is_whole_weeks else {"end": blank.end}
    return {"start": blank.start, **length}


def _holds(stored: Lines, sheet: Lines) -> bool:
    return all(pk in stored and _overlaid(stored[pk], sheet[pk]) == stored[pk] for pk in sheet)


def _overlaid(line: LineText, given: LineText) -> LineText:
    """With the days that the sheet gives, as far as the person is on the team. Shifts stay."""
    differing = (day for day in given.days_on_team if line.day(day) != given.day(day))
    return line.with_days_of(given, filter(line.is_on_team, differing))


def _plan_demand(batch: Batch, days: Days, leave: set[date]) -> None:
    """A team with no demand starts from the fewest that the sheet has on each weekday."""
    counts: dict[int, list[int]] = defaultdict(list)
    dates = {day for _worker, own in days for day in own}
    for day in dates:
        counts[day.weekday()].append(
            sum(own.get(day, Day.NOT_ON_TEAM).works for _worker, own in days)
        )
    # A weekday may be empty only because of leave, and that does not show that it is closed.
    may_close = {*batch.team.company.weekend_days, *(day.weekday() for day in dates - leave)}
    closed = {weekday for weekday in may_close if not any(counts.get(weekday, ()))}
    cells = [
        Demand(weekday=weekday, least=min(seen), most=0 if weekday in closed else None)
        for weekday, seen in sorted(counts.items())
    ]
    # It goes first, so that the sheet's leave is not charged on the days that it closes.
    batch.steps.insert(0, partial(set_weekly_demand, team=batch.team, cells=cells, by=batch.by))
    batch.added.append(
        _("Demand, from the fewest at work: %s") % ", ".join(str(c.least) for c in cells)
    )


def _plan_months(batch: Batch) -> None:
    """A team whose first roster is a calendar month is taken to plan by the month."""
    team = batch.team
    if team.plans_by == Team.PlansBy.MONTHS or team.rosters.filter(repeating=False).exists():
        return

    def write() -> None:
        team.plans_by = Team.PlansBy.MONTHS
        save_team(team=team, by=batch.by)

    batch.steps.append(write)
    batch.changed.append(_("The team’s rosters run for calendar months."))


def _put_history(batch: Batch, roster: Roster, lines: Lines) -> Roster:
    roster.status, roster.is_history = Status.SUPERSEDED, True
    store(roster, place=batch.team, by=batch.by)
    roster.snapshot = to_snapshot(current_inputs(roster, within=lines))
    save_lines(roster, lines)
    return roster


def _plan_draft(batch: Batch, blank: Roster, days: Days) -> Roster | None:
    """Returns the roster of this period that the sheet changes, if there is one."""
    same = batch.team.rosters.filter(start=blank.start, end=blank.end, repeating=False)
    if found := (
        same.filter(status=Status.PUBLISHED).first() or same.filter(status=Status.DRAFT).first()
    ):
        require_none_waiting(found)
        batch.changed.append(_("Draft: %s") % period_name(blank))
        return found
    require_free_period(blank)
    batch.added.append(_("Draft: %s") % period_name(blank))
    unlisted = batch.team.workers.exclude(pk__in=[worker.pk for worker, _own in days if worker.pk])
    everyone, dates = [*days, *((worker, {}) for worker in unlisted)], blank.dates
    if unknown := sum(
        day not in own and worker.is_employed_on(day) for worker, own in everyone for day in dates
    ):
        text = _("Days that the sheet does not give, and that start as work: %d")
        batch.warnings.append(text % unknown)
    return None


def _put_draft(batch: Batch, blank: Roster, found: Roster | None, lines: Lines) -> Roster:
    if found:
        roster = working_draft(found, by=batch.by)
    else:
        roster = create_roster(team=batch.team, blank=True, by=batch.by, **_length_of(blank))
        roster.shifts_since = None  # A sheet is read as whole days.
    inputs = current_inputs(roster)
    old = Review.of(inputs, read_lines(roster) if found else {}).lines
    new = {pk: _overlaid(line, lines[pk]) if pk in lines else line for pk, line in old.items()}
    if found:
        save_undoable(
            roster, Step.Kind.PLAN, old, new, planned_from=inputs.digest, bound=None, by=batch.by
        )
    else:
        save_lines(roster, new)
    return roster
