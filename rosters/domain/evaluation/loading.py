"""Loading a roster's inputs from the database."""

from collections import defaultdict
from copy import copy
from datetime import date

from django.db.models import Prefetch, Q

import solver
from rosters.domain.calendars.daily_demand import DemandByClass, daily_demand
from rosters.domain.calendars.holidays import holidays_between
from rosters.domain.calendars.lines import Lines, LineText
from rosters.domain.calendars.neighbours import FAIRNESS_DAYS, UNKNOWN, Neighbours
from rosters.domain.evaluation.contracts import NOBODY_NEEDED, solver_worker
from rosters.domain.evaluation.elapsed_days import days_before_joining
from rosters.domain.evaluation.inputs import Mark, Person, RosterInputs
from rosters.domain.evaluation.snapshots import from_snapshot
from rosters.domain.evaluation.weights import PriorityWeights
from rosters.models import Demand, Request, Roster, SkillClass, Worker
from rosters.period import Period

Kind = Request.Kind


def inputs_of(roster: Roster) -> RosterInputs:
    """A draft follows today's data. A published roster keeps what it was published with."""
    return from_snapshot(roster.snapshot) if roster.snapshot else current_inputs(roster)


def current_inputs(roster: Roster, within: Lines | None = None) -> RosterInputs:
    """With `within`, only those workers and days count that these lines give."""
    company, period, weights = roster.team.company, roster.period, PriorityWeights.of(roster.team)
    demand = daily_demand(roster.team, period.dates, dated=not roster.repeating)
    people, contracts = _people_and_contracts(roster, demand, weights, within)
    # Version 1 wherever it will do, since the version is part of the digest.
    has_general_rules = any(contract.has_general_rules for contract in contracts)
    problem = solver.Problem(
        version=2 if has_general_rules else 1,
        weeks=period.weeks,
        cyclic=roster.repeating,
        weekends=period.weekends(company.weekend_days, cyclic=roster.repeating),
        weights=solver.Weights(pair=weights.pair, weekend=weights.weekend),
        workers=contracts,
        demand=[_row(name, demand, contracts, weights) for name in demand],
    )
    named = {} if roster.repeating else holidays_between(company, roster.start, roster.end)
    return RosterInputs(
        start=roster.start,
        weekend_days=company.weekend_days,
        people=people,
        problem=problem,
        holidays={period.number_of(day): name for day, name in named.items()},
        all_must_work={
            name or "": [day for day, cell in enumerate(cells) if cell and cell.everyone]
            for name, cells in demand.items()
        },
    )


def week_after(roster: Roster) -> solver.Problem:
    """The week after a roster's last, as the data stands."""
    week = copy(roster)
    week.set_period(roster.period.following(7))
    return current_inputs(week).problem


def _people_and_contracts(
    roster: Roster, demand: DemandByClass, weights: PriorityWeights, within: Lines | None
) -> tuple[list[Person], list[solver.Worker]]:
    """Each worker as the pages know them, and as the solver does."""
    period, dates = roster.period, roster.period.dates
    workers = [worker for worker in _workers(roster) if within is None or worker.pk in within]
    requests, late = _requests(roster), days_before_joining(roster, workers)
    neighbours = Neighbours.of(roster, [worker.pk for worker in workers])
    weekends_before = _weekends_before(roster, workers, neighbours)
    idle = {day for day in range(period.days) if not _needs_anyone(demand, day)}
    people, contracts = [], []
    for worker in workers:
        usual = _usual_marks(worker, dates, demand)
        marks = _marks(roster, worker, dates, usual, requests[worker.pk], neighbours)
        marks = marks[late.get(worker.pk, 0) :].rjust(len(marks), Mark.NOT_ON_TEAM)
        if within:
            marks = _only_within(marks, within[worker.pk])
        person = Person(
            id=worker.pk,
            name=worker.name,
            marks=marks,
            wishes=_wishes(roster, requests[worker.pk], marks),
            future=neighbours.future(worker.pk),
            least_off=max(worker.rule_set.min_days_off, 1),
        )
        past = neighbours.history(worker.pk), weekends_before.get(worker.pk, 0)
        without_leave = _with_idle_days(usual, idle)
        people.append(person)
        contracts.append(solver_worker(worker, person, *past, weights, without_leave, period))
    return people, contracts


def _only_within(marks: str, line: LineText) -> str:
    days = zip(marks, line.each_day(), strict=True)
    return "".join(mark if day.is_on_team else Mark.NOT_ON_TEAM for mark, day in days)


def _with_idle_days(marks: list[Mark], idle: set[int]) -> str:
    return "".join(
        NOBODY_NEEDED if mark == Mark.NONE and day in idle else mark
        for day, mark in enumerate(marks)
    )


def _workers(roster: Roster) -> list[Worker]:
    # Somebody who has moved to another team keeps the days already published here.
    published_here = Roster.objects.filter(
        team=roster.team, start=roster.start, status=Roster.Status.PUBLISHED
    ).values("lines__worker")
    belongs = Q(team=roster.team) | Q(pk__in=[] if roster.repeating else published_here)
    # The order of classes is part of a stored digest, so it is not that of the pages.
    classes = Prefetch("classes", SkillClass.objects.order_by("name"))
    workers = Worker.objects.filter(belongs).select_related("rule_set").prefetch_related(classes)
    last = date.max if roster.repeating else roster.end
    return [w for w in workers if max(w.employment[0], roster.start) <= min(w.employment[1], last)]


def _requests(roster: Roster) -> dict[int, list[Request]]:
    by_worker: dict[int, list[Request]] = defaultdict(list)
    if not roster.repeating:
        for request in Request.objects.filter(
            Q(worker__team=roster.team) | Q(worker__in=roster.lines.values("worker")),
            state=Request.State.APPROVED,
            first_day__lte=roster.end,
            last_day__gte=roster.start,
        ):
            by_worker[request.worker_id].append(request)
    return by_worker


def _row(
    name: str | None, demand: DemandByClass, workers: list[solver.Worker], weights: PriorityWeights
) -> solver.Demand:
    cells = [cell or Demand() for cell in demand[name]]
    size, members = len(workers), [w for w in workers if name is None or name in w.classes]
    least = [
        max(
            cell.least,
            sum(day in w.must_work for w in members) if cell.everyone and cell.most is None else 0,
        )
        for day, cell in enumerate(cells)
    ]
    row: dict[str, object] = {"class": name, "min": least}
    if any(cell.most is not None for cell in cells):
        row["max"] = [max(size, cell.least) if cell.most is None else cell.most for cell in cells]
    # Aiming a class at its least would only push its members off on the same days as the rest.
    if name is None or any(cell.ideal is not None for cell in cells):
        row["target"] = [cell.least if cell.ideal is None else cell.ideal for cell in cells]
        row["spread"] = weights.spread
    return solver.Demand.model_validate(row)


def _needs_anyone(demand: DemandByClass, day: int) -> bool:
    cells = (week[day] for week in demand.values())
    return any(cell and (cell.least or cell.ideal or cell.everyone) for cell in cells)


def _usual_marks(worker: Worker, dates: list[date], demand: DemandByClass) -> list[Mark]:
    """Later layers win: the class's day, the worker's fixed weekdays, closing."""
    marks = [Mark.NONE] * len(dates)
    for name in (None, *(skill.name for skill in worker.classes.all())):
        for day, cell in enumerate(demand.get(name, ())):
            if cell and cell.everyone:
                marks[day] = Mark.CLASS_MUST_WORK
    fixed = dict.fromkeys(worker.always_on, Mark.ALWAYS_ON)
    fixed |= dict.fromkeys(worker.always_off, Mark.ALWAYS_OFF)
    for day, cell in enumerate(demand[None]):
        closed = cell is not None and cell.closes
        marks[day] = Mark.CLOSED if closed else fixed.get(dates[day].weekday(), marks[day])
    return marks


def _marks(
    roster: Roster,
    worker: Worker,
    dates: list[date],
    usual: list[Mark],
    requests: list[Request],
    neighbours: Neighbours,
) -> str:
    """On top of the usual marks, later layers win: a required day, leave, employment."""
    marks = list(usual)
    for request in sorted(requests, key=lambda request: request.kind == Kind.LEAVE):
        for day in roster.period.numbers_of(request.period):
            if request.kind == Kind.LEAVE:
                marks[day] = leave_mark(request, dates[day])
            elif request.kind in (Kind.MUST_WORK, Kind.MUST_OFF):
                marks[day] = Mark.MUST_WORK if request.kind == Kind.MUST_WORK else Mark.MUST_OFF
    first, last = worker.employment
    elsewhere = neighbours.elsewhere.get(worker.pk, UNKNOWN * len(dates))
    for day, when in enumerate(() if roster.repeating else dates):
        if not first <= when <= last or elsewhere[day] != UNKNOWN:
            marks[day] = Mark.NOT_ON_TEAM
    return "".join(marks)


def leave_mark(leave: Request, day: date) -> Mark:
    return Mark.LEAVE if day.isoformat() in leave.charged else Mark.OFF_DURING_LEAVE


def _wishes(roster: Roster, requests: list[Request], marks: str) -> dict[int, bool]:
    return {
        day: request.kind == Kind.WISH_OFF
        for request in requests
        if request.kind in (Kind.WISH_OFF, Kind.WISH_ON)
        for day in roster.period.numbers_of(request.period)
        if marks[day] not in (Mark.NOT_ON_TEAM, Mark.LEAVE, Mark.OFF_DURING_LEAVE)
    }


def _weekends_before(
    roster: Roster, workers: list[Worker], neighbours: Neighbours
) -> dict[int, int]:
    weekend = roster.team.company.weekend_days
    # With the roster's first day, to find a weekend that runs into it: that one counts there.
    lately = Period(roster.period.date_of(-FAIRNESS_DAYS), roster.start)
    weekends = [days for days in lately.weekends(weekend) if FAIRNESS_DAYS not in days]
    # Those who never work weekends would hold the team's lowest at zero.
    sharing = [worker.pk for worker in workers if not set(weekend) <= set(worker.always_off)]
    return neighbours.weekends_before(sharing, weekends)
