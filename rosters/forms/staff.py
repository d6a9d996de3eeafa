"""Teams and their workers."""

from typing import Any

from django import forms
from django.db.models import Q, QuerySet
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _
from django_scopes.forms import SafeModelChoiceField, SafeModelMultipleChoiceField

from rosters.domain.calendars.holidays import regions
from rosters.domain.leave.balances import has_allowance
from rosters.forms.base import DayField, HoursField, WeekdaysField, drop, offer
from rosters.forms.shifts import ShiftsByWeekdayField
from rosters.models import RuleSet, Team, Worker

MOST_NAMES = 1000
ON_SHIFTS = ("shifts", "shifts_by_weekday", "preferred_shift", "avoided_shift", "apart_from")


class NewTeamForm(forms.ModelForm[Team]):
    """Its choices keep their value if a post leaves them out."""

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        for name in self.fields.keys() & {
            "plans_by",
            *Team.NEWER_PRIORITIES,
            *Team.SHIFT_PRIORITIES,
        }:
            self.fields[name].required = False

    class Meta:
        model = Team
        fields = ["name", "plans_by"]
        widgets = {"plans_by": forms.RadioSelect}
        help_texts = {"name": _("A team is planned as one: a ward, a shop or a desk.")}


class TeamForm(NewTeamForm):
    holiday_region = forms.ChoiceField(
        label=_("Public holidays of"),
        choices=lambda: [("", _("The same as the company")), *regions()],
        required=False,
    )

    class Meta:
        model = Team
        fields = [*Team.SHIFT_PRIORITIES, *Team.PRIORITIES, "plans_by"]
        widgets = dict.fromkeys(fields, forms.RadioSelect)
        fields += ["holidays_are_extra", "holiday_region", "name"]

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        if not self.instance.current_shifts():
            drop(self, *Team.SHIFT_PRIORITIES)
        if not self.instance.holiday_region and self.instance.company.teams.count() == 1:
            drop(self, "holiday_region")


class RuleSetField(SafeModelChoiceField):  # type: ignore[misc]
    with_shifts = False

    def label_from_instance(self, rules: RuleSet) -> str:
        summaries = rules.shift_summary * self.with_shifts, rules.summary
        return f"{rules}: {', '.join(filter(None, summaries))}"


class ContractForm(forms.ModelForm[Worker]):
    """What several people can have in common."""

    new_classes = forms.CharField(
        label=_("New skill classes"),
        required=False,
        max_length=300,
        help_text=_("Such as keyholder or first aid, with commas between."),
    )

    class Meta:
        model = Worker
        fields = [
            *("hours_per_week", "days_off", "days_off_per_month", "rule_set"),
            *("classes", "new_classes", "shifts"),
        ]
        field_classes = {
            "team": SafeModelChoiceField,
            "rule_set": RuleSetField,
            "classes": SafeModelMultipleChoiceField,
            "first_day": DayField,
            "last_day": DayField,
            "hours_per_week": HoursField,
            "allowance": HoursField,
            "carry_hours_from": DayField,
            "shifts": SafeModelMultipleChoiceField,
            "preferred_shift": SafeModelChoiceField,
            "avoided_shift": SafeModelChoiceField,
            "apart_from": SafeModelMultipleChoiceField,
        }
        widgets = dict.fromkeys(["classes", "shifts", "apart_from"], forms.CheckboxSelectMultiple)
        help_texts = {
            "days_off": _("2 for a five-day week, 4 for a three-day week."),
            "shifts": _("If none is ticked, they may work any shift."),
            "allowance": _(
                "For a whole year. Leave empty to give them the company’s allowance, pro "
                "rata. A number entered here does not change when their working days do."
            ),
        }

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        company = self.instance.team.company
        offer(self, "rule_set", company.rule_sets.all())
        offer(self, "classes", company.skill_classes.all())
        self.fields["days_off"].widget.attrs["max"] = 6
        self.fields["days_off"].required = False  # Unless there are none by the month either.
        if not company.skill_classes.exists():
            del self.fields["classes"]
            self.fields["new_classes"].label = _("Skill classes")
        self.shifts = self.instance.team.shifts.filter(removed=None)
        if self.shifts:
            offer(self, "shifts", self.shifts)
            self.fields["rule_set"].with_shifts = True  # type: ignore[attr-defined]
            self.fields["days_off"].help_text = _(
                "Enter 2 for a five-day week. If you give hours a week, this is only a "
                "minimum, so 2 suits part-timers too."
            )
        else:
            drop(self, *ON_SHIFTS, "carry_hours_from")
            if self.instance.hours_per_week is None:  # Any from a former team can be cleared.
                drop(self, "hours_per_week")

    def clean(self) -> None:
        super().clean()
        data = self.cleaned_data
        if "days_off" in data and data["days_off"] is None:
            data["days_off"] = self.instance.days_off
            if data.get("days_off_per_month") is None and "days_off_per_month" not in self.errors:
                self.add_error("days_off", self.fields["days_off"].error_messages["required"])

    def clean_new_classes(self) -> list[str]:
        names = [
            name for part in self.cleaned_data["new_classes"].split(",") if (name := part.strip())
        ]
        for name in names:
            if len(name) > 60:
                raise forms.ValidationError(
                    _("A skill class’s name can have 60 characters at most.")
                )
        return names


class SeveralWorkersForm(ContractForm):
    names = forms.CharField(
        label=_("Names"),
        widget=forms.Textarea({"rows": 6, "autofocus": True}),
        help_text=_("One on each line. You can paste a column from a spreadsheet."),
    )
    field_order = ["names"]

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        if self.instance.team.plans_by != Team.PlansBy.MONTHS:  # A person's own page always has it.
            del self.fields["days_off_per_month"]

    def clean_names(self) -> list[str]:
        lines = [" ".join(line.split()) for line in self.cleaned_data["names"].splitlines()]
        if len(lines) > MOST_NAMES:
            raise forms.ValidationError(_("Add at most %d people at a time.") % MOST_NAMES)
        seen = {worker.name.casefold() for worker in self.instance.team.workers.all()}
        for number, name in enumerate(lines, 1):
            place = {"line": number, "name": name}
            if len(name) > 120:
                raise forms.ValidationError(_("Line %(line)d is too long for a name.") % place)
            if name and name.casefold() in seen:
                message = _(
                    "Line %(line)d: %(name)s is there already. If two people have the same "
                    "name, add something that tells them apart."
                )
                raise forms.ValidationError(message % place)
            seen.add(name.casefold())
        return [name for name in lines if name]


class WorkerForm(ContractForm):
    contract_from = DayField(
        label=_("Changes to the contract above apply from"),
        required=False,
        help_text=_(
            "Earlier days keep the old terms. If you leave this empty, a new working pattern "
            "applies from this week for somebody who has already worked a published roster. "
            "Any other change counts as a correction, and applies from the start of their "
            "current contract."
        ),
    )

    class Meta(ContractForm.Meta):
        fields = [
            *("name", "hours_per_week", "days_off", "days_off_per_month", "always_off"),
            *("always_on", "allowance", "contract_from", "rule_set", "classes", "new_classes"),
            *(*ON_SHIFTS, "carry_hours_from"),
            *("first_day", "last_day", "email", "staff_number", "team"),
        ]

    def __init__(self, *args: Any, teams: QuerySet[Team], **options: Any) -> None:
        super().__init__(*args, **options)
        company = self.instance.team.company
        offer(self, "team", teams.filter(company=company))
        for name in ("always_off", "always_on"):
            label = capfirst(self.fields[name].label)
            self.fields[name] = WeekdaysField(company.weekdays, label=label)
        if not has_allowance(self.instance):
            drop(self, "allowance")
        if self.shifts:
            self._offer_shifts()

    def _offer_shifts(self) -> None:
        worker, weekdays = self.instance, self.instance.team.company.weekdays
        self.fields["shifts_by_weekday"] = ShiftsByWeekdayField(weekdays, list(self.shifts))
        for name in ("preferred_shift", "avoided_shift"):
            offer(self, name, self.shifts, none=_("No shift in particular"))
        colleagues = Q(team=worker.team, archived_on=None) | Q(pk__in=worker.apart_from.all())
        offer(self, "apart_from", Worker.objects.filter(colleagues).exclude(pk=worker.pk))
        self.fields["apart_from"].widget.attrs["class"] = "long-list"
