"""Creating, planning, repairing and approving a roster."""

from datetime import date
from typing import Any

from django import forms
from django.db.models import Exists, OuterRef
from django.utils.dates import WEEKDAYS
from django.utils.translation import gettext_lazy as _

from rosters.domain.common.dates import DAY, day_name, period_name, span_name
from rosters.domain.drafts.rosters import next_start
from rosters.domain.solving.planning import PLAN_KINDS
from rosters.domain.workflow.approval import LONGEST_COMMENT
from rosters.forms.base import DayField, offer
from rosters.models import Line, Roster, Team, Worker
from solver.problem import MAX_WEEKS


class PlanForm(forms.Form):
    time_limit = forms.TypedChoiceField(
        label=_("Search for up to"),
        choices=[(10, _("10 seconds")), (60, _("1 minute")), (300, _("5 minutes"))],
        coerce=float,
        required=False,
        help_text=_("It stops sooner once no better roster can exist."),
    )
    method = forms.ChoiceField(
        label=_("Method"),
        choices=[
            ("tight", _("Standard")),
            ("paper", _("As in the research paper, for comparison")),
        ],
        required=False,
        help_text=_("Leave this at Standard for real rosters."),
    )
    kind = forms.ChoiceField(
        choices=[(kind, kind) for kind in PLAN_KINDS],
        required=False,
    )

    def options(self) -> dict[str, Any]:
        return {
            name: self.cleaned_data[name]
            for name in PlanForm.base_fields
            if self.cleaned_data[name]
        }


class RosterField(forms.ModelChoiceField[Roster]):
    def label_from_instance(self, roster: Roster) -> str:
        return f"{period_name(roster)} ({roster.status_name.lower()})"


class NewRosterForm(PlanForm):
    start = DayField(label=_("First day"))
    weeks = forms.IntegerField(label=_("Weeks"), min_value=1, max_value=MAX_WEEKS, initial=4)
    repeating = forms.BooleanField(label=_("One week that repeats"), required=False)
    begin = forms.ChoiceField(choices=[("blank", "blank"), ("copy", "copy")], required=False)
    copy_of = RosterField(None, label=_("Roster to copy"), required=False)

    def __init__(self, *args: Any, team: Team, **options: Any) -> None:
        super().__init__(*args, **options)
        self.initial["start"] = start = next_start(team)
        self.fields["start"].help_text = _start_help(team, start)
        filled = team.rosters.filter(Exists(Line.objects.filter(roster=OuterRef("pk"))))
        filled = filled.exclude(status=Roster.Status.SUPERSEDED, is_history=False)
        # A pattern comes first: a copy of dated weeks would repeat their swaps and repairs.
        offer(self, "copy_of", filled.order_by("-repeating", "-start", "-pk").defer("snapshot"))

    @property
    def plans(self) -> bool:
        return not self.cleaned_data["begin"]

    def clean_copy_of(self) -> Roster | None:
        copies = self.cleaned_data.get("begin") == "copy"
        if copies and self.cleaned_data["copy_of"] is None:
            raise forms.ValidationError(_("Choose the roster to copy."))
        return self.cleaned_data["copy_of"] if copies else None

    def roster(self) -> dict[str, Any]:
        data = self.cleaned_data
        weeks = 1 if data["repeating"] else data["weeks"]
        chosen = {name: data[name] for name in ("start", "repeating", "copy_of")}
        return chosen | {"weeks": weeks, "blank": data["begin"] == "blank"}


def _start_help(team: Team, start: date) -> str:
    new = team.company.start_of_week(start + 6 * DAY)
    words = {"weekday": WEEKDAYS[team.company.week_start], "day": day_name(new)}
    if new == start:
        return _("A %(weekday)s.") % words
    text = _(
        "This follows on from the last roster. To move to weeks that start on a %(weekday)s, "
        "choose %(day)s. That leaves no roster for %(days)s."
    )
    return text % (words | {"days": span_name(start, new - DAY)})


class AbsenceForm(forms.Form):
    worker = forms.ModelChoiceField[Worker](None, label=_("Person"))
    first_day = DayField(label=_("First day away"))
    last_day = DayField(
        label=_("Last day away"), required=False, help_text=_("Empty for a single day.")
    )
    extra_day = forms.BooleanField(
        label=_("Those who cover may work one extra day"),
        required=False,
        help_text=_("Otherwise each of them gets another day off in its place."),
    )

    def __init__(self, *args: Any, roster: Roster, **options: Any) -> None:
        super().__init__(*args, **options)
        offer(self, "worker", Worker.objects.filter(lines__roster=roster), none=_("Choose…"))
        self.initial["first_day"] = max(roster.start, roster.team.company.today())

    def clean_last_day(self) -> Any:
        return self.cleaned_data["last_day"] or self.cleaned_data.get("first_day")


class SeenForm(forms.Form):
    revision = forms.IntegerField()


class DecisionForm(SeenForm):
    digest = forms.CharField(required=False)
    comment = forms.CharField(max_length=LONGEST_COMMENT, required=False)

    def __init__(self, *args: Any, needs_comment: bool = False) -> None:
        super().__init__(*args)
        self.fields["comment"].required = needs_comment
        self.fields["comment"].error_messages["required"] = _("Say what should change.")

    def faults(self) -> str:
        return " ".join(str(error) for errors in self.errors.values() for error in errors)
