"""The queue. The job table is the truth, and the broker only a doorbell."""

from datetime import timedelta

from django.db import transaction
from django.db.models import F
from django.utils import timezone
from django.utils.translation import gettext as _
from django_scopes import scopes_disabled

from rosters.domain.doorbell import RUN_JOB, ring
from rosters.models import Job

State = Job.State

LOST_AFTER = timedelta(seconds=20)
MOST_ATTEMPTS = 3


def claim(job_id: int) -> Job | None:
    """The job, if it was still queued. Of two workers with the same message, one gets None."""
    job = Job.objects.filter(pk=job_id)
    with transaction.atomic():
        claimed = job.filter(state=State.QUEUED).update(
            state=State.RUNNING, attempts=F("attempts") + 1, heartbeat=timezone.now()
        )
        return job.select_related("roster__team__company").get() if claimed else None


def requeue_lost_jobs() -> None:
    """Queue again the jobs whose worker died, and ring again for those whose message was lost."""
    now = timezone.now()
    with scopes_disabled():
        silent = Job.objects.filter(heartbeat__lt=now - LOST_AFTER)
    silent.filter(state=State.RUNNING, attempts__gte=MOST_ATTEMPTS).update(
        state=State.FAILED, finished=now, error=_("The planner stopped each time it tried this.")
    )
    lost = silent.filter(state__in=[State.QUEUED, State.RUNNING])
    for job_id in list(lost.order_by("pk").values_list("pk", flat=True)):
        if lost.filter(pk=job_id).update(state=State.QUEUED, heartbeat=now, stop_asked=False):
            ring(RUN_JOB, job_id)
