"""The queue is the tables of jobs. A message only wakes a Celery worker, which then looks there."""

from datetime import UTC, datetime, timedelta
from typing import NamedTuple, TypeVar

from django.db import transaction
from django.db.models import F, Max, Q
from django.utils import timezone
from django.utils.translation import gettext as _

from rosters.domain.common.dispatch import RUN_JOB, wake_worker
from rosters.models import DesignJob, Job
from rosters.models.jobs import ACTIVE, QueuedJob

State = QueuedJob.State
Queued = TypeVar("Queued", bound=QueuedJob)

TABLES = (Job, DesignJob)
LOST_AFTER = timedelta(seconds=15)
MOST_ATTEMPTS = 3
NEVER = datetime.min.replace(tzinfo=UTC)


class Turn(NamedTuple):
    table: type[QueuedJob]
    job: int
    company: int


def update_jobs(condition: Q, table: type[QueuedJob] = Job, **values: object) -> int:
    """A conditional update that is atomic. Celery workers change jobs without the company's lock.

    It bypasses the company scope, whose join would move the condition into a subquery. After
    waiting for another writer, PostgreSQL checks only the outer condition again.
    """
    return table._base_manager.filter(condition).update(**values)


def next_in_turn() -> Turn | None:
    """A queued job. Companies take turns, so that none can fill the queue."""
    tables = [t._base_manager.annotate(company=F(f"{t.TEAM}__company")).order_by() for t in TABLES]
    queued: dict[Turn, tuple[datetime, int]] = {}
    for jobs in tables:
        rows = jobs.filter(state=State.QUEUED).values_list("pk", "company", "created")
        queued |= {Turn(jobs.model, pk, company): (created, pk) for pk, company, created in rows}
    served = dict.fromkeys((turn.company for turn in queued), NEVER)
    for jobs in tables:
        lately = jobs.filter(company__in=served).exclude(state=State.QUEUED)
        for company, last in lately.values_list("company").annotate(Max("heartbeat")):
            served[company] = max(served[company], last)
    return min(queued, key=lambda turn: (served[turn.company], queued[turn]), default=None)


def claim(job_id: int, table: type[Queued]) -> Queued | None:
    """The job, if it was still queued. If two Celery workers ask at once, one gets None."""
    with transaction.atomic():
        claimed = update_jobs(
            Q(pk=job_id, state=State.QUEUED),
            table,
            state=State.RUNNING,
            attempts=F("attempts") + 1,
            heartbeat=timezone.now(),
        )
        jobs = table._default_manager.select_related(f"{table.TEAM}__company")
        return jobs.get(pk=job_id) if claimed else None


def requeue_lost_jobs() -> None:
    """Queue again the jobs whose Celery worker died, and those whose message was lost."""
    for table in TABLES:
        _requeue_lost(table)


def _requeue_lost(table: type[QueuedJob]) -> None:
    now, error = timezone.now(), _("The planner stopped each time it tried this.")
    lost = Q(state__in=ACTIVE, heartbeat__lt=now - LOST_AFTER)
    for job_id in [*table._base_manager.filter(lost).order_by("pk").values_list("pk", flat=True)]:
        own = lost & Q(pk=job_id)
        spent = Q(state=State.RUNNING, attempts__gte=MOST_ATTEMPTS)
        update_jobs(own & spent, table, state=State.FAILED, finished=now, error=error)
        if update_jobs(own, table, state=State.QUEUED, heartbeat=now, stop_asked=False):
            wake_worker(RUN_JOB)
