"""The terms of a contract that can change from a date."""

from typing import ClassVar

from django.db import models
from django.utils.translation import gettext_lazy as _
from django_scopes import ScopedManager

from rosters.models.fields import between, days_field, hours_field, span_text, validate_weekdays
from rosters.models.tracking import Tracked


class ContractTerms(Tracked):
    """A worker has their newest terms. Each `FormerContract` has those of an earlier time."""

    WORKING_PATTERN = (
        "days_off",
        "days_off_per_month",
        "hours_per_week",
        "always_off",
        "always_on",
    )
    TERMS = (*WORKING_PATTERN, "allowance")

    days_off = models.PositiveSmallIntegerField(
        _("days off a week"), default=2, validators=between(0, 6)
    )
    days_off_per_month = models.PositiveSmallIntegerField(
        _("days off a month"),
        null=True,
        blank=True,
        validators=between(0, 27),
        help_text=_("For a contract by the calendar month. It takes the place of days off a week."),
    )
    hours_per_week = hours_field(
        _("hours a week"),
        most=168,
        help_text=_(
            "For a contract in hours. “Days off a week” is then a minimum. Enter 0 for "
            "zero-hours, bank or agency staff, who are rostered only when nobody else can "
            "work."
        ),
    )
    always_off = models.JSONField(
        _("always off on"), default=list, blank=True, validators=[validate_weekdays]
    )
    always_on = models.JSONField(
        _("always works on"), default=list, blank=True, validators=[validate_weekdays]
    )
    allowance = days_field(
        _("days of leave a year"),
        help_text=_(
            "For a whole year. Leave empty to give them the company’s allowance, pro rata."
        ),
    )

    class Meta:
        abstract = True


class FormerContract(ContractTerms):
    """It held until its last day, from the day after the one before it."""

    worker = models.ForeignKey("Worker", models.CASCADE, related_name="former_contracts")
    last_day = models.DateField()

    objects: ClassVar[models.Manager["FormerContract"]] = ScopedManager(
        company="worker__team__company"
    )

    class Meta:
        ordering = ["last_day"]
        constraints = [models.UniqueConstraint("worker", "last_day", name="one_contract_a_day")]

    def __str__(self) -> str:
        return f"{self.worker}: … – {span_text(self.last_day)}"
