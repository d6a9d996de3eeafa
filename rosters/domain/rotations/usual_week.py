"""A team's usual week, as the rules that a rotation is designed from and checked against."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import Self

import solver
from rosters.domain.calendars.lines import Day
from rosters.domain.calendars.weeks import first_weekdays
from rosters.domain.drafts.rosters import as_planned
from rosters.domain.evaluation.demand_rows import demand_rows
from rosters.domain.evaluation.fair_shares import fair_parts, has_a_choice
from rosters.domain.evaluation.inputs import RosterInputs
from rosters.domain.evaluation.loading import weighted_inputs
from rosters.domain.evaluation.shifts.fair_nights import shares_nights
from rosters.domain.evaluation.shifts.kept_apart import pair_in
from rosters.domain.evaluation.team_data import TeamData
from rosters.domain.evaluation.weights import PriorityWeights, ShiftWeights
from rosters.domain.organisation.priorities import BALANCED, with_way
from rosters.models import Roster, Team, Worker
from rosters.models.companies import last_on_weekday
from rosters.models.staff import WEEKS_IN_A_MONTH
from rosters.period import Period
from solver.problem import ANY_SHIFT
from solver.rotations.briefs import Average, Brief
from solver.transforms import CONTRACT_HOURS, IN_ALL

WEEKENDS_IN_FOUR = "max_weekends"
LARGEST_TEAM = 10_000
FOR_EVER = 3  # A run of weekends in a rotation comes round again and again, so it costs more.
UNFAIR = 3  # Times a share's weight, for each weekend day or night that a cycle has too many.


def week_start(team: Team, day: date) -> date:
    return last_on_weekday(first_weekdays(team.company, [team.pk])[team.pk], day)


@dataclass(frozen=True)
class UsualWeek:
    """It has the team's people, contracts and weekly demand, but nothing that has a date.

    People share a cycle only if their rules are equal. So it leaves out what is personal: wishes,
    preferred shifts, who is kept apart, and who is owed a weekend. Each roster minds those.
    """

    data: TeamData
    inputs: RosterInputs
    weights: PriorityWeights
    shift_weights: ShiftWeights

    @classmethod
    def of(cls, team: Team, day: date) -> Self:
        """The week that holds this day."""
        week = Roster(team=team, repeating=True)
        week.set_period(Period.of_weeks(week_start(team, day), 1))
        priorities = with_way(team, BALANCED) if team.has_old_priorities else team
        weights, of_shifts = PriorityWeights.of(priorities), ShiftWeights.of(priorities)
        runs = {free: FOR_EVER * cost for free, cost in weights.weekend_run.items()}
        data = TeamData.of(as_planned(week))
        inputs = weighted_inputs(
            data,
            weights._replace(weekend_day=0, unusual_day=0, weekend_run=runs),
            of_shifts._replace(night=0, not_preferred=0, avoided=0),
        )
        return cls(data, inputs, weights, of_shifts)

    @cached_property
    def workers(self) -> dict[int, Worker]:
        return {worker.pk: worker for worker in self.data.workers}

    @property
    def regulars(self) -> list[Worker]:
        """Those whom a rotation is made for: employed in this week, and not bank staff."""
        employed = (each for each in self.data.workers if each.is_employed_in(self.data.period))
        return [worker for worker in employed if not worker.has_zero_hours]

    def to_design(self, people: list[Worker]) -> Brief:
        """With their contracts, and a fair part of the weekends and nights for each cycle."""
        rules = [self._rules(each, _days_off(each, self._has_shifts)) for each in people]
        averages = {str(w.pk): [*_weekend_limit(w), *self._contract(w)] for w in people}
        brief = Brief(week=self._problem(rules), averages=averages)
        if len(brief.rotation().cycles) > 1:
            for worker, share in self._shares(people):
                averages[str(worker.pk)].append(share)
        return brief.changed(averages=averages)

    def to_check(self) -> Brief:
        """With the rest rules alone. A pattern takes the place of the contracts' weeks."""
        people = self.data.workers
        rules = [self._rules(each, [_fewest_off(each, self._has_shifts), 7]) for each in people]
        averages = {str(worker.pk): [*_weekend_limit(worker)] for worker in people}
        return Brief(week=self._problem(rules), averages=averages)

    @property
    def _has_shifts(self) -> bool:
        return self.data.shifts is not None

    @cached_property
    def _in_the_week(self) -> dict[str, solver.Worker]:
        return {worker.id: worker for worker in self.inputs.problem.workers}

    def _problem(self, workers: list[solver.Worker]) -> solver.Problem:
        # Rows for a team of any size. Where all must work, their own rules say so.
        anybody = [solver.Worker(id="anybody")] * LARGEST_TEAM
        rows = demand_rows(self.data, anybody, self.weights.spread)
        demand = [row for row in rows if not pair_in(row.skill)]
        return self.inputs.problem.changed(version=2, workers=workers, demand=demand)

    def _rules(self, worker: Worker, days_off: list[int]) -> solver.Worker:
        own = self._in_the_week[str(worker.pk)]
        closed = len(own.must_off)
        return own.changed(
            classes=[name for name in own.classes if not pair_in(name)],
            days_off=[days_off[0], max(days_off[1], closed)],
            days_off_by_week=None,
            max_weekends=None,
            counts=[rule for rule in own.counts if rule.name != CONTRACT_HOURS],
        )

    def _contract(self, worker: Worker) -> Iterator[Average]:
        """What it asks of the whole cycle, where it leaves the weeks free to differ."""
        hours, off = self.inputs.person(str(worker.pk)).hours, Day.OFF.value
        if hours and self.data.shifts:
            count = solver.CountRule(name=CONTRACT_HOURS, of=ANY_SHIFT, unit="minutes")
            lengths = (shift.minutes for shift in self.data.shifts.workers[worker.pk].allowed)
            slack = max(lengths, default=0) // 2
            yield Average(count=count, least=hours.due, most=hours.due, slack=slack)
        elif worker.days_off_per_month is not None:
            each = worker.days_off_per_month / WEEKS_IN_A_MONTH
            count = solver.CountRule(name=IN_ALL, of=off)
            yield Average(count=count, least=each, most=each, slack=1)
        elif worker.rule_set.averaged:
            each = max(worker.weekly_days_off, len(self._in_the_week[str(worker.pk)].must_off))
            yield Average(count=solver.CountRule(name=IN_ALL, of=off), least=each, most=each)

    def _shares(self, people: list[Worker]) -> Iterator[tuple[Worker, Average]]:
        """Within a cycle all is fair by itself. These make it fair between cycles."""
        days = [day for weekend in self.inputs.problem.weekend_groups for day in weekend]
        sharing = [each for each in people if has_a_choice(each, {*self.inputs.weekend_days})]
        needed = sum(cell.wanted for day in days if (cell := self.data.demand[None][day]))
        weight = UNFAIR * self.weights.any_of_weekend
        yield from _shared(solver.CountRule(of=ANY_SHIFT, days=days, over=weight), needed, sharing)
        if (team := self.data.shifts) and (nights := team.timetable.nights):
            sharing = [w for w in people if shares_nights(w, team.workers[w.pk].allowed)]
            shifts = [team.timetable.by_letter[letter] for letter in nights]
            needed = sum(team.wanted(shift, day) for shift in shifts for day in range(7))
            count = solver.CountRule(of=nights, over=UNFAIR * self.shift_weights.night)
            yield from _shared(count, needed, sharing)


def _shared(
    count: solver.CountRule, needed: int, people: list[Worker]
) -> Iterator[tuple[Worker, Average]]:
    for worker, part in zip(people, fair_parts(people, needed).values(), strict=True):
        if count.over and needed:
            yield worker, Average(count=count, target=part)


def _fewest_off(worker: Worker, has_shifts: bool) -> int:
    rules = worker.rule_set
    return max(rules.min_days_off, int(has_shifts and rules.weekly_rest_hours is not None))


def _days_off(worker: Worker, has_shifts: bool) -> list[int]:
    """The fewest and the most in each week."""
    fewest, usual = _fewest_off(worker, has_shifts), worker.weekly_days_off
    if has_shifts and worker.hours_per_week is not None:
        return [max(worker.days_off, fewest), 7]
    if worker.rule_set.averaged or worker.days_off_per_month is not None:
        return [max(usual - 1, fewest, min(usual, 1)), min(usual + 1, 7)]
    return [max(usual, fewest)] * 2


def _weekend_limit(worker: Worker) -> Iterator[Average]:
    if (most := worker.rule_set.max_weekends) is not None:
        count = solver.CountRule(name=WEEKENDS_IN_FOUR, of=ANY_SHIFT, unit="weekends")
        yield Average(count=count, most=most / 4, window=4)
