"""Tiny problems that mix every rule, and their answers by brute force."""

from itertools import product
from random import Random

from hypothesis import strategies as st

import solver
from solver import checker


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


def tiny_problems(**sizes):
    return st.integers(0, 2**32).map(lambda seed: tiny_problem(seed, **sizes))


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
    lines = map("".join, product("WO", repeat=problem.days))
    for rule in checker.LINE_RULES:  # Each rule sees only the lines that have kept those before it.
        lines = [line for line in lines if not any(rule(problem, worker, line))]
    return lines


def brute_force(data):
    """The best score, or None. Rosters with the same cover are tried as one."""
    problem = solver.parse(data)
    best = {((0,) * problem.days,) * len(problem.demand): 0}
    for worker in problem.workers:
        counted, reached = [row.counts(worker) for row in problem.demand], {}
        for line in legal_lines(problem, worker):
            gain = checker.line_score(problem, worker, line)
            for covers, score in best.items():
                after = tuple(
                    tuple(n + (letter == "W") for n, letter in zip(cover, line, strict=True))
                    if counts
                    else cover
                    for cover, counts in zip(covers, counted, strict=True)
                )
                reached[after] = max(reached.get(after, score + gain), score + gain)
        best = reached
    scores = []
    for covers, score in best.items():
        rows = list(zip(problem.demand, covers, strict=True))
        if not any(any(checker.cover_breaches(problem, *row)) for row in rows):
            scores.append(score - sum(checker.cover_cost(problem, *row) for row in rows))
    return max(scores, default=None)
