"""Importing a roster, as a draft or as the history before the first planned one."""

from collections import defaultdict
from datetime import date
from statistics import mean

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from rosters.domain.briefing import current_brief
from rosters.domain.dates import DAY, period_name, span_name, spans
from rosters.domain.days_off import leave_days
from rosters.domain.demand import set_weekly_demand
from rosters.domain.events import store
from rosters.domain.importing.batch import Batch, at
from rosters.domain.importing.lists import put_worker
from rosters.domain.lines import Lines, LineText, lines_of, put_lines
from rosters.domain.rematch import start_rematch
from rosters.domain.requests import enter_request
from rosters.domain.review import Review
from rosters.domain.rosters import create_roster, lock_roster
from rosters.domain.steps import take_step
from rosters.domain.versions import working_draft
from rosters.domain.weeks import may_start
from rosters.models import Demand, Line, Request, Roster, Step, Worker
from rosters.sheets.lists import FULL_WEEK
from rosters.sheets.reading import Row
from solver.problem import MAX_WEEKS, OFF, WORK

Status = Roster.Status


def import_roster(batch: Batch, rows: list[Row], *, as_history: bool) -> None:
    batch.require_each_once(rows)
    days: dict[Worker, dict[date, str]] = {}
    dates = sorted({day for row in rows for kind in ("work", "off", "leave") for day in row[kind]})
    closed = _weekends_left_out(batch, dates)
    for row in rows:
        letters = dict.fromkeys(row["work"], WORK) | dict.fromkeys(row["off"] + row["leave"], OFF)
        if letters and not batch.is_elsewhere(row):
            with at(row):
                letters |= dict.fromkeys(closed, OFF)
                new = row | _contract(row, dates)
                days[worker := batch.worker_of(row) or put_worker(batch, new)] = letters
                _put_leave(batch, worker, row["leave"])
    period = _period(batch, days)
    lines = {
        worker.pk: LineText(
            "".join(own.get(d, Line.ABSENT) for d in period.dates), Line.LOOSE * period.days
        )
        for worker, own in days.items()
    }
    same = batch.team.rosters.filter(start=period.start, weeks=period.weeks)
    for roster in same.exclude(status=Status.SUPERSEDED, is_history=False):
        if _holds(lines_of(roster), lines):
            batch.skipped.append(_("%(name)s: no change") % {"name": period_name(roster)})
            batch.roster = roster
            return
    if not batch.team.demand.exists():
        _put_demand(batch, days)
    batch.roster = (_put_history if as_history else _put_draft)(batch, period, lines)
    start_rematch(batch.roster, lines, by=batch.by)


def _weekends_left_out(batch: Batch, dates: list[date]) -> list[date]:
    """A rota from Monday to Friday is that of a team that closes, unless demand says otherwise."""
    company = batch.team.company
    missing = {*range(7)} - {day.weekday() for day in dates}
    is_usual = missing <= {*company.weekend_days} or (len(missing) < 3 and len(dates) > 7)
    if not is_usual or batch.team.demand.filter(weekday__in=missing).exists():
        return []
    weeks = {company.start_of_week(day) for day in dates}
    every = (week + offset * DAY for week in weeks for offset in range(7))
    return [day for day in every if day.weekday() in missing]


def _contract(row: Row, dates: list[date]) -> Row:
    """The days off of a new worker, by the whole weeks that show any. Long leave hides them."""
    length = len({day.weekday() for day in dates})
    weeks = ({*dates[first : first + length]} for first in range(0, len(dates), length))
    given, leave = {*row["work"], *row["off"], *row["leave"]}, {*row["leave"]}
    due = [
        len(week - {*row["off"]})
        for week in weeks
        if len(week) == length >= FULL_WEEK and week <= given and not week <= leave
    ]
    return {"days_off": min(7 - round(mean(due)), 6)} if due else {}


def _period(batch: Batch, days: dict[Worker, dict[date, str]]) -> Roster:
    dates = {day for own in days.values() for day in own}
    if not dates:
        raise ValidationError(_("Nobody in this roster is on this team."))
    first = min(dates)
    start = first if may_start(batch.team, first) else batch.team.company.start_of_week(first)
    weeks = (max(dates) - start).days // 7 + 1
    if weeks > MAX_WEEKS:
        message = _("This runs from %(first)s to %(last)s, but a roster has 53 weeks at most.")
        raise ValidationError(message % {"first": min(dates), "last": max(dates)})
    return Roster(team=batch.team, start=start, weeks=weeks, end=start + (7 * weeks - 1) * DAY)


def _holds(stored: Lines, lines: Lines) -> bool:
    return all(
        pk in stored
        and all(
            new in (old, Line.ABSENT) or old == Line.ABSENT
            for old, new in zip(stored[pk].days, line.days, strict=True)
        )
        for pk, line in lines.items()
    )


def _put_leave(batch: Batch, worker: Worker, days: list[date]) -> None:
    known = leave_days([worker.pk], days[0], days[-1])[worker.pk] if days else set()
    for first, last in spans([day for day in days if day not in known]):
        leave = Request(worker=worker, first_day=first, last_day=last)
        enter_request(request=leave, rostered=dict.fromkeys(leave.dates, True), by=batch.by)
        batch.added.append(f"{worker}: {leave.get_kind_display()}, {span_name(first, last)}")


def _put_demand(batch: Batch, days: dict[Worker, dict[date, str]]) -> None:
    """A team with no demand starts from the fewest that the sheet has on each weekday."""
    counts: dict[int, list[int]] = defaultdict(list)
    for day in {day for own in days.values() for day in own}:
        counts[day.weekday()].append(sum(own.get(day) == WORK for own in days.values()))
    cells = [
        Demand(weekday=weekday, least=min(seen), most=None if any(seen) else 0)
        for weekday, seen in sorted(counts.items())
    ]
    set_weekly_demand(team=batch.team, cells=cells, by=batch.by)
    batch.added.append(
        _("Demand, from the fewest at work: %s") % ", ".join(str(c.least) for c in cells)
    )


def _put_history(batch: Batch, roster: Roster, lines: Lines) -> Roster:
    roster.status, roster.is_history = Status.SUPERSEDED, True
    store(roster, place=batch.team, by=batch.by)
    roster.snapshot = current_brief(roster, within=lines).model_dump(mode="json")
    put_lines(roster, lines)
    batch.added.append(_("History: %s") % period_name(roster))
    return roster


def _put_draft(batch: Batch, period: Roster, lines: Lines) -> Roster:
    same = batch.team.rosters.filter(start=period.start, weeks=period.weeks, repeating=False)
    if (
        found := same.filter(status=Status.PUBLISHED).first()
        or same.filter(status=Status.DRAFT).first()
    ):
        roster = working_draft(found, by=batch.by)
        batch.changed.append(_("Draft: %s") % period_name(roster))
    else:
        roster = create_roster(
            team=batch.team, start=period.start, weeks=period.weeks, blank=True, by=batch.by
        )
        roster = lock_roster(roster)
        batch.added.append(_("Draft: %s") % period_name(roster))
    brief = current_brief(roster)
    old, new, unknown = Review.of(brief, lines_of(roster)).lines, {}, 0
    for pk, line in old.items():
        given = lines[pk].days if pk in lines else Line.ABSENT * roster.days
        pairs = list(zip(line.days, given, strict=True))
        new[pk] = line.with_days(
            "".join(was if Line.ABSENT in (was, now) else now for was, now in pairs)
        )
        unknown += sum(was != now == Line.ABSENT for was, now in pairs)
    if unknown and not found:
        batch.warnings.append(
            _("Days that the sheet does not give, and that start as work: %d") % unknown
        )
    if found:
        take_step(
            roster, Step.Kind.PLAN, old, new, planned_from=brief.digest, bound=None, by=batch.by
        )
    else:
        put_lines(roster, new)
    return roster
