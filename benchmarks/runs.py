"""One timed run, in a process of its own."""

import resource
import sys
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass, field, replace
from multiprocessing import get_context
from typing import Any

import solver


@dataclass(frozen=True)
class Run:
    status: str
    score: int | None = None
    bound: int | None = None
    seconds: float = 0.0
    trace: list[tuple[float, int]] = field(default_factory=list)  # (seconds, score)
    megabytes: int = 0


def measure(text: bytes, *, peer: bool = False, **options: Any) -> Run:
    """A fresh process gives a true peak of memory, and keeps OR-Tools from our HiGHS."""
    with ProcessPoolExecutor(1, get_context("forkserver")) as pool:
        return pool.submit(_run, text, peer, options).result()


def _run(text: bytes, peer: bool, options: dict[str, Any]) -> Run:
    problem = solver.parse(text)
    if peer:
        from benchmarks.peer import solve_with_peer

        run = solve_with_peer(problem, **options)
    else:
        trace: list[tuple[float, int]] = []

        def note(progress: solver.Progress) -> None:
            if progress.lines and progress.score is not None:
                trace.append((progress.seconds, progress.score))

        result = solver.solve(problem, on_progress=note, **options)
        run = Run(result.status.value, result.score, result.bound, result.seconds, trace)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return replace(run, megabytes=peak >> (20 if sys.platform == "darwin" else 10))
