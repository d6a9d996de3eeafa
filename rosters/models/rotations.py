"""Rotations: patterns of days that people work in turn."""

from datetime import date
from math import lcm
from typing import ClassVar

from django.core.exceptions import ValidationError
from django.db import models
from django.db.models import F, Q
from django.utils.translation import gettext_lazy as _
from django_scopes import ScopedManager

from rosters.models.fields import between, validate_day
from rosters.models.staff import Worker
from rosters.models.teams import Team
from rosters.models.tracking import Tracked
from solver.problem import MAX_ROTATION_WEEKS

LONGEST_CYCLE = 7 * MAX_ROTATION_WEEKS


class Rotation(Tracked):
    """Cycles that meet a team's demand together.

    Of those in use on a day, the one that began last holds.
    """

    team = models.ForeignKey(Team, models.CASCADE, related_name="rotations")
    name = models.CharField(_("name"), max_length=60)
    anchor = models.DateField(
        _("day 1 of the pattern"),
        validators=[validate_day],
        help_text=_("On this date the first crew works the pattern’s first day."),
    )
    first_day = models.DateField(
        _("in use from"),
        null=True,
        blank=True,
        validators=[validate_day],
        help_text=_("Rosters follow it from this day. Leave empty while you try it out."),
    )
    last_day = models.DateField(
        _("in use until"),
        null=True,
        blank=True,
        validators=[validate_day],
        help_text=_("Leave empty if no end is known."),
    )
    revision = models.PositiveIntegerField(default=0)  # Raised by every change to its cycles.
    # The edits in the grid that can be undone, and redone. Each has days by the id of their cycle.
    undo = models.JSONField(default=list, blank=True)
    redo = models.JSONField(default=list, blank=True)

    NOT_SHOWN = ("revision", "undo", "redo")
    objects: ClassVar[models.Manager["Rotation"]] = ScopedManager(company="team__company")

    class Meta:
        ordering = ["-pk"]
        constraints = [
            models.CheckConstraint(
                condition=Q(last_day=None) | Q(first_day=None) | Q(first_day__lte=F("last_day")),
                name="use_in_order",
                violation_error_message=_("The last day is before the first day."),
            )
        ]

    def __str__(self) -> str:
        return self.name


class Cycle(Tracked):
    """A pattern that several crews work, each `step` days further along it than the one before."""

    rotation = models.ForeignKey(Rotation, models.CASCADE, related_name="cycles")
    days = models.CharField(_("pattern"), max_length=LONGEST_CYCLE)  # The letters of a line.
    crews = models.PositiveSmallIntegerField(_("crews"), validators=between(1, MAX_ROTATION_WEEKS))
    step = models.PositiveSmallIntegerField(
        _("days between crews"), validators=between(1, LONGEST_CYCLE)
    )

    objects: ClassVar[models.Manager["Cycle"]] = ScopedManager(company="rotation__team__company")

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return str(self.rotation)

    def clean(self) -> None:
        if self.days and 7 * self.weeks > LONGEST_CYCLE:
            message = _(
                "This pattern of %(days)d days takes %(weeks)d weeks to come back to the same "
                "weekdays, and the limit is %(most)d. Change its length."
            )
            words = {"days": len(self.days), "weeks": self.weeks, "most": MAX_ROTATION_WEEKS}
            raise ValidationError({"days": message % words})

    @property
    def weeks(self) -> int:
        """After so many, its days fall on the same weekdays again."""
        return lcm(len(self.days), 7) // 7

    def position(self, crew: int, day: date) -> int:
        """Which of its days a crew has on this date."""
        return ((day - self.rotation.anchor).days + crew * self.step) % len(self.days)

    def letters(self, crew: int, first: date, count: int) -> str:
        """A crew's line for so many days."""
        start = self.position(crew, first)
        return (self.days * (count // len(self.days) + 2))[start : start + count]


class Placement(models.Model):
    """Somebody's place in a cycle. It has no dates, so a leaver and a joiner simply share one."""

    cycle = models.ForeignKey(Cycle, models.CASCADE, related_name="placements")
    crew = models.PositiveSmallIntegerField()  # From 0.
    worker = models.ForeignKey(Worker, models.CASCADE, related_name="placements")

    objects: ClassVar[models.Manager["Placement"]] = ScopedManager(company="worker__team__company")

    class Meta:
        ordering = ["cycle", "crew", "pk"]
        constraints = [models.UniqueConstraint("cycle", "worker", name="one_place_each")]

    def __str__(self) -> str:
        return f"{self.worker}: crew {self.crew + 1}"
