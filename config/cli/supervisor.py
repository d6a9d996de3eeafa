"""Keep the Celery workers running beside the web server, and no longer than it."""

import logging
import os
import subprocess
from collections.abc import Iterator
from contextlib import contextmanager
from threading import Event, Thread

from django.conf import settings
from django.db import close_old_connections

from config.cli.startup import own_python
from rosters.domain.common.heartbeats import HEARTBEAT_INTERVAL
from rosters.tasks import sweep

logger = logging.getLogger(__name__)


@contextmanager
def supervised_workers() -> Iterator[None]:
    stopping = Event()
    watcher = Thread(target=_watch, args=[stopping], daemon=True)
    watcher.start()
    try:
        yield
    finally:
        stopping.set()
        watcher.join()


def _watch(stopping: Event) -> None:
    queues = ["solve", "mail"] if settings.SENDS_MAIL else ["solve"]
    workers = {queue: _start_worker(queue) for queue in queues}
    while not stopping.wait(HEARTBEAT_INTERVAL):
        for queue, worker in workers.items():
            if worker.poll() is not None:
                logger.warning("A worker ended with status %s; starting another", worker.returncode)
                workers[queue] = _start_worker(queue)
        try:
            close_old_connections()
            sweep()
        except Exception as error:  # The next round may do better, and must come.
            logger.warning("Could not look for lost jobs: %r", error)
    # A job in hand is not lost: the next start finds it without a heartbeat, and queues it again.
    for worker in workers.values():
        worker.kill()
        worker.communicate()


def _start_worker(queue: str) -> subprocess.Popen[bytes]:
    # In a session of its own, so that Ctrl-C reaches it only through us.
    command = [*own_python(), "-m", "config", "worker", "--queue", queue, "--with-parent"]
    return subprocess.Popen(command, stdin=subprocess.PIPE, start_new_session=os.name == "posix")
