"""Celery's way in. A message carries no data: it only says which table to look in."""

from celery import shared_task
from django_scopes import scope

from rosters.domain.common import dispatch, heartbeats
from rosters.domain.exchange.importing.imports import forget_old_uploads
from rosters.domain.leave.absences import extend_open_absences
from rosters.domain.notifications import outbox
from rosters.domain.rotations import designing
from rosters.domain.solving import job_queue, runner
from rosters.models import Job


def run_next_job() -> None:
    if turn := job_queue.next_in_turn():
        run = runner.run_job if turn.table is Job else designing.run_design
        with scope(company=turn.company):
            if not run(turn.job):  # It was taken meanwhile, and another job may wait.
                dispatch.wake_worker(dispatch.RUN_JOB)


def sweep() -> None:
    """Wake a Celery worker again for the jobs and the mail that have been left waiting.

    It also does what only the passing of time makes due.
    """
    heartbeats.record_heartbeat("beat")
    job_queue.requeue_lost_jobs()
    forget_old_uploads()
    if outbox.mail_is_due():
        dispatch.wake_worker(dispatch.SEND_MAIL)
    extend_open_absences()


shared_task(name=dispatch.RUN_JOB)(run_next_job)
shared_task(name=dispatch.SEND_MAIL)(outbox.send_due_mail)
shared_task(name=dispatch.SWEEP)(sweep)
