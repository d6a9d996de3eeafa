"""The rules that only cost points: what a team's priorities add to each worker."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from functools import cache

from rosters.domain.evaluation.fair_shares import Duty, Past, Shares, fair_parts, has_a_choice
from rosters.domain.evaluation.strain import Case, strain_rules
from rosters.domain.evaluation.team_data import TeamData
from rosters.domain.evaluation.usual_days import unusual_days, usual_weekdays
from rosters.domain.evaluation.weights import PriorityWeights
from rosters.models import Demand
from solver.problem import ANY_SHIFT, CountRule, Rule, SequenceRule

FAIR_WEEKENDS = "weekends"  # The name of the count that shares them out.


def preferences(data: TeamData, weights: PriorityWeights) -> dict[int, list[Rule]]:
    rules: dict[int, list[Rule]] = defaultdict(list)
    marks, weekends = {pk: person.marks for pk, person in data.people.items()}, data.weekends
    needed = _weekends_needed(data) if weights.weekend_run else {}
    strain = cache(lambda case: [*strain_rules(case, weekends, weights)])  # Many are alike.
    for worker in data.workers:
        pk = worker.pk
        rules[pk] += strain(Case.of(worker, data.people[pk], weekends, needed.get(pk, 0)))
    if weights.weekend_run and (spare := _spare_on_a_weekday(data)) and weekends.touched:
        # Even cover would send spare people in at weekends too. This cancels that pull.
        days, pull = [day for each in weekends.touched for day in each], 2 * weights.spread * spare
        cost = SequenceRule(name="spare_at_weekend", of=[ANY_SHIFT], days=days, weight=pull)
        for worker in data.workers:
            rules[worker.pk].append(cost)
    for duties, excused, like in _shared_duties(data, weights):
        past = Past(data.workers, data.period, data.neighbours.before, excused)
        for pk, rule in Shares(past, marks, data.demand[None]).rules(duties, like).items():
            rules[pk].append(rule)
    if weight := weights.unusual_day:
        period, weekend = data.period, weekends.weekend_days
        usual = usual_weekdays(data.workers, period, weekend, data.weekly_demand, data.neighbours)
        for pk, weekdays in usual.items():
            rules[pk] += unusual_days(weekdays, marks[pk], period, weekend, weight)
    return rules


def _weekends_needed(data: TeamData) -> dict[int, float]:
    days = set(data.weekends.weekend_days)
    cells = (data.weekly_demand[None][day] for day in days)
    needed = max((cell.wanted for cell in cells if cell), default=0)
    return fair_parts([worker for worker in data.workers if has_a_choice(worker, days)], needed)


def _spare_on_a_weekday(data: TeamData) -> int:
    """How many more than needed would be in on each weekday, with no spare person at weekends."""
    week = [cell or Demand() for cell in data.weekly_demand[None]]
    weekdays = [d for d in range(7) if d not in data.weekends.weekend_days and not week[d].closes]
    needed = sum(cell.wanted for cell in week)
    given = sum(worker.working_days for worker in data.workers)
    return max(given - needed, 0) // len(weekdays) if weekdays else 0


def _shared_duties(
    data: TeamData, weights: PriorityWeights
) -> Iterator[tuple[list[Duty], Mapping[int, set[int]], CountRule]]:
    """Each kind of duty, the days on which each worker is excused from it, and its cost."""
    share, weekends = CountRule(of=ANY_SHIFT, target=0), data.weekends
    if weights.weekend_day:
        by_day = share.changed(
            name="weekend_days", spread=weights.weekend_day, over=weights.spare_weekend_day
        )
        yield [[day] for day in weekends.every_day], data.days_away, by_day
        # Half a weekend is half the work, but it is no weekend off either.
        whole = share.changed(name=FAIR_WEEKENDS, unit="weekends", spread=weights.any_of_weekend)
        yield weekends.earlier + weekends.ending, data.days_away, whole
    if weights.holiday and max(data.holidays, default=-1) >= 0:
        # Leave is no excuse here, or whoever books Christmas first would never owe one.
        holidays = share.changed(name="holidays", spread=weights.holiday)
        yield [[day] for day in data.holidays], {}, holidays
