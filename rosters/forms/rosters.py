from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from rosters.forms.base import DayField
from rosters.models import Job
from solver.problem import MAX_WEEKS


class PlanForm(forms.Form):
    time_limit = forms.TypedChoiceField(
        label=_("Search for up to"),
        choices=[(10, _("10 seconds")), (60, _("1 minute")), (300, _("5 minutes"))],
        coerce=float,
        required=False,
        help_text=_("It stops sooner once no better roster can exist."),
    )
    method = forms.ChoiceField(
        label=_("Method"),
        choices=[("tight", _("Standard")), ("paper", _("As printed in the paper"))],
        required=False,
        help_text=_("The paper's method is for comparison, and plans a repeating week only."),
    )
    kind = forms.ChoiceField(
        choices=[(kind, kind) for kind in (Job.Kind.PLAN, Job.Kind.CLOSEST)],
        required=False,
    )

    def options(self) -> dict[str, Any]:
        return {
            name: self.cleaned_data[name]
            for name in PlanForm.base_fields
            if self.cleaned_data[name]
        }


class NewRosterForm(PlanForm):
    start = DayField(label=_("First day"))
    weeks = forms.IntegerField(label=_("Weeks"), min_value=1, max_value=MAX_WEEKS, initial=4)
    repeating = forms.BooleanField(label=_("One week that repeats"), required=False)

    def period(self) -> dict[str, Any]:
        data = self.cleaned_data
        weeks = 1 if data["repeating"] else data["weeks"]
        return {"start": data["start"], "weeks": weeks, "repeating": data["repeating"]}
