from datetime import date, timedelta
from typing import TYPE_CHECKING, Any, ClassVar
from zoneinfo import ZoneInfo, available_timezones

from django.core.exceptions import ValidationError
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django_scopes import ScopedManager

from rosters.models.accounts import User
from rosters.models.fields import WEEKDAY_CHOICES, validate_weekdays

if TYPE_CHECKING:
    from rosters.models.staff import Team


def time_zones() -> list[tuple[str, str]]:
    names = sorted(name for name in available_timezones() if "/" in name or name == "UTC")
    return [(name, name.replace("_", " ")) for name in names]


def saturday_and_sunday() -> list[int]:
    return [5, 6]


def validate_weekend(days: list[int]) -> None:
    validate_weekdays(days)
    if len(days) > 2 or (len(days) == 2 and abs(days[0] - days[1]) not in (1, 6)):
        raise ValidationError(_("A weekend is one day, or two days next to each other."))


class Company(models.Model):
    name = models.CharField(_("company name"), max_length=120)
    time_zone = models.CharField(_("time zone"), max_length=64, choices=time_zones, default="UTC")
    week_start = models.PositiveSmallIntegerField(
        _("weeks start on"), choices=WEEKDAY_CHOICES, default=0
    )
    weekend_days = models.JSONField(
        _("weekend"), default=saturday_and_sunday, blank=True, validators=[validate_weekend]
    )

    class Meta:
        ordering = ["name", "pk"]
        verbose_name_plural = "companies"

    def __str__(self) -> str:
        return self.name

    def today(self) -> date:
        return timezone.localdate(timezone=ZoneInfo(self.time_zone))

    def start_of_week(self, day: date) -> date:
        return day - timedelta((day.weekday() - self.week_start) % 7)

    @property
    def weekdays(self) -> list[int]:
        """In the order of this company's week."""
        return [(self.week_start + offset) % 7 for offset in range(7)]


class Role(models.TextChoices):
    OWNER = "owner", _("Owner")
    SCHEDULER = "scheduler", _("Scheduler")
    MANAGER = "manager", _("Manager")
    EMPLOYEE = "employee", _("Employee")


class Membership(models.Model):
    """A user's roles in a company. An owner can do all that a scheduler and a manager can."""

    user = models.ForeignKey(User, models.CASCADE, related_name="memberships")
    company = models.ForeignKey(Company, models.CASCADE, related_name="memberships")
    is_owner = models.BooleanField(default=False)
    is_scheduler = models.BooleanField(default=False)
    is_manager = models.BooleanField(default=False)
    is_employee = models.BooleanField(default=False)
    all_teams = models.BooleanField(default=True)
    teams: "models.ManyToManyField[Team, Any]" = models.ManyToManyField(  # Unless `all_teams`.
        "Team", blank=True, related_name="+"
    )

    objects: ClassVar[models.Manager["Membership"]] = ScopedManager(company="company")

    class Meta:
        constraints = [models.UniqueConstraint("user", "company", name="one_membership")]

    def __str__(self) -> str:
        return f"{self.user} in {self.company}"

    @property
    def roles(self) -> list[Role]:
        return [role for role in Role if getattr(self, f"is_{role.value}")]
