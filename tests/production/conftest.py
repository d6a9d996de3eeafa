import pytest

from benchmarks.stack import Stack
from tests.support.once import made_once
from tests.support.outside import program

SEED = """
from config.cli.startup import start_django
start_django()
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
def install(request, tmp_path, tmp_path_factory):
    """Starts an installation. Unless it is to be empty, it has a company of three teams.

    A test that plans nothing saves the solver's start with `command="web"`, in place of `serve`.
    """
    stacks = []

    def start(*, production, only=(), seeded=True, started=True, command=None, **settings):
        if production:
            assert request.node.get_closest_marker("services"), "mark it for `make test-postgres`"
            program("initdb"), program("redis-server")
        seed = seeded_data(tmp_path_factory, production) if seeded else None
        (folder := tmp_path / str(len(stacks))).mkdir()
        stacks.append(stack := Stack(folder, production=production, copy_of=seed, **settings))
        if command:
            stack.commands["web"][0] = command
        if seed:
            stack.token, stack.cookie = (seed / "login").read_text().split()
        return stack.start(*only) if started else stack

    yield start
    for stack in stacks:
        stack.close()


def seeded_data(tmp_path_factory, production):
    def make(folder):
        with Stack(tmp_path_factory.mktemp("seeding"), production=production) as stack:
            done = stack.run("-c", SEED)
            assert done.returncode == 0, done.stderr
            (folder / "login").write_text(done.stdout)
            stack.save_to(folder)

    return made_once(tmp_path_factory, "seeded-postgres" if production else "seeded-sqlite", make)
