"""Celery's way in. A task takes ids, enters the company's scope and calls one function."""

from celery import shared_task
from celery.signals import worker_init
from django_scopes import scope, scopes_disabled

import solver
from rosters.domain import jobs, running
from rosters.models import Job


def run_job(job_id: int) -> None:
    with scopes_disabled():
        company = (
            Job.objects.filter(pk=job_id).values_list("roster__team__company", flat=True).first()
        )
    if company is not None:
        with scope(company=company):
            running.run_job(job_id)


def load_solver(**_: object) -> None:
    solver.prepare()


shared_task(name=jobs.TASK)(run_job)
worker_init.connect(load_solver)
