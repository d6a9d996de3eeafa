"""The queue is the table of jobs. A message only wakes a Celery worker, which then looks in it."""

from datetime import UTC, datetime, timedelta

from django.db import transaction
from django.db.models import F, Max, Q
from django.utils import timezone
from django.utils.translation import gettext as _
from django_scopes import scopes_disabled

from rosters.domain.common.dispatch import RUN_JOB, wake_worker
from rosters.models import Job
from rosters.models.jobs import ACTIVE

State = Job.State

LOST_AFTER = timedelta(seconds=15)
MOST_ATTEMPTS = 3
NEVER = datetime.min.replace(tzinfo=UTC)


def update_jobs(condition: Q, **values: object) -> int:
    """A conditional update that is atomic. Celery workers change jobs without the company's lock.

    It bypasses the company scope, whose join would move the condition into a subquery. After
    waiting for another writer, PostgreSQL checks only the outer condition again.
    """
    return Job._base_manager.filter(condition).update(**values)


def next_in_turn() -> tuple[int, int] | None:
    """A queued job and its company. Companies take turns, so that none can fill the queue."""
    with scopes_disabled():
        jobs = Job.objects.annotate(company=F("roster__team__company")).order_by()
    queued = list(jobs.filter(state=State.QUEUED).values_list("pk", "company"))
    lately = jobs.filter(company__in={company for _pk, company in queued}).exclude(
        state=State.QUEUED
    )
    served = dict(lately.values_list("company").annotate(Max("heartbeat")))
    return min(queued, key=lambda job: (served.get(job[1], NEVER), job[0]), default=None)


def claim(job_id: int) -> Job | None:
    """The job, if it was still queued. If two Celery workers ask at once, one gets None."""
    with transaction.atomic():
        claimed = update_jobs(
            Q(pk=job_id, state=State.QUEUED),
            state=State.RUNNING,
            attempts=F("attempts") + 1,
            heartbeat=timezone.now(),
        )
        return (
            Job.objects.select_related("roster__team__company").get(pk=job_id) if claimed else None
        )


def requeue_lost_jobs() -> None:
    """Queue again the jobs whose Celery worker died, and those whose message was lost."""
    now, error = timezone.now(), _("The planner stopped each time it tried this.")
    lost = Q(state__in=ACTIVE, heartbeat__lt=now - LOST_AFTER)
    for job_id in list(Job._base_manager.filter(lost).order_by("pk").values_list("pk", flat=True)):
        spent = Q(pk=job_id, state=State.RUNNING, attempts__gte=MOST_ATTEMPTS)
        update_jobs(lost & spent, state=State.FAILED, finished=now, error=error)
        if update_jobs(lost & Q(pk=job_id), state=State.QUEUED, heartbeat=now, stop_asked=False):
            wake_worker(RUN_JOB)
