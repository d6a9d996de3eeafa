"""Synthetic problems. All but `ward` are made round a hidden roster, so that each has one.

week    the paper's model: one repeating week, exact demand and required days
team    contracts, classes, leave, wishes, history, rest rules and fair weekends
strict  the same with exact demand, and no single days off for two in five
humane  a team that also pays for long runs, single days and weekends in a row
ward    three shifts, contracts in hours and rest between shifts, with the same costs
"""

from collections.abc import Sequence
from itertools import product
from math import prod
from random import Random
from typing import Any

import solver
from benchmarks.ward import tiring_runs, ward
from solver.checker import line_breaches
from solver.problem import OFF, WORK

Json = dict[str, Any]

KINDS = ("week", "team", "strict", "humane", "ward")
CLASS_SHARES = {"nurse": 0.4, "senior": 0.25, "first aid": 0.2}
QUIET_DAYS = (0.9, 0.5, 1.0, 0.6, 0.8, 1.5, 1.9)  # How likely each weekday is to be off.
WEEKS = ["".join(letters) for letters in product(WORK + OFF, repeat=7)]
ONE_WEEK = solver.Problem(weeks=1, workers=[])


def generate(kind: str, workers: int, weeks: int, seed: int) -> Json:
    rng = Random(f"{kind}/{workers}/{weeks}/{seed}")
    if kind == "week":
        return _paper_week(rng, workers)
    if kind == "ward":
        return ward(rng, workers, weeks)
    problem = _team(rng, workers, weeks, strict=kind == "strict")
    if kind == "humane":
        problem["version"] = 2
        for worker in problem["workers"]:
            worker["runs"] = tiring_runs(rng)
    return problem


def _paper_week(rng: Random, size: int) -> Json:
    odds = [quiet * rng.uniform(0.5, 1.5) for quiet in QUIET_DAYS]
    shares = {1: 1, 2: 6, 3: 2, 4: 1}
    lines: list[str] = []
    for days_off in shares:
        count = size * shares[days_off] // 10 if days_off < 4 else size - len(lines)
        lines += rng.choices(*_weeks_with(days_off, odds), k=count)
    workers = [
        {
            "id": str(n),
            "days_off": line.count(OFF),
            "must_work": _some_working_days(rng, line, 0.12),
        }
        for n, line in enumerate(lines)
    ]
    need = _cover(lines, 7)
    return {"weeks": 1, "cyclic": True, "workers": workers, "demand": [{"min": need, "max": need}]}


def _team(rng: Random, size: int, weeks: int, *, strict: bool) -> Json:
    staff = [_worker(rng, str(n), weeks, strict=strict) for n in range(size)]
    need = _cover([line for _, line in staff], 7 * weeks)
    loose = {"min": [count * 9 // 10 for count in need], "target": need, "spread": 2}
    demand: list[Json] = [{"min": need, "max": need} if strict else loose]
    for skill in CLASS_SHARES:
        held = _cover([line for worker, line in staff if skill in worker["classes"]], 7 * weeks)
        demand.append({"class": skill, "min": [count * 9 // 10 for count in held]})
    workers = [worker for worker, _ in staff]
    return {
        "weeks": weeks,
        "weights": {"pair": 10, "weekend": 1},
        "workers": workers,
        "demand": demand,
    }


def _worker(rng: Random, name: str, weeks: int, *, strict: bool) -> tuple[Json, str]:
    worker: Json = {
        "id": name,
        "days_off": rng.choice([2] * 7 + [3, 3, 4]),
        "max_work_run": rng.choice([5, 6, 6]),
        "min_work_run": rng.randint(1, 2),
        "min_off_run": 2 if strict and rng.random() < 0.4 else 1,
    }
    drawn = _legal_days(rng, worker, weeks + 1)
    worker["history"], line = drawn[:7], drawn[7:]
    if rng.random() < weeks / 16:  # A week of leave, if their runs allow it.
        first = 7 * rng.randrange(weeks)
        leave = {"leave": [day for day in range(first, first + 7) if line[day] == WORK]}
        away = line[:first] + OFF * 7 + line[first + 7 :]
        if not line_breaches(
            solver.Problem(weeks=weeks, workers=[]),
            solver.Worker.model_validate(worker | leave),
            away,
        ):
            worker, line = worker | leave, away
    return worker | {
        "classes": [skill for skill, share in CLASS_SHARES.items() if rng.random() < share],
        "weekends_before": rng.randint(0, 2),
        "must_work": _some_working_days(rng, line, 0.03),
        "requests": [
            {"day": day, "off": rng.random() < 0.85, "weight": rng.choice([5, 15])}
            for day in rng.sample(range(len(line)), rng.randint(0, weeks))
        ],
    }, line


def _legal_days(rng: Random, rules: Json, weeks: int) -> str:
    """Add a week at a time, and step back from a dead end."""
    choices, odds = _weeks_with(rules["days_off"], QUIET_DAYS)
    days = ""
    while len(days) < 7 * weeks:
        worker = solver.Worker(**rules, history=days[-14:])
        drawn = rng.choices(choices, odds, k=30)
        week = next((week for week in drawn if not line_breaches(ONE_WEEK, worker, week)), None)
        days = days + week if week else days[:-14]
    return days


def _weeks_with(days_off: int, odds: Sequence[float]) -> tuple[list[str], list[float]]:
    weeks = [week for week in WEEKS if week.count(OFF) == days_off]
    return weeks, [prod(odds[day] for day in range(7) if week[day] == OFF) for week in weeks]


def _some_working_days(rng: Random, line: str, share: float) -> list[int]:
    return [day for day, letter in enumerate(line) if letter == WORK and rng.random() < share]


def _cover(lines: list[str], days: int) -> list[int]:
    return [sum(line[day] == WORK for line in lines) for day in range(days)]
