"""Keep the web processes and the Celery workers running, and no longer than this process.

It has one thread, which makes it safe to fork.
"""

import logging
import os
import socket
import subprocess
from multiprocessing.process import BaseProcess
from time import sleep
from typing import NoReturn, Self

from django.conf import settings
from django.db import close_old_connections

from config.cli.startup import own_python
from config.cli.web_process import load_pages, start_web_process
from rosters.domain.common.heartbeats import HEARTBEAT_INTERVAL
from rosters.tasks import sweep

logger = logging.getLogger(__name__)

SECONDS_TO_STOP = 10


class Supervisor:
    def __init__(self, listener: socket.socket, *, with_workers: bool) -> None:
        self._listener = listener
        queues = ["solve", "mail"] if settings.SENDS_MAIL else ["solve"]
        self._queues = queues if with_workers else []
        self._web: list[BaseProcess] = []
        self._workers: dict[str, subprocess.Popen[bytes]] = {}

    def __enter__(self) -> Self:
        self._workers = {queue: _start_worker(queue) for queue in self._queues}
        load_pages()
        self._web = [start_web_process(self._listener) for _ in range(settings.WEB_PROCESSES)]
        return self

    def __exit__(self, *_error: object) -> None:
        for process in self._web:
            process.terminate()
        # A job in hand is not lost: the next start sees no heartbeat, and queues it again.
        for worker in self._workers.values():
            worker.kill()
            worker.communicate()
        for process in self._web:
            process.join(SECONDS_TO_STOP)
            process.kill()

    def watch(self) -> NoReturn:
        while True:
            sleep(HEARTBEAT_INTERVAL)
            self._restart_those_that_ended()
            if self._workers:
                _sweep()

    def _restart_those_that_ended(self) -> None:
        for number, process in enumerate(self._web):
            if not process.is_alive():
                logger.warning(
                    "A web process ended with status %s; starting another", process.exitcode
                )
                self._web[number] = start_web_process(self._listener)
        for queue, worker in self._workers.items():
            if worker.poll() is not None:
                logger.warning("A worker ended with status %s; starting another", worker.returncode)
                self._workers[queue] = _start_worker(queue)


def _sweep() -> None:
    try:
        close_old_connections()
        sweep()
    except Exception as error:  # The next round may do better, and must come.
        logger.warning("Could not look for lost jobs: %r", error)


def _start_worker(queue: str) -> subprocess.Popen[bytes]:
    # In a session of its own, so that Ctrl-C reaches it only through us.
    command = [*own_python(), "-m", "config", "worker", "--queue", queue, "--with-parent"]
    return subprocess.Popen(command, stdin=subprocess.PIPE, start_new_session=os.name == "posix")
