"""Celery's way in. A message carries no data: it only says which table to look in."""

from celery import shared_task
from django_scopes import scope

from rosters.domain import doorbell, jobs, mail, pulses, running
from rosters.domain.importing.imports import forget_old_uploads


def run_next_job() -> None:
    if turn := jobs.next_in_turn():
        job_id, company = turn
        with scope(company=company):
            if not running.run_job(job_id):  # Another worker was quicker, and another job may wait.
                doorbell.ring(doorbell.RUN_JOB)


def sweep() -> None:
    """Ring again for whatever has been left waiting."""
    pulses.show_alive("beat")
    jobs.requeue_lost_jobs()
    forget_old_uploads()
    if mail.mail_is_due():
        doorbell.ring(doorbell.SEND_MAIL)


shared_task(name=doorbell.RUN_JOB)(run_next_job)
shared_task(name=doorbell.SEND_MAIL)(mail.send_due_mail)
shared_task(name=doorbell.SWEEP)(sweep)
