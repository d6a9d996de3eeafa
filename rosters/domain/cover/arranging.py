"""Entering a sick call, and covering it with a colleague or with somebody from outside."""

from collections.abc import Collection
from datetime import date

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from rosters.domain.calendars.lines import save_lines
from rosters.domain.common.access import STAFF, is_own_case, require, users_with_role
from rosters.domain.common.audit import discard, record, store
from rosters.domain.common.errors import ConflictError
from rosters.domain.common.writing import writes
from rosters.domain.cover.gaps import require_gap
from rosters.domain.cover.open_shifts import close_open_shifts
from rosters.domain.cover.ways import Way, chosen_way
from rosters.domain.drafts.versions import next_version
from rosters.domain.evaluation.inputs import AWAY_MARKS
from rosters.domain.leave.absences import enter_absence
from rosters.domain.notifications import texts
from rosters.domain.notifications.notify import notify
from rosters.domain.organisation.staff import require_same_company
from rosters.domain.workflow.approval import send_for_approval
from rosters.domain.workflow.quick_changes import may_publish_at_once, publish_leave, rosters_with
from rosters.models import Action, OutsideCover, Request, Roster, SkillClass, User, Worker


@writes
def enter_sick_call(*, absence: Request, by: User) -> list[Request]:
    """Of any type. It is published at once wherever it needs no cover. Returns its requests."""
    worker, team = absence.worker, absence.worker.team
    require(by, team, *STAFF)
    if not absence.is_sickness and is_own_case(by, team, STAFF, worker.user_id):
        raise ValidationError({"worker": _("This is your own, so somebody else must approve it.")})
    first, last = worker.employment
    if absence.first_day > last or absence.last_day < first:
        raise ValidationError({"first_day": _("They are not on the team then.")})
    if not (parts := enter_absence(absence=absence, needs_reason=True, by=by)):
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
    version = gap.live.publish({worker.pk: way.line}, leave, by=by) if at_once else _submit(way, by)
    assert version is not None
    return version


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
    cover = OutsideCover(team=team, date=day, shift_id=gap.shift_id, name=name)
    store(cover, place=team, by=by).classes.set(classes)
    if set(gap.classes) <= {skill.name for skill in classes}:
        close_open_shifts(leave, day, by=by)
    publish_leave(leave, [gap.live.published], by=by)
    return cover


@writes
def remove_outside_cover(*, cover: OutsideCover, by: User) -> None:
    require(by, cover.team, *STAFF)
    discard(cover, place=cover.team, by=by)


def _submit(way: Way, by: User) -> Roster:
    """Into the version that waits already, so that the approver decides on all days at once."""
    live, absent = way.gap.live, way.gap.leave.worker_id
    version = live.waiting or next_version(live.published, by=by)
    away = live.review.rows_by_worker[absent].person.days_marked(AWAY_MARKS)
    changed = {way.worker: way.line, absent: live.lines[absent].with_days_off(away)}
    version.planned_from = live.review.inputs.digest
    save_lines(version, {**live.lines, **changed})
    record(version, Action.REPAIRED, place=version.team, by=by)
    return send_for_approval(version, "", by)
