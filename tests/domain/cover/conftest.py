import pytest

from rosters.domain.cover.arranging import enter_sick_call
from rosters.models import Request
from tests.support.world import day

LINES = {"Ana": "WWWWWOO", "Bo": "OOWWWWW", "Cy": "OWWWWWO", "Di": "OWWOWWW", "Ed": "WWWOOWW"}


@pytest.fixture
def week(world):
    """A published week of five people with logins. Only Monday has nobody to spare."""
    world.demand([2, 3, 2, 2, 2, 2, 2])
    lines = {}
    for name, line in LINES.items():
        setattr(world, name.lower(), worker := world.worker(name))
        world.login_for(worker)
        lines[worker] = line
    return world.publish(world.roster(lines=lines))


@pytest.fixture
def call_in_sick(world):
    def enter(worker, first, last=None, by=None):
        days = {"first_day": day(first), "last_day": day(first if last is None else last)}
        absence = Request(worker=worker, leave_type=world.leave_type("Sickness"), **days)
        return enter_sick_call(absence=absence, by=by or world.manager)[0]

    return enter
