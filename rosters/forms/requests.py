from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _
from django_scopes.forms import SafeModelChoiceField

from rosters.forms.base import DayField, offer
from rosters.models import Request, Team


class RequestForm(forms.ModelForm[Request]):
    last_day = DayField(label=_("Last day"), required=False, help_text=_("Empty for a single day."))

    class Meta:
        model = Request
        fields = ["worker", "kind", "first_day", "last_day", "note"]
        field_classes = {"worker": SafeModelChoiceField, "first_day": DayField}

    def __init__(self, *args: Any, team: Team, **options: Any) -> None:
        super().__init__(*args, **options)
        offer(self, "worker", team.workers.filter(archived_on=None), none=_("Choose…"))

    def clean_last_day(self) -> Any:
        return self.cleaned_data["last_day"] or self.cleaned_data.get("first_day")
