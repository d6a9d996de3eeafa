"""The sample company of `restday demo`. Everyone in it is made up."""

from collections.abc import Mapping, Sequence
from datetime import date, timedelta
from random import Random

from django.db import transaction
from django_scopes import scope

from rosters.domain.companies import create_company
from rosters.domain.drafts.initial_lines import fill
from rosters.domain.drafts.rosters import create_roster
from rosters.domain.evaluation.loading import inputs_from, inputs_of
from rosters.domain.leave.requests import ask, enter_request
from rosters.domain.organisation.demand import override_dates, set_weekly_demand
from rosters.domain.organisation.staff import class_named, save_team, save_worker
from rosters.domain.sample_ward import add_ward
from rosters.domain.solving.problems import data_looking_ahead
from rosters.domain.workflow.approval import approve, submit
from rosters.models import (
    Company,
    Demand,
    Membership,
    Notice,
    Request,
    Roster,
    Team,
    User,
    Worker,
)
from solver.looking_ahead import looking_ahead

Kind = Request.Kind

NAME = "Riverside Hospital"
PASSWORD = "restday-demo"
NURSES_LOGIN = "nurse@example.com"
LOGINS = {
    "scheduler@example.com": ("Sam Okafor", {"is_scheduler": True}),
    "manager@example.com": ("Maria Lindqvist", {"is_manager": True}),
    "employee@example.com": ("Elena Popescu", {"is_employee": True}),
    "colleague@example.com": ("Wei Zhang", {"is_employee": True}),
    "owner@example.com": ("Ola Nowak", {"is_owner": True}),
    NURSES_LOGIN: ("Amara Eze", {"is_employee": True}),
}
NETWORKS, SENIOR, HARDWARE = "Networks", "Senior", "Hardware"
KEYHOLDER = "Keyholder"

# Name, days off a week, classes.
SUPPORT = [
    ("Elena Popescu", 2, [NETWORKS]),
    ("Aisha Rahman", 2, [NETWORKS, SENIOR]),
    ("Ben Whitlock", 2, []),
    ("Carmen Ortega", 3, [NETWORKS]),
    ("Daniel Mensah", 2, [NETWORKS, SENIOR]),
    ("Farid Haidari", 2, [HARDWARE]),
    ("Grace Adeyemi", 2, [NETWORKS, SENIOR, HARDWARE]),
    ("Hannah Brandt", 4, []),
    ("Ion Ceban", 2, [HARDWARE]),
    ("Jasmine Clarke", 2, [NETWORKS]),
    ("Kenji Mori", 3, [HARDWARE]),
    ("Laura Novák", 2, []),
    ("Mateo Silva", 2, [NETWORKS]),
    ("Nadia Benali", 2, [NETWORKS, SENIOR]),
    ("Oliver Hughes", 2, []),
    ("Priya Nair", 3, [NETWORKS]),
    ("Rosa Marchetti", 2, [HARDWARE]),
    ("Sean Gallagher", 2, []),
    ("Tanya Kovalenko", 2, [NETWORKS, SENIOR]),
    ("Umar Siddiqui", 4, []),
    ("Vera Jansen", 2, [HARDWARE]),
    ("Wei Zhang", 2, [NETWORKS]),
    ("Yusuf Demir", 3, []),
    ("Zoë Fontaine", 2, []),
]
DESK = [
    ("Alice Moreau", 2, [KEYHOLDER]),
    ("Bogdan Ilie", 2, [KEYHOLDER]),
    ("Chloe Bennett", 3, []),
    ("Dev Patel", 2, [KEYHOLDER]),
    ("Freya Olsen", 4, []),
    ("Hugo Almeida", 2, []),
    ("Imani Wanjiru", 3, [KEYHOLDER]),
    ("Jonas Keller", 2, []),
]
STANDING_DAYS_OFF = {"Hannah Brandt": [0, 1], "Priya Nair": [2], "Freya Olsen": [3]}
# Monday to Sunday: (least, ideal), where an ideal of None is the least.
Week = Sequence[tuple[int, int | None]]
SUPPORT_DEMAND: dict[str | None, Week] = {
    None: [(15, 17), (15, 17), (15, 17), (15, 17), (15, 17), (11, 12), (10, 12)],
    NETWORKS: [(5, None)] * 5 + [(4, None)] * 2,
    SENIOR: [(2, None)] * 5 + [(1, None)] * 2,
    HARDWARE: [(2, None)] * 7,
}
DESK_DEMAND: dict[str | None, Week] = {
    None: [(5, None)] * 5 + [(3, None), (2, None)],
    KEYHOLDER: [(1, None)] * 7,
}
# Name, and the first and last day counted from the start of this week.
LEAVE = [
    ("Ben Whitlock", 7, 13),
    ("Wei Zhang", 17, 18),
    ("Elena Popescu", 35, 39),
    ("Aisha Rahman", 42, 48),
    ("Vera Jansen", 31, 36),
    ("Oliver Hughes", 49, 53),
    ("Dev Patel", 14, 18),
    ("Chloe Bennett", 38, 39),
    ("Amara Eze", 63, 67),
    ("Joel Baptiste", 65, 71),
    ("Deepa Menon", 84, 95),
]
# Leave that the two employees have asked for, and that waits for an answer.
ASKED = [(63, 67, "A family visit"), (22, 24, "Moving house")]


def is_installed() -> bool:
    """A sample company from release 1 has no nurse."""
    return {*logins(), NURSES_LOGIN} == LOGINS.keys()


def logins() -> list[str]:
    stored = set(User.objects.filter(email__in=LOGINS).values_list("email", flat=True))
    return [email for email in LOGINS if email in stored]


@transaction.atomic
def create_sample() -> None:
    users = [
        User.objects.create_user(email, PASSWORD, name=name) for email, (name, _) in LOGINS.items()
    ]
    by, manager, employee, colleague, owner, nurse = users
    company = create_company(
        company=Company(name=NAME, time_zone="Europe/London", holiday_region="GB-ENG"), owner=owner
    )
    with scope(company=company):
        for user in users:
            Membership.objects.update_or_create(LOGINS[user.email][1], user=user, company=company)
        support = _team(company, "IT Support Desk", SUPPORT, SUPPORT_DEMAND, by)
        desk = _team(company, "Front Desk", DESK, DESK_DEMAND, by)
        for user in (employee, colleague):
            support.workers.filter(name=user.name).update(user=user, email=user.email)
        monday = company.start_of_week(company.today())
        upgrade = monday + timedelta(37)
        busy = Demand(least=17, ideal=18)
        override_dates(team=support, like=busy, first=upgrade, last=upgrade, by=by)
        ward = add_ward(company, by)
        ward.workers.filter(name=nurse.name).update(user=nurse, email=nurse.email)
        _requests(monday, [support, desk], by)
        for team in (support, desk):
            _publish(team, monday, by, manager)
        _submitted(desk, monday + timedelta(28), by)
        _publish(ward, monday, by, manager)
        for user, (first, last, note) in zip((employee, colleague), ASKED, strict=True):
            days = {"first_day": monday + timedelta(first), "last_day": monday + timedelta(last)}
            ask(request=Request(worker=user.workers.get(), note=note, **days), by=user)
        Notice.objects.exclude(user__in=[employee, colleague, nurse]).delete()


def _team(
    company: Company,
    name: str,
    people: list[tuple[str, int, list[str]]],
    demand: Mapping[str | None, Week],
    by: User,
) -> Team:
    team = save_team(team=Team(company=company, name=name), by=by)
    full_time = company.rule_sets.get_or_create(name="Full-time", min_off_run=2, averaged=True)[0]
    part_time = company.rule_sets.get_or_create(name="Part-time", max_work_run=4)[0]
    for person, days_off, classes in people:
        worker = Worker(
            team=team,
            name=person,
            days_off=days_off,
            rule_set=full_time if days_off == 2 else part_time,
            always_off=STANDING_DAYS_OFF.get(person, []),
        )
        skills = [class_named(team=team, name=skill, by=by) for skill in classes]
        save_worker(worker=worker, classes=skills, by=by)
    cells = []
    for skill, week in demand.items():
        skill_class = class_named(team=team, name=skill, by=by) if skill else None
        for weekday, (least, ideal) in enumerate(week):
            cells.append(Demand(skill_class=skill_class, weekday=weekday, least=least, ideal=ideal))
    set_weekly_demand(team=team, cells=cells, by=by)
    return team


def _requests(monday: date, with_wishes: list[Team], by: User) -> None:
    workers, rng = {worker.name: worker for worker in Worker.objects.all()}, Random(7)
    entries = [(name, Kind.LEAVE, first, last) for name, first, last in LEAVE]
    for name in (name for name, worker in workers.items() if worker.team in with_wishes):
        for period in (0, 28):
            if rng.random() < 0.5:
                day = period + rng.randrange(4, 28)
                entries.append((name, Kind.WISH_OFF, day, day))
    entries.append(("Daniel Mensah", Kind.MUST_WORK, 37, 37))
    for name, kind, *days in entries:
        first, last = (monday + timedelta(day) for day in days)
        request = Request(worker=workers[name], kind=kind, first_day=first, last_day=last)
        enter_request(request=request, by=by)


def _publish(team: Team, start: date, by: User, manager: User) -> None:
    roster = _submitted(team, start, by)
    approve(roster=roster, revision=roster.revision, by=manager)


def _submitted(team: Team, start: date, by: User) -> Roster:
    roster = create_roster(team=team, start=start, weeks=4, by=by)
    inputs = inputs_of(roster)
    # As with a plan, or the visitor's first roster would start badly.
    longer = inputs_from(data_looking_ahead(roster), team, own_days=roster.days)
    seconds = 3 if roster.has_shifts else 20  # With shifts it would use all that it is given.
    result = looking_ahead(inputs.problem, longer.problem, time_limit=seconds, gap=0.02)
    if result.lines is None:  # On a slow machine.
        result = looking_ahead(inputs.problem, longer.problem, time_limit=60, gap=0.02)
    assert result.lines is not None, result.reasons
    roster.bound, roster.set_aside = result.bound, result.to_dict().get("set_aside", 0)
    fill(roster, inputs, {int(worker): line for worker, line in result.lines.items()})
    return submit(roster=roster, revision=roster.revision, by=by)
