"""Teams, and their priorities."""

from functools import cached_property
from typing import TYPE_CHECKING, ClassVar

from django.db import models
from django.utils.translation import gettext_lazy as _
from django_scopes import ScopedManager

from rosters.models.companies import Company, validate_region
from rosters.models.names import Named, unique_name

if TYPE_CHECKING:
    from rosters.models.shifts import Shift


class Priority(models.IntegerChoices):
    """How much a team cares about one of the plan's aims."""

    IGNORE = 0, _("Ignore")
    LOW = 1, _("A little")
    NORMAL = 2, _("Matters")
    HIGH = 3, _("Matters most")


class Team(Named):
    """The unit that is planned."""

    class PlansBy(models.TextChoices):
        WEEKS = "weeks", _("Weeks")
        MONTHS = "months", _("Calendar months")

    PRIORITIES = (
        *("long_breaks", "short_runs", "regular_weekends", "steady_days"),
        *("wishes", "fair_weekends", "fair_holidays", "even_cover"),
    )
    # Release 1 lacked these, so the teams that it stored ignore them all.
    NEWER_PRIORITIES = ("short_runs", "regular_weekends", "steady_days", "fair_holidays")
    SHIFT_PRIORITIES = ("shift_blocks", "fair_nights")  # Only a team with shifts sees these.

    company = models.ForeignKey(Company, models.CASCADE, related_name="teams")
    name = models.CharField(_("team name"), max_length=120)
    plans_by = models.CharField(
        _("rosters run for"), max_length=12, choices=PlansBy, default=PlansBy.WEEKS
    )
    long_breaks = models.PositiveSmallIntegerField(
        _("days off together"),
        choices=Priority.choices[1:],
        default=Priority.NORMAL,
        help_text=_("People get two or more days off in a row, rather than single days."),
    )
    short_runs = models.PositiveSmallIntegerField(
        _("short stretches"),
        choices=Priority,
        default=Priority.NORMAL,
        help_text=_("Six days in a row are rare, and so is coming in for a single day."),
    )
    regular_weekends = models.PositiveSmallIntegerField(
        _("regular weekends off"),
        choices=Priority,
        default=Priority.NORMAL,
        help_text=_(
            "People seldom work several weekends in a row, or get only half a weekend off."
        ),
    )
    steady_days = models.PositiveSmallIntegerField(
        _("steady days for part-timers"),
        choices=Priority,
        default=Priority.NORMAL,
        help_text=_("They work much the same weekdays each week, with no long gaps."),
    )
    wishes = models.PositiveSmallIntegerField(
        _("wishes"),
        choices=Priority,
        default=Priority.NORMAL,
        help_text=_("People get the days they asked for."),
    )
    fair_weekends = models.PositiveSmallIntegerField(
        _("fair weekends"),
        choices=Priority,
        default=Priority.NORMAL,
        help_text=_("Weekend work is shared out, from one roster to the next."),
    )
    fair_holidays = models.PositiveSmallIntegerField(
        _("fair public holidays"),
        choices=Priority,
        default=Priority.NORMAL,
        help_text=_("Work on public holidays is shared out over the year."),
    )
    even_cover = models.PositiveSmallIntegerField(
        _("even cover"),
        choices=Priority,
        default=Priority.NORMAL,
        help_text=_("Each day stays near its ideal number, so spare people are spread out."),
    )
    shift_blocks = models.PositiveSmallIntegerField(
        _("shifts in blocks"),
        choices=Priority,
        default=Priority.NORMAL,
        help_text=_(
            "People stay on the same shift for a few days, and then change to a later shift "
            "rather than an earlier one."
        ),
    )
    fair_nights = models.PositiveSmallIntegerField(
        _("fair nights"),
        choices=Priority,
        default=Priority.NORMAL,
        help_text=_("Nights are shared out, from one roster to the next."),
    )
    holiday_region = models.CharField(  # Blank for the company's.
        _("public holidays of"), max_length=60, blank=True, validators=[validate_region]
    )
    holidays_are_extra = models.BooleanField(
        _("a public holiday is an extra day off"),
        default=False,
        help_text=_(
            "Whoever is not needed on a holiday gets it on top of their usual days off. Otherwise "
            "it counts as one of those. This applies to contracts with days off a week."
        ),
    )
    import_answers = models.JSONField(default=dict, blank=True)  # How its sheets are read.

    NOT_SHOWN = ("import_answers",)
    objects: ClassVar[models.Manager["Team"]] = ScopedManager(company="company")

    class Meta:
        ordering = ["pk"]
        constraints = [unique_name("team", _("There is already a team with this name."))]

    def __str__(self) -> str:
        return self.name

    @property
    def has_old_priorities(self) -> bool:
        """Then it is planned exactly as in release 1, and its stored drafts stay fresh."""
        return not any(getattr(self, name) for name in self.NEWER_PRIORITIES)

    @property
    def region(self) -> str:
        """Whose public holidays it keeps."""
        return self.holiday_region or self.company.holiday_region

    def current_shifts(self) -> list["Shift"]:
        """Empty for a team that works whole days."""
        return list(self.shifts.filter(removed=None))

    @cached_property
    def shift_lengths(self) -> dict[int, int]:
        """In minutes, by id."""
        return {shift.pk: shift.minutes for shift in self.current_shifts()}
