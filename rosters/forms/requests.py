"""Asking for leave, a wish or a swap, and answering."""

from datetime import date
from decimal import Decimal
from functools import cached_property
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _
from django_scopes.forms import SafeModelChoiceField

from rosters.domain.common.dates import day_name
from rosters.domain.leave.balances import going_over
from rosters.domain.leave.charging import ChargeCalculator
from rosters.domain.leave.clashes import ASKABLE
from rosters.forms.base import DayField, drop, offer
from rosters.models import Request, Swap, Team, Worker


def half_field() -> forms.ChoiceField:
    choices = [("", _("Whole days")), ("am", _("Mornings only")), ("pm", _("Afternoons only"))]
    return forms.ChoiceField(label=_("Part of the day"), choices=choices, required=False)


class DaysForm(forms.ModelForm[Request]):
    last_day = DayField(label=_("Last day"), required=False, help_text=_("Empty for a single day."))

    class Meta:
        model = Request
        fields = ["kind", "leave_type", "first_day", "last_day", "half", "shift", "note"]
        field_classes = {
            "worker": SafeModelChoiceField,
            "first_day": DayField,
            "leave_type": SafeModelChoiceField,
            "shift": SafeModelChoiceField,
        }

    def __init__(self, *args: Any, team: Team, **options: Any) -> None:
        super().__init__(*args, **options)
        offer(self, "leave_type", team.company.leave_types.all())
        self.fields["half"] = half_field()
        if "shift" in self.fields and (shifts := team.shifts.filter(removed=None)):
            offer(self, "shift", shifts, none=_("The whole day"))
            self.fields["shift"].help_text = _(
                "A wish to work asks for this shift. A wish to be off avoids it."
            )
        else:
            drop(self, "shift")

    def clean_last_day(self) -> Any:
        return self.cleaned_data["last_day"] or self.cleaned_data.get("first_day")

    def clean(self) -> None:
        """The page hides the fields for leave while a wish is chosen, but still sends them."""
        super().clean()
        if self.cleaned_data.get("kind", Request.Kind.LEAVE) != Request.Kind.LEAVE:
            self.cleaned_data |= {"leave_type": None, "half": ""}


class AskForm(DaysForm):
    kind = forms.ChoiceField(
        label=_("What"),
        choices=[(kind.value, kind.label) for kind in ASKABLE],
        widget=forms.RadioSelect,
        help_text=_(
            "Leave needs approval. A wish uses no leave: it asks for the usual days off to be "
            "moved, if cover allows."
        ),
    )


class RequestForm(DaysForm):
    class Meta(DaysForm.Meta):
        fields = ["worker", *DaysForm.Meta.fields]

    def __init__(self, *args: Any, team: Team, **options: Any) -> None:
        super().__init__(*args, team=team, **options)
        offer(self, "worker", team.workers.filter(archived_on=None), none=_("Choose…"))


class ChangeLeaveForm(DaysForm):
    class Meta(DaysForm.Meta):
        fields = ["leave_type", "first_day", "last_day", "half", "note"]


class WithdrawalForm(forms.Form):
    """With no days, it is all of the request."""

    first_day = DayField(label=_("From"), required=False)
    last_day = DayField(label=_("To"), required=False)


class AnswerForm(forms.Form):
    approved = forms.BooleanField(required=False)
    answer = forms.CharField(
        label=_("A message for them (optional)"), required=False, max_length=200
    )


class ChargedForm(forms.Form):
    answer = forms.CharField(
        label=_("A message for them (optional)"), required=False, max_length=200
    )

    def __init__(self, *args: Any, leave: Request) -> None:
        super().__init__(*args)
        self.leave = leave
        if going_over(leave):
            self.fields["answer"].label = _(
                "Your reason for going over the allowance, or for declining"
            )
        calculator, pending = ChargeCalculator([leave]), leave.state == Request.State.PENDING
        self.chargeable = {day for day in leave.dates if calculator.can_charge(leave, day)}
        self.chargeable.difference_update(leave.given_back_dates)
        self.fields["charged"] = forms.TypedMultipleChoiceField(
            label=_("Days counted as leave"),
            choices=[(day.isoformat(), day_name(day)) for day in leave.dates],
            initial=calculator.days_to_charge(leave) if pending else leave.charged,
            coerce=date.fromisoformat,
            required=False,
        )

    @property
    def days_ticked(self) -> Decimal:
        return len(self.ticked) * self.leave.charge_per_day

    @cached_property
    def ticked(self) -> set[date]:
        values = set(map(str, self["charged"].value() or ()))
        return {day for day in self.chargeable if day.isoformat() in values}


class LeaveAnswerForm(ChargedForm, AnswerForm):
    pass


class SwapForm(forms.ModelForm[Swap]):
    class Meta:
        model = Swap
        fields = ["colleague", "wanted", "given", "length"]
        field_classes = {"colleague": SafeModelChoiceField}

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        offer(self, "colleague", Worker.objects.all())
