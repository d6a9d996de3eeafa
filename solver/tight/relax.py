"""Column generation: solve the cone program, price, add the best lines, and solve again."""

from collections.abc import Iterator

from solver.budget import Budget
from solver.tight.columns import ColumnPool
from solver.tight.cone import Program
from solver.tight.model import Model
from solver.tight.prices import Priced, price

MOST_ROUNDS = 40
MOST_WORK = 4e9
WORK_PER_SECOND = 1e8  # Of `Program.work`, for a whole solve of some 20 factorisations.
FIRST_BOX = 0.003
SETTLED = 1e-3


def generate_columns(
    model: Model, best: Priced, columns: ColumnPool, budget: Budget
) -> Iterator[tuple[Priced, ColumnPool]]:
    """Yield the best prices and the columns after each solve, while the bound can fall."""
    box = FIRST_BOX * model.scale
    spares = 3 * best.prices.size
    for _ in range(MOST_ROUNDS):
        program = Program(model, columns.with_best(best))
        if budget.spent or program.work > min(MOST_WORK, budget.affords(WORK_PER_SECOND)):
            return
        if (solution := program.solve(best.prices, box, budget.seconds)) is None:
            return
        priced = price(model, solution.prices)
        improved = priced.bound < best.bound
        best = priced if improved else best
        columns = solution.columns.with_best(priced)
        exhausted = len(columns) == len(solution.columns) or priced.bound - solution.value < SETTLED
        columns = columns.trimmed(model, priced, spares + len(model.group_sizes))
        yield best, columns
        if solution.traded > SETTLED:
            box *= 4 if exhausted else 1.5 if improved else 1
        elif exhausted or best.bound // model.grain <= (solution.value + SETTLED) // model.grain:
            return
        if box > model.cover.penalty:
            return
