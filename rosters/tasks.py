"""Celery's way in. A task takes ids, enters the company's scope and calls one function."""

from celery import shared_task
from django_scopes import scope, scopes_disabled

from rosters.domain import doorbell, jobs, mail, running
from rosters.domain.importing.imports import forget_old_uploads
from rosters.models import Job


def run_job(job_id: int) -> None:
    with scopes_disabled():
        company = (
            Job.objects.filter(pk=job_id).values_list("roster__team__company", flat=True).first()
        )
    if company is not None:
        with scope(company=company):
            running.run_job(job_id)


def sweep() -> None:
    """Ring again for whatever has been left waiting."""
    jobs.requeue_lost_jobs()
    forget_old_uploads()
    if mail.mail_is_due():
        doorbell.ring(doorbell.SEND_MAIL)


shared_task(name=doorbell.RUN_JOB)(run_job)
shared_task(name=doorbell.SEND_MAIL)(mail.send_due_mail)
shared_task(name=doorbell.SWEEP)(sweep)
