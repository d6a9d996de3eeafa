"""A company's rules for leave, its types, adjustments, and the period of a report."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from rosters.forms.base import DayField, HoursField
from rosters.models import Adjustment, Company, LeaveType
from rosters.period import Period


class LeaveRulesForm(forms.ModelForm[Company]):
    class Meta:
        model = Company
        fields = [
            *("allowance", "leave_year_month", "leave_year_day", "part_year"),
            *("most_carried", "carried_for_months", "carried_since", "withdrawal_needs_approval"),
        ]
        field_classes = {
            "allowance": HoursField,
            "most_carried": HoursField,
            "carried_since": DayField,
        }
        labels = {"carried_since": _("First year to carry days over from")}
        help_texts = {
            "carried_since": _(
                "Give any date in the first leave year for which all leave is entered in "
                "Restday. Leave empty for this year."
            )
        }
        widgets = {"part_year": forms.RadioSelect}


class LeaveTypeForm(forms.ModelForm[LeaveType]):
    class Meta:
        model = LeaveType
        fields = ["name", "uses_allowance", "is_sickness"]


class AdjustmentForm(forms.ModelForm[Adjustment]):
    class Meta:
        model = Adjustment
        fields = ["days", "reason"]
        help_texts = {"reason": _("They will see it.")}


class PeriodForm(forms.Form):
    first = DayField(label=_("First day"))
    last = DayField(label=_("Last day"))

    def clean(self) -> dict[str, Any]:
        data = self.cleaned_data
        if {"first", "last"} <= data.keys() and data["last"] < data["first"]:
            self.add_error("last", _("The last day is before the first day."))
        return data

    def period(self) -> Period | None:
        data = self.cleaned_data if self.is_valid() else None
        return Period(data["first"], data["last"]) if data else None
