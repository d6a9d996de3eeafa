"""Fill an installation with a care home on three shifts. Prints a token and a cookie."""

import sys
from typing import TYPE_CHECKING

from benchmarks.site import session_of
from config.cli.startup import start_django

if TYPE_CHECKING:
    from rosters.models import Team, User

# Hours a week, and how many nurses and how many carers have them.
CONTRACTS = {37.5: (5, 7), 30: (2, 4), 22.5: (1, 3)}
DEMAND = (5, 4, 2)  # Early, late and night, on every day. One on each is a nurse.


def add_care_home(owner: "User", times: int = 1) -> "Team":
    """22 people, or so many `times` that, under the EU's rest rules."""
    from rosters.domain.companies import create_company
    from rosters.domain.organisation.rule_presets import PRESETS
    from rosters.domain.organisation.shifts import add_usual_shifts
    from rosters.models import Company, Demand, RuleSet, Team, Worker

    home = Company(name="Home", time_zone="Europe/London", second_person=False)
    company = create_company(company=home, owner=owner)
    team = Team.objects.create(company=company, name="Ward", plans_by=Team.PlansBy.MONTHS)
    limits = {name: getattr(PRESETS["eu"], name) for name in RuleSet.SHIFT_RULES}
    rules = company.rule_sets.create(name="EU", **limits)
    nurse = company.skill_classes.create(name="Nurse")
    for hours, numbers in CONTRACTS.items():
        for title, number in zip(("Nurse", "Carer"), numbers, strict=True):
            for place in range(number * times):
                name = f"{title} {hours} h {place:02}"
                worker = Worker.objects.create(
                    team=team, name=name, hours_per_week=hours, rule_set=rules
                )
                worker.classes.set([nurse] * (title == "Nurse"))
    shifts = add_usual_shifts(team=team, key="three", by=owner)
    Demand.objects.bulk_create(
        Demand(team=team, shift=shift, skill_class=skill, weekday=weekday, least=least * times)
        for shift, needed in zip(shifts, DEMAND, strict=True)
        for skill, least in ((None, needed), (nurse, 1))
        for weekday in range(7)
    )
    return team


if __name__ == "__main__":
    start_django()
    from django_scopes import scopes_disabled

    from rosters import models
    from rosters.domain.organisation.tokens import issue_token

    with scopes_disabled():
        manager = models.User.objects.create_user("owner@example.com")
        add_care_home(manager, int(sys.argv[1]))
        print(issue_token(user=manager), session_of(manager))
