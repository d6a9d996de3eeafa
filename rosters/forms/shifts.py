"""A shift, and the part of a worker's form that is about shifts."""

from collections import defaultdict
from typing import Any

from django import forms
from django.utils.dates import WEEKDAYS_ABBR
from django.utils.translation import gettext_lazy as _

from rosters.domain.organisation.shifts import USUAL_SETS
from rosters.models import Shift


class ClockField(forms.TimeField):
    widget = forms.TimeInput({"type": "time"}, format="%H:%M")

    def prepare_value(self, value: Any) -> Any:
        """As a browser posts it, so that a stale form can tell what was changed."""
        return value.strftime("%H:%M") if hasattr(value, "strftime") else value


class ShiftForm(forms.ModelForm[Shift]):
    class Meta:
        model = Shift
        fields = ["name", "code", "start", "end", "break_minutes", "colour"]
        field_classes = {"start": ClockField, "end": ClockField}

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.fields["colour"] = forms.ChoiceField(
            label=_("Colour"),
            choices=Shift.Colour.choices,
            required=False,
            widget=forms.RadioSelect({"class": "colours"}),
        )


class UsualShiftsForm(forms.Form):
    key = forms.ChoiceField(choices=[(key, key) for key in USUAL_SETS])
    with_rest = forms.BooleanField(required=False)


class ShiftsByWeekdayField(forms.MultipleChoiceField):
    """A tick for each weekday and shift. It gives them as `Worker.shifts_by_weekday` has them."""

    def __init__(self, weekdays: list[int], shifts: list[Shift]) -> None:
        super().__init__(
            label=_("Different shifts on certain weekdays"),
            help_text=_(
                "Tick the only shifts that they may work on that day. A day with no tick "
                "allows the shifts above."
            ),
            choices=[
                (WEEKDAYS_ABBR[day], [(f"{day}:{shift.pk}", shift.name) for shift in shifts])
                for day in weekdays
            ],
            widget=forms.CheckboxSelectMultiple({"class": "by-weekday"}),
            required=False,
        )

    def prepare_value(self, value: Any) -> Any:
        if isinstance(value, dict):
            return [f"{day}:{pk}" for day, ids in value.items() for pk in ids]
        return value

    def clean(self, value: Any) -> dict[str, list[int]]:
        by_weekday = defaultdict(list)
        for day, _colon, pk in (tick.partition(":") for tick in super().clean(value)):
            by_weekday[day].append(int(pk))
        return dict(by_weekday)
