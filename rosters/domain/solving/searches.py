"""What the solver does for each kind of job. `serve` is the far end of `SolverProcess`."""

import os
import pickle
import sys
import traceback
from collections.abc import Callable
from dataclasses import dataclass, replace
from threading import Event, Thread
from typing import Any

import solver
from solver import checker, transforms
from solver.onward import leading_into
from solver.sharing import shared_out

READY, STOP = "ready", "stop"
SHARING_SECONDS = 0.5


@dataclass(frozen=True)
class Order:
    problem: dict[str, Any]
    kind: str
    method: solver.Method
    time_limit: float
    seed: int
    week_after: dict[str, Any] | None = None


@dataclass(frozen=True)
class Crash:
    details: str


def search(
    order: Order, report: Callable[[solver.Progress], None], should_stop: Callable[[], bool]
) -> solver.Result:
    problem = solver.parse(order.problem)
    shared: dict[str, Any] = {"time_limit": order.time_limit, "seed": order.seed}

    def solve(problem: solver.Problem) -> solver.Result:
        return solver.solve(
            problem, method=order.method, on_progress=report, should_stop=should_stop, **shared
        )

    if order.kind == "repair":
        whole = solver.repair(problem, should_stop=should_stop, **shared)
        if whole.lines is not None or should_stop():
            return whole
        # Part of the cover is better than none, and the reasons say what stands in the way.
        part = solver.repair(problem, soft=True, should_stop=should_stop, **shared)
        return replace(part, reasons=whole.reasons)
    result = solve(solver.closest(problem) if order.kind == "closest" else problem)
    if order.kind == "rematch" and result.lines is None:
        return solve(_as_lenient_as_the_sheet(problem))
    if order.kind == "plan" and order.method == "tight":
        result = shared_out(problem, result, time_limit=SHARING_SECONDS)
    if order.week_after:
        week, shared["time_limit"] = solver.parse(order.week_after), order.time_limit / 2
        return leading_into(week, problem, result, should_stop=should_stop, **shared)
    return result


def _as_lenient_as_the_sheet(problem: solver.Problem) -> solver.Problem:
    """For when no roster with these head counts keeps the rules. The sheet's own fits this."""
    breaches = [
        breach
        for worker in problem.workers
        for breach in checker.line_breaches(problem, worker, worker.current or "")
    ]
    return transforms.tolerate(problem, breaches)


def serve() -> None:
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # Whatever a library prints must stay out of the answers.

    def send(message: object) -> None:
        try:
            pickle.dump(message, answers)
            answers.flush()
        except BrokenPipeError:  # The worker has gone while we were loading, or solving.
            os._exit(0)

    def work(order: Order, stop: Event) -> None:
        try:
            send(search(order, send, stop.is_set))
        except (solver.ProblemError, MemoryError) as error:
            send(error)
        except Exception:
            send(Crash(traceback.format_exc()))

    solver.prepare()
    send(READY)
    stop = Event()
    try:
        while True:
            if (message := pickle.load(sys.stdin.buffer)) == STOP:
                stop.set()
            else:
                Thread(target=work, args=[message, stop := Event()]).start()
    finally:
        os._exit(0)  # The worker has gone, however it went.
