"""Keep one Celery worker running beside the web server, and no longer than it."""

import logging
import os
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from threading import Event, Thread

from django.db import close_old_connections

from rosters.tasks import sweep

logger = logging.getLogger(__name__)

WATCH_SECONDS = 3


@contextmanager
def supervised_worker() -> Iterator[None]:
    stopping = Event()
    watcher = Thread(target=_watch, args=[stopping], daemon=True)
    watcher.start()
    try:
        yield
    finally:
        stopping.set()
        watcher.join()


def _watch(stopping: Event) -> None:
    worker = _start_worker()
    while not stopping.wait(WATCH_SECONDS):
        if worker.poll() is not None:
            logger.warning("The worker ended with status %s; starting another", worker.returncode)
            worker = _start_worker()
        try:
            close_old_connections()
            sweep()
        except Exception:  # The next round may do better, and must come.
            logger.exception("Could not look for lost jobs")
    # A job in hand is not lost: the next start finds it without a heartbeat, and queues it again.
    worker.kill()
    worker.communicate()


def _start_worker() -> subprocess.Popen[bytes]:
    # In a session of its own, so that Ctrl-C reaches it only through us.
    command = [sys.executable, "-m", "config.cli.worker"]
    return subprocess.Popen(command, stdin=subprocess.PIPE, start_new_session=os.name == "posix")
