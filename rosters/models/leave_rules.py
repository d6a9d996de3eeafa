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
        UK = "uk", _("As on gov.uk: a joiner’s months begun, and a leaver’s days, rounded up")
        MONTHS = "months", _("A twelfth for each whole month, rounded up to half a day")
        HALF_DAYS = "half_days", _("By the days employed, to the nearest half day")
        EXACT = "exact", _("By the days employed, not rounded")

    allowance = days_field(
        _("days of leave a year"),
        help_text=_(
            "For a five-day week. Part-timers get their share, and a person can have their own "
            "number. Leave it empty to keep no balances."
        ),
    )
    leave_year_day = models.PositiveSmallIntegerField(
        _("the leave year starts on day"), default=1, validators=between(1, 31)
    )
    leave_year_month = models.PositiveSmallIntegerField(
        _("of the month"), choices=list(MONTHS.items()), default=1
    )
    part_year = models.CharField(
        _("share for joiners and leavers"), max_length=12, choices=PartYear, default=PartYear.UK
    )
    most_carried = days_field(
        _("most days carried into the next year"),
        help_text=_("Empty for none. Carried days are used first."),
    )
    carried_for_months = models.PositiveSmallIntegerField(
        _("carried days lapse after, in months"),
        null=True,
        blank=True,
        validators=between(1, 12),
        help_text=_("3 is the end of March, if the year starts in January. Empty for never."),
    )
    # Without it, every year before the leave was kept here would look unused.
    carried_since = models.DateField(
        _("carry days from the leave year that holds"),
        null=True,
        blank=True,
        validators=[validate_day],
        help_text=_("The first year whose leave is all entered here. Empty for the present one."),
    )
    withdrawal_needs_approval = models.BooleanField(
        _("people need approval to withdraw leave that was granted"), default=False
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
