"""One timed run, in a process of its own."""

import resource
import sys
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from dataclasses import dataclass, field, replace
from multiprocessing import get_context
from typing import Any

import psutil

import solver

PEER_SHARE_OF_MEMORY = 0.75


@dataclass(frozen=True)
class Run:
    status: str
    score: int | None = None
    bound: int | None = None
    seconds: float = 0.0
    trace: list[tuple[float, int]] = field(default_factory=list)  # (seconds, score)
    megabytes: int = 0

    @property
    def gap(self) -> float | None:
        """How far the score lies below the bound, as a fraction of the bound."""
        if self.score is None or self.bound is None:
            return None
        return (self.bound - self.score) / max(abs(self.bound), 1)


def measure(text: bytes, *, peer: bool = False, **options: Any) -> Run:
    """A fresh process gives a true peak of memory, and keeps OR-Tools from our HiGHS."""
    with ProcessPoolExecutor(1, get_context("forkserver")) as pool:
        try:
            return pool.submit(_run, text, peer, options).result()
        except (MemoryError, BrokenProcessPool) as error:
            if not peer:
                raise
            # An allocation that fails in one of CP-SAT's threads ends the whole process.
            known = isinstance(error, MemoryError)
            return Run("out of memory" if known else "crashed, probably out of memory")


def _limit_memory() -> None:
    """Make a model that is too large fail, before the system starts to swap or to end others."""
    if sys.platform == "linux":
        soft, hard = resource.getrlimit(resource.RLIMIT_AS)
        limit = int(PEER_SHARE_OF_MEMORY * psutil.virtual_memory().total)
        if soft == resource.RLIM_INFINITY or soft > limit:
            resource.setrlimit(resource.RLIMIT_AS, (limit, hard))


def _run(text: bytes, peer: bool, options: dict[str, Any]) -> Run:
    problem = solver.parse(text)
    if peer:
        from benchmarks.peer import solve_with_peer

        _limit_memory()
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
