"""Creating, planning, repairing and approving a roster."""

from datetime import date
from typing import Any

from django import forms
from django.db.models import Exists, OuterRef
from django.utils.dates import WEEKDAYS
from django.utils.translation import gettext_lazy as _

from rosters.domain.common.dates import period_name
from rosters.domain.drafts.rosters import end_of_weeks, next_start
from rosters.domain.solving.planning import PLAN_KINDS
from rosters.domain.workflow.approval import LONGEST_COMMENT
from rosters.forms.base import DayField, offer
from rosters.models import LeaveType, Line, Roster, Team, Worker
from rosters.period import Period
from solver.problem import MAX_WEEKS

ANY_DATES = "dates"  # The third length of a roster, beside a team's usual two.


class PlanForm(forms.Form):
    time_limit = forms.TypedChoiceField(
        label=_("Search for up to"),
        choices=[(10, _("10 seconds")), (60, _("1 minute")), (300, _("5 minutes"))],
        coerce=float,
        required=False,
        help_text=_("The search stops early if it is sure that it has the best roster."),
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
    length = forms.ChoiceField(
        label=_("Length"),
        choices=[
            (Team.PlansBy.WEEKS, _("By the week")),
            (Team.PlansBy.MONTHS, _("To the end of the month")),
            (ANY_DATES, _("Up to a date")),
        ],
        widget=forms.RadioSelect,
        required=False,
    )
    weeks = forms.IntegerField(
        label=_("Weeks"), min_value=1, max_value=MAX_WEEKS, initial=4, required=False
    )
    end = DayField(label=_("Last day"), required=False)
    repeating = forms.BooleanField(label=_("One week that repeats"), required=False)
    begin = forms.ChoiceField(
        choices=[(way, way) for way in ("blank", "copy", "compare")], required=False
    )
    copy_of = RosterField(
        None,
        label=_("Roster to copy"),
        required=False,
        help_text=_(
            "Its full weeks are repeated to fill the new roster. If that breaks any rules, a "
            "repair can mend them."
        ),
    )

    def __init__(self, *args: Any, team: Team, **options: Any) -> None:
        super().__init__(*args, **options)
        self.team = team
        self.initial.update(start=(start := _first_day(team)), length=team.plans_by)
        self.fields["start"].help_text = _start_help(team, start)
        filled = team.rosters.filter(Exists(Line.objects.filter(roster=OuterRef("pk"))))
        filled = filled.exclude(status=Roster.Status.SUPERSEDED, is_history=False)
        # A pattern comes first: a copy of dated weeks would repeat their swaps and repairs.
        offer(self, "copy_of", filled.order_by("-repeating", "-start", "-pk").defer("snapshot"))

    @property
    def plans(self) -> bool:
        return not self.cleaned_data["begin"]

    @property
    def compares(self) -> bool:
        return bool(self.cleaned_data["begin"] == "compare")

    def clean(self) -> None:
        data = self.cleaned_data
        data["length"] = length = data.get("length") or Team.PlansBy.WEEKS
        needed = {Team.PlansBy.WEEKS.value: "weeks", ANY_DATES: "end"}.get(length)
        needed = None if data["repeating"] else needed
        for hidden in {"weeks", "end"} - {needed}:
            self.errors.pop(hidden, None)
        if needed and not (data.get(needed) or needed in self.errors):
            self.add_error(needed, self.fields[needed].error_messages["required"])

    def clean_copy_of(self) -> Roster | None:
        copies = self.cleaned_data.get("begin") == "copy"
        if copies and self.cleaned_data["copy_of"] is None:
            raise forms.ValidationError(_("Choose the roster to copy."))
        return self.cleaned_data["copy_of"] if copies else None

    def roster(self) -> dict[str, Any]:
        data = self.cleaned_data
        chosen = {name: data[name] for name in ("start", "repeating", "copy_of")}
        return chosen | self._period() | {"blank": data["begin"] == "blank"}

    def _period(self) -> dict[str, Any]:
        data, company = self.cleaned_data, self.team.company
        if data["repeating"]:
            return {"start": company.start_of_week(data["start"]), "weeks": 1}
        if data["length"] == Team.PlansBy.MONTHS:
            return {"end": Period.month_of(data["start"]).end}
        if data["length"] == ANY_DATES:
            return {"end": data["end"]}
        return {"end": end_of_weeks(company, data["start"], data["weeks"])}


def _first_day(team: Team) -> date:
    """A team's very first roster starts with its rotation, if that is in this week or later."""
    if not team.rosters.filter(repeating=False).exists():
        this_week = team.company.start_of_week(team.company.today())
        rotation = team.rotations.filter(first_day__gte=this_week).order_by("first_day").first()
        if rotation and rotation.first_day and team.plans_by == Team.PlansBy.WEEKS:
            return team.company.start_of_week(rotation.first_day)
    return next_start(team)


def _start_help(team: Team, start: date) -> str:
    words = {"weekday": WEEKDAYS[team.company.week_start]}
    if team.plans_by == Team.PlansBy.MONTHS or start.weekday() == team.company.week_start:
        return _("Days off are counted in weeks that start on %(weekday)s.") % words
    text = _(
        "This starts right after the last roster. If you plan by the week, it will be a few "
        "days longer or shorter, so that the next roster starts on a %(weekday)s."
    )
    return text % words


class AbsenceForm(forms.Form):
    worker = forms.ModelChoiceField[Worker](None, label=_("Person"))
    leave_type = forms.ModelChoiceField[LeaveType](None, label=_("Type of leave"), required=False)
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
        offer(self, "leave_type", roster.team.company.leave_types.all())
        self.initial["leave_type"] = roster.team.company.leave_types.filter(
            is_sickness=True
        ).first()
        self.initial["first_day"] = max(roster.start, roster.team.company.today())
        if roster.has_shifts:
            self.fields["extra_day"].help_text = _(
                "Otherwise each gets another day off, or the hours count toward their contract."
            )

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
