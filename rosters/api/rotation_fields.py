"""What the routes for rotations take, and what they answer."""

from datetime import date
from typing import Any

from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from rosters.api.base import Strict
from rosters.api.bodies import Span
from rosters.api.responses import Breach, Serializer
from rosters.api.shifts import ClockField
from rosters.domain.calendars.lines import whole_days
from rosters.domain.rotations.designing import TIME_LIMIT
from rosters.domain.rotations.patterns import CLASSICS, pattern_text
from rosters.domain.rotations.review import RotationReview
from rosters.models import Cycle, DesignJob, Placement, Rotation, Shift, Team, Worker
from rosters.models.fields import validate_day
from rosters.models.rotations import LONGEST_CYCLE
from solver.problem import MAX_ROTATION_WEEKS


def _crews(**options: Any) -> serializers.IntegerField:
    return serializers.IntegerField(
        min_value=1, max_value=MAX_ROTATION_WEEKS, required=False, **options
    )


class RotationSearch(Strict):
    crews = _crews(allow_null=True, help_text="By default, each person is one.")
    time_limit = serializers.FloatField(default=TIME_LIMIT)


class RotationDesign(RotationSearch):
    team = serializers.PrimaryKeyRelatedField(queryset=Team.objects)
    name = serializers.CharField(default="", allow_blank=True)
    start = serializers.DateField(required=False, help_text="By default the first not rostered.")


class RotationStop(Strict):
    keep = serializers.BooleanField(default=True, help_text="Whether to use the best so far.")


class CyclePattern(Strict):
    pattern = serializers.CharField(
        default="", help_text="A shift's code or W for each working day, and - for a day off."
    )
    classic = serializers.ChoiceField([*CLASSICS], default="", help_text="In place of `pattern`.")
    crews = _crews(help_text="By default as it is, one for each week, or enough for every day.")
    step = serializers.IntegerField(
        min_value=1,
        max_value=LONGEST_CYCLE,
        required=False,
        help_text="The days from one crew to the next. By default they are evenly spaced.",
    )


class NewCycle(CyclePattern):
    rotation = serializers.PrimaryKeyRelatedField(queryset=Rotation.objects)


class NewPlace(Strict):
    worker = serializers.PrimaryKeyRelatedField(queryset=Worker.objects)
    cycle = serializers.IntegerField(allow_null=True, help_text="Null takes them off the rotation.")
    crew = serializers.IntegerField(min_value=1, default=1)


class NewPlaces(Strict):
    revision = serializers.IntegerField(required=False)
    places = NewPlace(many=True)


class WholeSpan(Span):
    """Both ends are needed, since a pattern has none of its own."""

    def get_fields(self) -> dict[str, Any]:
        return {"from": _day(), "to": _day()}

    def validate(self, ends: dict[str, date]) -> dict[str, date]:
        if (ends["to"] - ends["from"]).days >= LONGEST_CYCLE:
            raise serializers.ValidationError({"to": _("Ask for at most %d days.") % LONGEST_CYCLE})
        return super().validate(ends)


def _day() -> serializers.DateField:
    return serializers.DateField(validators=[validate_day])


class ShownPlace(Serializer):
    worker = serializers.IntegerField(source="worker_id")
    crew = serializers.SerializerMethodField(help_text="From 1.")

    def get_crew(self, place: Placement) -> int:
        return place.crew + 1


class ShownCycle(Serializer):
    id = serializers.IntegerField()
    rotation = serializers.IntegerField(source="rotation_id")
    pattern = serializers.SerializerMethodField(help_text="As it is typed.")
    days = serializers.SerializerMethodField(help_text="W at work, and O off.")
    shifts = serializers.SerializerMethodField(help_text="An id for each day that has a shift.")
    crews = serializers.IntegerField()
    step = serializers.IntegerField()
    places = ShownPlace(many=True, source="placements")

    def get_pattern(self, cycle: Cycle) -> str:
        return pattern_text(cycle.days, _shifts(cycle))

    def get_days(self, cycle: Cycle) -> str:
        return whole_days(cycle.days)

    def get_shifts(self, cycle: Cycle) -> list[int | None]:
        ids = {shift.letter: shift.pk for shift in _shifts(cycle)}
        return [*map(ids.get, cycle.days)]


def _shifts(cycle: Cycle) -> list[Shift]:
    """From all of them, which a list reads in one query."""
    return [shift for shift in cycle.rotation.team.shifts.all() if not shift.removed]


class DesignReport(Serializer):
    state = serializers.ChoiceField(DesignJob.State.values)
    progress = serializers.DictField()
    status = serializers.CharField(source="result.status", allow_null=True)
    score = serializers.IntegerField(source="result.score", allow_null=True)
    bound = serializers.IntegerField(source="result.bound", allow_null=True)
    reasons = serializers.ListField(
        child=serializers.DictField(), source="result.reasons", default=list
    )
    more = serializers.DictField(
        child=serializers.IntegerField(),
        source="result.more",
        default=dict,
        help_text="For a team that is too small: how many more it takes who are like each worker.",
    )
    changes = serializers.IntegerField(
        source="result.changes", allow_null=True, help_text="From a repeating week, in days."
    )
    error = serializers.CharField(allow_blank=True)


class CycleBreach(Breach):
    worker = serializers.IntegerField(
        allow_null=True, help_text="A row, from 1. Each crew of each cycle has one, in order."
    )


class RotationCover(Serializer):
    shift = serializers.IntegerField(source="shift.id", allow_null=True)
    counts = serializers.ListField(
        child=serializers.IntegerField(), help_text="From `start`, each in its worst week."
    )

    def get_fields(self) -> dict[str, Any]:
        skill = serializers.CharField(source="demand.skill", allow_null=True)
        return super().get_fields() | {"class": skill}


class RotationCheck(Serializer):
    start = serializers.DateField(source="period.start")
    end = serializers.DateField(source="period.end", help_text="After it, the rows repeat.")
    cover = RotationCover(many=True, source="review.shown_covers")
    breaches = serializers.SerializerMethodField()

    @extend_schema_field(CycleBreach(many=True))
    def get_breaches(self, checked: RotationReview) -> Any:
        context = {"inputs": checked.review.inputs}
        return CycleBreach(checked.breaches, many=True, context=context).data


class ClassicPattern(Serializer):
    key = serializers.CharField()
    name = serializers.CharField()
    days = serializers.CharField(help_text="D a long day, E early, L late, N night, and - off.")
    crews = serializers.IntegerField()
    step = serializers.IntegerField()


class PatternLine(Serializer):
    worker = serializers.IntegerField()
    days = serializers.CharField(help_text="W at work, O off, and - while they are not employed.")
    shifts = serializers.ListField(child=serializers.IntegerField(allow_null=True))


class PatternLines(Serializer):
    lines = PatternLine(many=True)


class PatternDay(Serializer):
    date = serializers.DateField()
    works = serializers.BooleanField()
    shift = serializers.IntegerField(source="shift.id", allow_null=True)
    name = serializers.CharField(source="shift.name", allow_null=True)
    start = ClockField(source="shift.start", allow_null=True)
    end = ClockField(source="shift.end", allow_null=True)


class PatternDays(Serializer):
    days = PatternDay(many=True)
