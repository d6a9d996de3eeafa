"""The weekly demand table, and demand on particular dates."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from django import forms
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _
from django_scopes.forms import SafeModelChoiceField

from rosters.domain.organisation.demand import NUMBERS
from rosters.forms.base import DayField, drop, offer
from rosters.models import Demand, Shift, SkillClass, Team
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


@dataclass(frozen=True)
class Group:
    """Whom one block of the table counts. None is everyone, or the whole day."""

    shift: Shift | None
    skill: SkillClass | None

    def __str__(self) -> str:
        return f"{self.shift}, {self.whom}" if self.shift else self.whom

    @property
    def whom(self) -> str:
        return self.skill.name if self.skill else str(_("Everyone"))

    @property
    def numbers(self) -> list[str]:
        return [number for number in NUMBERS if not (self.shift and number == "everyone")]

    def key(self, number: str, weekday: int | None) -> str:
        key = f"{number}-{self.skill.pk if self.skill else 'all'}-{weekday}"
        return f"{key}-{self.shift.pk}" if self.shift else key


WHOLE_DAY = Group(None, None)


class WeeklyDemandForm(forms.Form):
    """A table of weekdays by shifts and classes.

    A field is named like `least-all-0` or `most-7-6`, and for a shift ends in that one's id.
    """

    exact = forms.BooleanField(label=_("Never roster more people than needed"), required=False)

    def __init__(self, *args: Any, team: Team, **options: Any) -> None:
        super().__init__(*args, **options)
        company = team.company
        has_holidays = team.region or company.holidays.exists()
        self.weekdays = company.weekdays
        if has_holidays or team.demand.filter(weekday=HOLIDAY).exists():
            self.weekdays.append(HOLIDAY)
        self.shifts, skills = team.current_shifts(), [None, *company.skill_classes.all()]
        self.groups = [Group(shift, skill) for shift in [*self.shifts, None] for skill in skills]
        held = company.skill_classes.filter(workers__team=team).distinct()
        self._held = {None, *held} if self.shifts else set()
        for group in self.groups:
            for weekday in self.weekdays:
                for number in group.numbers:
                    name = f"{group}, {DAY_CHOICES[weekday][1]}: {LABELS[number]}"
                    self.fields[group.key(number, weekday)] = _field(number, name)
        for weekday in self.weekdays:
            self.fields[WHOLE_DAY.key(CLOSED, weekday)] = _field(
                CLOSED, f"{DAY_CHOICES[weekday][1]}: {_('closed')}"
            )
        stored = team.demand.filter(date=None).select_related("skill_class", "shift")
        self._start_from(list(stored))

    def _start_from(self, cells: list[Demand]) -> None:
        for_everyone = [cell for cell in cells if cell.skill_class is None and not cell.closes]
        exact = bool(for_everyone) and all(cell.least == cell.most for cell in for_everyone)
        self.initial["exact"] = exact
        for cell in cells:
            group = Group(cell.shift, cell.skill_class)
            if cell.closes:
                self.initial[group.key(CLOSED, cell.weekday)] = True
                continue
            for number in group.numbers:
                self.initial[group.key(number, cell.weekday)] = getattr(cell, number)
            if exact and cell.skill_class is None:
                del self.initial[group.key("most", cell.weekday)]

    def table(self) -> Iterator[tuple[Group, list[TableRow]]]:
        for group in self.groups:
            # With shifts, most teams need no number for the whole day, nor for others' classes.
            is_usual = not self.shifts or (group.shift and group.skill in self._held)
            rows = []
            for number in group.numbers:
                fields = [self[group.key(number, weekday)] for weekday in self.weekdays]
                filled = any(_given(field.value()) for field in fields)
                label = capfirst(str(LABELS[number]))
                rows.append(
                    TableRow(label, not (filled or (is_usual and number == "least")), fields)
                )
            if group == WHOLE_DAY:
                closed = [self[group.key(CLOSED, weekday)] for weekday in self.weekdays]
                rows.append(TableRow(capfirst(str(_("closed"))), False, closed))
            yield group, rows

    def clean(self) -> None:
        self.cells = []
        for group in self.groups:
            for weekday in self.weekdays:
                given = self._numbers(group, weekday)
                if not any(map(_given, given.values())):
                    continue
                place = {"shift": group.shift, "skill_class": group.skill, "weekday": weekday}
                cell = Demand(**place, **given | {"least": given["least"] or 0})
                try:
                    cell.clean()
                except forms.ValidationError as error:
                    self.add_error(group.key("least", weekday), error)
                else:
                    self.cells.append(cell)

    def _numbers(self, group: Group, weekday: int) -> dict[str, Any]:
        if self.cleaned_data.get(WHOLE_DAY.key(CLOSED, weekday)):
            return {"least": 0, "most": 0} if group == WHOLE_DAY else {}
        given = {each: self.cleaned_data.get(group.key(each, weekday)) for each in group.numbers}
        if group.skill is None and self.cleaned_data["exact"] and _given(given["least"]):
            given["most"] = given["least"]
        return given

    def faults(self) -> list[str]:
        return [f"{str(f.label).rpartition(':')[0]}: {error}" for f in self for error in f.errors]


class DateDemandForm(forms.ModelForm[Demand]):
    first = DayField(label=_("Date"))
    last = DayField(label=_("Until"), required=False)
    closed = forms.BooleanField(label=_("Closed"), required=False)
    field_order = ["first", "last"]

    class Meta:
        model = Demand
        fields = ["shift", "skill_class", "least", "ideal", "most", "everyone"]
        field_classes = dict.fromkeys(["shift", "skill_class"], SafeModelChoiceField)

    def __init__(self, *args: Any, team: Team, **options: Any) -> None:
        super().__init__(*args, **options)
        offer(self, "skill_class", team.company.skill_classes.all(), none=_("Everyone"))

        if shifts := team.shifts.filter(removed=None):
            offer(self, "shift", shifts, none=_("The whole day"))
        else:
            drop(self, "shift")

    def clean(self) -> None:
        data = self.cleaned_data
        if data.get("closed"):
            data.update(shift=None, skill_class=None, least=0, ideal=None, most=0, everyone=False)
        if first := data.get("first"):
            data["last"] = data.get("last") or first
            if not 0 <= (data["last"] - first).days < LONGEST_OVERRIDE:
                self.add_error(
                    "last", _("This cannot be before the first date, or more than a year after it.")
                )


def _field(number: str, label: str) -> forms.Field:
    field: forms.Field = forms.BooleanField(label=label, required=False)
    if number not in ("everyone", CLOSED):
        field = forms.IntegerField(label=label, required=False, min_value=0, max_value=MOST_PEOPLE)
    field.widget.attrs["aria-label"] = label
    return field


def _given(value: object) -> bool:
    """A zero says something, where an empty box does not."""
    return value is not False and value not in (None, "")
