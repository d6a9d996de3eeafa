"""Importing a roster, as a draft or as the history before the first planned one."""

from collections.abc import Mapping
from typing import Any

from django.core.exceptions import ValidationError
from django.utils import timezone
from django.utils.translation import gettext as _

from rosters.domain.calendars.lines import Day, Lines, LineText, read_lines, save_lines
from rosters.domain.calendars.timetables import to_stored
from rosters.domain.calendars.weeks import starts_a_week
from rosters.domain.common.audit import store
from rosters.domain.common.dates import period_name
from rosters.domain.drafts.rosters import create_roster, require_free_period
from rosters.domain.drafts.undo import Origin, save_plan
from rosters.domain.drafts.versions import require_none_waiting, working_draft
from rosters.domain.evaluation.loading import current_inputs
from rosters.domain.evaluation.review import Review
from rosters.domain.evaluation.snapshots import to_snapshot
from rosters.domain.exchange.importing.batch import Batch
from rosters.domain.exchange.importing.demand import plan_demand_of_rota
from rosters.domain.exchange.importing.habits import plan_classes_needed, plan_night_staff
from rosters.domain.exchange.importing.rota_people import Days, plan_people
from rosters.domain.exchange.importing.shifts import shifts_to_keep
from rosters.domain.organisation.staff import save_team
from rosters.domain.solving.import_comparison import start_comparison
from rosters.models import Roster, Shift, Team
from rosters.period import Period
from rosters.sheets.reading import Row, SheetShift
from solver.problem import MAX_WEEKS

Status = Roster.Status


def import_roster(
    batch: Batch, rows: list[Row], *, shifts: Mapping[str, SheetShift], as_history: bool
) -> None:
    batch.require_each_once(rows)
    dates = sorted({day for row in rows for kind in ("work", "off", "leave") for day in row[kind]})
    days = plan_people(batch, rows, dates, shifts_to_keep(batch, rows, shifts))
    blank = _blank_roster(batch, days)
    same = batch.team.rosters.filter(start=blank.start, end=blank.end)
    for roster in (
        () if batch.new_shifts else same.exclude(status=Status.SUPERSEDED, is_history=False)
    ):
        if _holds(read_lines(roster), _lines(blank, days, roster.has_shifts or roster.is_draft)):
            batch.skipped.append(_("%(name)s: no change") % {"name": period_name(roster)})
            batch.roster = roster
            return
    leave = {day for row in rows for day in row["leave"]}
    if not batch.team.demand.exists():
        plan_classes_needed(batch, rows, days)
    plan_demand_of_rota(batch, [own for _worker, own in days], leave)
    plan_night_staff(batch, days)
    if blank.period.is_month and not blank.period.is_whole_weeks:
        _plan_months(batch)
    found = None if as_history else _plan_draft(batch, blank, days)
    if as_history:
        batch.added.append(_("History: %s") % period_name(blank))

    def write() -> None:  # By now the new people have their ids, and the new shifts their letters.
        if as_history:
            batch.roster = _put_history(batch, blank, days)
        else:
            batch.roster = _put_draft(batch, blank, found, days)
        stored, given = read_lines(batch.roster), _lines(blank, days, with_shifts=False)
        lines = {
            pk: line.with_days_of(stored[pk], filter(stored[pk].is_on_team, line.days_on_team))
            for pk, line in given.items()
            if pk in stored
        }
        start_comparison(batch.roster, {**given, **lines}, by=batch.by)

    batch.steps.append(write)


def _lines(blank: Roster, days: Days, with_shifts: bool) -> Lines:
    def letter(day: Day | Shift) -> str:
        if isinstance(day, Shift):
            return day.letter if with_shifts else Day.WORK
        return day

    dates = blank.dates
    return {
        worker.pk: LineText.unpinned("".join(letter(own.get(d, Day.NOT_ON_TEAM)) for d in dates))
        for worker, own in days
    }


def _has_shifts(days: Days) -> bool:
    return any(isinstance(day, Shift) for _worker, own in days for day in own.values())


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
    """With the days that the sheet gives, as far as the person is on the team.

    A day that it has as plain work keeps its shift.
    """
    plain = given.in_whole_days()
    differing = (
        day
        for day in given.days_on_team
        if line.day(day) != given.day(day)
        or given.letter(day) not in (plain.letter(day), line.letter(day))
    )
    return line.with_days_of(given, filter(line.is_on_team, differing))


def _plan_months(batch: Batch) -> None:
    """A team whose first roster is a calendar month is taken to plan by the month."""
    team = batch.team
    if team.plans_by == Team.PlansBy.MONTHS or team.rosters.filter(repeating=False).exists():
        return

    def write() -> None:
        team.plans_by = Team.PlansBy.MONTHS
        save_team(team=team, by=batch.by)

    batch.steps.append(write)
    batch.changed.append(_("The team’s rosters will run by calendar month."))


def _put_history(batch: Batch, roster: Roster, days: Days) -> Roster:
    roster.status, roster.is_history = Status.SUPERSEDED, True
    roster.shifts_since = timezone.now() if _has_shifts(days) else None
    store(roster, place=batch.team, by=batch.by)
    inputs = current_inputs(roster, within=(lines := _lines(roster, days, with_shifts=True)))
    roster.snapshot, roster.timetable = to_snapshot(inputs), to_stored(inputs.timetable)
    save_lines(roster, lines)
    return roster


def _plan_draft(batch: Batch, blank: Roster, days: Days) -> Roster | None:
    """Returns the roster of this period that the sheet changes, if there is one."""
    same = batch.team.rosters.filter(start=blank.start, end=blank.end, repeating=False)
    if found := (
        same.filter(status=Status.PUBLISHED).first() or same.filter(status=Status.DRAFT).first()
    ):
        require_none_waiting(found)
        if _has_shifts(days) and not (found.has_shifts or found.is_draft):
            batch.warnings.append(
                _("These days were published without shifts, so the sheet’s shifts are not used.")
            )
        batch.changed.append(_("Draft: %s") % period_name(blank))
        return found
    require_free_period(blank)
    batch.added.append(_("Draft: %s") % period_name(blank))
    unlisted = batch.team.workers.exclude(pk__in=[worker.pk for worker, _own in days if worker.pk])
    everyone, dates = [*days, *((worker, {}) for worker in unlisted)], blank.dates
    if unknown := sum(
        day not in own and worker.is_employed_on(day) for worker, own in everyone for day in dates
    ):
        text = _("Days missing from the sheet, filled in as work: %d")
        if _has_shifts(days):
            text = _("Days missing from the sheet, filled in as days off: %d")
        batch.warnings.append(text % unknown)
    return None


def _put_draft(batch: Batch, blank: Roster, found: Roster | None, days: Days) -> Roster:
    if found:
        roster = working_draft(found, by=batch.by)
    else:
        roster = create_roster(team=batch.team, blank=True, by=batch.by, **_length_of(blank))
        roster.shifts_since = roster.shifts_since if _has_shifts(days) else None
    if _has_shifts(days) and not (roster.has_shifts or roster.replaces_id):
        roster.shifts_since = timezone.now()
    inputs, lines = current_inputs(roster), _lines(blank, days, roster.has_shifts)
    old = Review.of(inputs, read_lines(roster) if found else {}).lines
    new = {pk: _overlaid(line, lines[pk]) if pk in lines else line for pk, line in old.items()}
    if found:
        save_plan(roster, old, new, Origin(inputs.digest, None, roster.set_aside), by=batch.by)
    else:
        save_lines(roster, new)
    return roster
