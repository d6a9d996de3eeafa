"""After the company's weeks have changed, a team can go on in those that it last published."""

from collections.abc import Callable
from datetime import date
from functools import partial

from rosters.models import Roster, Team
from rosters.models.companies import last_on_weekday


def week_starts(team: Team) -> Callable[[date], date]:
    """From any day to the first of its week, in this team."""
    return partial(last_on_weekday, _first_weekday(team))


def may_start(team: Team, day: date) -> bool:
    return day.weekday() == team.company.week_start or day.weekday() == _first_weekday(team)


def _first_weekday(team: Team) -> int:
    published = team.rosters.filter(status=Roster.Status.PUBLISHED).order_by("-start")
    last = published.values_list("start", flat=True).first()
    return last.weekday() if last else team.company.week_start
