"""Making a roster the one that people work."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from functools import partial

from django.db.models import Q
from django.utils.translation import gettext as _

from rosters.domain.calendars.lines import Day, Lines, read_lines, save_lines
from rosters.domain.calendars.timetables import from_stored, to_stored
from rosters.domain.common.audit import record
from rosters.domain.common.dates import DAY
from rosters.domain.common.errors import ConflictError
from rosters.domain.drafts.lent_days import returns_for
from rosters.domain.drafts.rosters import lock_roster, overlapping_published
from rosters.domain.drafts.versions import next_version
from rosters.domain.evaluation.diff import Change, changes_between
from rosters.domain.evaluation.inputs import RosterInputs
from rosters.domain.evaluation.loading import current_inputs, inputs_of
from rosters.domain.evaluation.review import Review
from rosters.domain.evaluation.snapshots import to_snapshot
from rosters.domain.leave.recalculation import recalculate_for_published
from rosters.domain.notifications import texts
from rosters.domain.notifications.notify import News, notify_each
from rosters.domain.solving.repairs import repair_again, waiting_repair
from rosters.domain.solving.results import inputs_of_job
from rosters.models import Action, Line, Roster, User, Worker
from rosters.timetable import Timetable

Status = Roster.Status


def require_publishable(roster: Roster) -> None:
    if roster.repeating:
        raise ConflictError(_("A repeating week has no dates. Start a roster from a copy of it."))
    if overlapping_published(roster).exclude(pk=roster.replaces_id or 0).exists():
        raise ConflictError(_("Another roster is already published for some of these days."))


def publish(
    roster: Roster, inputs: RosterInputs, lines: Lines, *, by: User, **details: object
) -> None:
    """Freeze a locked roster with the data that it was judged by. It never changes again."""
    require_publishable(roster)
    old: Lines = {}
    old_times = None
    if roster.replaces:
        replaced = lock_roster(roster.replaces, status=Status.PUBLISHED)
        replaced.status, old = Status.SUPERSEDED, read_lines(replaced)
        replaced.save(update_fields=["status"])
        old_times = from_stored(replaced.timetable)
    roster.status, roster.snapshot = Status.PUBLISHED, to_snapshot(inputs)
    roster.lines.exclude(worker__in=lines).delete()
    roster.steps.all().delete()
    roster.timetable = to_stored(inputs.timetable)
    save_lines(roster, lines, _minutes_over(inputs, lines))
    record(roster, Action.PUBLISHED, place=roster.team, by=by, **details)
    if roster.replaces:
        for other in roster.replaces.revisions.filter(snapshot__isnull=True):
            draft = lock_roster(other, status=None)
            repair = waiting_repair(draft)
            _carry_into_draft(draft, roster, old, lines)
            if repair:
                repair_again(repair, draft)
    recalculate_for_published(roster, {*old, *lines})
    _renew_repairs_beside(roster)
    _notify_workers(roster, inputs, old, lines, old_times)


def _minutes_over(inputs: RosterInputs, lines: Lines) -> dict[int, int]:
    """Later rosters add these up, to know what is carried into them."""
    rows = Review.of(inputs, lines).rows if inputs.timetable else []
    return {row.person.id: row.minutes_over for row in rows if row.minutes_over is not None}


def publish_change(
    published: Roster, days: Mapping[int, Mapping[int, str]], *, by: User, **details: object
) -> Roster:
    """A new version with these letters, by worker and day. It keeps the data of the old one."""
    lines, version = read_lines(published), next_version(published, by=by)
    for worker, own in days.items():
        for number, letter in own.items():
            lines[worker] = lines[worker].with_letter(number, letter)
    publish(version, inputs_of(published), lines, by=by, **details)
    return version


def publish_with_returns(roster: Roster, review: Review, *, by: User, **details: object) -> None:
    """Publish a draft, and with it the day off for each of its lent days."""
    lines, returns = dict(review.lines), returns_for(roster, review.lines)
    elsewhere: dict[Roster, dict[int, dict[int, Day]]] = defaultdict(lambda: defaultdict(dict))
    for each in returns:
        pin = Line.PINNED if each.day_off else Line.EXTRA
        lent = roster.period.number_of(each.lent)
        line = lines[each.worker]
        lines[each.worker] = line.with_cell(lent, line.letter(lent), pin)
        if each.roster and each.day_off:
            elsewhere[each.roster][each.worker][each.roster.period.number_of(each.day_off)] = (
                Day.OFF
            )
    publish(roster, review.inputs, lines, by=by, **details)
    others = [publish_change(other, days, by=by) for other, days in elsewhere.items()]
    if others:
        complete_together([roster, *others], {each.worker for each in returns if each.day_off})


def complete_together(versions: Sequence[Roster], workers: Collection[int]) -> None:
    """For neighbours that were published in one step: each counts on the other's new days."""
    for version in versions:
        inputs = inputs_of(version).with_people_of(current_inputs(version), workers)
        version.snapshot = to_snapshot(inputs)
        version.save(update_fields=["snapshot"])


def _renew_repairs_beside(published: Roster) -> None:
    """An absence can span two rosters. The one's repair must follow on from the other's."""
    drafts = published.team.rosters.filter(status=Status.DRAFT).exclude(replaces=published)
    beside = drafts.filter(Q(start=published.end + DAY) | Q(end=published.start - DAY))
    for draft in beside:
        repair = waiting_repair(draft)
        if repair and inputs_of_job(repair).digest != inputs_of(draft).digest:
            repair_again(repair, draft)


def _carry_into_draft(draft: Roster, published: Roster, old: Lines, new: Lines) -> None:
    """Another draft of the old version takes on these changes, or it would undo them."""
    own = read_lines(draft)
    draft.status, draft.replaces, draft.version = Status.DRAFT, published, published.version + 1
    draft.bound = None
    for worker in old.keys() & new.keys() & own.keys():
        was, now = old[worker], new[worker]
        changed = {*now.days_differing_from(was), *({*was.extra_days} ^ {*now.extra_days})}
        own[worker] = own[worker].with_cells_of(now, changed)
    save_lines(draft, {**new, **own})


def _notify_workers(
    roster: Roster, inputs: RosterInputs, old: Lines, new: Lines, old_times: Timetable | None
) -> None:
    workers = Worker.objects.select_related("user").in_bulk([*old, *new])
    names = {pk: worker.name for pk, worker in workers.items()}

    def news_of(change: Change) -> News:
        if change.worker in old:
            return texts.days_changed(roster, change)
        if change.shifts:
            return texts.shifts_published(roster, change)
        return texts.days_published(roster, change.worker, change.off)

    changes = changes_between(inputs, old, new, names, old_times)
    notify_each(roster.team, [(workers[each.worker], partial(news_of, each)) for each in changes])
