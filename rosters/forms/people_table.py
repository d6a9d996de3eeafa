"""Many people's contracts at once: a row for each, in one form."""

from collections.abc import Iterator, Sequence
from copy import deepcopy
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from rosters.domain.organisation.staff import WorkerChange, check_worker
from rosters.forms.base import HoursField
from rosters.models import Shift, Team, Worker

LISTS = ("classes", "shifts")


class PeopleTableForm(forms.Form):
    """A field is named for its column and its worker's id, like `days_off-7`."""

    def __init__(self, *args: Any, team: Team, workers: Sequence[Worker], **options: Any) -> None:
        super().__init__(*args, **options)
        self.workers = workers
        self.rule_sets = {rules.pk: rules for rules in team.company.rule_sets.all()}
        self.skills = {skill.pk: skill for skill in team.company.skill_classes.all()}
        self.offered = {shift.pk: shift for shift in team.current_shifts()}
        self.columns = self._columns()
        for worker in workers:
            for column, like in self.columns.items():
                name, field = f"{column}-{worker.pk}", deepcopy(like)
                field.label = field.widget.attrs["aria-label"] = f"{worker}: {like.label}"
                if column in LISTS:  # Each of its boxes has a label of its own.
                    del field.widget.attrs["aria-label"]
                self.fields[name], self.initial[name] = field, _stored(worker, column)

    def _columns(self) -> dict[str, forms.Field]:
        def of_model(name: str, **options: Any) -> forms.Field:
            field: forms.Field = getattr(Worker, name).field.formfield(**options)
            return field

        def ticks(label: str, rows: dict[int, Any]) -> forms.Field:
            return forms.TypedMultipleChoiceField(
                label=label,
                choices=rows.items(),
                coerce=int,
                required=False,
                widget=forms.CheckboxSelectMultiple,
            )

        is_monthly = any(worker.days_off_per_month is not None for worker in self.workers)
        rules = forms.TypedChoiceField(
            label=_("Rest rules"), choices=self.rule_sets.items(), coerce=int
        )
        columns = {
            "name": of_model("name"),
            "hours_per_week": self.offered and of_model("hours_per_week", form_class=HoursField),
            "days_off": of_model("days_off", max_value=6),
            "days_off_per_month": is_monthly and of_model("days_off_per_month"),
            "rule_set_id": rules,
            "classes": self.skills and ticks(_("Skill classes"), self.skills),
            "shifts": self.offered and ticks(_("May work"), self.offered),
        }
        fields = {name: field for name, field in columns.items() if isinstance(field, forms.Field)}
        for field in fields.values():
            field.help_text = ""
        return fields

    def rows(self) -> Iterator[tuple[Worker, list[forms.BoundField]]]:
        for worker in self.workers:
            yield worker, [self[f"{column}-{worker.pk}"] for column in self.columns]

    def for_selected(self) -> list[forms.BoundField]:
        """A row of empty fields. The page copies what is entered there to the selected people."""
        form = forms.Form(prefix="selected", use_required_attribute=False)
        form.fields = {name: deepcopy(self.columns[name]) for name in [*self.columns][1:]}
        form.fields["rule_set_id"].choices = [("", "…"), *self.rule_sets.items()]  # type: ignore[attr-defined]
        for name, field in form.fields.items():
            field.initial, field.widget.attrs["data-column"] = None, name
            if name not in LISTS:
                field.widget.attrs["aria-label"] = f"{_('Selected people')}: {field.label}"
        return list(form)

    def clean(self) -> None:
        """Only the rows that were changed are checked, and saved."""
        self.changes: list[WorkerChange] = []
        self.shifts: dict[int, list[Shift]] = {}
        for worker, fields in self.rows():
            if any(each.name in self.changed_data for each in fields) and not any(
                each.name in self.errors for each in fields
            ):
                self._change(
                    worker, {c: self.cleaned_data[f"{c}-{worker.pk}"] for c in self.columns}
                )

    def _change(self, worker: Worker, given: dict[str, Any]) -> None:
        for column in given.keys() - LISTS:
            setattr(worker, column, given[column])
        worker.rule_set = self.rule_sets[worker.rule_set_id]
        try:
            check_worker(worker)
        except ValidationError as refusal:
            for column, errors in refusal.update_error_dict({}).items():
                self.add_error(f"{column if column in given else 'days_off'}-{worker.pk}", errors)
        classes = [self.skills[pk] for pk in given["classes"]] if "classes" in given else None
        self.changes.append((worker, classes))
        if "shifts" in given:
            self.shifts[worker.pk] = [self.offered[pk] for pk in given["shifts"]]


def _stored(worker: Worker, column: str) -> Any:
    value = getattr(worker, column)
    return [row.pk for row in value.all()] if column in LISTS else value
