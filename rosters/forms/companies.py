from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from rosters.domain.holidays import regions
from rosters.forms.base import DayField, WeekdaysField
from rosters.forms.members import NewPasswordField
from rosters.models import Company, Holiday, RuleSet, SkillClass
from rosters.models.companies import saturday_and_sunday


class CompanyForm(forms.ModelForm[Company]):
    weekend_days = WeekdaysField(list(range(7)), label=_("Weekend"), initial=saturday_and_sunday)
    holiday_region = forms.ChoiceField(
        label=_("Public holidays of"), choices=lambda: [("", _("None")), *regions()], required=False
    )

    class Meta:
        model = Company
        fields = [
            "name",
            "time_zone",
            "week_start",
            "weekend_days",
            "holiday_region",
            "second_person",
        ]
        help_texts = {
            "week_start": _(
                "Days off are counted in these weeks. A team that has published a roster can keep "
                "its weeks, or move to the new ones after some days with no roster."
            )
        }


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
            "averaged",
        ]


class HolidayForm(forms.ModelForm[Holiday]):
    class Meta:
        model = Holiday
        fields = ["name", "date"]
        field_classes = {"date": DayField}
