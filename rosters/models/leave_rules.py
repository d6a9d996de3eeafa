"""A company's settings for allowances."""

from datetime import date

from dateutil.relativedelta import relativedelta
from django.core.exceptions import ValidationError
from django.db import models
from django.utils.dates import MONTHS
from django.utils.translation import gettext_lazy as _

from rosters.models.fields import between, days_field, validate_day
from rosters.models.tracking import Tracked
from rosters.period import Period

NO_LEAP_YEAR = 2001


class LeaveRules(Tracked):
    """The part of a company that says how much leave people have."""

    class PartYear(models.TextChoices):
        UK = (
            "uk",
            _(
                "As on gov.uk: by the months started for joiners, and by the days employed for "
                "leavers, rounded up"
            ),
        )
        MONTHS = "months", _("A twelfth for each whole month, rounded up to half a day")
        HALF_DAYS = "half_days", _("By the days employed, to the nearest half day")
        EXACT = "exact", _("By the days employed, not rounded")

    allowance = days_field(
        _("days of leave a year"),
        help_text=_(
            "For a five-day week. Part-timers get it pro rata, and you can give a person "
            "their own number. Leave empty if you do not want to track balances."
        ),
    )
    leave_year_day = models.PositiveSmallIntegerField(
        _("day on which the leave year starts"), default=1, validators=between(1, 31)
    )
    leave_year_month = models.PositiveSmallIntegerField(
        _("month in which the leave year starts"), choices=list(MONTHS.items()), default=1
    )
    part_year = models.CharField(
        _("allowance for people who join or leave during the year"),
        max_length=12,
        choices=PartYear,
        default=PartYear.UK,
    )
    most_carried = days_field(
        _("most days carried over to the next year"),
        help_text=_("Leave empty to carry nothing over. Days carried over are used first."),
    )
    carried_for_months = models.PositiveSmallIntegerField(
        _("months until carried-over days expire"),
        null=True,
        blank=True,
        validators=between(1, 12),
        help_text=_(
            "If the leave year starts in January, 3 means the end of March. Leave empty if "
            "they never expire."
        ),
    )
    # Without it, every year before the leave was kept here would look unused.
    carried_since = models.DateField(
        _("carry days over from the leave year that includes"),
        null=True,
        blank=True,
        validators=[validate_day],
        help_text=_(
            "The first year for which all leave is entered in Restday. Leave empty for this year."
        ),
    )
    withdrawal_needs_approval = models.BooleanField(
        _("people need approval to withdraw approved leave"), default=False
    )

    class Meta:
        abstract = True

    def clean(self) -> None:
        try:
            date(NO_LEAP_YEAR, self.leave_year_month, self.leave_year_day)
        except (TypeError, ValueError):
            raise ValidationError({"leave_year_day": _("Not every year has this day.")}) from None

    def leave_year(self, day: date) -> Period:
        """The one that holds this day."""
        start = date(day.year, self.leave_year_month, self.leave_year_day)
        start -= relativedelta(years=int(start > day))
        return Period(start, start + relativedelta(years=1, days=-1))
