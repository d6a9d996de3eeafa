"""A sick call, and the ways to cover it."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _
from django_scopes.forms import SafeModelChoiceField, SafeModelMultipleChoiceField

from rosters.domain.organisation.capacity import current_workers
from rosters.forms.base import DayField, offer
from rosters.forms.requests import DaysForm
from rosters.models import OutsideCover, Request, Team, Worker


class SickCallForm(DaysForm):
    class Meta(DaysForm.Meta):
        fields = ["worker", "leave_type", "first_day", "last_day", "open_ended", "half", "note"]
        help_texts = {
            "open_ended": _(
                "The absence then grows a day at a time, until you give it an end date."
            )
        }

    def __init__(self, *args: Any, team: Team, **options: Any) -> None:
        super().__init__(*args, team=team, **options)
        offer(self, "worker", current_workers(team), none=_("Choose…"))
        self.initial["first_day"] = team.company.today()
        if sickness := team.company.leave_types.filter(is_sickness=True).first():
            self.initial["leave_type"] = sickness.pk


class EndForm(forms.ModelForm[Request]):
    class Meta:
        model = Request
        fields = ["last_day", "open_ended"]
        field_classes = {"last_day": DayField}
        labels = {"last_day": _("Last day away")}


class DayForm(forms.Form):
    day = DayField()


class CallInForm(DayForm):
    worker = SafeModelChoiceField(queryset=Worker.objects.none())
    extra = forms.BooleanField(required=False)
    instead = DayField(required=False)

    def __init__(self, *args: Any) -> None:
        super().__init__(*args)
        offer(self, "worker", Worker.objects.all())


class OutsideCoverForm(forms.ModelForm[OutsideCover]):
    day = DayField(widget=forms.HiddenInput)

    class Meta:
        model = OutsideCover
        fields = ["name", "classes"]
        field_classes = {"classes": SafeModelMultipleChoiceField}
        widgets = {"classes": forms.CheckboxSelectMultiple}

    def __init__(self, *args: Any, team: Team, **options: Any) -> None:
        super().__init__(*args, **options)
        needed = team.company.skill_classes.filter(pk__in=team.demand.values("skill_class"))
        offer(self, "classes", needed)
        if not needed:
            del self.fields["classes"]
