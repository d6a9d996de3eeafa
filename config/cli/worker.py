"""`restday worker`, `restday beat` and `restday health`: the background, process by process."""

import argparse
import logging
import os
import sys
import time
from threading import Thread
from typing import Any

from config.cli.errors import CommandError
from config.cli.startup import start_django

logger = logging.getLogger(__name__)

QUEUES = ("solve", "mail")


def add_commands(commands: Any) -> None:
    worker = commands.add_parser("worker", help="run one Celery worker")
    worker.add_argument("--queue", choices=QUEUES, default="solve")
    worker.add_argument("--with-parent", action="store_true", help=argparse.SUPPRESS)
    worker.set_defaults(run=run_worker)
    beat = commands.add_parser("beat", help="run the clock that recovers lost jobs and mail")
    beat.set_defaults(run=run_beat)
    health = commands.add_parser("health", help="exit with 0 if such a process is running")
    health.add_argument("name", choices=[*QUEUES, "beat"])
    health.set_defaults(run=check_health)


def run_worker(arguments: argparse.Namespace) -> int:
    if arguments.with_parent:
        Thread(target=_end_with_parent, daemon=True).start()
    _start_django_for_celery()
    from config.celery import app

    Thread(target=_record_heartbeats, args=[arguments.queue], daemon=True).start()
    alone = {"without_gossip": True, "without_mingle": True, "without_heartbeat": True}
    worker = app.Worker(pool_cls="solo", queues=[arguments.queue], quiet=True, **alone)
    worker.start()
    return int(worker.exitcode or 0)


def run_beat(arguments: argparse.Namespace) -> int:
    _start_django_for_celery()
    from config.celery import app

    app.Beat(scheduler="celery.beat:Scheduler", quiet=True).run()  # It keeps no file.
    return 0


def check_health(arguments: argparse.Namespace) -> int:
    start_django(migrate=False)
    from rosters.domain.common.health import database_fault
    from rosters.domain.common.heartbeats import is_alive

    if fault := database_fault():
        raise CommandError(fault, status=1)
    if not is_alive(arguments.name):
        hint = ", or its solver cannot start" if arguments.name == "solve" else ""
        raise CommandError(f"no {arguments.name} process has shown itself lately{hint}", status=1)
    return 0


def _start_django_for_celery() -> None:
    # Celery would run Django's system checks, which load every page and double the time to start.
    os.environ.setdefault("CELERY_SKIP_CHECKS", "true")
    start_django(migrate=False)


def _record_heartbeats(name: str) -> None:
    from django.db import Error, connection

    from rosters.domain.common import heartbeats
    from rosters.domain.solving.solver_process import solver_is_ready

    while True:
        try:
            if name != "solve" or solver_is_ready():
                heartbeats.record_heartbeat(name)
        except Error as error:
            logger.warning("The database does not answer: %s", error)
            connection.close()
        time.sleep(heartbeats.HEARTBEAT_INTERVAL)


def _end_with_parent() -> None:
    """The parent holds our standard input open, so it closes however the parent ends."""
    os.read(sys.stdin.fileno(), 1)
    os._exit(0)
