"""A synthetic hospital ward, with early, late and night shifts and contracts in hours."""

from random import Random
from typing import Any

Json = dict[str, Any]

HOUR = 60
SHIFT_MINUTES = {"E": 450, "L": 450, "N": 600}
# The share of all workers that each shift needs, from Monday to Sunday.
STAFFING = {"E": [0.28] * 5 + [0.22] * 2, "L": [0.22] * 5 + [0.18] * 2, "N": [0.09] * 7}
WEEKLY_MINUTES = [2250] * 3 + [1800, 1350]  # Three in five work full time.
DAY_HISTORIES = ["EEO", "LOO", "OOE", "OEE", "OEL", "OLL", "OEEEL"]
FORBIDDEN_SEQUENCES = [
    ("rest after a late shift", ["L", "E"]),
    ("rest after a night", ["N", "EL"]),
    ("two days off after nights", ["N", "O", "*"]),
]


def ward(rng: Random, size: int, weeks: int) -> Json:
    """Only the nurses' cover is a hard limit, so a ward is rarely infeasible unless it is tiny."""
    demand: list[Json] = []
    for shift, shares in STAFFING.items():
        wanted = [round(share * size) for share in shares]
        nurses = max(min(wanted) // 4, 1)
        demand += [
            {"shifts": shift, "target": wanted, "under": 100, "spread": 2},
            {"shifts": shift, "class": "nurse", "min": [nurses] * 7},
        ]
    return {
        "version": 2,
        "weeks": weeks,
        "shifts": [{"id": shift, "minutes": length} for shift, length in SHIFT_MINUTES.items()],
        "weights": {"pair": 10, "weekend": 2},
        "workers": [_worker(rng, n, weeks) for n in range(size)],
        "demand": demand,
    }


def tiring_runs(rng: Random) -> list[Json]:
    """Costs for single days on or off, a sixth day of work, and a third or fourth weekend."""
    weekends = {"of": "*", "unit": "weekends", "before": rng.randint(0, 2)}
    return [
        {"name": "days of work", "of": "*", "soft_min": 2, "under": 15, "soft_max": 5, "over": 5},
        {"name": "single day off", "of": "O", "soft_min": 2, "under": 3},
        {"name": "third weekend in a row", **weekends, "soft_max": 2, "over": 3},
        {"name": "fourth weekend in a row", **weekends, "soft_max": 3, "over": 20},
    ]


def _worker(rng: Random, number: int, weeks: int) -> Json:
    days = range(7 * weeks)
    # Dealt out in turn and not drawn, so that a small ward too has nurses for its nights.
    is_nurse, works_nights = number % 5 in (0, 1), number % 3 in (0, 1)
    absent = days[rng.choice(days) :][: rng.randint(2, 9)] if rng.random() < 0.06 * weeks else []
    owed = rng.choice(WEEKLY_MINUTES) * (len(days) - len(absent)) // 7
    hours = {"of": "*", "unit": "minutes"}
    nights_before = rng.randint(0, 2) if works_nights else 0
    return {
        "id": str(number),
        "classes": ["nurse"] if is_nurse else [],
        "history": rng.choice([*DAY_HISTORIES, "ONN"] if works_nights else DAY_HISTORIES),
        "weekends_before": rng.randint(0, 2),
        "max_work_run": 6,
        "must_off": list(absent),
        "requests": [_request(rng, day) for day in rng.sample(days, rng.randint(0, weeks))],
        "only": [] if works_nights else [{"name": "no nights", "of": "OEL"}],
        "counts": [
            {"name": "contract", **hours, "min": max(owed - 5 * HOUR, 0), "max": owed + 5 * HOUR},
            {"name": "longest week", **hours, "weekly": True, "max": 48 * HOUR},
            {
                "name": "share of nights",
                "of": "N",
                "before": nights_before,
                "target": 0,
                "spread": 1,
            },
        ],
        "runs": [
            *tiring_runs(rng),
            {"name": "nights in a row", "of": "N", "max": 4, "soft_min": 2, "under": 15},
        ],
        "sequences": [{"name": name, "of": list(steps)} for name, steps in FORBIDDEN_SEQUENCES],
    }


def _request(rng: Random, day: int) -> Json:
    wish: Json = {"off": True} if rng.random() < 0.7 else {"off": False, "shift": "E"}
    return {"day": day, "weight": 20, **wish}
