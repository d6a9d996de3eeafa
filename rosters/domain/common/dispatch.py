"""Telling a Celery worker that a row waits. The row is the truth, so a lost ring only delays."""

import logging
from functools import partial

from celery import current_app
from django.db import transaction

logger = logging.getLogger(__name__)

RUN_JOB, SEND_MAIL, SWEEP = "rosters.run_job", "rosters.send_mail", "rosters.sweep"


def ring_after_commit(task: str) -> None:
    transaction.on_commit(partial(ring, task))


def ring(task: str) -> None:
    try:
        current_app.send_task(task, retry=False)
    except Exception as error:  # The sweep will ring again.
        logger.warning("Could not reach the broker for %s: %s", task, error)
