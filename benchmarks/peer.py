"""The problem as one would write it for OR-Tools CP-SAT: a Boolean per worker, day and letter."""

from collections.abc import Callable, Iterable, Sequence
from time import monotonic
from typing import Any

from ortools.sat.python import cp_model

import solver
from benchmarks.runs import Run
from solver import rules
from solver.problem import OFF

BUILD_SECONDS = 120
MOST_CHORDS = 64  # A square over a wider range than this is written as a product.

Literal = Any  # A Boolean variable, its negation, or a `bool` where the value is known.


def solve_with_peer(problem: solver.Problem, *, time_limit: float, threads: int) -> Run:
    """Building the model is not counted against the peer's time, and has a limit of its own."""
    model, lines, began = _Model(), [], monotonic()
    for worker in problem.workers:
        lines.append(_add_worker(model, problem, worker))
        if monotonic() - began > BUILD_SECONDS:
            return Run("model not built in time", seconds=monotonic() - began)
    for row in problem.demand:
        _add_demand(model, problem, row, [line for line in lines if row.counts(line.worker)])
    model.sat.maximize(-cp_model.LinearExpr.sum(model.costs))

    peer, trace = cp_model.CpSolver(), _Trace()
    peer.parameters.max_time_in_seconds, peer.parameters.num_workers = time_limit, threads
    status = peer.solve(model.sat, trace)
    seconds = monotonic() - trace.began
    if status == cp_model.MODEL_INVALID:
        raise RuntimeError(f"the peer's model is invalid: {model.sat.validate()}")
    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return Run("infeasible" if status == cp_model.INFEASIBLE else "unknown", seconds=seconds)
    report = solver.check(problem, {line.worker.id: line.read(peer) for line in lines})
    bound = round(peer.best_objective_bound)
    # Short of the optimum its helper variables may understate a roster, so the checker scores it.
    if report.breaches or not round(peer.objective_value) <= report.score <= bound:
        raise RuntimeError("the peer's model is not the problem")
    name = "optimal" if status == cp_model.OPTIMAL else "feasible"
    return Run(name, report.score, bound, seconds, trace.points)


class _Trace(cp_model.CpSolverSolutionCallback):  # type: ignore[misc, unused-ignore]
    def __init__(self) -> None:
        super().__init__()
        self.began, self.points = monotonic(), list[tuple[float, int]]()

    def on_solution_callback(self) -> None:
        self.points.append((monotonic() - self.began, round(self.objective_value)))


class _Model:
    """CP-SAT's model, and the costs that make up its objective."""

    def __init__(self) -> None:
        self.sat: Any = cp_model.CpModel()
        self.costs: list[Any] = []

    def charge(self, weight: int, amount: Any) -> None:
        if weight:
            self.costs.append(weight * amount)

    def avoid(self, literals: Sequence[Literal], weight: int | None = None) -> None:
        """A clause against all of these holding at once. With a weight, it can be bought off."""
        if weight == 0 or any(each is False for each in literals):
            return
        clause = [~each for each in literals if each is not True]
        if weight is not None:
            clause.append(self.sat.new_bool_var(""))
            self.charge(weight, clause[-1])
        self.sat.add_bool_or(clause)

    def any_of(self, literals: Iterable[Literal]) -> Literal:
        possible = [each for each in literals if each is not False]
        if any(each is True for each in possible):
            return True
        if len(possible) < 2:
            return possible[0] if possible else False
        result = self.sat.new_bool_var("")
        self.sat.add_bool_or([*possible, ~result])
        self.sat.add_bool_and([~each for each in possible]).only_enforce_if(~result)
        return result


class _Line:
    """One worker's variables. A letter that an `Only` rule excludes gets none."""

    def __init__(
        self, model: _Model, problem: solver.Problem, worker: solver.Worker, only: list[rules.Only]
    ) -> None:
        self.model, self.problem, self.worker = model, problem, worker
        allowed = [problem.letters] * problem.days
        for rule in only:
            for day in rule.days:
                allowed[day] = "".join(each for each in allowed[day] if each in rule.letters)
        self.choices = [self._choose_one(letters) for letters in allowed]
        self._sets: dict[tuple[int, str], Literal] = {}
        self._weekends: dict[tuple[tuple[int, ...], str], Literal] = {}

    def _choose_one(self, letters: str) -> dict[str, Literal]:
        if len(letters) == 1:
            return {letters: True}
        if len(letters) == 2:
            second = self.model.sat.new_bool_var("")
            return {letters[0]: ~second, letters[1]: second}
        choice = {letter: self.model.sat.new_bool_var("") for letter in letters}
        self.model.sat.add_exactly_one(choice.values())
        return choice

    def options(self, day: int, letters: str) -> list[Literal]:
        """A literal for each of `letters` that the day may have. At most one of them holds."""
        if day < 0 and not self.problem.cyclic:
            history = self.worker.history
            return [True] if -day <= len(history) and history[day] in letters else []
        return [literal for letter, literal in self.choices[day].items() if letter in letters]

    def has(self, day: int, letters: str) -> Literal:
        """Whether the day has one of `letters`. Negative days are history, or wrap round."""
        if day < 0 and not self.problem.cyclic:
            return bool(self.options(day, letters))
        day %= len(self.choices)
        if (day, letters) not in self._sets:
            self._sets[day, letters] = self._literal_for(day, letters)
        return self._sets[day, letters]

    def _literal_for(self, day: int, letters: str) -> Literal:
        inside = self.options(day, letters)
        outside = [each for letter, each in self.choices[day].items() if letter not in letters]
        if not inside or not outside:
            return bool(inside)
        if len(inside) == 1:
            return inside[0]
        if len(outside) == 1:
            return ~outside[0]
        result = self.model.sat.new_bool_var("")
        self.model.sat.add_exactly_one([*inside, ~result])
        return result

    def weekend_has(self, days: Iterable[int], letters: str) -> Literal:
        key = (tuple(days), letters)
        if key not in self._weekends:
            self._weekends[key] = self.model.any_of(self.has(day, letters) for day in key[0])
        return self._weekends[key]

    def read(self, peer: Any) -> str:
        return "".join(
            next(letter for letter, literal in choice.items() if peer.boolean_value(literal))
            for choice in self.choices
        )


def _add_worker(model: _Model, problem: solver.Problem, worker: solver.Worker) -> _Line:
    own = rules.rules_of(problem, worker)
    line = _Line(model, problem, worker, [rule for rule in own if isinstance(rule, rules.Only)])
    for rule in own:
        if not isinstance(rule, rules.Only):
            ADDERS[type(rule)](model, line, rule)
    for day in range(problem.days if problem.weights.pair else 0):
        broken = model.any_of(_negated(line.has(each, OFF)) for each in (day - 1, day))
        model.charge(-problem.weights.pair, _negated(broken))
    for wish in worker.requests:
        works = line.has(wish.day, problem.spelled_out(wish.shift))
        model.charge(wish.weight, works if wish.off else _negated(works))
    for day, letter in enumerate(worker.current or ""):
        model.charge(problem.weights.change, _negated(line.has(day, letter)))
    return line


def _add_count(model: _Model, line: _Line, rule: rules.Count) -> None:
    if rule.unit == "weekends":
        groups = ([d for d in group if d in rule.days] for group in line.problem.weekend_groups)
        terms = [line.weekend_has(group, rule.letters) for group in groups]
        most = len(terms)
    elif rule.unit == "minutes":
        minutes = {
            letter: n for letter, n in line.problem.minutes.items() if letter in rule.letters
        }
        terms = [n * line.has(day, letter) for day in rule.days for letter, n in minutes.items()]
        most = len(rule.days) * max(minutes.values(), default=0)
    else:
        terms = [line.has(day, rule.letters) for day in rule.days]
        most = len(terms)
    amount = cp_model.LinearExpr.sum([rule.before, *(1 * term for term in terms)])
    if rule.least:
        model.sat.add(amount >= rule.least)
    if rule.most is not None:
        model.sat.add(amount <= rule.most)
    lowest = rule.before - rule.target
    _add_target(model, rule, amount - rule.target, lowest, lowest + most, most <= MOST_CHORDS)


def _add_run(model: _Model, line: _Line, rule: rules.Run) -> None:
    """A clause for each stretch that is too long or too short, as in OR-Tools' own example."""
    problem = line.problem
    if rule.unit == "weekends":
        weekends = sorted(problem.weekend_groups, key=min)
        past = [True] * rule.before
        steps = [line.weekend_has(group, rule.letters) for group in weekends]
    else:
        past = [letter in rule.letters for letter in line.worker.history]
        steps = [line.has(day, rule.letters) for day in range(problem.days)]
    known = (steps if problem.cyclic else past) + steps
    shortest = max(rule.least, rule.soft_least if rule.under else 0)
    for end in range(len(known) - len(steps), len(known)):
        for longest, weight in ((rule.most, None), (rule.soft_most, rule.over)):
            if longest is not None and problem.cyclic:  # An endless run is past every limit.
                longest = min(longest, len(steps) - 1)
            if longest is not None and end >= longest:
                model.avoid(known[end - longest : end + 1], weight)
        for length in range(1, min(shortest, len(steps) if problem.cyclic else end)):
            start = end - length
            closed = [_negated(known[start - 1]), *known[start:end], _negated(known[end])]
            cost = None if length < rule.least else rule.under * (rule.soft_least - length)
            model.avoid(closed, cost)


def _add_pattern(model: _Model, line: _Line, rule: rules.Pattern) -> None:
    for last in rule.days:
        steps = list(enumerate(rule.steps, last - len(rule.steps) + 1))
        if rule.weight is None and len(steps) == 2:
            # The usual rule of rest between shifts. This form needs no variable for either set.
            first, second = (line.options(day, letters) for day, letters in steps)
            if first and second:
                model.sat.add_at_most_one(first + second)
        else:
            model.avoid([line.has(day, letters) for day, letters in steps], rule.weight)


ADDERS: dict[type, Callable[[_Model, _Line, Any], None]] = {
    rules.Count: _add_count,
    rules.Run: _add_run,
    rules.Pattern: _add_pattern,
}


def _add_demand(
    model: _Model, problem: solver.Problem, row: solver.Demand, lines: list[_Line]
) -> None:
    letters = problem.spelled_out(row.shifts)
    least, most, target = (
        problem.daily(each) if each else [] for each in (row.min, row.max, row.target)
    )
    people = len(lines) * problem.people_per_worker
    for day in range(problem.demand_days):
        count = model.sat.new_int_var(0, people, "")
        days = range(day, problem.days, problem.demand_days)  # In a rotation, one in each week.
        model.sat.add(count == sum(line.has(each, letters) for line in lines for each in days))
        if least:
            model.sat.add(count >= least[day])
        if most:
            model.sat.add(count <= most[day])
        if target:
            _add_target(model, row, count - target[day], -target[day], people - target[day])


def _add_target(
    model: _Model,
    costs: rules.Count | solver.Demand,
    excess: Any,
    lowest: int,
    highest: int,
    chords: bool = False,
) -> None:
    """Charge for the `excess` over a target, which lies between `lowest` and `highest`."""
    sat, furthest = model.sat, max(-lowest, highest)
    if costs.over or costs.under:
        over, under = (sat.new_int_var(0, max(each, 0), "") for each in (highest, -lowest))
        sat.add(excess == over - under)
        model.charge(costs.over, over)
        model.charge(costs.under, under)
    if not costs.spread:
        return
    square = sat.new_int_var(max(lowest, -highest, 0) ** 2, furthest**2, "")
    model.charge(costs.spread, square)
    if chords:  # The lines through neighbouring squares are exact at whole numbers.
        for at in range(lowest, highest):
            sat.add(square >= (2 * at + 1) * excess - at * (at + 1))
    else:
        factor = sat.new_int_var(lowest, highest, "")
        sat.add(factor == excess)
        sat.add_multiplication_equality(square, [factor, factor])


def _negated(literal: Literal) -> Literal:
    return not literal if isinstance(literal, bool) else ~literal
