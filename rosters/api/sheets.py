"""Import and export, for programs."""

from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _
from drf_spectacular.types import OpenApiTypes
from rest_framework import serializers

from rosters.api.base import Strict
from rosters.api.responses import ImportReport
from rosters.domain.exchange import exports
from rosters.domain.exchange.importing.imports import import_sheet
from rosters.models import Team, User
from rosters.sheets.formats.files import MOST_BYTES
from rosters.sheets.reading import KINDS, Options, Pointing
from rosters.sheets.times import Times, times_in
from rosters.sheets.words import LEAVE, NOT_ON_TEAM, OFF, WORK, fold
from rosters.sheets.writing import CONTENT_TYPES

FILE = {(200, kind.partition(";")[0]): OpenApiTypes.BINARY for kind in CONTENT_TYPES.values()}


class Export(serializers.Serializer[Any]):
    type = serializers.ChoiceField([*CONTENT_TYPES], default="csv")


class RosterExport(Export):
    what = serializers.ChoiceField([*exports.ROSTER_SHEETS], default="grid")


class TeamExport(Export):
    what = serializers.ChoiceField([*exports.TEAM_SHEETS], default="staff")


class Import(Strict):
    """Sent as a multipart form, with a map's entries named like `marks.X`."""

    file = serializers.FileField()
    preview = serializers.BooleanField(default=False)
    as_history = serializers.BooleanField(default=False)
    kind = serializers.ChoiceField(KINDS, required=False)
    sheet, encoding = serializers.CharField(required=False), serializers.CharField(required=False)
    year = serializers.IntegerField(min_value=1950, max_value=2200, required=False)
    start = serializers.DateField(required=False)
    day_first = serializers.BooleanField(allow_null=True, default=None)
    marks = serializers.DictField(
        child=serializers.ChoiceField([OFF, WORK, LEAVE, NOT_ON_TEAM]), required=False
    )
    columns = serializers.DictField(child=serializers.CharField(allow_blank=True), required=False)
    people = serializers.DictField(child=serializers.IntegerField(), required=False)
    names = serializers.CharField(required=False, help_text="The first person’s cell, like A4.")
    dates = serializers.CharField(required=False, help_text="The first date’s cell.")
    cells = serializers.CharField(required=False, help_text="That person’s mark on that date.")
    is_person = serializers.DictField(child=serializers.BooleanField(), required=False)
    times = serializers.DictField(
        child=serializers.CharField(), required=False, help_text="By mark, such as 07:00-15:00."
    )
    leave_types = serializers.DictField(
        child=serializers.IntegerField(), required=False, help_text="Ids, by the sheet’s word."
    )
    whole_days = serializers.BooleanField(allow_null=True, default=None)
    strict = serializers.BooleanField(default=False, help_text="Refuse a reading that is in doubt.")

    def validate_times(self, given: dict[str, str]) -> dict[str, Times]:
        found = {mark.casefold(): times_in(text)[0] for mark, text in given.items()}
        if wrong := [mark for mark, times in found.items() if times is None]:
            raise serializers.ValidationError(
                _("Give times such as 7:30-15:00 for: %s.") % wrong[0]
            )
        return {mark: times for mark, times in found.items() if times}


def carry_out_import(team: Team, given: dict[str, Any], by: User) -> ImportReport:
    marks = {"" if m == "blank" else m.casefold(): v for m, v in given.pop("marks", {}).items()}
    columns = {fold(heading): field for heading, field in given.pop("columns", {}).items()}
    content, people = given.pop("file").read(MOST_BYTES + 1), given.pop("people", {})
    flags = {name: given.pop(name) for name in ("preview", "as_history")}
    if any(pointed := [given.pop(part, "") for part in ("names", "dates", "cells")]):
        given["pointing"] = Pointing(*pointed)
    given["is_person"] = {fold(name): v for name, v in given.get("is_person", {}).items()}
    given["leave_types"] = {word.casefold(): v for word, v in given.get("leave_types", {}).items()}
    options = Options(**given, marks=marks, columns=columns)
    reading, batch = import_sheet(
        team=team, content=content, options=options, people=people, by=by, **flags
    )
    if batch.error:
        raise ValidationError({"file": batch.error})
    imported = batch.is_ready and not flags["preview"]
    roster = batch.roster if imported else None
    return ImportReport(
        {"reading": reading, "batch": batch, "imported": imported, "roster": roster}
    )
