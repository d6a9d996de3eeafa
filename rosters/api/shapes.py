"""The answers that `payloads` builds, described for the schema."""

from typing import Any

from rest_framework import serializers as s

from rosters.models import Job, Roster

Shape = s.Serializer[Any]


def _dates() -> s.ListField:
    return s.ListField(child=s.DateField())


class Error(Shape):
    code = s.CharField()
    detail = s.CharField()
    errors = s.DictField(child=s.ListField(child=s.CharField()))  # type: ignore[assignment]


class RosterHeading(Shape):
    id, team, version, revision, weeks = (s.IntegerField() for _ in range(5))
    replaces = s.IntegerField(allow_null=True)
    status = s.ChoiceField(Roster.Status.values)
    start, end = s.DateField(), s.DateField()
    repeating, is_history = s.BooleanField(), s.BooleanField()


class Line(Shape):
    worker = s.IntegerField()
    days = s.CharField(help_text="A letter for each day: W at work; O off, or not on the team.")
    pins = s.CharField(help_text="P pinned, X an extra working day, or a dot.")


class Breach(Shape):
    rule, message = s.CharField(), s.CharField()
    worker = s.IntegerField(allow_null=True)
    days, dates = s.ListField(child=s.IntegerField()), _dates()

    def get_fields(self) -> dict[str, Any]:
        return super().get_fields() | {"class": s.CharField(allow_null=True)}


class WholeRoster(RosterHeading):
    digest = s.CharField(allow_null=True, help_text="Changes with people, leave and demand.")
    score, bound = s.IntegerField(allow_null=True), s.IntegerField(allow_null=True)
    lines, breaches = Line(many=True), Breach(many=True)


class Change(Shape):
    worker = s.IntegerField()
    off, work, extra = _dates(), _dates(), _dates()


class JobReport(Shape):
    id, roster = s.IntegerField(), s.IntegerField()
    kind, state = s.ChoiceField(Job.Kind.values), s.ChoiceField(Job.State.values)
    progress, result = s.DictField(), s.DictField(allow_null=True)
    status, error = s.CharField(allow_null=True), s.CharField(allow_blank=True)
    reasons = s.ListField(child=s.DictField())
    applied = s.BooleanField()
    changes = Change(many=True, help_text="Of a repair that waits to be accepted.")


class Me(Shape):
    email, name, calendar_url = s.EmailField(), s.CharField(allow_blank=True), s.URLField()
    worker, workers = s.IntegerField(allow_null=True), s.ListField(child=s.IntegerField())
    companies = s.ListField(child=s.DictField())


class Days(Shape):
    days = _dates()


class ImportReport(Shape):
    kind, imported = s.CharField(), s.BooleanField()
    notes, added, changed, skipped, warnings = (s.ListField(child=s.CharField()) for _ in range(5))
    doubts = s.ListField(child=s.DictField())
    roster = s.IntegerField(allow_null=True)
