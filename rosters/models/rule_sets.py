"""The rest rules that workers share."""

from typing import ClassVar

from django.db import models
from django.db.models import F, Q
from django.utils.translation import gettext_lazy as _
from django_scopes import ScopedManager

from rosters.models.companies import Company
from rosters.models.fields import (
    between,
    hours_field,
    number_text,
)
from rosters.models.names import Named, unique_name

LONGEST_WEEKEND_RUN = 26


class RuleSet(Named):
    """Rest rules that workers share."""

    # These hold only in a roster that has shifts.
    SHIFT_RULES = (
        *("min_rest_hours", "weekly_rest_hours", "max_hours_per_week"),
        *("max_night_run", "days_off_after_nights"),
    )

    company = models.ForeignKey(Company, models.CASCADE, related_name="rule_sets")
    name = models.CharField(_("name"), max_length=60)
    min_days_off = models.PositiveSmallIntegerField(
        _("fewest days off in any week"),
        default=0,
        validators=between(0, 6),
        help_text=_(
            "Nobody gets fewer than this in a week, even with averaging or an extra day. No "
            "contract may give fewer."
        ),
    )
    max_work_run = models.PositiveSmallIntegerField(
        _("most working days in a row"),
        null=True,
        blank=True,
        default=6,
        validators=between(1, 28),
        help_text=_("Leave empty for no limit."),
    )
    short_part_time_runs = models.BooleanField(
        _("shorter stretches for part-timers"),
        default=False,
        help_text=_(
            "Part-timers then work at most one more day in a row than they work in a week. "
            "Without this, three days a week tends to become six days on and eight off."
        ),
    )
    min_work_run = models.PositiveSmallIntegerField(
        _("fewest working days in a row"),
        default=1,
        validators=between(1, 7),
        help_text=_("With 2, nobody comes in for just one day between days off."),
    )
    min_off_run = models.PositiveSmallIntegerField(
        _("fewest days off in a row"),
        default=1,
        validators=between(1, 7),
        help_text=_(
            "Restday keeps days off together wherever it can. Enter 2 to rule out single days "
            "off altogether."
        ),
    )
    max_weekends = models.PositiveSmallIntegerField(
        _("most weekends worked out of four"),
        null=True,
        blank=True,
        validators=between(0, 4),
        help_text=_("On average over a roster, rounded up. Leave empty for no limit."),
    )
    max_weekend_run = models.PositiveSmallIntegerField(
        _("most weekends in a row"),
        null=True,
        blank=True,
        validators=between(0, LONGEST_WEEKEND_RUN),
        help_text=_("The count continues from one roster to the next. Leave empty for no limit."),
    )
    averaged = models.BooleanField(
        _("average days off over the roster"),
        default=False,
        help_text=_("A week may have one day off more or fewer, as long as the total is right."),
    )

    min_rest_hours = hours_field(
        _("fewest hours of rest between shifts"),
        most=48,
        help_text=_("The EU and the UK ask for 11."),
    )
    weekly_rest_hours = hours_field(
        _("weekly rest, in hours"),
        most=96,
        help_text=_(
            "Every time somebody has one or more days off, they must get at least this many "
            "hours between shifts."
        ),
    )
    max_hours_per_week = hours_field(
        _("most hours in a week"),
        least=1,
        most=168,
        help_text=_("In each week, and not on average."),
    )
    max_night_run = models.PositiveSmallIntegerField(
        _("most nights in a row"),
        null=True,
        blank=True,
        validators=between(0, 28),
        help_text=_("A night is a shift with three hours or more between 23:00 and 06:00."),
    )
    days_off_after_nights = models.PositiveSmallIntegerField(
        _("days off after nights"),
        null=True,
        blank=True,
        validators=between(0, 6),
        help_text=_("The day on which the last night shift ends counts as the first day off."),
    )

    objects: ClassVar[models.Manager["RuleSet"]] = ScopedManager(company="company")

    class Meta:
        ordering = ["pk"]
        constraints = [
            unique_name("rule_set", _("There is already a rule set with this name.")),
            models.CheckConstraint(
                condition=Q(max_work_run__isnull=True) | Q(min_work_run__lte=F("max_work_run")),
                name="runs_in_order",
                violation_error_message=_(
                    "The fewest working days in a row cannot be more than the most."
                ),
            ),
        ]

    def __str__(self) -> str:
        return self.name

    @property
    def summary(self) -> str:
        parts = (
            (self.max_work_run, _("at most %(max_work_run)s working days in a row")),
            (self.short_part_time_runs, _("shorter stretches for part-timers")),
            (self.min_work_run > 1, _("at least %(min_work_run)s working days in a row")),
            (self.min_off_run > 1, _("at least %(min_off_run)s days off in a row")),
            (self.min_days_off, _("days off in any week: %(min_days_off)s or more")),
            (
                self.max_weekends is not None,
                _("weekends worked out of four: at most %(max_weekends)s"),
            ),
            (self.max_weekend_run is not None, _("weekends in a row: at most %(max_weekend_run)s")),
            (self.averaged, _("days off averaged")),
        )
        return ", ".join(text % vars(self) for holds, text in parts if holds) or str(_("no limits"))

    @property
    def shift_summary(self) -> str:
        texts = (
            _("%s h between shifts"),
            _("%s h of weekly rest"),
            _("at most %s h a week"),
            _("nights in a row: at most %s"),
            _("days off after nights: %s"),
        )
        parts = zip(texts, (getattr(self, name) for name in self.SHIFT_RULES), strict=True)
        return ", ".join(text % number_text(value) for text, value in parts if value is not None)
