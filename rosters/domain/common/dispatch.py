"""Waking a Celery worker when a job or a mail waits for it.

The message carries no data, since the database has it all. If the message is lost, the sweep sends
it again.
"""

import logging
from functools import partial

from celery import current_app
from django.db import transaction

logger = logging.getLogger(__name__)

RUN_JOB, SEND_MAIL, SWEEP = "rosters.run_job", "rosters.send_mail", "rosters.sweep"


def wake_worker_after_commit(task: str) -> None:
    transaction.on_commit(partial(wake_worker, task))


def wake_worker(task: str) -> None:
    try:
        current_app.send_task(task, retry=False)
    except Exception as error:
        logger.warning("Could not reach the broker for %s: %s", task, error)
