"""Rounding by degrees: the passes of the relaxation go on, while each blend is pulled to one line.

The workers who can settle at no loss do so first, and the others have time to make room for them.
"""

import numpy as np

from solver.budget import Budget
from solver.tight.blending import passes
from solver.tight.model import Roster
from solver.tight.relax import Relaxation
from solver.tight.sweeps import sweep

FIRST_PULL, LAST_PULL = 0.15, 1.0  # Of the price step.
STEP_GROWTH = 8.0  # From the first pass to the last.
SETTLED_FOR = 10  # Passes.
SWEEPS = 10


def dive(
    start: Relaxation,
    *,
    most_passes: int,
    step: float,
    goal: float,
    rng: np.random.Generator,
    budget: Budget,
) -> Roster:
    model = start.model
    blends = start.blends.centred_on(start.priced.prices).for_each_worker(model)
    one_pass, settled, now = passes(model, blends, rng), 0, step
    for progress in budget.share(0.9).pace(most_passes):
        now = step * STEP_GROWTH**progress
        one_pass(now, now * FIRST_PULL * (LAST_PULL / FIRST_PULL) ** progress)
        settled = settled + 1 if blends.weights.max(axis=1).min() > 0.999 else 0
        if settled == SETTLED_FOR:
            break
    lines, costs, multipliers = blends.heaviest()
    return sweep(
        model,
        model.roster(lines, model.along(model.gains, model.group_of, lines) - costs),
        blends.centres,
        multipliers[np.cumsum(model.group_sizes) - 1],
        workers=np.arange(len(lines)),
        sweeps=max(SWEEPS, most_passes // 20),
        slack=now / 2,
        goal=goal,
        rng=rng,
        budget=budget,
    )
