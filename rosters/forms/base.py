"""How forms look, and the fields that several share."""

from collections.abc import Callable
from contextlib import nullcontext
from decimal import Decimal
from typing import Any, TypeVar

from django import forms
from django.core.exceptions import NON_FIELD_ERRORS, ValidationError
from django.db.models import QuerySet
from django.forms.renderers import TemplatesSetting
from django.utils.dates import WEEKDAYS_ABBR
from django.utils.translation import gettext as _
from django_stubs_ext import StrOrPromise

from rosters.domain.common.errors import ConflictError
from rosters.domain.common.preconditions import (
    changed_meanwhile,
    check_preconditions,
    note_refusal_shown,
)
from rosters.forms import stale
from rosters.models.fields import validate_day
from rosters.models.tracking import Tracked

Done = TypeVar("Done")

MOST_NOTES = 5


class Renderer(TemplatesSetting):
    form_template_name = "rosters/forms/form.html"
    field_template_name = "rosters/forms/field.html"


class DayField(forms.DateField):
    default_validators = [validate_day]
    widget = forms.DateInput({"type": "date"}, format="%Y-%m-%d")


class HoursField(forms.DecimalField):
    def prepare_value(self, value: Any) -> Any:
        """37.5, and not 37.50."""
        return f"{value.normalize():f}" if isinstance(value, Decimal) else value


class WeekdaysField(forms.TypedMultipleChoiceField):
    widget = forms.CheckboxSelectMultiple

    def __init__(self, order: list[int], **options: Any) -> None:
        choices = [(day, WEEKDAYS_ABBR[day]) for day in order]
        super().__init__(choices=choices, coerce=int, required=False, **options)


def offer(
    form: forms.BaseForm, field: str, choices: QuerySet[Any], *, none: StrOrPromise | None = None
) -> None:
    """Choices are set for each request, since no query can run outside a company's scope."""
    chooser = form.fields[field]
    assert isinstance(chooser, forms.ModelChoiceField)
    chooser.empty_label, chooser.queryset = none, choices


def drop(form: forms.BaseForm, *names: str) -> None:
    """Take out those of these fields that it has. What is stored for them then stays."""
    for name in names:
        form.fields.pop(name, None)


def carried_out(form: forms.BaseForm, action: Callable[[], Done]) -> Done | None:
    """Run `action` if the form is valid and not stale. What is refused is shown on the form."""
    try:
        # Staleness comes first: a form that is shown again for a slip names today's data.
        if form.is_bound:
            check_preconditions()
            if stale.changed_by_others(form):
                raise changed_meanwhile()
        row = getattr(form, "instance", None)
        with row.undone_on_error() if isinstance(row, Tracked) else nullcontext():
            return action() if form.is_valid() else None
    except ConflictError as conflict:
        _show_conflict(form, conflict)
    except ValidationError as refusal:
        for field, errors in refusal.update_error_dict({}).items():
            form.add_error(
                field if field in form.fields else NON_FIELD_ERRORS, ValidationError(errors)
            )
    return None


def _show_conflict(form: forms.BaseForm, conflict: ConflictError) -> None:
    notes = stale.merge_changes(form) if stale.changed_by_others(form) else []
    if len(notes) > MOST_NOTES:
        notes[MOST_NOTES:] = ["…"]
    advice = _("Nothing was saved. Check the page before you try again.")
    if notes:
        advice = _("Nothing was saved yet. Check the form, and save again.")
    form.add_error(None, ValidationError(" ".join([str(conflict), *notes, advice]), "conflict"))
    note_refusal_shown()


def succeeds(form: forms.BaseForm, action: Callable[[], object]) -> bool:
    """`carried_out`, for an action whose result is not needed."""
    carried_out(form, action)
    return form.is_valid()
