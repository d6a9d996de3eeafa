"""The program that runs in the solver's process. `SolverProcess` starts it and talks to it."""

import os
import pickle
import sys
import traceback
from dataclasses import dataclass
from threading import Event, Thread

import solver
from rosters.domain.solving.searches import Listener, SearchOrder

READY, STOP = "ready", "stop"


@dataclass(frozen=True)
class Crash:
    """An unexpected error in the solver's process, with its traceback."""

    details: str


def serve() -> None:
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # Whatever a library prints must stay out of the answers.

    def send(message: object) -> None:
        try:
            pickle.dump(message, answers)
            answers.flush()
        except BrokenPipeError:  # The Celery worker has gone meanwhile.
            os._exit(0)

    def work(order: SearchOrder, stop: Event) -> None:
        try:
            send(order.search(order, Listener(send, stop.is_set)))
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
        os._exit(0)  # The Celery worker has gone, however it went.
