"""The solver, kept loaded in a process of its own. There it can be measured, and killed."""

import os
import pickle
import subprocess
import sys
from contextlib import suppress
from queue import Empty, SimpleQueue
from threading import Lock, Thread
from time import monotonic

import psutil

from rosters.domain.solving import solver_child
from solver import Progress

GONE = "gone"
RETRY_SECONDS = 30


class SolverProcess:
    """The Celery worker's handle on that process. Messages go both ways through pipes."""

    def __init__(self) -> None:
        program = f"from {solver_child.__name__} import serve; serve()"
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-c", program],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env={
                "OPENBLAS_NUM_THREADS": "1",
                **os.environ,
                "PYTHONPATH": os.pathsep.join(sys.path),
            },
            start_new_session=os.name == "posix",  # The Celery worker deals with Ctrl-C.
        )
        self._messages: SimpleQueue[object] = SimpleQueue()
        self.is_ready, self.started = False, monotonic()
        Thread(target=self._listen, daemon=True).start()

    @property
    def is_alive(self) -> bool:
        return self._process.poll() is None

    @property
    def failed_to_start(self) -> bool:
        """It ended by itself while loading. One that was killed has a negative status."""
        return not self.is_ready and (self._process.poll() or 0) > 0

    @property
    def megabytes(self) -> int:
        try:
            return int(psutil.Process(self._process.pid).memory_info().rss) >> 20
        except psutil.Error:
            return 0

    def send(self, message: object) -> None:
        assert self._process.stdin
        with suppress(OSError):  # If it has died, `receive` will say so.
            pickle.dump(message, self._process.stdin)
            self._process.stdin.flush()

    def receive(self, seconds: float) -> list[object]:
        """All that comes within this time, up to the first message that is not progress."""
        deadline, messages = monotonic() + seconds, list[object]()
        with suppress(Empty):
            while (left := deadline - monotonic()) > 0:
                messages.append(self._messages.get(timeout=left))
                if not isinstance(messages[-1], Progress):
                    break
        return messages

    def kill(self) -> None:
        self._process.kill()
        self._process.wait()

    def _listen(self) -> None:
        assert self._process.stdout
        with suppress(EOFError, pickle.UnpicklingError), self._process.stdout as answers:
            pickle.load(answers)
            self.is_ready = True
            while True:
                self._messages.put(pickle.load(answers))
        self._messages.put(GONE)


_kept: list[SolverProcess] = []
_starting = Lock()


def solver_process() -> SolverProcess:
    with _starting:
        if not (_kept and _kept[0].is_alive):
            _kept[:] = [SolverProcess()]
        return _kept[0]


def solver_is_ready() -> bool:
    """Whether the solver has loaded. One that has not is started, or tried again after a while."""
    last = _kept[0] if _kept else None
    if last and (last.is_ready or monotonic() < last.started + RETRY_SECONDS):
        return last.is_ready
    return solver_process().is_ready
