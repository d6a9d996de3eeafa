"""After the company's weeks have changed, a team can go on in those that it last published."""

from datetime import date

from rosters.domain.dates import DAY
from rosters.models import Roster, Team


def first_weekday(team: Team) -> int:
    published = team.rosters.filter(status=Roster.Status.PUBLISHED).order_by("-start")
    last = published.values_list("start", flat=True).first()
    return last.weekday() if last else team.company.week_start


def start_of_week(day: date, *, weekday: int) -> date:
    return day - (day.weekday() - weekday) % 7 * DAY


def may_start(team: Team, day: date) -> bool:
    return day.weekday() == team.company.week_start or day.weekday() == first_weekday(team)
