"""What granting some leave would do to cover."""

from dataclasses import dataclass
from datetime import date

from rosters.domain.daily_demand import daily_demand
from rosters.domain.days_off import leave_days, published_days
from rosters.models import Request, Worker
from solver.problem import WORK


@dataclass(frozen=True)
class Count:
    skill: str | None
    left: int
    least: int

    @property
    def short(self) -> int:
        return max(self.least - self.left, 0)


@dataclass(frozen=True)
class DayEffect:
    day: date
    rostered: bool  # If not, the counts are of those who could be planned in.
    works: bool
    counts: list[Count]


def effect_on_cover(leave: Request) -> list[DayEffect]:
    team, ends = leave.worker.team, (leave.first_day, leave.last_day)
    workers = {worker.pk: worker for worker in team.workers.prefetch_related("classes")}
    classes = {pk: {None, *(c.name for c in w.classes.all())} for pk, w in workers.items()}
    published, away = published_days(workers, *ends), leave_days(workers, *ends)
    rostered = {day for days in published.values() for day in days}
    demand = daily_demand(team, leave.dates)

    def there(worker: Worker, day: date) -> bool:
        if day in away[worker.pk] or not worker.employment[0] <= day <= worker.employment[1]:
            return False
        if day in rostered:
            return published[worker.pk].get(day) == WORK
        return day.weekday() not in worker.always_off

    effects = []
    for number, day in enumerate(leave.dates):
        others = [pk for pk, w in workers.items() if pk != leave.worker_id and there(w, day)]
        needs = {skill: cells[number] for skill, cells in demand.items()}
        counts = [
            Count(skill, sum(skill in classes[pk] for pk in others), cell.least if cell else 0)
            for skill, cell in needs.items()
            if skill in classes[leave.worker_id]
        ]
        effects.append(DayEffect(day, day in rostered, there(leave.worker, day), counts))
    return effects
