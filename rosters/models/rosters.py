"""Rosters, their lines, and the steps that can be undone."""

from datetime import date
from typing import ClassVar

from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _
from django_scopes import ScopedManager

from rosters.models.accounts import User
from rosters.models.fields import WEEKDAY_CHOICES, between, span_text, validate_day
from rosters.models.staff import Worker
from rosters.models.teams import Team
from rosters.models.tracking import Tracked
from rosters.period import Period
from solver.problem import MAX_WEEKS


class Roster(Tracked):
    """One version of a team's days for one period. Its days are in its lines.

    It is a draft, then submitted, then published. From then on it never changes.
    """

    class Status(models.TextChoices):
        DRAFT = "draft", _("Draft")
        SUBMITTED = "submitted", _("Waiting for approval")
        PUBLISHED = "published", _("Published")
        SUPERSEDED = "superseded", _("Replaced")

    team = models.ForeignKey(Team, models.PROTECT, related_name="rosters")
    start = models.DateField(_("first day"), validators=[validate_day])
    weeks = models.PositiveSmallIntegerField(_("weeks"), validators=between(1, MAX_WEEKS))
    end = models.DateField()  # The last day. Stored, so that overlaps are plain queries.
    # The weekday on which its weeks begin, unless that is the weekday of `start`.
    week_start = models.PositiveSmallIntegerField(choices=WEEKDAY_CHOICES, null=True, blank=True)
    # A pattern that knows weekdays but no dates. `start` only says who is on the team.
    repeating = models.BooleanField(default=False)
    # Imported, and frozen as "superseded". It only tells later rosters what came before.
    is_history = models.BooleanField(default=False)
    status = models.CharField(max_length=12, choices=Status, default=Status.DRAFT)
    version = models.PositiveIntegerField(default=1)
    replaces = models.ForeignKey(  # The published version that this one began from.
        "self", models.PROTECT, null=True, blank=True, related_name="revisions"
    )
    revision = models.PositiveIntegerField(default=0)  # Raised by every write.
    bound = models.BigIntegerField(null=True, blank=True)
    # How far below the bound the plan aimed, to leave the week after it a good start.
    set_aside = models.PositiveBigIntegerField(default=0)
    # A digest of the data as it was planned, to tell when that has changed.
    planned_from = models.CharField(max_length=64, blank=True)
    # That data in full, kept from publishing on, so later changes cannot rewrite the past.
    snapshot = models.JSONField(null=True, blank=True)
    # None for whole days. Otherwise it has its team's shifts, and those removed since this moment.
    shifts_since = models.DateTimeField(null=True, blank=True)
    # Those of the snapshot once more, so that a feed or the next roster need not read all of it.
    timetable = models.JSONField(null=True, blank=True)
    submitted_by = models.ForeignKey(User, models.SET_NULL, null=True, blank=True, related_name="+")
    created = models.DateTimeField(auto_now_add=True)

    NOT_SHOWN = ("snapshot", "timetable")  # They are set once, together with the status.
    objects: ClassVar[models.Manager["Roster"]] = ScopedManager(company="team__company")

    class Meta:
        ordering = ["-start", "-pk"]
        indexes = [models.Index(fields=["team", "end"])]
        constraints = [
            models.CheckConstraint(
                condition=Q(weeks__range=(1, MAX_WEEKS)) & (Q(repeating=False) | Q(weeks=1)),
                name="roster_length",
                violation_error_message=_("A roster has 1 to 53 weeks, and a repeating one has 1."),
            ),
            models.UniqueConstraint(
                "team", "start", condition=Q(status="published"), name="one_published_version"
            ),
        ]

    def __str__(self) -> str:
        version = f" (v{self.version})" if self.version > 1 else ""
        period = _("Repeating week") if self.repeating else span_text(self.start, self.end)
        return f"{self.team}, {period}{version}"

    @property
    def period(self) -> Period:
        end = self.end or Period.of_weeks(self.start, self.weeks).end  # An unsaved one has none.
        return Period(self.start, end, self.week_start)

    def set_period(self, period: Period) -> None:
        self.start, self.end, self.weeks = period.start, period.end, period.weeks
        self.week_start = period.week_start

    @property
    def days(self) -> int:
        return self.period.days

    @property
    def dates(self) -> list[date]:
        return self.period.dates

    @property
    def status_name(self) -> str:
        if self.repeating or self.is_history:
            return str(_("Pattern") if self.repeating else _("History"))
        return self.get_status_display()

    @property
    def has_shifts(self) -> bool:
        return self.shifts_since is not None

    @property
    def is_draft(self) -> bool:
        return self.status == self.Status.DRAFT

    @property
    def is_open(self) -> bool:
        """Whether it can be changed, in itself or by a new version."""
        return self.status in (self.Status.DRAFT, self.Status.PUBLISHED)


class Line(models.Model):
    """One worker's days in a roster, a letter for each."""

    NOT_ON_TEAM = "-"  # Not employed, or rostered in another team. The other letters are W and O.
    PINNED, UNPINNED = "P", "."
    EXTRA = "X"  # A pinned working day on top of the contract.
    LENT = "L"  # A pinned working day, whose day off comes in the roster that shares its week.
    ABSENT, LOOSE = NOT_ON_TEAM, UNPINNED  # The names that release 1 had.

    roster = models.ForeignKey(Roster, models.CASCADE, related_name="lines")
    worker = models.ForeignKey(Worker, models.PROTECT, related_name="lines")
    days = models.CharField(max_length=7 * MAX_WEEKS)
    pins = models.CharField(max_length=7 * MAX_WEEKS)
    # `days` with each shift's letter in place of W. Blank if it would be the same.
    shifts = models.CharField(max_length=7 * MAX_WEEKS, blank=True, default="")
    # Set on publishing, for a contract in hours: what this line alone has over, or under.
    minutes_over = models.IntegerField(null=True, blank=True)

    objects: ClassVar[models.Manager["Line"]] = ScopedManager(company="roster__team__company")

    class Meta:
        constraints = [models.UniqueConstraint("roster", "worker", name="one_line_each")]

    def __str__(self) -> str:
        return self.days


class Step(models.Model):
    """One change to a draft, kept so that whoever made it can undo it."""

    class Kind(models.TextChoices):
        EDIT = "edit"
        PLAN = "plan"
        REPAIR = "repair"

    roster = models.ForeignKey(Roster, models.CASCADE, related_name="steps")
    user = models.ForeignKey(User, models.CASCADE, null=True, related_name="+")
    kind = models.CharField(max_length=12, choices=Kind)
    # Each holds the lines that the step changed, and the roster's `planned_from` and `bound`.
    before = models.JSONField()
    after = models.JSONField()
    undone = models.BooleanField(default=False)

    objects: ClassVar[models.Manager["Step"]] = ScopedManager(company="roster__team__company")

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"{self.kind} by {self.user}"
