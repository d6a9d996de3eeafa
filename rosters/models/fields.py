"""Validators and constraints that several models share."""

from datetime import date
from typing import Any

from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.utils.dates import WEEKDAYS
from django.utils.formats import date_format
from django.utils.translation import gettext as _

WEEKDAY_CHOICES = list(WEEKDAYS.items())  # Monday is 0, as in `date.weekday`.
FIRST_YEAR, LAST_YEAR = 1950, 2200


def between(least: int, most: int) -> list[Any]:
    return [MinValueValidator(least), MaxValueValidator(most)]


def span_text(*ends: date) -> str:
    return " – ".join(dict.fromkeys(date_format(day, "j M Y") for day in ends))


def validate_day(day: date) -> None:
    if not FIRST_YEAR <= day.year <= LAST_YEAR:
        raise ValidationError(_("The year %(year)s looks like a slip.") % {"year": day.year})


def validate_weekdays(days: object) -> None:
    if not isinstance(days, list) or any(
        type(day) is not int or day not in WEEKDAYS for day in days
    ):
        raise ValidationError(_("Give a list of weekdays, from 0 for Monday to 6 for Sunday."))
    if len(set(days)) < len(days):
        raise ValidationError(_("Give each weekday once."))
