"""Django on data of its own, and teams of any size to fill it with."""

import atexit
import os
import shutil
import tempfile
from datetime import date, timedelta
from typing import TYPE_CHECKING

from config.cli.startup import start_django

if TYPE_CHECKING:
    from rosters.models import Company, Roster, Team, User

PATTERN = "WWWWWOO"


def start_empty() -> None:
    os.environ["RESTDAY_DATA_DIR"] = folder = tempfile.mkdtemp(prefix="restday-bench-")
    os.environ["RESTDAY_ALLOWED_HOSTS"] = "testserver"
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    start_django()


def session_of(user: "User") -> str:
    """The cookie of a signed-in browser."""
    from django.test import Client

    (client := Client()).force_login(user)
    return f"sessionid={client.cookies['sessionid'].value}"


def add_team(company: "Company", name: str, size: int) -> "Team":
    from rosters.models import Demand, SkillClass, Team, Worker

    team, rules = Team.objects.create(company=company, name=name), company.rule_sets.all()[0]
    senior = SkillClass.objects.get_or_create(company=company, name="Senior")[0]
    workers = Worker.objects.bulk_create(
        Worker(team=team, name=f"Worker {number:04}", rule_set=rules) for number in range(size)
    )
    senior.workers.add(*workers[::3])
    Demand.objects.bulk_create(
        Demand(team=team, weekday=weekday, skill_class=skill, least=int(size * share))
        for weekday in range(7)
        for skill, share in ((None, 0.55), (senior, 0.1))
    )
    return team


def add_roster(team: "Team", start: date, weeks: int) -> "Roster":
    """Each worker has the same two days off each week, and the next worker the next two."""
    from rosters.models import Line, Roster

    end = start + timedelta(7 * weeks - 1)
    roster = Roster.objects.create(team=team, start=start, end=end, weeks=weeks)
    Line.objects.bulk_create(
        Line(roster=roster, worker=worker, days=days, pins=Line.UNPINNED * len(days))
        for number, worker in enumerate(team.workers.all())
        for days in [(PATTERN[number % 7 :] + PATTERN[: number % 7]) * weeks]
    )
    return roster
