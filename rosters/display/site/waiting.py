"""What waits for a user, in each of their roles."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass

from django.db.models import Exists, OuterRef, Q, QuerySet
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from rosters.domain.common.access import MANAGERS, STAFF, is_own_case, teams_of
from rosters.domain.common.dates import DAY, period_name, span_name
from rosters.domain.notifications.texts import swap_text, withdrawal_asked
from rosters.domain.solving.job_kinds import with_unanswered_jobs
from rosters.domain.solving.outdated_rosters import out_of_date, rosters_against
from rosters.models import Action, Event, Request, Roster, Swap, Team, User


@dataclass(frozen=True)
class Task:
    text: str
    url: str
    verb: str
    team: Team | None = None  # If the text does not say whose it is.


Teams = Collection[int]


def tasks_of(user: User) -> list[Task]:
    scheduled, managed = (set(teams_of(user, role).values_list("pk", flat=True)) for role in STAFF)
    absences, being_covered = _absences(scheduled | managed)
    return [
        *absences,
        *_to_approve(user, managed),
        *scheduler_tasks(Roster.objects.filter(team__in=scheduled), but=being_covered),
        *_repairs_to_publish(managed - scheduled),
        *_leave(user, scheduled | managed),
        *_withdrawals(user, scheduled | managed),
        *_swaps(user, managed),
    ]


def _to_approve(user: User, teams: Teams) -> Iterator[Task]:
    rosters = Roster.objects.filter(team__in=teams, status="submitted")
    for roster in rosters.select_related("team__company").defer("snapshot"):
        if not is_own_case(user, roster.team, MANAGERS, roster.submitted_by_id):
            yield _of_roster(roster, _("%(period)s waits for approval."), _("Review"))


def scheduler_tasks(rosters: QuerySet[Roster], but: Collection[Roster] = ()) -> Iterator[Task]:
    """Those of these rosters that wait for their scheduler. Those in `but` need no repair yet."""
    yield from _drafts(rosters.filter(status=Roster.Status.DRAFT))
    for roster in out_of_date(rosters.filter(revisions=None)):
        if roster not in but:
            yield _of_roster(roster, _("%(period)s is out of date, and needs a repair."), _("Open"))


def _drafts(drafts: QuerySet[Roster]) -> Iterator[Task]:
    sent_back = Event.objects.filter(roster=OuterRef("pk"), action=Action.SENT_BACK)
    drafts = drafts.select_related("team__company").annotate(returned=Exists(sent_back))
    for draft in with_unanswered_jobs(drafts):
        if draft.end < draft.team.company.today() and not draft.repeating:
            continue
        if draft.has_repair:
            text = _("%(period)s has a repair to look at.")
        elif draft.is_infeasible:
            text = _("%(period)s could not be planned.")
        elif draft.returned:
            text = _("%(period)s was sent back.")
        elif draft.replaces_id:
            text = _("%(period)s has a new version that is not submitted.")
        else:
            continue
        yield _of_roster(draft, text, _("Open"))


def _repairs_to_publish(teams: Teams) -> Iterator[Task]:
    """For a manager. A scheduler has them among their drafts."""
    if not teams:
        return
    drafts = Roster.objects.filter(team__in=teams, status=Roster.Status.DRAFT)
    drafts = drafts.exclude(replaces=None)
    for draft in with_unanswered_jobs(drafts.select_related("team__company")):
        company = draft.team.company
        if draft.has_repair and draft.end >= company.today() and not company.second_person:
            yield _of_roster(draft, _("%(period)s has a repair to look at."), _("Open"))


def _leave(user: User, teams: Teams) -> Iterator[Task]:
    asked = Request.objects.filter(worker__team__in=teams, state="pending")
    for leave in asked.select_related("worker__team__company", "leave_type"):
        if not is_own_case(user, leave.worker.team, STAFF, leave.worker.user_id):
            words = {"name": leave.worker, "days": span_name(leave.first_day, leave.last_day)}
            text = _("%(name)s asks for leave: %(days)s") % words
            text += f" ({leave.in_full})" if leave.half or not leave.uses_allowance else ""
            yield Task(text, reverse("decide-request", args=[leave.pk]), _("Decide"))


def _withdrawals(user: User, teams: Teams) -> Iterator[Task]:
    asked = Request.objects.filter(worker__team__in=teams, withdraw_to__isnull=False)
    for leave in asked.select_related("worker__team__company"):
        days = leave.days_to_withdraw
        if days and not is_own_case(user, leave.worker.team, STAFF, leave.worker.user_id):
            subject, _text, path = withdrawal_asked(leave, days)
            yield Task(subject, path, _("Decide"))


def _absences(teams: Teams) -> tuple[list[Task], set[Roster]]:
    """Those that have no end or a working day to cover, and the rosters that have such days."""
    coming = Q(open_ended=True) | Q(is_absence=True, last_day__gte=timezone.now().date() - DAY)
    own = Request.objects.filter(worker__team__in=teams)
    granted = own.filter(coming, state=Request.State.APPROVED)
    absences = list(granted.select_related("worker__team__company"))
    tasks, rosters = [], set[Roster]()
    for company in dict.fromkeys(each.worker.team.company for each in absences):
        theirs = [each for each in absences if each.worker.team.company == company]
        rosters.update(against := rosters_against(*theirs))
        uncovered = {each for found in against.values() for each in found}
        for absence in theirs:
            words = {"name": absence.worker, "days": span_name(absence.first_day, absence.last_day)}
            url = reverse("cover", args=[absence.pk])
            if absence in uncovered:
                text = _("%(name)s is away, and needs cover: %(days)s")
                tasks.append(Task(text % words, url, _("Find cover")))
            elif absence.open_ended:
                tasks.append(Task(_("%(name)s is away, with no end date.") % words, url, _("Open")))
    return tasks, rosters


def _swaps(user: User, teams: Teams) -> Iterator[Task]:
    agreed = Swap.objects.filter(team__in=teams, state=Swap.State.AGREED)
    for swap in agreed.select_related("worker", "colleague", "team__company"):
        if not is_own_case(user, swap.team, MANAGERS, swap.worker.user_id, swap.colleague.user_id):
            text = _("A swap: %(days)s") % {"days": swap_text(swap)}
            yield Task(text, reverse("decide-swap", args=[swap.pk]), _("Decide"))


def _of_roster(roster: Roster, text: str, verb: str) -> Task:
    words = {"period": period_name(roster)}
    return Task(text % words, reverse("roster", args=[roster.pk]), verb, roster.team)
