"""Entering a sick call, and covering it with a colleague or with somebody from outside."""

from collections.abc import Collection
from datetime import date

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from rosters.domain.calendars.lines import Lines, save_lines
from rosters.domain.calendars.published_days import published_lines
from rosters.domain.common.access import STAFF, require, users_with_role
from rosters.domain.common.audit import discard, record, store
from rosters.domain.common.errors import ConflictError
from rosters.domain.common.writing import writes
from rosters.domain.cover.gaps import live_roster, require_gap
from rosters.domain.cover.open_shifts import close_open_shifts
from rosters.domain.cover.ways import chosen_way
from rosters.domain.drafts.versions import next_version, versions_of
from rosters.domain.evaluation.inputs import AWAY_MARKS
from rosters.domain.evaluation.review import Row
from rosters.domain.evaluation.what_if import adds_breach
from rosters.domain.leave.absences import enter_absence
from rosters.domain.notifications import texts
from rosters.domain.notifications.notify import notify
from rosters.domain.organisation.staff import require_same_company
from rosters.domain.workflow.approval import send_for_approval
from rosters.domain.workflow.arranged_cover import CalledIn
from rosters.domain.workflow.quick_changes import (
    LiveRoster,
    may_publish_at_once,
    publish_leave,
    rosters_with,
)
from rosters.models import Action, CallIn, OutsideCover, Request, Roster, SkillClass, User, Worker

NEAR_DAYS = 90  # A sick call that is further off, and in no roster, is likely a slip.


@writes
def enter_sick_call(*, absence: Request, by: User) -> list[Request]:
    """Of any type. It is published at once wherever it needs no cover. Returns its requests."""
    worker, team = absence.worker, absence.worker.team
    require(by, team, *STAFF)
    _require_likely_dates(absence)
    if not (parts := enter_absence(absence=absence, strict=True, by=by)):
        raise ValidationError(_("%(name)s is away on these days already.") % {"name": worker})
    for part in parts:
        publish_leave(part, rosters_with(part), by=by)
        notify(team, users_with_role(team, *STAFF).exclude(pk=by.pk), texts.absence_entered, part)
    return parts


@writes
def call_in(
    *,
    leave: Request,
    day: date,
    worker: Worker,
    extra: bool = False,
    instead: date | None = None,
    by: User,
) -> Roster:
    """Returns the new version: published for somebody who may approve, and otherwise submitted."""
    require(by, leave.worker.team, *STAFF)
    at_once = may_publish_at_once(by, leave.worker.team, leave.worker.user_id, worker.user_id)
    gap = require_gap(leave, day, with_waiting=not at_once)
    require(by, gap.live.published.team, *STAFF)  # After a move, it is their former team's.
    if (way := chosen_way(gap, worker.pk, extra=extra, instead=instead)) is None:
        raise ConflictError(
            _("%(name)s can no longer cover this day in that way.") % {"name": worker}
        )
    close_open_shifts(leave, day, by=by)
    way.note_in(version := _carry_out(gap.live, {worker.pk: way.line}, leave, at_once, by))
    return version


@writes
def call_off(*, call: CallIn, by: User) -> Roster:
    """The colleague gets back the days that they had. Returns a new version, like `call_in`."""
    team, worker = call.version.team, call.worker
    require(by, team, *STAFF)
    at_once = may_publish_at_once(by, team, worker.user_id)
    published = versions_of(call.version).filter(status=Roster.Status.PUBLISHED).get()
    live, days = live_roster(published, with_waiting=not at_once), call.day_numbers
    line, row = live.lines.get(worker.pk), live.review.rows_by_worker.get(worker.pk)
    called = CalledIn.of(call)
    is_untouched = line and called and line == line.with_cells_of(called.after, days)
    if not (line and row and called and is_untouched) or min(days) < live.today:
        raise ConflictError(
            _(
                "This cover cannot be called off, because its days have passed or been changed. "
                "Press Revise on the roster instead."
            )
        )
    before = called.before
    after = Row.of(live.review.inputs, row.person, row.worker, row.line.with_cells_of(before, days))
    if adds_breach(live.review, (row, after)):
        raise ConflictError(_("That would now break a rule, or leave a day short."))
    changed = {worker.pk: line.with_cells_of(before, days)}
    return _carry_out(live, changed, call.absence, at_once, by)


@writes
def cover_from_outside(
    *, leave: Request, day: date, name: str, classes: Collection[SkillClass] = (), by: User
) -> OutsideCover:
    """It changes nobody's days, so it needs no approval."""
    require(by, leave.worker.team, *STAFF)
    gap = require_gap(leave, day)
    team = gap.live.published.team
    require(by, team, *STAFF)
    require_same_company(team.company, classes=classes)
    cover = OutsideCover(team=team, absence=leave, date=day, shift_id=gap.shift_id, name=name)
    store(cover, place=team, by=by).classes.set(classes)
    if set(gap.classes) <= {skill.name for skill in classes}:
        close_open_shifts(leave, day, by=by)
    publish_leave(leave, [gap.live.published], by=by)
    return cover


@writes
def remove_outside_cover(*, cover: OutsideCover, by: User) -> None:
    require(by, cover.team, *STAFF)
    discard(cover, place=cover.team, by=by)


def _carry_out(live: LiveRoster, changed: Lines, leave: Request, at_once: bool, by: User) -> Roster:
    """Publish the lines, or submit them. One version that waits takes all of somebody's choices."""
    if at_once:
        published = live.publish(changed, leave, by=by)
        assert published is not None
        return published
    version, lines = live.waiting or next_version(live.published, by=by), {**live.lines, **changed}
    if absent := live.review.rows_by_worker.get(leave.worker_id):
        away = absent.person.days_marked(AWAY_MARKS)
        lines[leave.worker_id] = lines[leave.worker_id].with_days_off(away)
    version.planned_from = live.review.inputs.digest
    save_lines(version, lines)
    record(version, Action.REPAIRED, place=version.team, by=by)
    return send_for_approval(version, "", by)


def _require_likely_dates(absence: Request) -> None:
    if not absence.worker.is_employed_in(absence.period):
        raise ValidationError({"first_day": _("They are not on the team then.")})
    is_far = abs((absence.first_day - absence.worker.team.company.today()).days) > NEAR_DAYS
    if is_far and not published_lines([absence.worker_id], absence.first_day, absence.first_day):
        message = _(
            "This is months from today. Check the year, or enter it under Leave and wishes."
        )
        raise ValidationError({"first_day": message})
