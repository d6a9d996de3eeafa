"""The solver's jobs, and the heartbeats of background processes."""

from typing import ClassVar

from django.db import models
from django.db.models import Q
from django.utils import timezone
from django_scopes import ScopedManager

from rosters.models.accounts import User
from rosters.models.requests import Request
from rosters.models.rosters import Roster
from rosters.models.rotations import Rotation
from rosters.models.tracking import Tracked

ACTIVE = ("queued", "running")
DEFAULT_TIME_LIMIT = 10.0


class QueuedJob(Tracked):
    """What the queue and the Celery worker know of any run of the solver."""

    class State(models.TextChoices):
        QUEUED = "queued"
        RUNNING = "running"
        DONE = "done"
        FAILED = "failed"
        CANCELLED = "cancelled"

    TEAM: ClassVar[str]  # The lookup that leads to its team.

    started_by = models.ForeignKey(User, models.SET_NULL, null=True, related_name="+")
    state = models.CharField(max_length=12, choices=State, default=State.QUEUED)
    time_limit = models.FloatField(default=DEFAULT_TIME_LIMIT)
    problem = models.JSONField()
    progress = models.JSONField(default=dict)
    result = models.JSONField(null=True)
    error = models.TextField(blank=True)
    stop_asked = models.BooleanField(default=False)
    attempts = models.PositiveSmallIntegerField(default=0)
    created = models.DateTimeField(auto_now_add=True)
    heartbeat = models.DateTimeField(default=timezone.now)
    finished = models.DateTimeField(null=True)

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return f"Job {self.pk}: {self.state}"

    @property
    def is_active(self) -> bool:
        return self.state in ACTIVE


class Job(QueuedJob):
    """One run of the solver for a roster: what it was given, how far it is, and its result."""

    TEAM = "roster__team"
    INPUTS = ("brief", "problem", "week_after", "longer", "variants")  # Large, and seldom needed.
    NOT_SHOWN = (*INPUTS, "progress", "result", "attempts", "heartbeat")

    class Kind(models.TextChoices):
        PLAN = "plan"
        CLOSEST = "closest"
        REPAIR = "repair"
        REMATCH = "rematch"  # The comparison: an imported roster, planned again.
        COMPARE = "compare"  # The same period, planned with several sets of priorities.

    roster = models.ForeignKey(Roster, models.CASCADE, related_name="jobs")
    kind = models.CharField(max_length=12, choices=Kind, default=Kind.PLAN)
    method = models.CharField(max_length=12, default="tight")
    revision = models.PositiveIntegerField()  # The roster's, when the job began.
    brief = models.JSONField()  # A snapshot of the roster's inputs, as they stood then.
    week_after = models.JSONField(null=True)  # A plan must leave this problem a roster too.
    longer = models.JSONField(null=True)  # In its place: the problem with the days after it.
    variants = models.JSONField(null=True)  # Further problems: Compare's, or a repair's second try.
    past = models.PositiveSmallIntegerField(default=0)  # How many first days it may not change.
    extra_day = models.BooleanField(default=False)
    absence = models.ForeignKey(Request, models.SET_NULL, null=True, related_name="+")
    applied = models.BooleanField(default=False)
    dismissed = models.BooleanField(default=False)

    objects: ClassVar[models.Manager["Job"]] = ScopedManager(company="roster__team__company")

    class Meta:
        ordering = ["-pk"]
        indexes = [models.Index(fields=["state"])]
        constraints = [
            models.UniqueConstraint("roster", condition=Q(state__in=ACTIVE), name="one_active_job")
        ]

    @property
    def is_offer(self) -> bool:
        """Whether its result waits to be accepted."""
        return self.kind in (self.Kind.REPAIR, self.Kind.REMATCH, self.Kind.COMPARE)


class DesignJob(QueuedJob):
    """One search for a rotation's cycles. Its `problem` is a `Brief`, which names nobody."""

    TEAM = "rotation__team"
    NOT_SHOWN = ("problem", "weeks", "progress", "result", "attempts", "heartbeat")

    rotation = models.ForeignKey(Rotation, models.CASCADE, related_name="jobs")
    weeks = models.JSONField(null=True)  # Each person's line, if it rotates a repeating week.

    objects: ClassVar[models.Manager["DesignJob"]] = ScopedManager(company=f"{TEAM}__company")

    class Meta:
        ordering = ["-pk"]
        constraints = [
            models.UniqueConstraint("rotation", condition=Q(state__in=ACTIVE), name="one_design")
        ]


class Pulse(models.Model):
    """The last heartbeat of one kind of background process."""

    name = models.CharField(max_length=20, primary_key=True)
    seen = models.DateTimeField()

    def __str__(self) -> str:
        return self.name
