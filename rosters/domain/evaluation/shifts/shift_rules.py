"""Which shifts a worker may have on each day, and what makes a line of them good to work."""

from collections import defaultdict
from collections.abc import Iterator

from rosters.domain.calendars.lines import Day
from rosters.domain.evaluation.elapsed_days import days_past
from rosters.domain.evaluation.shifts.fair_nights import fair_nights
from rosters.domain.evaluation.shifts.team_shifts import TeamShifts, WorkerShifts
from rosters.domain.evaluation.team_data import TeamData
from rosters.domain.evaluation.weights import (
    MINUTE_SHORT,
    SHORT_REST,
    UNWANTED_SHIFT,
    ZERO_HOURS_SHIFT,
    ShiftWeights,
)
from rosters.models import Worker
from rosters.timetable import DAY_MINUTES, HOUR, ShiftTimes
from solver.problem import ANY_SHIFT, CountRule, OnlyRule, Rule, RunRule, SequenceRule

OFF = Day.OFF.value
ALLOWED_SHIFTS, BEFORE_LEAVE = "shifts", "before_leave"
DECENT_REST = 11 * HOUR


def shift_rules(data: TeamData, weights: ShiftWeights, own_days: int) -> dict[int, list[Rule]]:
    """By worker. Empty for a roster of whole days."""
    rules: dict[int, list[Rule]] = defaultdict(list)
    if (team := data.shifts) is None:
        return rules
    unwanted = [*_unwanted(data, team), *_spare_on_holidays(data, team, weights.spare_on_holiday)]
    # A night that has been worked cannot make way for an absence that began the next morning.
    past = days_past(data.roster, data.roster.team.company.today()) if data.roster.replaces else 0
    for worker in data.workers:
        own = team.workers[worker.pk]
        rules[worker.pk] += [
            *_allowed(own),
            *_before_leave(own, data.days_away[worker.pk], past),
            *_blocks(worker, own, weights),
            *_likes(worker, own, weights),
            *_zero_hours(worker),
            *_even_weeks(worker, own, weights),
            *([] if worker.pk in data.neighbours.before else _lone_first_day(worker, own, weights)),
            *unwanted,
        ]
    for pk, share in fair_nights(data, team, weights.night, range(own_days)).items():
        rules[pk].append(share)
    return rules


def _allowed(shifts: WorkerShifts) -> Iterator[Rule]:
    days: dict[str, list[int]] = defaultdict(list)
    for day in range(shifts.period.days):
        days[shifts.letters_on(day)].append(day)
    for letters, own in days.items():
        if len(letters) < len(shifts.timetable.letters):
            is_always = len(days) == 1
            yield OnlyRule(name=ALLOWED_SHIFTS, of=OFF + letters, days=None if is_always else own)


def _before_leave(shifts: WorkerShifts, away: set[int], past: int) -> Iterator[Rule]:
    eves = [day for day in range(past, shifts.period.days) if day + 1 in away and day not in away]
    ending = "".join(s.letter for s in shifts.timetable.shifts if not s.passes_midnight)
    if eves and ending != shifts.timetable.letters:
        yield OnlyRule(name=BEFORE_LEAVE, of=OFF + ending, days=eves)


def _blocks(worker: Worker, shifts: WorkerShifts, weights: ShiftWeights) -> Iterator[Rule]:
    allowed, rules = shifts.allowed, worker.rule_set
    for shift in allowed:
        later = "".join(s.letter for s in allowed if _lateness(s) > _lateness(shift))
        earlier = "".join(s.letter for s in allowed if _lateness(s) < _lateness(shift))
        # Where no rule forbids a short rest, a plan still avoids it.
        rests = ((s, DAY_MINUTES + s.span.start - shift.span.stop) for s in allowed)
        too_soon = "".join(s.letter for s, rest in rests if rest < DECENT_REST)
        for name, steps, weight in (
            ("later_shift", [later], weights.later),
            ("earlier_shift", [earlier], weights.earlier),
            ("earlier_shift", [OFF, earlier], weights.earlier // 2),
            ("short_rest", [too_soon], SHORT_REST * (rules.min_rest_hours is None)),
        ):
            if weight and all(steps):
                yield SequenceRule(name=name, of=[shift.letter, *steps], weight=weight)
    if weights.lone_night and any(s.is_night for s in allowed) and worker.working_days > 1:
        nights = shifts.timetable.nights
        yield RunRule(name="lone_night", of=nights, soft_min=2, under=weights.lone_night)


def _lateness(shift: ShiftTimes) -> int:
    """A night that starts just after midnight is later than any other."""
    return shift.span.start + DAY_MINUTES * (shift.is_night and shift.span.start < 3 * HOUR)


def _likes(worker: Worker, shifts: WorkerShifts, weights: ShiftWeights) -> Iterator[Rule]:
    others = "".join(s.letter for s in shifts.allowed if s.id != worker.preferred_shift_id)
    if 0 < len(others) < len(shifts.allowed) and weights.not_preferred:
        yield SequenceRule(name="preferred_shift", of=[others], weight=weights.not_preferred)
    for shift in shifts.allowed:
        if shift.id == worker.avoided_shift_id and weights.avoided:
            yield SequenceRule(name="avoided_shift", of=[shift.letter], weight=weights.avoided)


def _zero_hours(worker: Worker) -> Iterator[Rule]:
    if worker.has_zero_hours:
        yield SequenceRule(name="zero_hours", of=[ANY_SHIFT], weight=ZERO_HOURS_SHIFT)


def _even_weeks(worker: Worker, shifts: WorkerShifts, weights: ShiftWeights) -> Iterator[Rule]:
    """Or a part-timer's hours would come in a few full weeks."""
    if 0 < worker.working_days < 7 - worker.stated_days_off and weights.full_week:
        for week in shifts.period.calendar_weeks:
            yield CountRule(
                name="even_weeks",
                of=ANY_SHIFT,
                days=[*shifts.period.inside(week)],
                before=sum(day in shifts.near for day in week),
                target=worker.working_days,
                over=weights.full_week,
            )


def _lone_first_day(worker: Worker, shifts: WorkerShifts, weights: ShiftWeights) -> Iterator[Rule]:
    """With no roster before, a lone first day would be free, and draw all the spare hours."""
    has_a_start = not shifts.is_repeating and shifts.period.days > 1
    if has_a_start and weights.lone_day and worker.working_days > 1:
        yield SequenceRule(name="lone_day", of=[ANY_SHIFT, OFF], days=[1], weight=weights.lone_day)


def _unwanted(data: TeamData, team: TeamShifts) -> Iterator[Rule]:
    """A shift that wants nobody on some day does not run then, unless no shift wants anybody."""
    days, shifts = range(data.period.days), team.timetable.shifts
    busy = [day for day in days if any(team.wanted(shift, day) for shift in shifts)]
    shortest = min(shift.minutes for shift in shifts)
    for shift in shifts:
        if idle := [day for day in busy if not team.wanted(shift, day)]:
            # Or a long one would pay as the quickest way to a contract's hours.
            weight = UNWANTED_SHIFT + MINUTE_SHORT * (shift.minutes - shortest)
            yield SequenceRule(name="unwanted_shift", of=[shift.letter], days=idle, weight=weight)


def _spare_on_holidays(data: TeamData, team: TeamShifts, weight: int) -> Iterator[Rule]:
    """A holiday gets no more people than it needs, unless it has an ideal of its own."""
    rows = [cells for by_class in team.demand.values() for cells in by_class.values()]
    days = [
        day
        for day in range(data.period.days)
        if day in data.holidays and not any((cell := row[day]) and cell.ideal for row in rows)
    ]
    if days and weight:
        yield SequenceRule(name="spare_on_holiday", of=[ANY_SHIFT], days=days, weight=weight)
