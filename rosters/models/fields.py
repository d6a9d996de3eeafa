"""Validators and constraints that several models share."""

from datetime import date
from decimal import Decimal
from functools import lru_cache
from typing import Any

from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils.dates import WEEKDAYS
from django.utils.formats import date_format, number_format
from django.utils.translation import get_language
from django.utils.translation import gettext as _
from django_stubs_ext import StrOrPromise

WEEKDAY_CHOICES = list(WEEKDAYS.items())  # Monday is 0, as in `date.weekday`.
FIRST_YEAR, LAST_YEAR = 1950, 2200
MOST_DAYS = 366  # Of leave in a year.


def between(least: int, most: int) -> list[Any]:
    return [MinValueValidator(least), MaxValueValidator(most)]


def hours_field(
    name: StrOrPromise, *, least: int = 0, most: int, help_text: StrOrPromise
) -> "models.DecimalField[Decimal | float | None, Decimal | None]":
    return models.DecimalField(
        name,
        max_digits=5,
        decimal_places=2,
        null=True,
        blank=True,
        validators=between(least, most),
        help_text=help_text,
    )


def days_field(
    name: StrOrPromise, *, help_text: StrOrPromise
) -> "models.DecimalField[Decimal | float | None, Decimal | None]":
    return hours_field(name, most=MOST_DAYS, help_text=help_text)


def signed_text(number: Decimal | float) -> str:
    return "+" * (number > 0) + number_text(number)


def number_text(number: Decimal | float) -> str:
    """To two decimal places at most, in the reader's language."""
    return "−" * (number < 0) + number_format(f"{abs(number):.2f}".rstrip("0").rstrip("."))


def span_text(*ends: date) -> str:
    return " – ".join(dict.fromkeys(day_text(day, "DATE_FORMAT") for day in ends))


def day_text(day: date, layout: str) -> str:
    """`date_format`, remembered: it is slow, and a large import names each day many times."""
    return _day_text(day, layout, get_language())


@lru_cache(maxsize=4096)
def _day_text(day: date, layout: str, _language: str) -> str:
    return date_format(day, layout)


def validate_day(day: date) -> None:
    if not FIRST_YEAR <= day.year <= LAST_YEAR:
        raise ValidationError(
            _("The year %(year)s looks like a typing mistake.") % {"year": day.year}
        )


def validate_weekdays(days: object) -> None:
    if not isinstance(days, list) or any(
        type(day) is not int or day not in WEEKDAYS for day in days
    ):
        raise ValidationError(_("Give a list of weekdays, from 0 for Monday to 6 for Sunday."))
    if len(set(days)) < len(days):
        raise ValidationError(_("Give each weekday once."))


def validate_shifts_by_weekday(by_weekday: object) -> None:
    def are_ids(ids: object) -> bool:
        return isinstance(ids, list) and bool(ids) and all(type(pk) is int for pk in ids)

    if not isinstance(by_weekday, dict) or not all(
        day in map(str, WEEKDAYS) and are_ids(ids) for day, ids in by_weekday.items()
    ):
        raise ValidationError(
            _("Give one or more shifts for each weekday, from 0 for Monday to 6 for Sunday.")
        )
