"""The request bodies of actions, such as planning, approving and editing cells."""

from datetime import date
from typing import Any

from django.conf import settings
from django.utils.translation import gettext as _
from rest_framework import serializers
from rest_framework.request import Request

import solver
from rosters import models
from rosters.api.base import Strict
from rosters.api.errors import MOST_ERRORS
from rosters.domain.organisation.priorities import BALANCED, WITH_OWN_WAY
from rosters.domain.solving.planning import PLAN_KINDS
from rosters.domain.solving.trade_offs import TIME_LIMIT
from rosters.domain.workflow.approval import LONGEST_COMMENT
from rosters.models import LeaveType, Roster, Team, Worker
from rosters.models.jobs import DEFAULT_TIME_LIMIT


class NewRoster(Strict):
    team = serializers.PrimaryKeyRelatedField(queryset=Team.objects)
    start = serializers.DateField()
    weeks = serializers.IntegerField(required=False)
    end = serializers.DateField(
        required=False,
        help_text="The last day, in place of `weeks`. Any day can then be the first.",
    )
    repeating = serializers.BooleanField(default=False)
    blank = serializers.BooleanField(default=False)
    copy_of = serializers.PrimaryKeyRelatedField(queryset=Roster.objects, required=False)


class Seen(Strict):
    revision = serializers.IntegerField()


class Decision(Seen):
    comment = serializers.CharField(default="", allow_blank=True, max_length=LONGEST_COMMENT)


class Approval(Decision):
    digest = serializers.CharField(
        default="", help_text="The roster's, as you saw it. If its data has changed since: 409."
    )


class Answer(Strict):
    answer = serializers.CharField(default="", allow_blank=True, max_length=200)


class Span(serializers.Serializer[Any]):
    """Either end may be left out."""

    to = serializers.DateField(required=False)

    def get_fields(self) -> dict[str, Any]:
        return {"from": serializers.DateField(required=False)} | super().get_fields()

    def validate(self, ends: dict[str, date]) -> dict[str, date]:
        if ends.get("from", date.min) > ends.get("to", date.max):
            raise serializers.ValidationError({"to": _("The last day is before the first day.")})
        return ends


class HalfField(serializers.ChoiceField):
    """Null is whole days, which is stored as a blank."""

    def __init__(self, **options: Any) -> None:
        usual = {"required": False, "allow_null": True, "allow_blank": True}
        super().__init__(**{"choices": models.Request.Half.values, **usual, **options})

    def run_validation(self, data: Any = serializers.empty) -> Any:
        return super().run_validation(data) or ""

    def to_representation(self, value: str) -> Any:
        return value or None


class LeaveAnswer(Answer):
    charged = serializers.ListField(child=serializers.DateField(), required=False)
    publish = serializers.BooleanField(
        default=False, help_text="At once, and with no repair, if nobody else's days must change."
    )


class Withdrawal(Strict):
    first_day = serializers.DateField(required=False, help_text="By default the request's own.")
    last_day = serializers.DateField(required=False, help_text="Likewise.")
    publish = serializers.BooleanField(default=False, help_text="As for approving.")


class Charge(Answer):
    charged = serializers.ListField(child=serializers.DateField())


class CellList(serializers.ListSerializer[Any]):
    """It may be a whole grid, so checking stops once there are more errors than are reported."""

    def to_internal_value(self, data: Any) -> Any:
        self.max_length, self.failures = settings.MOST_CELLS, 0
        return super().to_internal_value(data)

    def run_child_validation(self, data: Any) -> Any:
        if self.failures > MOST_ERRORS:
            return None
        try:
            return super().run_child_validation(data)
        except serializers.ValidationError:
            self.failures += 1
            raise


class CellChange(Strict):
    worker = serializers.IntegerField()
    date = serializers.DateField()
    off = serializers.BooleanField(required=False, allow_null=True)
    pinned = serializers.BooleanField(required=False, allow_null=True)
    extra = serializers.BooleanField(default=False)
    shift = serializers.IntegerField(
        required=False, allow_null=True, help_text="With `off` false and none, one is chosen."
    )


class Cells(Seen):
    cells = CellList(child=CellChange())


class Repair(Strict):
    extra_day = serializers.BooleanField(default=False)


class Absence(Repair):
    worker = serializers.PrimaryKeyRelatedField(queryset=Worker.objects)
    first_day = serializers.DateField()
    last_day = serializers.DateField()
    leave_type = serializers.PrimaryKeyRelatedField(
        queryset=LeaveType.objects, required=False, allow_null=True, help_text="Or annual leave."
    )
    half = HalfField()
    open_ended = serializers.BooleanField(default=False)


class Plan(Strict):
    time_limit = serializers.FloatField(default=DEFAULT_TIME_LIMIT)
    method = serializers.ChoiceField(solver.METHODS, default="tight")
    kind = serializers.ChoiceField(PLAN_KINDS, default=PLAN_KINDS[0])


class Compare(Strict):
    time_limit = serializers.FloatField(default=TIME_LIMIT, help_text="For all its plans together.")


class Acceptance(Strict):
    way = serializers.ChoiceField(
        [*WITH_OWN_WAY], default=BALANCED, help_text="For a job of `compare`."
    )


def read(serializer: type[Strict], request: Request) -> dict[str, Any]:
    return _valid(serializer(data=request.data))


def read_query(serializer: type[serializers.Serializer[Any]], request: Request) -> dict[str, Any]:
    return _valid(serializer(data=request.query_params))


def _valid(given: serializers.Serializer[Any]) -> dict[str, Any]:
    given.is_valid(raise_exception=True)
    return dict(given.validated_data)
