"""The weekly demand table, and demand on particular dates."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from django import forms
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _
from django_scopes.forms import SafeModelChoiceField

from rosters.domain.organisation.demand import NUMBERS
from rosters.forms.base import DayField, offer
from rosters.models import Demand, SkillClass, Team
from rosters.models.demand import DAY_CHOICES, HOLIDAY, MOST_PEOPLE

LABELS = {
    "least": _("at least"),
    "ideal": _("ideal"),
    "most": _("at most"),
    "everyone": _("all must work"),
}
CLOSED = "closed"  # Short for at most 0 of everyone.
LONGEST_OVERRIDE = 366


@dataclass(frozen=True)
class TableRow:
    label: str
    extra: bool  # Hidden until asked for, since it is empty.
    fields: list[forms.BoundField]


class WeeklyDemandForm(forms.Form):
    """A table of weekdays by classes. A field is named like `least-all-0` or `most-7-6`."""

    exact = forms.BooleanField(
        label=_("Exactly as many as under Everyone, and no more"), required=False
    )

    def __init__(self, *args: Any, team: Team, **options: Any) -> None:
        super().__init__(*args, **options)
        company = team.company
        has_holidays = company.holiday_region or company.holidays.exists()
        self.weekdays = company.weekdays
        if has_holidays or team.demand.filter(weekday=HOLIDAY).exists():
            self.weekdays.append(HOLIDAY)
        self.skills: list[SkillClass | None] = [None, *team.company.skill_classes.all()]
        for skill in self.skills:
            for weekday in self.weekdays:
                for number, label in LABELS.items():
                    name = f"{_whom(skill)}, {DAY_CHOICES[weekday][1]}: {label}"
                    self.fields[_key(number, skill, weekday)] = _field(number, name)
        for weekday in self.weekdays:
            self.fields[_key(CLOSED, None, weekday)] = _field(
                CLOSED, f"{DAY_CHOICES[weekday][1]}: {_('closed')}"
            )
        self._start_from(list(team.demand.filter(date=None).select_related("skill_class")))

    def _start_from(self, cells: list[Demand]) -> None:
        open_days = [cell for cell in cells if cell.skill_class is None and cell.most != 0]
        exact = bool(open_days) and all(cell.least == cell.most for cell in open_days)
        self.initial["exact"] = exact
        for cell in cells:
            if cell.closes:
                self.initial[_key(CLOSED, None, cell.weekday)] = True
                continue
            for number in NUMBERS:
                self.initial[_key(number, cell.skill_class, cell.weekday)] = getattr(cell, number)
            if exact and cell.skill_class is None:
                del self.initial[_key("most", None, cell.weekday)]

    def table(self) -> Iterator[tuple[str, list[TableRow]]]:
        for skill in self.skills:
            rows = []
            for number, label in LABELS.items():
                fields = [self[_key(number, skill, weekday)] for weekday in self.weekdays]
                filled = any(_given(field.value()) for field in fields)
                rows.append(
                    TableRow(capfirst(str(label)), number != "least" and not filled, fields)
                )
            if skill is None:
                closed = [self[_key(CLOSED, None, weekday)] for weekday in self.weekdays]
                rows.append(TableRow(capfirst(str(_("closed"))), False, closed))
            yield _whom(skill), rows

    def clean(self) -> None:
        self.cells = []
        for skill in self.skills:
            for weekday in self.weekdays:
                given = {n: self.cleaned_data.get(_key(n, skill, weekday)) for n in NUMBERS}
                if self.cleaned_data.get(_key(CLOSED, None, weekday)):
                    given = {} if skill else {"least": 0, "most": 0}
                elif skill is None and self.cleaned_data["exact"] and _given(given["least"]):
                    given["most"] = given["least"]
                if not any(map(_given, given.values())):
                    continue
                cell = Demand(
                    skill_class=skill, weekday=weekday, **given | {"least": given["least"] or 0}
                )
                try:
                    cell.clean()
                except forms.ValidationError as error:
                    self.add_error(_key("least", skill, weekday), error)
                else:
                    self.cells.append(cell)

    def faults(self) -> list[str]:
        return [f"{str(f.label).rpartition(':')[0]}: {error}" for f in self for error in f.errors]


class DateDemandForm(forms.ModelForm[Demand]):
    first = DayField(label=_("Date"))
    last = DayField(label=_("Until"), required=False)
    closed = forms.BooleanField(label=_("Closed"), required=False)
    field_order = ["first", "last"]

    class Meta:
        model = Demand
        fields = ["skill_class", "least", "ideal", "most", "everyone"]
        field_classes = {"skill_class": SafeModelChoiceField}

    def __init__(self, *args: Any, team: Team, **options: Any) -> None:
        super().__init__(*args, **options)
        offer(self, "skill_class", team.company.skill_classes.all(), none=_("Everyone"))

    def clean(self) -> None:
        data = self.cleaned_data
        if data.get("closed"):
            data.update(skill_class=None, least=0, ideal=None, most=0, everyone=False)
        if first := data.get("first"):
            data["last"] = data.get("last") or first
            if not 0 <= (data["last"] - first).days < LONGEST_OVERRIDE:
                self.add_error("last", _("This must be after the date, and within a year of it."))


def _field(number: str, label: str) -> forms.Field:
    field: forms.Field = forms.BooleanField(label=label, required=False)
    if number not in ("everyone", CLOSED):
        field = forms.IntegerField(label=label, required=False, min_value=0, max_value=MOST_PEOPLE)
    field.widget.attrs["aria-label"] = label
    return field


def _given(value: object) -> bool:
    """A zero says something, where an empty box does not."""
    return value is not False and value not in (None, "")


def _key(number: str, skill: SkillClass | None, weekday: int | None) -> str:
    return f"{number}-{skill.pk if skill else 'all'}-{weekday}"


def _whom(skill: SkillClass | None) -> str:
    return skill.name if skill else str(_("Everyone"))
