"""What granting some leave would do to cover."""

from dataclasses import dataclass
from datetime import date

from django.db.models import Q

from rosters.domain.calendars.daily_demand import daily_demand
from rosters.domain.calendars.lines import Day
from rosters.domain.calendars.published_days import leave_days, team_days
from rosters.domain.leave.charging import ChargeCalculator
from rosters.models import Request, Team, Worker


@dataclass(frozen=True)
class CoverCount:
    """How many of one class would be left at work, and how many are needed."""

    skill: str | None
    left: int
    least: int

    @property
    def short(self) -> int:
        return max(self.least - self.left, 0)


@dataclass(frozen=True)
class DayEffect:
    """The cover on one day of the leave."""

    day: date
    rostered: bool  # If not, the counts are of those who could be planned in.
    works: bool
    counts: list[CoverCount]


def effect_on_cover(leave: Request) -> list[DayEffect]:
    """Each day counts in the team that has them on it, which after a move may be the former."""
    calculator = ChargeCalculator([leave])
    team_on = {day: calculator.team_on(leave, day) for day in leave.dates}
    teams = Team.objects.filter(pk__in={*team_on.values()})
    effects = {team.pk: _effect_in(team, leave) for team in teams}
    return [effects[team_on[day]][number] for number, day in enumerate(leave.dates)]


def _effect_in(team: Team, leave: Request) -> list[DayEffect]:
    ends = leave.first_day, leave.last_day
    published = team_days(team, *ends)
    found = Worker.objects.filter(Q(team=team) | Q(pk__in=published))
    workers = {worker.pk: worker for worker in found.prefetch_related("classes")}
    classes = {pk: {None, *(c.name for c in w.classes.all())} for pk, w in workers.items()}
    rostered = {day for days in published.values() for day in days}
    away, demand = leave_days(workers, *ends), daily_demand(team, leave.dates)

    def there(worker: Worker, day: date) -> bool:
        if day in away[worker.pk] or not worker.is_employed_on(day):
            return False
        if day in rostered:
            return published[worker.pk].get(day, Day.NOT_ON_TEAM).works
        return worker.team_id == team.pk and day.weekday() not in worker.always_off

    effects = []
    for number, day in enumerate(leave.dates):
        others = [pk for pk, w in workers.items() if pk != leave.worker_id and there(w, day)]
        needs = {skill: cells[number] for skill, cells in demand.items()}
        counts = [
            CoverCount(skill, sum(skill in classes[pk] for pk in others), cell.least if cell else 0)
            for skill, cell in needs.items()
            if skill in classes[leave.worker_id]
        ]
        effects.append(DayEffect(day, day in rostered, there(leave.worker, day), counts))
    return effects
