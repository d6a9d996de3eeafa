"""Types of leave, and the changes to an allowance that are made by hand."""

from typing import ClassVar

from django.db import models
from django.utils.translation import gettext_lazy as _
from django_scopes import ScopedManager

from rosters.models.companies import Company
from rosters.models.fields import MOST_DAYS, between, signed_text, span_text, validate_day
from rosters.models.names import Named, unique_name
from rosters.models.staff import Worker
from rosters.models.tracking import Tracked


class LeaveType(Named):
    """Why somebody is away. A company's first type is that of leave which names none."""

    company = models.ForeignKey(Company, models.CASCADE, related_name="leave_types")
    name = models.CharField(_("name"), max_length=60)
    uses_allowance = models.BooleanField(_("it uses the allowance"), default=False)
    is_sickness = models.BooleanField(
        _("it is sickness"),
        default=False,
        help_text=_("If somebody is sick during other leave, they get those days of leave back."),
    )

    objects: ClassVar[models.Manager["LeaveType"]] = ScopedManager(company="company")

    class Meta:
        ordering = ["pk"]
        constraints = [unique_name("leave_type", _("There is already a type with this name."))]

    def __str__(self) -> str:
        return self.name


class Adjustment(Tracked):
    """Days that are added to one worker's allowance for one leave year, or taken from it."""

    worker = models.ForeignKey(Worker, models.CASCADE, related_name="adjustments")
    date = models.DateField(_("date"), validators=[validate_day])  # Any day of that year.
    days = models.DecimalField(
        _("days"),
        max_digits=5,
        decimal_places=2,
        validators=between(-MOST_DAYS, MOST_DAYS),
        help_text=_("A negative number takes days away."),
    )
    reason = models.CharField(_("reason"), max_length=200)

    objects: ClassVar[models.Manager["Adjustment"]] = ScopedManager(company="worker__team__company")

    class Meta:
        ordering = ["date", "pk"]

    def __str__(self) -> str:
        return f"{self.worker}: {signed_text(self.days)}, {span_text(self.date)}"
