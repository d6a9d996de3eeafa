"""The cover that is arranged for some leave, and what becomes of it when the leave loses days."""

from collections.abc import Collection
from dataclasses import dataclass
from datetime import date

from django.db.models import Q

from rosters.domain.calendars.away import leave_days
from rosters.domain.calendars.lines import LineText, read_line, read_lines, save_lines
from rosters.domain.common.access import STAFF, users_with_role
from rosters.domain.common.audit import discard, record
from rosters.domain.drafts.rosters import lock_roster
from rosters.domain.drafts.versions import published_version
from rosters.domain.notifications import texts
from rosters.domain.notifications.notify import mark_decided, notify
from rosters.domain.solving.repairs import repair_again, waiting_repair
from rosters.domain.workflow.offers import end_offers
from rosters.models import Action, CallIn, OpenShift, OutsideCover, Request, Roster, User

Status = Roster.Status


@dataclass(frozen=True)
class CalledIn:
    """A call-in, with the colleague's line before the version that made it, and in that version."""

    call: CallIn
    before: LineText
    after: LineText

    @classmethod
    def of(cls, call: CallIn) -> "CalledIn | None":
        before = read_line(call.version.replaces, call.worker_id)
        after = read_line(call.version, call.worker_id)
        return cls(call, before, after) if before and after else None

    @property
    def day(self) -> int:
        return self.call.version.period.number_of(self.call.date)

    @property
    def waits(self) -> bool:
        return self.call.version.status == Status.SUBMITTED

    def is_in(self, version: Roster | None) -> bool:
        """Whether that version of the roster has them at work as they were asked."""
        line = read_line(version, self.call.worker_id)
        letter = self.after.letter(self.day)
        return line is not None and self.before.letter(self.day) != letter == line.letter(self.day)


def called_in_for(leave: Request) -> list[CalledIn]:
    """Those that wait for approval, or are published. The lines decide: anybody may undo one."""
    calls = CallIn.objects.filter(_arranged_for(leave)).exclude(version__status=Status.DRAFT)
    latest = {}
    for each in filter(None, map(CalledIn.of, calls.select_related("version__replaces"))):
        version = each.call.version
        if each.is_in(version if each.waits else published_version(version)):
            latest[each.call.worker_id, each.call.date] = each
    return list(latest.values())


def outside_cover_for(leave: Request) -> list[OutsideCover]:
    return list(OutsideCover.objects.filter(_arranged_for(leave)).select_related("shift"))


def release_cover(was: Request, *, by: User) -> None:
    """For leave that has lost days. What was only offered or proposed for those days ends.

    Somebody who has been told to come is not sent away unasked: the staff decide that.
    """
    worker, team = was.worker_id, was.worker.team
    freed = set(was.dates) - leave_days([worker], was.first_day, was.last_day)[worker]
    offers = OpenShift.objects.filter(absence__worker=worker, state=OpenShift.State.OPEN)
    end_offers(offers.filter(date__in=freed), by=by)
    proposed = CallIn.objects.filter(absence__worker=worker, version__snapshot__isnull=True)
    for version in Roster.objects.filter(pk__in=proposed.values("version")):
        _withdraw_proposals(lock_roster(version, status=None), worker, freed, by)
    covered = {each.call.date for each in called_in_for(was)}
    covered |= {each.date for each in outside_cover_for(was)}
    if days := sorted(day for day in covered & freed if day >= team.company.today()):
        notify(team, users_with_role(team, *STAFF).exclude(pk=by.pk), texts.cover_left, was, days)


def _withdraw_proposals(version: Roster, worker: int, freed: Collection[date], by: User) -> None:
    """The worker, and all who were to stand in on these days, get the published days back."""
    assert version.replaces is not None
    period, published, old = version.period, read_lines(version.replaces), read_lines(version)
    calls = CallIn.objects.filter(version=version, absence__worker=worker, date__in=freed)
    own_days = [period.number_of(day) for day in freed if day in period]
    lines = dict(old)
    for pk, days in [(worker, own_days), *((each.worker_id, each.day_numbers) for each in calls)]:
        if pk in lines and pk in published:
            lines[pk] = lines[pk].with_cells_of(published[pk], days)
    calls.delete()
    if lines == old:
        return
    repair = waiting_repair(version)
    if lines == published and repair is None:
        mark_decided(texts.submitted(version, by, "").path)
        discard(version, place=version.team, by=by)
        return
    save_lines(version, lines)
    record(version, Action.REPAIRED, place=version.team, by=by)
    if repair:
        repair_again(repair, version)


def _arranged_for(leave: Request) -> Q:
    """It may be a part of the leave that the cover was arranged for."""
    days = leave.first_day, leave.last_day
    return Q(absence=leave) | Q(absence__worker=leave.worker_id, date__range=days)
