"""The sample company's ward, which works three shifts. Everyone in it is made up."""

from decimal import Decimal

from rosters.domain.organisation.demand import set_weekly_demand
from rosters.domain.organisation.shifts import USUAL_REST, add_usual_shifts
from rosters.domain.organisation.staff import class_named, save_team, save_worker
from rosters.models import Company, Demand, Team, User, Worker

# Name, and hours a week.
NURSES = [
    ("Amara Eze", 37.5),
    ("Bethan Price", 37.5),
    ("Cosmin Albu", 37.5),
    ("Deepa Menon", 37.5),
    ("Ewan Fraser", 30),
    ("Fatima Yilmaz", 37.5),
    ("Gloria Santos", 30),
    ("Henrik Dahl", 22.5),
]
CARERS = [
    ("Irina Rusu", 37.5),
    ("Joel Baptiste", 37.5),
    ("Keira Doyle", 22.5),
    ("Luis Herrera", 37.5),
    ("Mei Tanaka", 30),
    ("Noor Haddad", 37.5),
    ("Owen Pritchard", 30),
    ("Paula Kowalski", 37.5),
    ("Rashid Omar", 22.5),
    ("Sofia Greco", 30),
]
NO_NIGHTS = ("Keira Doyle", "Paula Kowalski")
DAYS_OF_LEAVE, FULL_TIME_HOURS = 35, Decimal("37.5")
DEMAND = (4, 3, 2)  # Early, late and night, on every day. One on each is a nurse.


def add_ward(company: Company, by: User) -> Team:
    team = save_team(team=Team(company=company, name="Willow Ward"), by=by)
    shifts = add_usual_shifts(team=team, key="three", by=by)
    rules = company.rule_sets.create(name="Ward", weekly_rest_hours=35, **USUAL_REST)
    nurse = class_named(team=team, name="Nurse", by=by)
    for people, classes in ((NURSES, [nurse]), (CARERS, [])):
        for name, hours in people:
            worker = Worker(team=team, name=name, hours_per_week=hours, rule_set=rules)
            worker.allowance = Decimal(str(hours)) * DAYS_OF_LEAVE / FULL_TIME_HOURS
            by_day = [shift for shift in shifts if name in NO_NIGHTS and not shift.times.is_night]
            save_worker(worker=worker, classes=classes, shifts=by_day, by=by)
    cells = [
        Demand(shift=shift, skill_class=skill, weekday=weekday, least=least)
        for shift, needed in zip(shifts, DEMAND, strict=True)
        for skill, least in ((None, needed), (nurse, 1))
        for weekday in range(7)
    ]
    set_weekly_demand(team=team, cells=cells, by=by)
    return team
