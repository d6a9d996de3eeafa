"""How many people a team needs."""

from collections.abc import Collection
from typing import ClassVar

from django.core.exceptions import ValidationError
from django.db import models
from django.db.models import F, Q
from django.db.models.functions import Coalesce
from django.utils.translation import gettext_lazy as _
from django_scopes import ScopedManager

from rosters.models.fields import WEEKDAY_CHOICES, between, span_text, validate_day
from rosters.models.shifts import Shift
from rosters.models.staff import SkillClass
from rosters.models.teams import Team
from rosters.models.tracking import Tracked

MOST_PEOPLE = 10_000
HOLIDAY = 7  # As an eighth weekday. Where it has no demand, a holiday has its weekday's.
DAY_CHOICES = [*WEEKDAY_CHOICES, (HOLIDAY, _("Holiday"))]
_CLASS_OR_EVERYONE = Coalesce("skill_class", 0, output_field=models.BigIntegerField())
_SHIFT_OR_WHOLE_DAY = Coalesce("shift", 0, output_field=models.BigIntegerField())


def _at_most(lower: str, upper: str) -> Q:
    unset = Q(**{f"{lower}__isnull": True}) | Q(**{f"{upper}__isnull": True})
    return unset | Q(**{f"{lower}__lte": F(upper)})


class Demand(Tracked):
    """The people needed on a weekday, or on one date in place of its weekday."""

    team = models.ForeignKey(Team, models.CASCADE, related_name="demand")
    skill_class = models.ForeignKey(  # None counts everyone.
        SkillClass,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="demand",
        verbose_name=_("who"),
    )
    shift = models.ForeignKey(  # None counts everyone at work that day, on any shift.
        Shift, models.CASCADE, null=True, blank=True, related_name="demand", verbose_name=_("shift")
    )
    weekday = models.PositiveSmallIntegerField(choices=DAY_CHOICES, null=True, blank=True)
    date = models.DateField(_("date"), null=True, blank=True, validators=[validate_day])
    least = models.PositiveIntegerField(
        _("at least"), default=0, validators=between(0, MOST_PEOPLE)
    )
    ideal = models.PositiveIntegerField(
        _("ideal"), null=True, blank=True, validators=between(0, MOST_PEOPLE)
    )
    most = models.PositiveIntegerField(
        _("at most"), null=True, blank=True, validators=between(0, MOST_PEOPLE)
    )
    everyone = models.BooleanField(_("all of them must work"), default=False)

    objects: ClassVar[models.Manager["Demand"]] = ScopedManager(company="team__company")

    class Meta:
        ordering = ["pk"]
        constraints = [
            models.CheckConstraint(
                condition=Q(weekday__isnull=True, date__isnull=False)
                | Q(weekday__isnull=False, date__isnull=True),
                name="weekday_or_date",
                violation_error_message=_("Give either a weekday or a date."),
            ),
            models.CheckConstraint(
                condition=_at_most("least", "ideal")
                & _at_most("ideal", "most")
                & _at_most("least", "most"),
                name="demand_in_order",
            ),
            *(
                models.UniqueConstraint(
                    "team",
                    _CLASS_OR_EVERYONE,
                    _SHIFT_OR_WHOLE_DAY,
                    day,
                    name=f"one_demand_per_{day}",
                    violation_error_message=_("That day already has demand for this skill class."),
                )
                for day in ("weekday", "date")
            ),
        ]

    def __str__(self) -> str:
        day = span_text(self.date) if self.date else self.get_weekday_display()
        parts = self.skill_class or _("Everyone"), self.shift, day
        return ", ".join(str(part) for part in parts if part)

    @property
    def wanted(self) -> int:
        """The ideal number, or with none the least."""
        return self.least if self.ideal is None else self.ideal

    @property
    def closes(self) -> bool:
        """Whether nobody at all may work. A limit of 0 for a class or a shift closes nothing."""
        return self.skill_class_id is None and self.shift_id is None and self.most == 0

    def validate_constraints(self, exclude: Collection[str] | None = None) -> None:
        # `clean` has said it in words already.
        super().validate_constraints({"least", *(exclude or ())})

    def clean(self) -> None:
        numbers = [number for number in (self.least, self.ideal, self.most) if number is not None]
        if numbers != sorted(numbers):
            raise ValidationError(
                _("“At least” cannot be more than “ideal”, and neither can be more than “at most”.")
            )
        if self.everyone and self.most == 0:
            raise ValidationError(
                _("“All must work” cannot go with “at most” 0. Change one of them.")
            )
        if self.everyone and self.shift_id:
            raise ValidationError(_("“All must work” is for a whole day, and not for one shift."))
