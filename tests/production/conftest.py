import pytest

from benchmarks.stack import Stack
from tests.support.outside import program

SEED = """
from datetime import date, timedelta
from django_scopes import scopes_disabled
from benchmarks.site import add_team, session_of
from rosters.domain.companies import create_company
from rosters.domain.organisation.tokens import issue_token
from rosters.models import Company, User
owner = User.objects.create_user("owner@example.com", "a long password")
with scopes_disabled():
    company = create_company(company=Company(name="Acme"), owner=owner)
    for size in (7, 23, 150):
        team = add_team(company, f"Team of {size}", size)
    # No two alike, and a total to count over the year: that takes memory.
    company.rule_sets.filter(averaged=True).update(max_weekends=3)
    for number, worker in enumerate(team.workers.all()):
        worker.rule_set = company.rule_sets.get(averaged=True)
        worker.first_day = date(2091, 1, 1) + timedelta(number)
        worker.save()
print(issue_token(user=owner), session_of(owner))
"""
SMALL, MEDIUM, LARGE = 1, 2, 3


@pytest.fixture
def install(tmp_path):
    """Starts an installation with a company of three teams."""
    stacks = []

    def start(*, production, only=(), seeded=True, started=True, **settings):
        if production:
            program("initdb"), program("redis-server")
        (folder := tmp_path / str(len(stacks))).mkdir()
        stacks.append(stack := Stack(folder, production=production, **settings))
        if started:
            stack.start(*only)
        if seeded:
            done = stack.run("manage.py", "shell", "-v0", "-c", SEED)
            assert done.returncode == 0, done.stderr
            stack.token, stack.cookie = done.stdout.split()
        return stack

    yield start
    for stack in stacks:
        stack.close()
