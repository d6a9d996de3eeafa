"""Types of leave, balances and their adjustments, and the report."""

from typing import Any

from django.db.models import Q, QuerySet
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers
from rest_framework.request import Request
from rest_framework.response import Response

from rosters.api import filters
from rosters.api.base import DomainSerializer, ScopedViewSet
from rosters.api.bodies import Span, read_query
from rosters.api.staff import OwnedSerializer, SharedViewSet
from rosters.domain.common.access import STAFF, teams_of
from rosters.domain.exchange.report import Figures, Report
from rosters.domain.leave.adjustments import adjust_allowance, remove_adjustment
from rosters.domain.leave.balances import LeaveBalance, balance_of
from rosters.models import Adjustment, LeaveType, Team, User, Worker
from rosters.models.fields import validate_day
from rosters.period import Period

Serializer = serializers.Serializer[Any]


class LeaveTypeSerializer(OwnedSerializer):
    class Meta:
        model = LeaveType
        fields = ["id", "company", "name", "uses_allowance", "is_sickness"]


class AdjustmentSerializer(DomainSerializer):
    days = serializers.DecimalField(max_digits=5, decimal_places=2, coerce_to_string=False)

    class Meta:
        model = Adjustment
        fields = ["id", "worker", "date", "days", "reason"]
        extra_kwargs = {"date": {"help_text": "Any day of its leave year."}}

    def store(self, instance: Adjustment, by: User) -> Adjustment:
        return adjust_allowance(adjustment=instance, by=by)


class OnDay(Serializer):
    on = serializers.DateField(required=False, validators=[validate_day], help_text="Or today.")


class ReportPeriod(Span):
    """Both ends are needed."""

    to = serializers.DateField(validators=[validate_day])

    def get_fields(self) -> dict[str, Any]:
        return super().get_fields() | {"from": serializers.DateField(validators=[validate_day])}


class ChargedDay(Serializer):
    date = serializers.DateField()
    days = serializers.FloatField(help_text="1, or 0.5.")
    request = serializers.IntegerField(source="leave.pk")


class Allowance(Serializer):
    """`left` is `entitled` + `carried` - `lapsed` - `used`."""

    first_day = serializers.DateField(source="year.start")
    last_day = serializers.DateField(source="year.end")
    entitled = serializers.FloatField(allow_null=True, help_text="With any adjustments.")
    adjusted = serializers.FloatField()
    carried = serializers.FloatField()
    carried_until = serializers.DateField(allow_null=True)
    lapsed = serializers.FloatField()
    used = serializers.FloatField(help_text="All approved leave, past or to come.")
    waiting = serializers.FloatField(help_text="Leave that waits for an answer.")
    left = serializers.FloatField(allow_null=True, help_text="Null if they have no allowance.")
    days = ChargedDay(many=True, source="charged", help_text="They add up to `used`.")

    def to_representation(self, balance: LeaveBalance) -> dict[str, Any]:
        unknown = {} if balance.is_kept else {"entitled": None, "left": None}
        return super().to_representation(balance) | unknown


class WorkerFigures(Serializer):
    worker = serializers.IntegerField(source="worker.pk")
    days = serializers.FloatField()
    hours = serializers.FloatField()
    nights = serializers.IntegerField()
    weekends = serializers.IntegerField()
    holidays = serializers.IntegerField()
    extra_days = serializers.IntegerField()
    leave = serializers.SerializerMethodField(help_text="The days charged, by the type's id.")
    left = serializers.FloatField(source="balance.left", allow_null=True)

    def get_leave(self, row: Figures) -> dict[str, float]:
        return {str(leave_type.pk): float(days) for leave_type, days in row.leave.items()}


class TeamReport(Serializer):
    days_without_roster = serializers.IntegerField()
    workers = WorkerFigures(many=True, source="rows")


class LeaveTypeViewSet(SharedViewSet):
    serializer_class = LeaveTypeSerializer
    queryset = LeaveType.objects.none()

    def get_queryset(self) -> QuerySet[LeaveType]:
        """Employees read them too, to ask for leave."""
        return LeaveType.objects.all()


class AdjustmentViewSet(
    mixins.ListModelMixin,
    mixins.CreateModelMixin,
    mixins.RetrieveModelMixin,
    mixins.DestroyModelMixin,
    ScopedViewSet[Adjustment],
):
    serializer_class = AdjustmentSerializer
    filterset_class = filters.Adjustments
    queryset = Adjustment.objects.none()

    def get_queryset(self) -> QuerySet[Adjustment]:
        return Adjustment.objects.filter(worker__in=_own_or_staffs(self.user)).order_by("pk")

    def perform_destroy(self, instance: Adjustment) -> None:
        remove_adjustment(adjustment=instance, by=self.user)


class AllowanceView(ScopedViewSet[Worker]):
    queryset = Worker.objects.none()

    @extend_schema(parameters=[OnDay], responses=Allowance)
    def retrieve(self, request: Request, pk: int) -> Response:
        """For the leave year that holds the date. Only the worker and the staff may read it."""
        worker = get_object_or_404(_own_or_staffs(self.user), pk=pk)
        day = read_query(OnDay, request).get("on") or worker.team.company.today()
        return Response(Allowance(balance_of(worker, day)).data)


class ReportView(ScopedViewSet[Team]):
    queryset = Team.objects.none()

    @extend_schema(parameters=[ReportPeriod], responses=TeamReport)
    def retrieve(self, request: Request, pk: int) -> Response:
        team = get_object_or_404(teams_of(self.user, *STAFF), pk=pk)
        ends = read_query(ReportPeriod, request)
        return Response(TeamReport(Report(team, Period(ends["from"], ends["to"]))).data)


def _own_or_staffs(user: User) -> QuerySet[Worker]:
    return Worker.objects.filter(Q(team__in=teams_of(user, *STAFF)) | Q(user=user))
