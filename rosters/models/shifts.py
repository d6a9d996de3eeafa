"""The shifts that a team works."""

from datetime import time
from typing import ClassVar

from django.core.exceptions import ValidationError
from django.core.validators import RegexValidator
from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _
from django_scopes import ScopedManager

from rosters.models.names import Named
from rosters.models.teams import Team
from rosters.timetable import ShiftTimes

ONE_WORD = RegexValidator(r"^\S*$", _("A code cannot hold a space."))


def validate_minute(moment: time) -> None:
    if moment.second or moment.microsecond:
        raise ValidationError(_("Give hours and minutes only, such as 21:30."))


class Shift(Named):
    """A way to work a day. A worker has at most one each day."""

    class Colour(models.TextChoices):
        BLUE = "blue", _("Blue")
        ORANGE = "orange", _("Orange")
        NAVY = "navy", _("Dark blue")
        PINK = "pink", _("Pink")
        LIME = "lime", _("Lime")
        VIOLET = "violet", _("Violet")
        BROWN = "brown", _("Brown")
        GREY = "grey", _("Grey")

    team = models.ForeignKey(Team, models.CASCADE, related_name="shifts")
    name = models.CharField(_("name"), max_length=40)
    code = models.CharField(
        _("code"),
        max_length=5,
        blank=True,
        validators=[ONE_WORD],
        help_text=_("What the grid shows, and what you type there. One or two letters are best."),
    )
    colour = models.CharField(_("colour"), max_length=12, choices=Colour, blank=True)
    start = models.TimeField(_("starts at"), validators=[validate_minute])
    end = models.TimeField(
        _("ends at"),
        validators=[validate_minute],
        help_text=_("It may end on the next day, and belongs to the day on which it starts."),
    )
    break_minutes = models.PositiveSmallIntegerField(
        _("unpaid break, in minutes"),
        default=0,
        help_text=_("Enter a split shift as one shift with a long break."),
    )
    # Stands for it in lines and problems. Unlike the code, it never changes and is never reused.
    letter = models.CharField(max_length=1, editable=False)
    # The row stays, since rosters that were begun before then may hold it.
    removed = models.DateTimeField(null=True, blank=True, editable=False)

    objects: ClassVar[models.Manager["Shift"]] = ScopedManager(company="team__company")

    class Meta:
        ordering = ["start", "pk"]
        constraints = [
            models.UniqueConstraint("team", "letter", name="shift_letter_unique"),
            models.UniqueConstraint(
                "team",
                "name_key",
                condition=Q(removed=None),
                name="shift_name_unique",
                violation_error_message=_("The team already has a shift with this name."),
            ),
        ]

    def __str__(self) -> str:
        return self.name

    @property
    def times(self) -> ShiftTimes:
        looks = self.pk, self.letter, self.name, self.code, self.colour
        return ShiftTimes(*looks, self.start, self.end, self.break_minutes, bool(self.removed))

    @property
    def minutes(self) -> int:
        return self.times.minutes

    def clean(self) -> None:
        is_whole = isinstance(self.start, time) and isinstance(self.end, time)
        if is_whole and isinstance(self.break_minutes, int) and self.minutes <= 0:
            raise ValidationError({"break_minutes": _("The break must be shorter than the shift.")})
