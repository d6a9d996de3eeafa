"""The relaxation as Istrati, Moraru and Zaporojan (2021) print it, with a rounding added.

It is here for comparison. The program does not carry the objective, so it gives no bound.
"""

from collections import defaultdict
from itertools import permutations
from math import inf

import cvxpy as cp
import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from solver.budget import Budget
from solver.checker import check, check_line
from solver.compiled import Floats, Ints
from solver.conic import solve_conic
from solver.incumbent import Incumbent
from solver.integer import maximise
from solver.pipeline import solve_tight
from solver.problem import OFF, WORK, Problem
from solver.result import Result

# A week is a number whose bit k is set if day k is off, as x is in the paper.
BITS = (np.arange(128)[:, None] >> np.arange(7)) & 1
LETTERS = ["".join(OFF if off else WORK for off in bits) for bits in BITS]

Rows = tuple[sparse.csr_array, Floats, Floats]


def solve_paper(incumbent: Incumbent, rng: np.random.Generator, budget: Budget) -> Result:
    problem = incumbent.problem
    with incumbent.stage("relax"):
        rows, scores = linear_rows(problem), _week_scores(problem)
        x = cp.Variable(7 * len(problem.workers))
        cones = sparse_cones(x, cp.Variable())
        program = cp.Problem(cp.Minimize(cp.sum(x)), [*_within(rows, x), *cones])
        solved = solve_conic(program, budget.share(0.5).seconds) and x.value is not None
        weights = np.nan_to_num(np.asarray(x.value)) if solved else np.zeros(x.size)
    with incumbent.stage("round"):
        # The relaxation is full of ties, and they should not go to the first workers.
        weeks = _round(weights + 1e-4 * rng.random(x.size), rows, scores, budget)
        if weeks is not None:
            _offer(incumbent, weeks)
    if weeks is None:  # The other method can say why.
        return incumbent.result() if budget.spent else solve_tight(incumbent, rng, budget)
    with incumbent.stage("improve"):
        while not budget.spent and _exchange_days(problem, weeks, scores, rng):
            _offer(incumbent, weeks)
    return incumbent.result()


def linear_rows(problem: Problem) -> Rows:
    """The paper's Ax = b, as low <= Ax <= high so that ranges fit too."""
    size = len(problem.workers)
    blocks = [sparse.kron(sparse.eye_array(size), np.ones((1, 7)))]  # Equation 8.
    low, high = map(list, zip(*(worker.quotas(1)[0] for worker in problem.workers), strict=True))
    for row in problem.demand:  # Equation 5.
        counted = np.array([[row.counts(worker) for worker in problem.workers]], float)
        blocks.append(sparse.kron(counted, sparse.eye_array(7)))
        low += [counted.sum() - most for most in row.max or [size] * 7]
        high += [counted.sum() - least for least in row.min or [0] * 7]
    fixed = [  # Equation 10.
        (7 * index + day, off)
        for index, worker in enumerate(problem.workers)
        for days, off in ((worker.must_work, 0), (worker.must_off + worker.leave, 1))
        for day in set(days)
    ]
    blocks.append(sparse.eye_array(7 * size, format="csr")[[place for place, _ in fixed]])
    sides = [off for _, off in fixed]
    return sparse.csr_array(sparse.vstack(blocks)), np.array(low + sides), np.array(high + sides)


def sparse_cones(x: cp.Variable, t: cp.Variable) -> list[cp.Constraint]:
    """Equations 14, 15 and 17. Since |L_i x|^2 = |x|^2 + x_i^2, all of 14 share one norm."""
    norm, ones = cp.Variable(), np.ones(x.size)
    return [
        cp.SOC(norm, x),
        cp.SOC(1 + x + t, cp.vstack([1 - x - t, 2 * norm * ones, 2 * x]), axis=0),
        cp.sum(x) <= t,
        cp.SOC(1 + t, cp.hstack([1 - t, 2 * norm])),
    ]


def _within(rows: Rows, x: cp.Variable) -> list[cp.Constraint]:
    matrix, low, high = rows
    exact = low == high
    constraints = [matrix[exact] @ x == low[exact]] if exact.any() else []
    if (ranged := ~exact).any():
        constraints += [matrix[ranged] @ x >= low[ranged], matrix[ranged] @ x <= high[ranged]]
    return constraints


def _week_scores(problem: Problem) -> Floats:
    """[worker, week]: its score, or -inf if it is illegal."""
    scores = np.full((len(problem.workers), len(BITS)), -inf)
    known: dict[str, int] = {}
    for index, worker in enumerate(problem.workers):
        twin = known.setdefault(worker.model_dump_json(exclude={"id", "classes"}), index)
        least, most = worker.quotas(1)[0]
        for week, line in enumerate(LETTERS if twin == index else ()):
            if least <= line.count(OFF) <= most:
                report = check_line(problem, worker, line)
                if not report.breaches:
                    scores[index, week] = report.score
        scores[index] = scores[twin]
    return scores


def _round(weights: Floats, rows: Rows, scores: Floats, budget: Budget) -> Ints | None:
    """The whole x that agrees most with the relaxation.

    For the paper's model this is a transportation problem. Rules that the paper lacks, such as
    the shortest break, enter as cuts against the weeks that break them.
    """
    matrix, low, high = rows
    cut = np.zeros(scores.shape, np.bool_)
    while not budget.spent:
        answer = maximise(weights, np.ones(len(weights)), matrix, low, high, budget=budget)
        if answer.values is None:
            return None
        weeks: Ints = answer.values.reshape(-1, 7) @ (1 << np.arange(7))
        if not (offenders := np.isinf(scores[np.arange(len(weeks)), weeks])).any():
            return weeks
        alike = BITS.sum(axis=1) == BITS[weeks].sum(axis=1)[:, None]
        workers, illegal = np.nonzero(np.isinf(scores) & alike & offenders[:, None] & ~cut)
        cut[workers, illegal] = True
        matrix = sparse.csr_array(sparse.vstack([matrix, _cuts(workers, illegal, len(weights))]))
        low = np.append(low, np.full(len(workers), -inf))
        high = np.append(high, BITS[illegal].sum(axis=1) - 1)
    return None


def _cuts(workers: NDArray[np.intp], weeks: NDArray[np.intp], size: int) -> sparse.coo_array:
    rows = np.repeat(np.arange(len(workers)), 7)
    columns = (7 * workers[:, None] + np.arange(7)).ravel()
    return sparse.coo_array(((2 * BITS[weeks] - 1).ravel(), (rows, columns)), (len(workers), size))


def _exchange_days(problem: Problem, weeks: Ints, scores: Floats, rng: np.random.Generator) -> bool:
    """Let two workers of the same classes trade a day off wherever the two gain by it."""
    peers: dict[tuple[bool, ...], list[int]] = defaultdict(list)
    for index in rng.permutation(len(weeks)).tolist():
        peers[tuple(row.counts(problem.workers[index]) for row in problem.demand)].append(index)
    improved = False
    for members in map(np.array, peers.values()):
        for one, other in permutations(range(7), 2):
            flip, sides = 1 << one | 1 << other, []
            for day in (one, other):
                movers = members[weeks[members] & flip == 1 << day]
                gains = scores[movers, weeks[movers] ^ flip] - scores[movers, weeks[movers]]
                order = np.argsort(-gains, kind="stable")
                sides.append(zip(movers[order], gains[order], strict=True))
            for (first, gain), (second, other_gain) in zip(*sides, strict=False):
                if gain + other_gain <= 0:
                    break
                weeks[[first, second]] ^= flip
                improved = True
    return improved


def _offer(incumbent: Incumbent, weeks: Ints) -> None:
    lines = {w.id: LETTERS[week] for w, week in zip(incumbent.problem.workers, weeks, strict=True)}
    incumbent.offer(check(incumbent.problem, lines).score, lambda: lines)
