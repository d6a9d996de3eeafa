"""Uploading a sheet, and correcting how it is read."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from rosters.forms.base import DayField
from rosters.sheets.encodings import LATIN, OTHER
from rosters.sheets.headings import TICK
from rosters.sheets.reading import Options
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
    TICK: _("A ticked class"),
    "days_off": _("Days off a week"),
    "days_off_per_month": _("Days off a month"),
    "work_days": _("Working days a week"),
    "fte": _("Share of full time"),
    "rule_set": _("Rest rules"),
    "always_off": _("Always off on"),
    "always_on": _("Always works on"),
    "first": _("First day"),
    "last": _("Last day"),
    "date": _("Date"),
    "weekday": _("Weekday"),
    "mark": _("Work or off"),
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


class AnswersForm(forms.Form):
    """Besides these fields: `mark:TEXT`, `column:HEADING` and `who:PERSON`, one for each."""

    kind = forms.ChoiceField(
        label=_("It holds"), choices=[("", _("Find out")), *KINDS.items()], required=False
    )
    sheet = forms.CharField(required=False, strip=False)
    order = forms.ChoiceField(
        label=_("03/04 is"),
        choices=[("", _("Find out")), ("day", _("3 April")), ("month", _("4 March"))],
        required=False,
    )
    year = forms.IntegerField(
        label=_("Year of the first date"), min_value=1950, max_value=2200, required=False
    )
    start = DayField(label=_("First day"), required=False)
    encoding = forms.ChoiceField(
        label=_("Encoding"),
        choices=[("", _("Find out")), *((name, name) for name in ("utf-8", *LATIN, *OTHER))],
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

    def options(self) -> Options:
        data = self.cleaned_data if self.is_valid() else {}
        return Options(
            **{
                name: data[name]
                for name in ("kind", "sheet", "year", "start", "encoding")
                if data.get(name)
            },
            day_first={"day": True, "month": False}.get(data.get("order", "")),
            marks={mark: v for mark, v in self._named("mark").items() if v in MEANINGS},
            columns={fold(title): v for title, v in self._named("column").items() if v in FIELDS},
        )

    def people(self) -> dict[str, int]:
        answers = self._named("who").items()
        return {key: int(pk) for key, pk in answers if pk.isdecimal() and len(pk) < 19}

    def _named(self, prefix: str) -> dict[str, Any]:
        parts = ((*key.partition(":"), value) for key, value in self.data.items())
        return {name: value for head, colon, name, value in parts if colon and head == prefix}
