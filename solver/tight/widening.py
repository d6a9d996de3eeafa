"""A bound that still holds when some networks were narrowed to fit in memory."""

from math import inf

import numpy as np

from solver.budget import Budget
from solver.compiled import FREE, Floats
from solver.lines.packing import whole_network
from solver.lines.pricing import best_lines
from solver.tight.model import Model
from solver.tight.prices import ROUNDING_ERROR, Priced

BISECTIONS = 14


def true_bound(model: Model, priced: Priced, budget: Budget) -> float:
    """The bound at these prices over all legal lines, or infinity if the time runs out."""
    bound = priced.bound
    for group in np.flatnonzero(model.narrowed).tolist():
        if budget.spent:
            return inf
        most = _most_earnings(model, group, model.member[group] @ priced.prices)
        gained = max(0.0, most - priced.earnings[group]) + ROUNDING_ERROR * abs(most)
        bound += model.group_sizes[group] * gained
    return float(bound)


def _most_earnings(model: Model, group: int, paid: Floats) -> float:
    """Count no days off in all, which keeps the network small, and put a price on them instead."""
    rules, own = model.rules[group], slice(group, group + 1)
    network = whole_network(rules._replace(total=None), model.calendar)
    lines = model.lines._replace(
        nodes=network.nodes,
        layers=network.layers[None],
        base=model.lines.base[own],
        gain=model.lines.gain[own],
        weekends_before=model.lines.weekends_before[own],
    )
    least_off, most_off = rules.total or (0, model.days)
    free = np.full((1, model.days), FREE, np.int8)
    high = float(np.abs(paid + lines.gain).max() + 4 * model.scale)
    low, best = -high, inf
    for _ in range(BISECTIONS):
        bonus = (low + high) / 2  # For each day worked.
        line, score = best_lines(lines, np.zeros(1, np.int64), paid[None] + bonus, free)
        off = model.days - int(line.sum())
        room = max(bonus * (most_off - off), bonus * (least_off - off))
        best = min(best, float(score[0] + paid @ line[0] + room))
        if room == 0 and least_off <= off <= most_off:
            break
        low, high = (bonus, high) if off > (most_off if bonus >= 0 else least_off) else (low, bonus)
    return best
