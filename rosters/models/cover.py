"""Cover for an absence: a colleague who is called in, an open shift, or somebody from outside."""

from typing import ClassVar

from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _
from django_scopes import ScopedManager

from rosters.models.fields import span_text, validate_day
from rosters.models.requests import Request
from rosters.models.rosters import Roster
from rosters.models.shifts import Shift
from rosters.models.staff import SkillClass, Worker
from rosters.models.teams import Team
from rosters.models.tracking import Tracked


class CallIn(Tracked):
    """A colleague works a day of somebody's absence. `version` is the one that gave it to them."""

    absence = models.ForeignKey(Request, models.CASCADE, related_name="+")
    version = models.ForeignKey(Roster, models.CASCADE, related_name="+")
    worker = models.ForeignKey(Worker, models.CASCADE, related_name="+")
    date = models.DateField()
    instead = models.DateField(null=True, blank=True)  # The day off that they got for it.

    objects: ClassVar[models.Manager["CallIn"]] = ScopedManager(company="version__team__company")

    class Meta:
        ordering = ["date", "pk"]

    def __str__(self) -> str:
        return f"{self.worker}, {span_text(self.date)}"

    @property
    def day_numbers(self) -> list[int]:
        return [self.version.period.number_of(day) for day in (self.date, self.instead) if day]


class OpenShift(Tracked):
    """A day of somebody's absence that is offered to their colleagues. One of them can take it."""

    class State(models.TextChoices):
        OPEN = "open", _("Open")
        TAKEN = "taken", _("Taken")
        WITHDRAWN = "withdrawn", _("Withdrawn")

    team = models.ForeignKey(Team, models.CASCADE, related_name="open_shifts")  # The roster's.
    absence = models.ForeignKey(Request, models.CASCADE, related_name="open_shifts")
    date = models.DateField(validators=[validate_day])
    shift = models.ForeignKey(Shift, models.CASCADE, null=True, blank=True, related_name="+")
    state = models.CharField(max_length=12, choices=State, default=State.OPEN)
    offered_to = models.ManyToManyField(Worker, blank=True, related_name="shifts_offered")
    taken_by = models.ForeignKey(Worker, models.SET_NULL, null=True, blank=True, related_name="+")

    objects: ClassVar[models.Manager["OpenShift"]] = ScopedManager(company="team__company")

    class Meta:
        ordering = ["date", "pk"]
        constraints = [
            models.UniqueConstraint(
                "absence", "date", condition=Q(state="open"), name="one_open_shift_a_day"
            )
        ]

    def __str__(self) -> str:
        return ", ".join(str(part) for part in (span_text(self.date), self.shift) if part)


class OutsideCover(Tracked):
    """One person from outside the team, such as an agency's, who counts toward a day's demand."""

    team = models.ForeignKey(Team, models.CASCADE, related_name="outside_cover")
    absence = models.ForeignKey(Request, models.SET_NULL, null=True, blank=True, related_name="+")
    date = models.DateField(_("date"), validators=[validate_day])
    shift = models.ForeignKey(Shift, models.CASCADE, null=True, blank=True, related_name="+")
    name = models.CharField(
        _("who comes"), max_length=60, help_text=_("An agency, or a person’s name.")
    )
    classes = models.ManyToManyField(
        SkillClass, blank=True, related_name="+", verbose_name=_("they count as")
    )

    objects: ClassVar[models.Manager["OutsideCover"]] = ScopedManager(company="team__company")

    class Meta:
        ordering = ["date", "pk"]

    def __str__(self) -> str:
        return ", ".join(
            str(part) for part in (self.name, span_text(self.date), self.shift) if part
        )
