"""A company's settings, and what its teams share."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from rosters.domain.calendars.holidays import differs_by_region, regions
from rosters.forms.base import DayField, HoursField, WeekdaysField, drop
from rosters.forms.members import NewPasswordField
from rosters.models import Company, Holiday, RuleSet, SkillClass
from rosters.models.companies import saturday_and_sunday

CHOOSE_A_REGION = _(
    "Holidays differ between the regions of this country. "
    "Choose your region, which is listed under the country, or some holidays will be missing."
)


class CompanyForm(forms.ModelForm[Company]):
    weekend_days = WeekdaysField(list(range(7)), label=_("Weekend"), initial=saturday_and_sunday)
    holiday_region = forms.ChoiceField(
        label=_("Public holidays of"), choices=lambda: [("", _("None")), *regions()], required=False
    )
    no_region = forms.BooleanField(
        label=_("Only the holidays that the whole country shares"), required=False
    )

    class Meta:
        model = Company
        fields = [
            "name",
            "time_zone",
            "week_start",
            "weekend_days",
            "holiday_region",
            "no_region",
            "second_person",
        ]
        help_texts = {
            "week_start": _(
                "Days off are counted in weeks that start on this day. If you change it, each "
                "team’s next roster still starts right after its last one, and ends in line "
                "with the new weeks."
            )
        }

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        code = self.data.get("holiday_region") if self.is_bound else self.instance.holiday_region
        known = code in dict(regions())
        if not (known and differs_by_region(str(code), self.instance.today().year)):
            del self.fields["no_region"]  # It is offered only once the question has come up.
        elif code == self.instance.holiday_region:  # It stays, unless they choose otherwise.
            self.fields["holiday_region"].help_text = CHOOSE_A_REGION
            del self.fields["no_region"]

    def clean(self) -> None:
        super().clean()
        if "no_region" in self.fields and not self.cleaned_data["no_region"]:
            self.add_error("holiday_region", CHOOSE_A_REGION)


class SetupForm(CompanyForm):
    owner_name = forms.CharField(label=_("Your name"), max_length=120)
    email = forms.EmailField(label=_("Your email"), max_length=254)
    password = NewPasswordField()
    field_order = ["owner_name", "email", "password"]

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        del self.fields["second_person"]
        self.fields["week_start"].help_text = ""
        if not self.is_bound:
            self.fields["time_zone"].widget.attrs["data-guess-zone"] = True


class SkillClassForm(forms.ModelForm[SkillClass]):
    class Meta:
        model = SkillClass
        fields = ["name"]


class RuleSetForm(forms.ModelForm[RuleSet]):
    class Meta:
        model = RuleSet
        fields = [
            "name",
            "min_days_off",
            "max_work_run",
            "short_part_time_runs",
            "min_work_run",
            "min_off_run",
            "max_weekends",
            "max_weekend_run",
            "averaged",
            *RuleSet.SHIFT_RULES,
        ]
        field_classes = {name: HoursField for name in RuleSet.SHIFT_RULES if "hours" in name}

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.has_shifts = self.instance.company.has_shifts()
        if self.has_shifts:
            self.order_fields(["name", *RuleSet.SHIFT_RULES])
        else:
            drop(self, *RuleSet.SHIFT_RULES)


class HolidayForm(forms.ModelForm[Holiday]):
    class Meta:
        model = Holiday
        fields = ["name", "date"]
        field_classes = {"date": DayField}
