"""Designing a rotation, typing one in, and placing people on it."""

import re
from datetime import date
from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from rosters.domain.common.dates import day_name
from rosters.domain.rotations.designing import TIME_LIMIT
from rosters.domain.rotations.patterns import CLASSICS
from rosters.domain.rotations.places import Crew, Place, Places
from rosters.forms.base import DayField
from rosters.models import Rotation, Shift, Worker
from rosters.models.rotations import LONGEST_CYCLE
from solver.problem import MAX_ROTATION_WEEKS


class SearchForm(forms.Form):
    crews = forms.IntegerField(
        label=_("Crews"),
        min_value=1,
        max_value=MAX_ROTATION_WEEKS,
        required=False,
        help_text=_(
            "Leave empty to give the cycle as many weeks as it has people. With 4 crews, the "
            "cycle has 4 weeks, and the people in a crew work the same days."
        ),
    )
    time_limit = forms.TypedChoiceField(
        label=_("Search for up to"),
        choices=[(int(TIME_LIMIT), _("30 seconds")), (120, _("2 minutes")), (300, _("5 minutes"))],
        coerce=float,
        required=False,
    )

    def clean_time_limit(self) -> float:
        return self.cleaned_data["time_limit"] or TIME_LIMIT


class DesignForm(SearchForm):
    start = DayField(
        label=_("First day"), help_text=_("The design uses the people and contracts of that week.")
    )


class CycleForm(forms.Form):
    classic = forms.ChoiceField(label=_("Classic pattern"), required=False)
    pattern = forms.CharField(
        label=_("Pattern"),
        required=False,
        widget=forms.Textarea({"rows": 2, "class": "pattern", "spellcheck": "false"}),
    )
    crews = forms.IntegerField(
        label=_("Crews"),
        min_value=1,
        max_value=MAX_ROTATION_WEEKS,
        required=False,
        help_text=_(
            "Each crew starts at a different point in the pattern. Leave empty for the usual "
            "number."
        ),
    )
    step = forms.IntegerField(
        label=_("Days between crews"),
        min_value=1,
        max_value=LONGEST_CYCLE,
        required=False,
        help_text=_("Leave empty to space them evenly."),
    )

    def __init__(self, *args: Any, shifts: list[Shift], **options: Any) -> None:
        super().__init__(*args, **options)
        text = gettext("%(name)s: %(days)s, %(crews)d crews")
        shown = {
            key: each if shifts else each._replace(days=re.sub("[A-Z]", "W", each.days))
            for key, each in CLASSICS.items()
        }
        classics = [(key, text % each._asdict()) for key, each in shown.items()]
        chooser = self.fields["classic"]
        assert isinstance(chooser, forms.ChoiceField)
        chooser.choices = [("", _("None: I will type my own")), *classics]
        first = shifts[0].code if shifts else "W"
        self.fields["pattern"].help_text = gettext(
            "One code for each day: %(codes)s for work, and - for a day off. Such as %(example)s"
        ) % {
            "codes": ", ".join(shift.code for shift in shifts) or first,
            "example": (" " * (len(first) > 1)).join([first] * 4 + ["-"] * 4),
        }

    def cycle(self) -> dict[str, Any]:
        return {name: self.cleaned_data.get(name) for name in CycleForm.base_fields}


class OwnPatternForm(CycleForm):
    anchor = DayField(
        label=_("Day 1 of the pattern"), help_text=Rotation._meta.get_field("anchor").help_text
    )


class RotationForm(forms.ModelForm[Rotation]):
    class Meta:
        model = Rotation
        fields = ["name", "first_day", "last_day", "anchor"]
        field_classes = dict.fromkeys(fields[1:], DayField)


class UseForm(forms.ModelForm[Rotation]):
    first_day = DayField(label=_("Use it from"))

    class Meta:
        model = Rotation
        fields = ["first_day"]


class PlacesForm(forms.Form):
    """A choice of crew for each person. Only those that are posted change."""

    revision = forms.IntegerField(widget=forms.HiddenInput)

    def __init__(self, *args: Any, places: Places, **options: Any) -> None:
        super().__init__(*args, **options)
        self._places = {_value(crew): crew.place for crew in places.crews}
        own, self._people = places.by_worker, {f"worker-{w.pk}": w for w in places.team}
        choices = [("", _("No pattern")), *((_value(c), _crew_text(c)) for c in places.crews)]
        for name, worker in self._people.items():
            self.fields[name] = forms.ChoiceField(
                label=worker.name,
                choices=choices,
                required=False,
                initial=_value(own[worker.pk]) if worker.pk in own else "",
                help_text=_employment_text(worker, places),
            )

    def places(self) -> dict[int, Place | None]:
        posted = ((name, worker) for name, worker in self._people.items() if name in self.data)
        return {worker.pk: self._places.get(self.cleaned_data[name]) for name, worker in posted}


def _employment_text(worker: Worker, places: Places) -> str:
    first, last = worker.employment
    if first > places.day:
        return gettext("Joins on %s") % day_name(first)
    return gettext("Leaves after %s") % day_name(last) if last < date.max else ""


def _value(crew: Crew) -> str:
    return "{}:{}".format(*crew.place)


def _crew_text(crew: Crew) -> str:
    words = {"crew": crew.label, "name": crew.leaver}
    if crew.leaver:
        return gettext("Crew %(crew)s, which %(name)s leaves") % words
    return (gettext("Crew %(crew)s") if crew.placed else gettext("Crew %(crew)s, empty")) % words
