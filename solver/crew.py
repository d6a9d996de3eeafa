"""Run a search's tasks side by side, and hand what they find to the calling thread."""

from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from dataclasses import dataclass, replace
from queue import Empty, SimpleQueue
from threading import Event
from time import monotonic
from typing import Generic, Protocol, TypeVar

from solver.budget import Budget

LANES = 4  # Tasks that are under way at once when the clock may not decide.
POLL_SECONDS = 0.02

Finding = TypeVar("Finding")


@dataclass(eq=False)
class Task(Generic[Finding]):
    """Work for one thread. It shares nothing that changes with the others."""

    stage: str
    work: Callable[[Budget], Iterator[Finding]]
    seconds: float = 0.0
    called_off: bool = False  # The director may set this, and the task's budget is then spent.


Inbox = SimpleQueue[Finding | Task[Finding]]  # A task sends itself when it has ended.


class Director(Protocol[Finding]):
    """Decides on the tasks. Only the calling thread talks to it."""

    @property
    def finished(self) -> bool: ...

    def next_task(self, budget: Budget) -> Task[Finding] | None:
        """None if there is nothing to do, at least until another task ends."""

    def take(self, finding: Finding) -> None: ...

    def end(self, task: Task[Finding]) -> None: ...


def run_tasks(director: Director[Finding], budget: Budget) -> None:
    """With an iteration limit, findings are taken in the order in which their tasks began.

    So each task starts from the same knowledge, however many threads there are.
    """
    in_order, halt = budget.iterations is not None, Event()
    lanes = LANES if in_order else budget.threads
    running: dict[Task[Finding], tuple[Future[None], Inbox[Finding]]] = {}
    shared: Inbox[Finding] = SimpleQueue()

    def perform(task: Task[Finding], inbox: Inbox[Finding]) -> None:
        began = monotonic()
        try:
            own = replace(budget, stop=lambda: halt.is_set() or task.called_off, threads=1)
            for finding in task.work(own):
                inbox.put(finding)
        finally:
            task.seconds = monotonic() - began
            inbox.put(task)

    with ThreadPoolExecutor(budget.threads) as pool:
        try:
            while not director.finished:
                if budget.spent:
                    halt.set()
                while (
                    len(running) < lanes
                    and not halt.is_set()
                    and (task := director.next_task(budget))
                ):
                    inbox = SimpleQueue() if in_order else shared
                    running[task] = pool.submit(perform, task, inbox), inbox
                if not running:
                    return
                _, oldest = next(iter(running.values()))
                with suppress(Empty):
                    if isinstance(message := oldest.get(timeout=POLL_SECONDS), Task):
                        running.pop(message)[0].result()  # Raises what the task raised.
                        director.end(message)
                    else:
                        director.take(message)
        finally:
            halt.set()
    for task in running:
        director.end(task)
