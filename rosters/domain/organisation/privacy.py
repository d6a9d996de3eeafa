"""A person's own data: handing it over, and erasing it."""

from datetime import date
from typing import Any

from django.db.models import Q
from django.utils.translation import gettext as _

from rosters.domain.calendars.published_days import OwnDays
from rosters.domain.common.access import require
from rosters.domain.common.audit import record
from rosters.domain.common.writing import writes
from rosters.domain.evaluation import snapshots
from rosters.domain.leave.recalculation import recalculating_for_contracts
from rosters.domain.organisation.members import former_logins, remove_member
from rosters.domain.organisation.redaction import Mentions
from rosters.models import (
    Action,
    Company,
    Event,
    Job,
    Line,
    Mail,
    Notice,
    Role,
    Roster,
    Swap,
    Upload,
    User,
    Worker,
)
from rosters.models.names import without_case
from rosters.sheets.words import fold

CONTRACT = (
    "name",
    "email",
    "staff_number",
    "team__name",
    "days_off",
    "days_off_per_month",
    "hours_per_week",
    "carry_hours_from",
    "shifts_by_weekday",
    "preferred_shift__name",
    "avoided_shift__name",
    "rule_set__name",
    "always_off",
    "always_on",
    "allowance",
    "first_day",
    "last_day",
    "archived_on",
)
REQUEST = (
    "kind",
    "leave_type__name",
    "half",
    "shift__name",
    "state",
    "first_day",
    "last_day",
    "charged",
    "given_back",
    "note",
    "answer",
    "created",
)
SWAP = ("worker__name", "colleague__name", "wanted", "given", "length", "shifts", "state", "answer")


def worker_data(worker: Worker) -> dict[str, Any]:
    published = worker.lines.filter(roster__snapshot__isnull=False).order_by("roster__start")
    return {
        **Worker.objects.values(*CONTRACT).get(pk=worker.pk),
        "classes": [*worker.classes.values_list("name", flat=True)],
        "shifts": [*worker.shifts.values_list("name", flat=True)],
        "shifts_worked": [
            {"date": each.date, "name": each.shift.name, "start": each.start, "end": each.end}
            for each in OwnDays.of(worker, date.min, date.max).shifts.values()
        ],
        "requests": [*worker.requests.values(*REQUEST)],
        "former_contracts": [*worker.former_contracts.values("last_day", *Worker.TERMS)],
        "adjustments": [*worker.adjustments.values("date", "days", "reason")],
        "rotations": [*worker.placements.values("cycle__rotation__name", "cycle__days", "crew")],
        "swaps": [*Swap.objects.filter(Q(worker=worker) | Q(colleague=worker)).values(*SWAP)],
        "rosters": [
            *published.values(
                "roster__start", "roster__version", "roster__status", "days", "minutes_over"
            )
        ],
    }


def user_data(user: User) -> dict[str, Any]:
    return {
        "login": {
            name: getattr(user, name)
            for name in ("name", "email", "language", "browser_language", "last_login")
        },
        "roles": [{"company": m.company.name, "roles": m.roles} for m in user.memberships.all()],
        "notices": [*user.notices.values("subject", "text", "created")],
        "actions": [*Event.objects.filter(user=user).values("at", "action", "subject_type")],
        "workers": [worker_data(worker) for worker in user.workers.all()],
    }


@writes
def erase(*, company: Company, worker: Worker | None, user: User | None, by: User) -> None:
    """Their days stay, under no name, so that old rosters still add up."""
    require(by, company, Role.OWNER)
    formerly = (login for login, pk in former_logins(company).items() if worker and pk == worker.pk)
    user = user or User.objects.filter(pk__in=[*formerly]).last()
    traces = {text for person in (worker, user) if person for text in (person.name, person.email)}
    if worker:
        own = company.events.filter(subject_type="worker", subject_id=worker.pk)
        traces |= set(own.values_list("subject", flat=True))  # Every name that they have had.
    people = [
        *Worker.objects.filter(team__company=company).values_list("name", "email"),
        *company.memberships.values_list("user__name", "user__email"),
    ]
    mentions = Mentions(traces, others=(name for name, _email in people))
    if user:
        _erase_login(company, user, by)
    if worker:
        _erase_worker(company, worker, mentions)
    outbox = Mail.objects.filter(to__in={email for _name, email in people})
    outbox.filter(pk__in=[m.pk for m in outbox if mentions.are_in(m.subject, m.body)]).delete()
    notices = Notice.objects.filter(company=company)
    for trace in mentions.names:
        near = notices.filter(Q(subject__contains=trace) | Q(text__contains=trace))
        notices.filter(pk__in=[n.pk for n in near if mentions.are_in(n.subject, n.text)]).delete()
        Mail.objects.filter(to=trace).delete()
        company.invitations.filter(email=trace.lower()).delete()
    logins = company.events.filter(subject_type__in=["invitation", "membership"])
    names = set(map(without_case, mentions.names))
    theirs = [pk for pk, text in logins.values_list("pk", "subject") if without_case(text) in names]
    logins.filter(pk__in=theirs).update(subject=_("An erased person"))
    Upload.objects.filter(team__company=company).delete()
    record(worker or company, Action.ERASED, place=worker.team if worker else company, by=by)


def _erase_login(company: Company, user: User, by: User) -> None:
    for member in company.memberships.filter(user=user):
        remove_member(member=member, by=by)
    company.events.filter(subject_type="membership", details__login=user.pk).update(details={})
    user.refresh_from_db()
    if user.is_active:  # The login lives on in another company.
        company.events.filter(user=user).update(user=None)
    else:
        user.emailaddress_set.all().delete()  # type: ignore[attr-defined]
        user.name, user.email = _("An erased person"), f"erased-{user.pk}@example.invalid"
        user.save_changes()


def _erase_worker(company: Company, worker: Worker, mentions: Mentions) -> None:
    worker.name = _("Erased person %d") % worker.pk
    worker.email, worker.staff_number, worker.user = "", "", None
    worker.preferred_shift = worker.avoided_shift = None
    worker.archived_on = worker.archived_on or company.today()
    with recalculating_for_contracts(worker):
        worker.save_changes()
    worker.invitations.all().delete()
    worker.apart_from.clear()
    worker.requests.filter(state="pending").update(state="withdrawn")
    worker.requests.update(
        note="", answer="", open_ended=False, withdraw_from=None, withdraw_to=None
    )
    worker.adjustments.update(reason="")
    adjusted = company.events.filter(subject_type="adjustment", details__worker=worker.pk)
    adjusted.update(subject=worker.name, details={"worker": worker.pk})
    swaps = Swap.objects.filter(Q(worker=worker) | Q(colleague=worker))
    swaps.filter(state__in=["offered", "agreed"]).update(state="withdrawn")
    swaps.update(answer="")
    for subject in (worker, *worker.requests.all(), *swaps):
        about = company.events.filter(subject_type=subject._meta.model_name, subject_id=subject.pk)
        about.update(subject=str(subject)[:300])
    rosters = Roster.objects.filter(pk__in=Line.objects.filter(worker=worker).values("roster"))
    published = rosters.filter(snapshot__isnull=False)
    for pk, snapshot in published.values_list("pk", "snapshot").iterator(20):
        rosters.filter(pk=pk).update(
            snapshot=snapshots.with_name(snapshot or {}, worker.pk, worker.name)
        )
    jobs = Job.objects.filter(roster__team__company=company)
    for pk, snapshot in jobs.values_list("pk", "brief").iterator(20):
        if snapshots.names_worker(snapshot, worker.pk):
            jobs.filter(pk=pk).update(brief=snapshots.with_name(snapshot, worker.pk, worker.name))
    for event in Event.objects.filter(roster__in=rosters).exclude(details={}):
        details = {key: mentions.replaced(text, worker.name) for key, text in event.details.items()}
        Event.objects.filter(pk=event.pk).update(details=details)
    for team in company.teams.all():
        people = team.import_answers.get("people", {})
        team.import_answers["people"] = {key: pk for key, pk in people.items() if pk != worker.pk}
        left_out = team.import_answers.get("not_people", ())
        team.import_answers["not_people"] = [name for name in left_out if name != fold(worker.name)]
        team.save(update_fields=["import_answers"])
