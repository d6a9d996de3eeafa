"""Tiny problems that mix every rule, and their answers by brute force."""

from functools import partial
from itertools import product
from operator import add
from random import Random

from hypothesis import strategies as st

import solver
from solver import checker
from solver.rules import rules_of


def tiny_problem(seed, *, most_workers=4, most_weeks=1):
    rng = Random(seed)
    weeks, cyclic = rng.randint(1, most_weeks), rng.random() < 0.35
    workers = [_worker(rng, f"w{n}", weeks, cyclic) for n in range(rng.randint(1, most_workers))]
    if rng.random() < 0.3:
        workers[-1] = workers[0] | {"id": workers[-1]["id"]}
    weights = {"pair": [0, 1, 10], "weekend": [0, 0, 3], "change": [0, 2]}
    problem = {
        "weeks": weeks,
        "cyclic": cyclic,
        "weights": {name: rng.choice(values) for name, values in weights.items()},
        "workers": workers,
        "demand": [_demand(rng, skill, workers) for skill in rng.sample([None, None, "a"], 2)],
    }
    if rng.random() < 0.4:
        last = 7 * weeks - 1
        problem["weekends"] = [[last, 0], [3]] if cyclic else [[0], [3, 4], [last]]
    return problem


def tiny_shift_problem(seed, *, most_workers=3, most_days=7, most_shifts=2):
    """Version 2: the same, with shifts, any number of days and the general rules."""
    rng = Random(seed)
    in_weeks = most_days >= 7 and rng.random() < 0.5
    days = 7 * rng.randint(1, most_days // 7) if in_weeks else rng.randint(1, most_days)
    shifts = "ELN"[: rng.randint(1, most_shifts)]
    problem = {
        "version": 2,
        "shifts": [{"id": each, "minutes": rng.choice([0, 450, 480, 600])} for each in shifts],
        "weights": {name: rng.choice([0, 0, 1, 5]) for name in ("pair", "weekend", "change")},
    } | ({"weeks": days // 7, "cyclic": rng.random() < 0.5} if in_weeks else {"days": days})
    if days > 4 and rng.random() < 0.6:
        wraps = problem.get("cyclic") and rng.random() < 0.7
        problem["weekends"] = [[2, 3], *([[days - 1, 0]] if wraps else [[0], [days - 1]]), [1]]
    draw = _ShiftDraw(rng, problem, days, shifts)
    workers = [draw.worker(f"w{n}") for n in range(rng.randint(1, most_workers))]
    if rng.random() < 0.3:
        workers[-1] = workers[0] | {"id": workers[-1]["id"]}
    demand = [_demand(rng, skill, workers) for skill in rng.sample([None, None, "a"], 2)]
    for row in demand:
        row |= draw.some(shifts=(0.7, draw.letter_set()))
    return problem | {"workers": workers, "demand": demand}


def tiny_rotation(seed):
    """Two weeks of whole days, which is as much as brute force can take."""
    rng = Random(seed)
    problem = {
        "version": 2,
        "rotation": True,
        "cyclic": True,
        "weeks": 2,
        "shifts": [{"id": "E", "minutes": 450}],
        "weights": {name: rng.choice([0, 0, 1, 5]) for name in ("pair", "weekend", "change")},
    }
    if rng.random() < 0.4:
        problem["weekends"] = rng.choice([[[6, 7], [13, 0]], [[2, 3], [13, 0], [1]]])
    draw = _ShiftDraw(rng, problem, 14, "E")
    workers = [draw.worker("w0") | {"days_off": rng.choice([2, 3])}]
    if rng.random() < 0.4:
        workers.append(draw.worker("w1") | {"days_off": rng.choice([1, 5])})
    demand = [_demand(rng, skill, workers * 2) for skill in rng.sample([None, None, "a"], 2)]
    return problem | {"workers": workers, "demand": demand}


def tiny_problems(**sizes):
    return st.integers(0, 2**32).map(lambda seed: tiny_problem(seed, **sizes))


def tiny_shift_problems(**sizes):
    return st.integers(0, 2**32).map(lambda seed: tiny_shift_problem(seed, **sizes))


class _ShiftDraw:
    """Random workers and rules for one problem."""

    def __init__(self, rng, problem, days, shifts):
        self.rng, self.days, self.shifts = rng, days, shifts
        self.weeks, self.cyclic = problem.get("weeks"), problem.get("cyclic")

    def some(self, **options):
        return {key: value for key, (odds, value) in options.items() if self.rng.random() < odds}

    def letters(self, length):
        return "".join(self.rng.choices("O" + self.shifts, k=length))

    def letter_set(self):
        return self.rng.choice(["*", "*", "O", self.shifts[0], self.shifts[-1], self.letters(2)])

    def some_days(self):
        return self.rng.sample(range(self.days), k=self.rng.randint(0, min(self.days, 8)))

    def worker(self, name):
        rng = self.rng

        def rules(draw):
            return [draw() | self.some(name=(0.5, "named")) for _ in range(rng.randint(1, 3))]

        wish = {"day": rng.randrange(self.days), "off": rng.random() < 0.5, "weight": 7}
        return {"id": name} | self.some(
            classes=(0.5, ["a"]),
            days_off=(0.3 if self.weeks else 0, [1, 4]),
            must_work=(0.15, [rng.randrange(self.days)]),
            leave=(0.15, [rng.randrange(self.days)]),
            max_work_run=(0.3, rng.randint(2, 5)),
            min_off_run=(0.1, 2),
            max_weekends=(0.1, rng.randint(0, 2)),
            weekends_before=(0.3, 2),
            history=(0 if self.cyclic else 0.6, self.letters(rng.randint(1, 7))),
            current=(0.4, self.letters(self.days)),
            requests=(0.5, [wish | self.some(shift=(0.6, rng.choice(self.shifts)))]),
            only=(0.25, [self.only()]),
            counts=(0.7, rules(self.count)),
            runs=(0.6, rules(self.run)),
            sequences=(0.6, rules(self.sequence)),
        )

    def only(self):
        return {"of": self.letter_set() + self.letters(1)} | self.some(days=(0.7, self.some_days()))

    def count(self):
        rng = self.rng
        unit, size = rng.choice([("days", 1), ("days", 1), ("minutes", 450), ("weekends", 1)])
        rule = {"of": self.letter_set(), "unit": unit}
        if self.weeks and rng.random() < 0.3:
            rule["weekly"] = True
        else:
            rule |= self.some(days=(0.3, self.some_days()), before=(0.3, rng.randint(0, 2 * size)))
        if rng.random() < 0.5:
            rule["target"] = rng.randint(0, 4 * size)
            rule |= self.some(over=(0.5, 2), under=(0.5, 3), spread=(0.5 if size == 1 else 0.1, 1))
        least = rng.randint(0, 2 * size if unit != "weekends" else 1)
        return rule | self.some(min=(0.25, least), max=(0.5, least + rng.randint(0, 5 * size)))

    def run(self):
        rng, rule = self.rng, {"of": self.letter_set()}
        least = rng.choice([0, 2, 2, 3, 20])
        if rng.random() < 0.3:
            rule |= {"unit": "weekends"} | self.some(before=(0 if self.cyclic else 0.5, 2))
            least = 0
        else:
            rule |= self.some(min=(0.3, least))
            rule |= {"soft_min": rng.choice([2, 3, 30]), "under": 4} if rng.random() < 0.4 else {}
        rule |= {"soft_max": rng.choice([0, 1, 2, 30]), "over": 3} if rng.random() < 0.5 else {}
        return rule | self.some(max=(0.35, least + rng.choice([0, 1, 2, 3, 30])))

    def sequence(self):
        steps = [self.letter_set() for _ in range(self.rng.choice([1, 2, 2, 2, 3, 3, 4, 7]))]
        weight = (0.5 if steps[1:] else 0.9, self.rng.choice([0, 2, 9]))
        return {"of": steps} | self.some(days=(0.3, self.some_days()), weight=weight)


def _worker(rng, name, weeks, cyclic):
    days = 7 * weeks

    def letters(length):
        return "".join(rng.choices("WO", [2, 1], k=length))

    def wish():
        return {"day": rng.randrange(days), "off": rng.random() < 0.7, "weight": rng.randint(0, 12)}

    options = {
        "classes": (0.5, ["a"]),
        "days_off": (0.8, rng.choice([2, 2, 3, [1, 3], [2, 4]])),
        "days_off_by_week": (0.1, [sorted(rng.sample(range(1, 6), 2)) for _ in range(weeks)]),
        "total_days_off": (0.2, [2 * weeks - 1, 3 * weeks]),
        "leave": (0.2, rng.sample(range(days), 2)),
        "must_work": (0.2, [rng.randrange(days)]),
        "must_off": (0.2, [rng.randrange(days)]),
        "max_work_run": (0.5, rng.choice([3, 4, 5, 5, 6, 30])),
        "min_work_run": (0.3, rng.choice([0, 2, 2, 3, 20])),
        "min_off_run": (0.3, rng.choice([2, 2, 2, 3, 20])),
        "max_weekends": (0.15, rng.randint(0, weeks)),
        "history": (0 if cyclic else 0.5, letters(rng.randint(1, 8))),
        "weekends_before": (0.4, rng.randint(0, 3)),
        "requests": (0.6, [wish() for _ in range(rng.randint(1, 3))]),
        "current": (0.4, letters(days)),
    }
    return {"id": name} | {
        key: value for key, (odds, value) in options.items() if rng.random() < odds
    }


def _demand(rng, skill, workers):
    size = sum(skill is None or skill in worker.get("classes", []) for worker in workers)
    row = {"class": skill}
    if rng.random() < 0.7:
        row["min"] = [rng.randint(0, (2 * size + 1) // 3) for _ in range(7)]
    if rng.random() < 0.3:
        row["max"] = [rng.randint(max(least, size - 1), size) for least in row.get("min", [0] * 7)]
    if rng.random() < 0.6:
        row["target"] = [rng.randint(0, size + 1) for _ in range(7)]
        row |= {cost: rng.choice([0, 1, 7]) for cost in ("over", "under", "spread")}
    return row


def legal_lines(problem, worker):
    """Each legal line, with its score."""
    lines = map("".join, product(problem.letters, repeat=problem.days))
    for rule in rules_of(problem, worker):  # Each sees only the lines that kept those before it.
        judge = partial(checker.JUDGES[type(rule)], problem, worker)
        lines = [line for line in lines if solver.Breach not in map(type, judge(line, rule))]
    return {line: checker.line_score(problem, worker, line) for line in lines}


def brute_force(data):
    """The best score, or None. Rosters with the same cover are tried as one."""
    problem = solver.parse(data)
    rows, days = problem.demand, problem.demand_days
    best = {(0,) * days * len(rows): 0}
    for worker in problem.workers:
        counted = [problem.spelled_out(row.shifts) * row.counts(worker) for row in rows]
        choices, reached = {}, {}
        for line, gain in legal_lines(problem, worker).items():
            adds = tuple(
                sum(map(line[day::days].count, letters))
                for letters in counted
                for day in range(days)
            )
            choices[adds] = max(choices.get(adds, gain), gain)
        for (adds, gain), (cover, score) in product(choices.items(), best.items()):
            after = tuple(map(add, cover, adds))
            reached[after] = max(reached.get(after, score + gain), score + gain)
        best = reached
    scores = []
    for cover, score in best.items():
        covers = [(row, cover[n * days : (n + 1) * days]) for n, row in enumerate(rows)]
        if not any(any(checker.cover_breaches(problem, *each)) for each in covers):
            scores.append(score - sum(checker.cover_cost(problem, *each) for each in covers))
    return max(scores, default=None)
