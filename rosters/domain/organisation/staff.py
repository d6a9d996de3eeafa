"""Teams, workers, and the classes and rules that they share."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from datetime import date
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from rosters.domain.common.access import require
from rosters.domain.common.audit import discard, event_of, record, store
from rosters.domain.common.dates import DAY
from rosters.domain.common.errors import ConflictError
from rosters.domain.common.writing import save_all, writes
from rosters.domain.leave.recalculation import (
    EMPLOYMENT,
    recalculating_for_closed_days,
    recalculating_for_contracts,
)
from rosters.domain.organisation.contract_changes import keep_former_contracts
from rosters.domain.organisation.shift_limits import (
    LIKES,
    leave_shifts_behind,
    require_colleagues,
    require_teams_shifts,
)
from rosters.models import (
    Action,
    Company,
    Event,
    Holiday,
    LeaveType,
    Line,
    Request,
    Role,
    Roster,
    RuleSet,
    Shift,
    SkillClass,
    Team,
    User,
    Worker,
)
from rosters.models.fields import span_text
from rosters.models.names import name_key

Shared = SkillClass | RuleSet | Holiday | LeaveType  # What a company's teams have in common.
WorkerChange = tuple[Worker, Sequence[SkillClass] | None]  # With None, the classes stay.
ShiftLimit = tuple[Worker, Sequence[Shift]]  # Those that they may work, or none for all.


@writes
def save_team(*, team: Team, by: User) -> Team:
    require(by, team if team.pk else team.company, Role.SCHEDULER)
    has_new_holidays = team.pk and "holiday_region" in team.changed_fields()
    with recalculating_for_closed_days(*[team] if has_new_holidays else ()):
        return store(team, place=team, by=by)


@writes
def delete_team(*, team: Team, by: User) -> None:
    """With its people and drafts. Only a team that nobody has worked by can go."""
    require(by, team, Role.OWNER)
    elsewhere = Line.objects.filter(worker__team=team).exclude(roster__team=team)
    if team.rosters.filter(status=Roster.Status.PUBLISHED).exists() or elsewhere.exists():
        raise ValidationError(
            _(
                "This team cannot be removed: it has published rosters, or its people are in "
                "another team’s rosters."
            )
        )
    if team.workers.exclude(user=None).exists():
        raise ValidationError(
            _("Some of its people have a login. Move them to another team first.")
        )
    team.events.all().delete()  # They name people, whom nobody could erase afterwards.
    team.rosters.all().delete()
    Request.objects.filter(worker__team=team).delete()
    team.workers.all().delete()
    discard(team, place=team.company, by=by)
    # A link for this team alone has nothing left to give.
    team.company.invitations.filter(
        all_teams=False, teams=None, worker=None, is_owner=False
    ).delete()


@writes
def save_shared(*, shared: Shared, by: User) -> Shared:
    require(by, shared.company, Role.SCHEDULER)
    if isinstance(shared, RuleSet) and shared.pk:
        for worker in shared.workers.order_by("days_off"):
            _require_lawful(worker, shared, "min_days_off")
    changes_nature = shared.pk and "is_sickness" in shared.changed_fields()
    # Its leave may lie under sickness, or over other leave.
    if isinstance(shared, LeaveType) and changes_nature and _is_in_use(shared):
        message = _("This type is in use, so that cannot change. Add another type.")
        raise ValidationError({"is_sickness": message})
    with recalculating_for_closed_days(*_teams_closed_by(shared)):
        return store(shared, place=shared.company, by=by)


@writes
def delete_shared(*, shared: Shared, by: User) -> None:
    require(by, shared.company, Role.SCHEDULER)
    if isinstance(shared, SkillClass):
        if demand := shared.demand.first():
            raise ValidationError(
                _("%(team)s has demand for %(name)s. Remove that first.")
                % {"team": demand.team, "name": shared}
            )
    elif isinstance(shared, RuleSet):
        if worker := shared.workers.first():
            raise ValidationError(
                _("%(worker)s has the rest rules “%(name)s”. Give them other rules first.")
                % {"worker": worker, "name": shared}
            )
        if shared.company.rule_sets.count() == 1:
            raise ValidationError(_("A company needs at least one rule set."))
    elif isinstance(shared, LeaveType) and _is_in_use(shared):
        raise ValidationError(_("This type is in use, so it cannot be removed. You can rename it."))
    with recalculating_for_closed_days(*_teams_closed_by(shared)):
        discard(shared, place=shared.company, by=by)


@writes
def class_named(*, team: Team, name: str, by: User) -> SkillClass:
    """The company's class of this name in any letter case, added if there is none."""
    require(by, team, Role.SCHEDULER)
    for skill in sorted(team.company.skill_classes.all(), key=lambda skill: skill.name != name):
        if name_key(skill.name) == name_key(name):
            return skill
    return store(SkillClass(company=team.company, name=name), place=team.company, by=by)


@writes
def save_worker(
    *,
    worker: Worker,
    classes: Iterable[SkillClass] | None,
    shifts: Collection[Shift] | None = None,
    apart_from: Collection[Worker] | None = None,
    contract_from: date | None = None,
    by: User,
) -> Worker:
    """Add or change a worker. Each of the three lists stays as it is if it is None.

    With `contract_from`, their former terms go on holding for the days before it.
    """
    team = worker.team
    require(by, team, Role.SCHEDULER)
    if worker.pk:
        former = Team.objects.get(workers=worker)
        require(by, former, Role.SCHEDULER)
        require_same_company(former.company, team=[team])
        if former != team:
            begun = worker.requests.filter(first_day__lt=team.company.today(), former_team=None)
            begun.update(former_team=former)
            own = worker.shifts.all() if shifts is None else shifts
            shifts = leave_shifts_behind(worker, former, [*own])
    if worker.rule_set_id is None:
        worker.rule_set = team.company.rule_sets.all()[0]
    require_same_company(team.company, rule_set=[worker.rule_set], classes=classes or [])
    _require_lawful(worker, worker.rule_set, "days_off")
    require_teams_shifts(worker, shifts or ())
    require_colleagues(worker, apart_from or ())
    worker.full_clean()  # Before any former contract is worked out from it.
    with recalculating_for_contracts(worker, since=contract_from):
        details = _contract_details(worker, contract_from)
        keep_former_contracts([worker], contract_from)
        store(worker, place=team, by=by, **details)
    for name, rows in {"classes": classes, "shifts": shifts, "apart_from": apart_from}.items():
        if rows is not None:
            getattr(worker, name).set(rows)
    worker.forget_derived()
    return worker


@writes
def take_back_contract(*, worker: Worker, by: User) -> None:
    """The contract before their newest goes on, as if that had never been entered."""
    require(by, worker.team, Role.SCHEDULER)
    if (former := worker.former_contracts.last()) is None:
        raise ConflictError(_("They have had no other contract."))
    for name in Worker.TERMS:
        setattr(worker, name, getattr(former, name))
    _require_lawful(worker, worker.rule_set, "days_off")
    with recalculating_for_contracts(worker, since=former.last_day + DAY):
        store(worker, place=worker.team, by=by, part="contract")
        former.delete()
    worker.forget_derived()


def _contract_details(worker: Worker, holds_from: date | None) -> dict[str, str]:
    """For the history of their balance, which these fields bear on."""
    if not (worker.pk and {*Worker.TERMS, *EMPLOYMENT}.intersection(worker.changed_fields())):
        return {}
    return {"part": "contract"} | ({"since": span_text(holds_from)} if holds_from else {})


def save_workers(changes: Sequence[WorkerChange], *, by: User) -> None:
    """Many of one team at once. The caller holds the lock, and has run `check_worker` on each."""
    if not (workers := [worker for worker, _classes in changes]):
        return
    changes_made = [
        (worker, Action.CHANGED if worker.pk else Action.ADDED, _contract_details(worker, None))
        for worker in workers
    ]
    with recalculating_for_contracts(*workers):
        keep_former_contracts(workers)
        save_all(workers)
    _set_links("classes", {w.pk: classes for w, classes in changes if classes is not None})
    Event.objects.bulk_create(
        event_of(worker, action, place=workers[0].team, by=by, **details)
        for worker, action, details in changes_made
    )


def limit_shifts(limits: Sequence[ShiftLimit]) -> None:
    """For many workers at once, after `save_workers` has recorded their change."""
    _set_links("shifts", {worker.pk: shifts for worker, shifts in limits})


def _set_links(field: str, given: Mapping[int, Iterable[SkillClass | Shift]]) -> None:
    """What `worker.<field>.set` does, for many workers in two queries."""
    relation: Any = getattr(Worker, field)
    links, column = relation.through, relation.field.m2m_reverse_name()
    links.objects.filter(worker__in=given).delete()
    links.objects.bulk_create(
        links(worker_id=worker, **{column: pk})
        for worker, rows in given.items()
        for pk in {row.pk for row in rows}
    )


@writes
def change_workers(
    *,
    team: Team,
    changes: Sequence[WorkerChange],
    shifts: Mapping[int, Collection[Shift]],
    by: User,
) -> None:
    """Many of one team at once. `shifts` has those that some of them may now work, by id."""
    require(by, team, Role.SCHEDULER)
    offered = set(team.current_shifts())
    for worker, classes in changes:
        require_same_company(team.company, rule_set=[worker.rule_set], classes=classes or [])
        if worker.team_id != team.pk or not offered.issuperset(shifts.get(worker.pk, ())):
            raise ValidationError(_("This belongs to another team."))
        check_worker(worker)
    save_workers(changes, by=by)
    _set_links("shifts", {w.pk: shifts[w.pk] for w, _classes in changes if w.pk in shifts})


def check_worker(worker: Worker) -> None:
    """What saving one worker checks, but with no query."""
    _require_lawful(worker, worker.rule_set, "days_off")
    worker.clean_fields(exclude=["team", "rule_set", "user", *LIKES])
    if worker.first_day and worker.last_day and worker.last_day < worker.first_day:
        raise ValidationError(_("The last day is before the first day."))


@writes
def add_workers(
    *,
    team: Team,
    workers: Sequence[Worker],
    classes: Sequence[SkillClass],
    shifts: Collection[Shift] = (),
    by: User,
) -> None:
    require(by, team, Role.SCHEDULER)
    require_same_company(team.company, rule_set=[w.rule_set for w in workers], classes=classes)
    for worker in workers:
        check_worker(worker)
    if not set(shifts) <= set(team.current_shifts()):
        raise ValidationError({"shifts": _("This is not one of the team’s shifts.")})
    save_workers([(worker, classes) for worker in workers], by=by)
    _set_links("shifts", {worker.pk: shifts for worker in workers})


@writes
def set_archived(*, worker: Worker, archived: bool, by: User) -> None:
    """Take a worker out of rosters from today on, or bring them back."""
    require(by, worker.team, Role.SCHEDULER)
    if archived != (worker.archived_on is not None):
        worker.archived_on = worker.team.company.today() if archived else None
        with recalculating_for_contracts(worker):
            worker.save(update_fields=["archived_on"])
        record(worker, Action.ARCHIVED if archived else Action.CHANGED, place=worker.team, by=by)


def _is_in_use(leave_type: LeaveType) -> bool:
    return leave_type == leave_type.company.leave_types.first() or leave_type.requests.exists()


def _teams_closed_by(shared: Shared) -> Iterable[Team]:
    return shared.company.teams.all() if isinstance(shared, Holiday) else ()


def _require_lawful(worker: Worker, rules: RuleSet, field: str) -> None:
    if worker.stated_days_off < rules.min_days_off:
        message = _(
            "%(name)s would have too few days off: the rest rules “%(rules)s” require at "
            "least %(least)d a week."
        )
        words = {"name": worker, "least": rules.min_days_off, "rules": rules}
        is_monthly = field == "days_off" and worker.days_off_per_month is not None
        raise ValidationError({"days_off_per_month" if is_monthly else field: message % words})


def require_same_company(
    company: Company, **fields: Iterable[Team | SkillClass | RuleSet | None]
) -> None:
    """The scope covers all of a user's companies, so it cannot stop two of those from mixing."""
    for field, things in fields.items():
        if any(thing and thing.company_id != company.pk for thing in things):
            raise ValidationError({field: _("This belongs to another company.")})
