"""Making a roster's inputs from what is stored."""

from copy import copy
from typing import Any

import solver
from rosters.domain.calendars.lines import Day, Lines
from rosters.domain.calendars.weekends import Streak
from rosters.domain.evaluation.contracts import solver_worker
from rosters.domain.evaluation.days_off import DaysOff
from rosters.domain.evaluation.demand_rows import demand_rows
from rosters.domain.evaluation.inputs import Mark, RosterInputs
from rosters.domain.evaluation.preferences import preferences
from rosters.domain.evaluation.rest_rules import solver_fields
from rosters.domain.evaluation.shifts import kept_apart
from rosters.domain.evaluation.shifts.hours import ContractHours
from rosters.domain.evaluation.shifts.shift_rules import shift_rules
from rosters.domain.evaluation.snapshots import from_snapshot
from rosters.domain.evaluation.team_data import TeamData
from rosters.domain.evaluation.weights import (
    CHANGES_FOR_A_DAY,
    HOLIDAY_OFF,
    PACING,
    PriorityWeights,
    ShiftWeights,
)
from rosters.models import Roster, Team
from rosters.period import Period
from solver.problem import Rule
from solver.transforms import rule_lists


def inputs_of(roster: Roster) -> RosterInputs:
    """A draft follows today's data. A published roster keeps what it was published with."""
    return from_snapshot(roster.snapshot) if roster.snapshot else current_inputs(roster)


def current_inputs(roster: Roster, within: Lines | None = None) -> RosterInputs:
    """With `within`, only those workers and days count that these lines give."""
    return inputs_from(TeamData.of(roster, within), roster.team)


def inputs_from(data: TeamData, priorities: Team, *, own_days: int | None = None) -> RosterInputs:
    """With `own_days`, the roster has just so many, and the days after them only look ahead."""
    weights = PriorityWeights.of(priorities, repeating=data.roster.repeating)
    if any(person.pattern[:own_days].strip(Day.NOT_ON_TEAM) for person in data.people.values()):
        weights = weights.following_a_pattern(priorities)
    return weighted_inputs(data, weights, ShiftWeights.of(priorities), own_days)


def weighted_inputs(
    data: TeamData, weights: PriorityWeights, of_shifts: ShiftWeights, own_days: int | None = None
) -> RosterInputs:
    period, repeating = data.period, data.roster.repeating
    days = period.days if own_days is None else own_days
    on_shifts = shift_rules(data, of_shifts, days)
    contracts = _contracts(data, weights, on_shifts, days)
    timetable = data.shifts.timetable if data.shifts else None
    weekend_days, is_whole_weeks = data.weekends.weekend_days, period.is_whole_weeks
    # Version 1 wherever it will do, since the version is part of the digest.
    is_plain = is_whole_weeks and not any(contract.has_general_rules for contract in contracts)
    length: dict[str, Any] = {"weeks": period.weeks} if is_whole_weeks else {"days": period.days}
    problem = solver.Problem(
        version=1 if is_plain and own_days is None and not timetable else 2,
        **length,
        cyclic=repeating,
        weekends=period.weekends(weekend_days, cyclic=repeating),
        weights=solver.Weights(pair=weights.pair, weekend=weights.weekend, change=weights.change),
        workers=contracts,
        demand=demand_rows(data, contracts, weights.spread),
        shifts=[solver.Shift(id=s.letter, minutes=s.minutes) for s in timetable.shifts]
        if timetable
        else None,
    )
    return RosterInputs(
        start=period.start,
        week_start=period.week_start,
        weekend_days=list(weekend_days),
        people=[*data.people.values()],
        problem=problem,
        holidays={day: name for day, name in data.holidays.items() if day >= 0},
        all_must_work={
            name or "": [day for day, cell in enumerate(cells) if cell and cell.everyone]
            for name, cells in data.demand.items()
        },
        timetable=timetable,
        outsiders=data.outsiders,
    )


def week_after(roster: Roster) -> solver.Problem:
    """The week after a roster's last, as the data stands."""
    inputs = current_inputs(with_period(roster, roster.period.following(7)))
    return inputs.less_outside_cover(inputs.problem)


def with_period(roster: Roster, period: Period) -> Roster:
    """A copy for other dates, to load their data with. It must not be saved."""
    other = copy(roster)
    other.set_period(period)
    return other


def _contracts(
    data: TeamData, weights: PriorityWeights, on_shifts: dict[int, list[Rule]], own_days: int
) -> list[solver.Worker]:
    costs, contracts = preferences(data, weights), []
    leads = _weekends_before(data) if weights.is_of_version_1 else {}
    for worker in data.workers:
        pk, person = worker.pk, data.people[worker.pk]
        history = "" if person.marks[0] == Mark.NOT_ON_TEAM else data.neighbours.history(pk)
        days_off = DaysOff(
            worker,
            data.period,
            data.marks[pk],
            data.neighbours,
            least_off=person.least_off,
            pacing=PACING * weights.pair,
            own_days=own_days,
            is_repeating=data.roster.repeating,
            has_shifts=data.shifts is not None,
            holidays=data.extra_holidays,
        )
        shifts = data.shifts.workers[pk] if data.shifts else None
        streak = person.streak or Streak()
        # Days off come first, so that their breaches name the same positions in every version.
        parts = (
            days_off.solver_fields(),
            solver_fields(worker, data.weekends, history, streak, shifts, person.pattern),
            _hours_and_classes(data, days_off),
            rule_lists(on_shifts[pk]),
            rule_lists(costs[pk]),
            rule_lists([*days_off.pattern_costs(CHANGES_FOR_A_DAY * weights.change)]),
            rule_lists([*days_off.holiday_rules(HOLIDAY_OFF * weights.pair)]),
            {"history": history, "weekends_before": leads.get(pk, 0)},
        )
        contracts.append(solver_worker(worker, person, weights, parts))
    return contracts


def _hours_and_classes(data: TeamData, contract: DaysOff) -> dict[str, Any]:
    if data.shifts is None:
        return {}
    pk, is_revision = contract.worker.pk, data.roster.replaces_id is not None
    hours = ContractHours(contract, data.shifts.workers[pk], data.weekends, is_revision)
    apart = [kept_apart.class_of(pair) for pair in data.shifts.kept_apart if pk in pair]
    return {"counts": [*hours.rules(data.shifts.carried.get(pk, 0))], "classes": apart}


def _weekends_before(data: TeamData) -> dict[int, int]:
    # Those who never work weekends would hold the team's lowest at zero.
    weekend = set(data.weekends.weekend_days)
    sharing = [worker.pk for worker in data.workers if not weekend <= set(worker.always_off)]
    return data.neighbours.weekends_before(sharing, data.weekends.earlier)
