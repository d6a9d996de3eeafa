"""The scenes that tests with a database start from."""

import pytest
from django.core.cache import cache
from django.utils import translation
from django_scopes import scopes_disabled

from rosters.domain.common import dispatch
from rosters.models import (
    Company,
    Team,
)
from tests.support.world import World, day


@pytest.fixture
def world(db):
    """A company with a team, a member in each role, and an outsider. Requests bring their scope."""
    with scopes_disabled():
        yield World()


@pytest.fixture
def committed(transactional_db):
    """The same world, but committed, so that other connections see it."""
    with scopes_disabled():
        yield World()


@pytest.fixture
def sent_tasks(monkeypatch):
    """The tasks that the broker was told about."""
    tasks = []
    monkeypatch.setattr(dispatch.current_app, "send_task", lambda task, **_: tasks.append(task))
    return tasks


@pytest.fixture
def set_today(monkeypatch):
    return lambda offset: monkeypatch.setattr(Company, "today", lambda _: day(offset))


@pytest.fixture(autouse=True)
def no_rate_limit_or_language_carries_over():
    cache.clear()
    translation.deactivate()


@pytest.fixture
def published(world):
    """One published week of Ana and Bo."""
    world.ana, world.bo = world.worker("Ana"), world.worker("Bo")
    return world.publish(world.roster(lines={world.ana: "WWWWWOO", world.bo: "OOWWWWW"}))


@pytest.fixture
def desk(world):
    return Team.objects.create(company=world.company, name="Desk")


@pytest.fixture
def trio(world):
    """Two published weeks of Ana, Bo and Cy, who all have logins. Each day needs two of them."""
    world.demand([2] * 7)
    world.ana, world.bo, world.cy = people = [world.worker(name) for name in ("Ana", "Bo", "Cy")]
    for worker in people:
        world.login_for(worker)
    days = dict(zip(people, ("WOOWWWW", "WWWOOWW", "WWWWWOO"), strict=True))
    return world.publish(world.roster(weeks=2, lines={w: line * 2 for w, line in days.items()}))


@pytest.fixture
def agreed(world, trio):
    """The address of a swap between Ana and Bo, which waits for a manager."""
    body = {"colleague": world.bo.pk, "wanted": day(3), "given": day(2)}
    url = f"/api/v1/swaps/{world.api(world.ana.user).post('/api/v1/swaps/', body).json()['id']}/"
    assert world.api(world.manager).post(f"{url}approve/").status_code == 409
    assert world.api(world.bo.user).post(f"{url}agree/").json()["state"] == "agreed"
    return url


@pytest.fixture
def ana(world):
    return world.worker()


@pytest.fixture
def ward(world):
    """The same world, on three shifts of 7.5, 7.5 and 8 hours, with 11 hours' rest between them."""
    world.change(world.company, time_zone="Europe/London")
    world.change(world.rules, min_rest_hours=11, short_part_time_runs=False)
    world.early = world.shift("Early", "07:00", "15:00", 30)
    world.late = world.shift("Late", "14:00", "22:00", 30)
    world.night = world.shift("Night", "22:00", "06:00")
    return world
