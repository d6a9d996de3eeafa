import pytest
from django.core.cache import cache
from django.utils import translation
from django_scopes import scopes_disabled

from rosters.domain.common import dispatch
from rosters.models import Company
from tests.web.world import World, day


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
