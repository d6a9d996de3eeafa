"""The relaxation: first-order passes come near its optimum, and the cone program finishes it."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from solver.budget import Budget
from solver.tight.blending import Blends, passes
from solver.tight.columns import ColumnPool
from solver.tight.cone import Program
from solver.tight.model import Model
from solver.tight.prices import Priced, price, sharpened

MEAN_OF = 15  # The mean of the prices weighs about this part of the passes, the latest.
MOST_ROUNDS = 40  # Of column generation, in one task.
MOST_WORK = 4e9  # A larger cone program is left to the first-order passes.
WORK_PER_SECOND = 1e8  # Of `Program.work`, for a whole solve of some 20 factorisations.
FIRST_BOX = 0.03  # How far the prices may move from the best ones, of the model's detail.
SETTLED = 1e-3  # A difference in score that is only the conic solver's inaccuracy.


@dataclass(frozen=True)
class Relaxation:
    """What is known of a model's relaxation. Nothing in it is changed in place."""

    model: Model
    priced: Priced  # The prices with the lowest bound so far.
    blends: Blends
    columns: ColumnPool
    solved: bool = False  # The bound cannot fall by another whole score.

    @classmethod
    def of(cls, model: Model, threads: int) -> Self:
        blends = Blends.of(model)
        priced = price(model, blends.prices, model.first_choices, threads=threads, width=4)
        return cls(model, priced, blends, blends.columns(model).with_best(priced))


def blend(
    start: Relaxation,
    *,
    most_passes: int,
    steps: tuple[float, float],
    rng: np.random.Generator,
    budget: Budget,
) -> Relaxation:
    """First-order passes, whose price step falls from the first of `steps` to the second."""
    model, blends = start.model, start.blends.centred_on(start.priced.prices)
    one_pass, mean = passes(model, blends, rng), blends.centres.copy()
    for done, progress in enumerate(budget.pace(most_passes), 1):
        one_pass(steps[0] * (steps[1] / steps[0]) ** progress, 0.0)
        mean += (blends.centres - mean) * min(1, MEAN_OF / done)
    # The prices circle round the best ones, so their mean is better than any of them.
    priced = price(model, mean, blends.heaviest(), threads=budget.threads)
    best = min(priced, start.priced, key=lambda each: each.bound)
    return Relaxation(model, best, blends, blends.columns(model))


def with_wider_beams(start: Relaxation, score: float, budget: Budget) -> Relaxation:
    """Lower the bound towards a roster's `score`, where narrow beams are what keeps it up."""
    return replace(start, priced=sharpened(start.model, start.priced, score, budget))


def generate_columns(start: Relaxation, budget: Budget) -> Iterator[Relaxation]:
    """Solve the cone program, add the best lines at its prices, and repeat while that can help."""
    model, best = start.model, start.priced
    box, spares = FIRST_BOX * model.detail, 3 * best.prices.size + len(model.group_sizes)
    columns = start.columns.trimmed(model, best, spares)
    for _ in range(MOST_ROUNDS):
        program = Program(model, columns.with_best(best))
        if budget.spent or program.work > min(MOST_WORK, budget.affords(WORK_PER_SECOND)):
            return
        if (solution := program.solve(best.prices, box, budget.seconds)) is None:
            return
        priced = price(model, solution.prices, best.choices, threads=budget.threads)
        priced = sharpened(model, priced, solution.value, budget)
        improved = priced.bound < best.bound
        best = priced if improved else best
        columns = solution.columns.with_best(priced)
        exhausted = len(columns) == len(solution.columns) or priced.bound - solution.value < SETTLED
        columns = columns.trimmed(model, priced, spares)
        inside = solution.traded <= SETTLED
        near = best.bound // model.grain <= (solution.value + SETTLED) // model.grain
        solved = bool(inside and (exhausted or near))
        yield replace(start, priced=best, columns=columns, solved=solved)
        if not inside:
            box *= 4 if exhausted else 1.5 if improved else 1
        if solved or box > model.cover.penalty:
            return
