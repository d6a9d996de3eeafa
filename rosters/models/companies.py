"""Companies, their holidays, and who has which role in them."""

from datetime import date, timedelta
from functools import cache
from typing import TYPE_CHECKING, Any, ClassVar
from zoneinfo import ZoneInfo, available_timezones

import holidays
from django.core.exceptions import ValidationError
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django_scopes import ScopedManager

from rosters.models.accounts import User
from rosters.models.fields import WEEKDAY_CHOICES, span_text, validate_day, validate_weekdays
from rosters.models.leave_rules import LeaveRules
from rosters.models.names import Named
from rosters.models.tracking import Tracked

if TYPE_CHECKING:
    from rosters.models.staff import Worker
    from rosters.models.teams import Team


@cache  # Finding them walks a folder tree, and validating a company asks for them.
def time_zones() -> list[tuple[str, str]]:
    names = sorted(name for name in available_timezones() if "/" in name or name == "UTC")
    return [(name, name.replace("_", " ")) for name in names]


def saturday_and_sunday() -> list[int]:
    return [5, 6]


def validate_weekend(days: list[int]) -> None:
    validate_weekdays(days)
    if len(days) > 2 or (len(days) == 2 and abs(days[0] - days[1]) not in (1, 6)):
        raise ValidationError(_("A weekend is one day, or two days next to each other."))


def validate_region(code: str) -> None:
    country, _hyphen, region = code.partition("-")
    regions = holidays.list_supported_countries(include_aliases=False).get(country)
    if regions is None or (region and region not in regions):
        message = _("Give a country’s code, or a country’s and a region’s, such as GB or DE-BY.")
        raise ValidationError(message)


def last_on_weekday(weekday: int, day: date) -> date:
    """On or before `day`."""
    return day - timedelta((day.weekday() - weekday) % 7)


class Company(Named, LeaveRules):
    """The tenant: all other data belongs to one, and queries see only the user's own."""

    name = models.CharField(_("company name"), max_length=120)
    time_zone = models.CharField(_("time zone"), max_length=64, choices=time_zones, default="UTC")
    week_start = models.PositiveSmallIntegerField(
        _("weeks start on"), choices=WEEKDAY_CHOICES, default=0
    )
    weekend_days = models.JSONField(
        _("weekend"), default=saturday_and_sunday, blank=True, validators=[validate_weekend]
    )
    # A country's code, and after a hyphen a region's, as the `holidays` package names them.
    holiday_region = models.CharField(
        _("public holidays of"), max_length=60, blank=True, validators=[validate_region]
    )
    second_person = models.BooleanField(
        _("approval needs a second person"),
        null=True,
        blank=True,
        choices=[
            (None, _("Whenever somebody else can approve")),
            (True, _("Always")),
            (False, _("Never")),
        ],
        help_text=_("Then nobody approves their own roster, leave or swap."),
    )

    class Meta:
        ordering = ["name_key", "pk"]
        verbose_name_plural = "companies"

    def __str__(self) -> str:
        return self.name

    def has_shifts(self) -> bool:
        """Whether any of its teams works shifts."""
        return self.teams.filter(shifts__isnull=False, shifts__removed=None).exists()

    def today(self) -> date:
        return timezone.localdate(timezone=ZoneInfo(self.time_zone))

    def start_of_week(self, day: date) -> date:
        return last_on_weekday(self.week_start, day)

    @property
    def weekdays(self) -> list[int]:
        """In the order of this company's week."""
        return [(self.week_start + offset) % 7 for offset in range(7)]


class Holiday(Tracked):
    """One of the company's own, beside the public ones."""

    company = models.ForeignKey(Company, models.CASCADE, related_name="holidays")
    date = models.DateField(_("date"), validators=[validate_day])
    name = models.CharField(_("name"), max_length=60)

    objects: ClassVar[models.Manager["Holiday"]] = ScopedManager(company="company")

    class Meta:
        ordering = ["date"]
        constraints = [
            models.UniqueConstraint(
                "company",
                "date",
                name="one_holiday_a_day",
                violation_error_message=_("That day is one of your holidays already."),
            )
        ]

    def __str__(self) -> str:
        return f"{self.name}, {span_text(self.date)}"


class Role(models.TextChoices):
    OWNER = "owner", _("Owner")
    SCHEDULER = "scheduler", _("Scheduler")
    MANAGER = "manager", _("Manager")
    EMPLOYEE = "employee", _("Employee")


class Roles(Tracked):
    """An owner can do all that a scheduler and a manager can."""

    is_owner = models.BooleanField(
        _("Owner: invites people, changes settings, and does all the rest"), default=False
    )
    is_scheduler = models.BooleanField(_("Scheduler: enters data and plans"), default=False)
    is_manager = models.BooleanField(_("Manager: approves rosters, leave and swaps"), default=False)
    is_employee = models.BooleanField(default=False)  # Their login is tied to a worker.
    all_teams = models.BooleanField(default=True)
    teams: "models.ManyToManyField[Team, Any]" = models.ManyToManyField(  # Unless `all_teams`.
        "Team", blank=True, related_name="+"
    )

    class Meta:
        abstract = True

    @property
    def roles(self) -> list[Role]:
        return [role for role in Role if getattr(self, f"is_{role.value}")]


class Membership(Roles):
    """A user's roles in a company."""

    user = models.ForeignKey(User, models.CASCADE, related_name="memberships")
    company = models.ForeignKey(Company, models.CASCADE, related_name="memberships")

    objects: ClassVar[models.Manager["Membership"]] = ScopedManager(company="company")

    class Meta:
        constraints = [models.UniqueConstraint("user", "company", name="one_membership")]

    def __str__(self) -> str:
        return str(self.user)


class Invitation(Roles):
    """The roles that wait for whoever opens a link. Using it removes it."""

    company = models.ForeignKey(Company, models.CASCADE, related_name="invitations")
    email = models.EmailField(_("email"), blank=True)
    worker: "models.ForeignKey[Worker | None, Worker | None]" = models.ForeignKey(
        "Worker", models.CASCADE, null=True, blank=True, related_name="invitations"
    )
    digest = models.CharField(max_length=64, unique=True)
    expires = models.DateTimeField()

    objects: ClassVar[models.Manager["Invitation"]] = ScopedManager(company="company")

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return str(self.worker or self.email or _("A link"))
