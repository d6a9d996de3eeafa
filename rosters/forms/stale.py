"""A form whose data was changed by somebody else while it was open.

The form posts back the values that it started from. That tells the user's own changes from the
rest, so it can be shown again with those kept and everything else as it is stored now.
"""

from typing import Any

from django import forms
from django.core import signing
from django.http import QueryDict
from django.utils.text import capfirst
from django.utils.translation import gettext as _

FIELD = "started_from"
MOST_LISTED = 7
Values = dict[str, list[str]]  # By field, as a browser would post them.


def starting_token(form: forms.BaseForm) -> str:
    return signing.Signer(salt=FIELD).sign_object(_stored(form), compress=True)


def changed_by_others(form: forms.BaseForm) -> list[str]:
    """The fields that have another stored value than when the form was opened."""
    then, now = _started_from(form), _stored(form)
    return [name for name in form.fields if then.get(name) != now.get(name)]


def merge_changes(form: forms.BaseForm) -> list[str]:
    """Put others' changes into a form that is not yet validated. Returns them in words."""
    then, now, notes = _started_from(form), _stored(form), []
    data = form.data.copy()  # type: ignore[attr-defined]
    assert isinstance(data, QueryDict)
    for name in changed_by_others(form):
        field = form[name]
        old, stored, own = then.get(name, []), now.get(name, []), _texts(field, field.data)
        several = getattr(field.field.widget, "allow_multiple_selected", False)
        words = {"field": capfirst(str(field.label)), "value": _in_words(field, stored)}
        if several:
            ticked = ({*stored} - ({*old} - {*own})) | ({*own} - {*old})
            data.setlist(field.html_name, sorted(ticked & _choices(field).keys()))
        elif own == old:
            data.setlist(field.html_name, stored)
        if len(stored) > MOST_LISTED:
            continue  # The form shows them better than a sentence could.
        if several or own in (old, stored):
            notes.append(_("“%(field)s” is now “%(value)s”.") % words)
        else:
            notes.append(_("“%(field)s” is now “%(value)s”, but your entry is kept below.") % words)
    form.data = data
    return notes


def _started_from(form: forms.BaseForm) -> Values:
    """A post that does not say is taken to start from what is stored."""
    try:
        values: Values = signing.Signer(salt=FIELD).unsign_object(form.data.get(FIELD, ""))
    except signing.BadSignature:
        return _stored(form)
    return values


def _stored(form: forms.BaseForm) -> Values:
    values = {each.name: _texts(each, each.field.prepare_value(each.initial)) for each in form}
    return {name: texts for name, texts in values.items() if texts}


def _texts(field: forms.BoundField, value: Any) -> list[str]:
    if field.widget_type == "checkbox":
        return ["on"] if value else []
    values = value if isinstance(value, list | tuple) else [value]
    return sorted(str(each) for each in values if each not in (None, ""))


def _choices(field: forms.BoundField) -> dict[str, str]:
    return {str(value): str(label) for value, label in getattr(field.field, "choices", ())}


def _in_words(field: forms.BoundField, texts: list[str]) -> str:
    if field.widget_type == "checkbox":
        return _("ticked") if texts else _("not ticked")
    labels = _choices(field)
    return ", ".join(labels.get(text, text) for text in texts) or labels.get("") or _("empty")
