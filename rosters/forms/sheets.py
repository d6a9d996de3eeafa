"""Uploading a sheet, and correcting how it is read."""

from typing import Any

from django import forms
from django.forms import BoundField
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from rosters.forms.base import DayField
from rosters.sheets.formats.encodings import LATIN, OTHER
from rosters.sheets.headings import TICK
from rosters.sheets.reading import Options, Pointing
from rosters.sheets.times import times_in
from rosters.sheets.words import LEAVE, NOT_ON_TEAM, OFF, WORK, fold

KINDS = {
    "workers": _("People"),
    "roster": _("A roster"),
    "leave": _("Leave"),
    "demand": _("Demand"),
}
MEANINGS = {WORK: _("Work"), OFF: _("Off"), LEAVE: _("Leave"), NOT_ON_TEAM: _("Not on the team")}
FIELDS = {
    "": _("Skip"),
    "name": _("Name"),
    "first_name": _("First name"),
    "last_name": _("Surname"),
    "email": _("Email"),
    "staff_number": _("Staff number"),
    "classes": _("Skill classes"),
    TICK: _("A skill class, marked with ticks"),
    "days_off": _("Days off a week"),
    "days_off_per_month": _("Days off a month"),
    "work_days": _("Working days a week"),
    "fte": _("Share of full time"),
    "hours": _("Hours a week"),
    "shifts": _("Shifts that they may work"),
    "allowance": _("Days of leave a year"),
    "rule_set": _("Rest rules"),
    "always_off": _("Always off on"),
    "always_on": _("Always works on"),
    "first": _("First day"),
    "last": _("Last day"),
    "date": _("Date"),
    "weekday": _("Weekday"),
    "week": _("Week number"),
    "days": _("Number of days"),
    "mark": _("Shift, or off"),
    "start_time": _("Start time"),
    "end_time": _("End time"),
    "break_minutes": _("Break"),
    "type": _("Type of leave"),
    "half": _("Half a day"),
    "note": _("Note"),
    "min": _("At least"),
    "ideal": _("Ideal"),
    "max": _("At most"),
    "everyone": _("All must work"),
}


class UploadForm(forms.Form):
    file = forms.FileField(
        label=_("A file"),
        required=False,
        widget=forms.FileInput({"accept": ".csv,.tsv,.txt,.xlsx,.xlsm,.xls,.ods"}),
        help_text=_(
            "XLSX, XLS, ODS, CSV or TSV, as it is. Up to 10 MB, 200,000 rows and 2,000 people."
        ),
    )
    pasted = forms.CharField(
        label=_("Or paste cells from your spreadsheet"),
        required=False,
        strip=False,
        widget=forms.Textarea({"rows": 4}),
    )

    def clean(self) -> None:
        if not (self.errors or self.cleaned_data["file"] or self.cleaned_data["pasted"].strip()):
            raise forms.ValidationError(_("Choose a file, or paste some cells."))


def _pointed(label: StrOrPromise) -> forms.CharField:
    widget = forms.TextInput(
        {"data-points": "", "autocomplete": "off", "autocapitalize": "characters"}
    )
    return forms.CharField(label=label, required=False, widget=widget)


class AnswersForm(forms.Form):
    """Besides these fields there is one for each mark, column, shift, type of leave and name.

    Those are named like `mark:TEXT`.
    """

    SETTINGS = ("kind", "day_first", "year", "start", "encoding")  # Questions that these answer.

    kind = forms.ChoiceField(
        label=_("The sheet contains"),
        choices=[("", _("Detect automatically")), *KINDS.items()],
        required=False,
    )
    sheet = forms.CharField(required=False, strip=False)
    shown = forms.CharField(required=False, strip=False)  # The sheet that pointing is about.
    names = _pointed(_("First person’s name"))
    dates = _pointed(_("First date"))
    cells = _pointed(_("Their shift or mark"))
    keep = forms.ChoiceField(
        label=_("Shifts"),
        choices=[("shifts", _("Keep the shifts")), ("days", _("Keep only who is at work"))],
        required=False,
        widget=forms.RadioSelect,
    )
    order = forms.ChoiceField(
        label=_("03/04 is"),
        choices=[("", _("Detect automatically")), ("day", _("3 April")), ("month", _("4 March"))],
        required=False,
    )
    year = forms.IntegerField(
        label=_("Year of the first date"), min_value=1950, max_value=2200, required=False
    )
    start = DayField(label=_("First day"), required=False)
    encoding = forms.ChoiceField(
        label=_("Encoding"),
        choices=[
            ("", _("Detect automatically")),
            *((name, name) for name in ("utf-8", *LATIN, *OTHER)),
        ],
        required=False,
    )
    use = forms.ChoiceField(
        label=_("Use the roster as"),
        choices=[
            ("draft", _("A draft, to edit and publish")),
            ("history", _("History, for the next roster to follow on from")),
        ],
        required=False,
        widget=forms.RadioSelect,
    )

    def __init__(self, data: Any, **kwargs: Any) -> None:
        if data and "guess" in data:
            data = data.copy()
            for name, value in {"names": "", "dates": "", "cells": "", "guessed": "1"}.items():
                data[name] = value
        super().__init__(data, **kwargs)

    @property
    def guesses(self) -> bool:
        return "guessed" in self.data

    def clean(self) -> None:
        self.cleaned_data["times"] = times = {}
        for label, text in self._named("times").items():
            found, pause = times_in(text)[0], self.data.get(f"break:{label}", "").strip() or "0"
            words = {"shift": label, "text": text[:30]}
            if found and pause.isdecimal() and int(pause[:5]) < found.length:
                times[label] = found._replace(break_minutes=int(pause) or found.break_minutes)
            elif found:
                self.add_error(
                    None,
                    _("%(shift)s: give the break in minutes. It must be shorter than the shift.")
                    % words,
                )
            elif text.strip():
                self.add_error(
                    None, _("%(shift)s: “%(text)s” should be times, such as 7:30-15:00.") % words
                )

    def options(self) -> Options:
        """A field with an error is left out, so that the other answers still count."""
        data = self.cleaned_data if self.is_bound and (self.errors or self.is_valid()) else {}
        plain = ("kind", "sheet", "year", "start", "encoding", "times")
        options = Options(
            **{name: data[name] for name in plain if data.get(name)},
            day_first={"day": True, "month": False}.get(data.get("order", "")),
            marks={mark: v for mark, v in self._named("mark").items() if v in MEANINGS},
            columns={fold(title): v for title, v in self._named("column").items() if v in FIELDS},
            is_person=self._people_told_apart(),
            leave_types=self._ids("type"),
            whole_days={"days": True, "shifts": False}.get(data.get("keep", "")),
            accepted=self.data.getlist("accepted") if isinstance(self.data, QueryDict) else (),
            guess=self.guesses,
            strict=True,
            usual_times=True,
        )
        if any(pointed := [data.get(part, "") for part in ("names", "dates", "cells")]):
            options.pointing, options.shown_sheet = Pointing(*pointed), data.get("shown", "")
        return options

    @staticmethod
    def keep_field(whole_days: bool | None) -> BoundField:
        """It shows what holds, which may be remembered and not chosen on this page."""
        return AnswersForm(None, initial={"keep": "days" if whole_days else "shifts"})["keep"]

    def people(self) -> dict[str, int]:
        return self._ids("who")

    def _people_told_apart(self) -> dict[str, bool]:
        """Only a tick that the user has changed is an answer. `was` says how it was shown."""
        ticks = self._named("person")
        shown = self._named("was").items()
        return {fold(name): name in ticks for name, was in shown if was != "on" * (name in ticks)}

    def _ids(self, prefix: str) -> dict[str, int]:
        answers = self._named(prefix).items()
        return {key: int(pk) for key, pk in answers if pk.isdecimal() and len(pk) < 19}

    def _named(self, prefix: str) -> dict[str, Any]:
        parts = ((*key.partition(":"), value) for key, value in self.data.items())
        return {name: value for head, colon, name, value in parts if colon and head == prefix}
