"""Teams, workers, and what a company's teams share."""

from datetime import date
from functools import cached_property
from typing import Any

from django.core.exceptions import PermissionDenied
from django.db.models import Model, Q, QuerySet
from django.http import HttpResponse
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers
from rest_framework.decorators import action
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from rosters.api import filters, responses
from rosters.api.base import DomainSerializer, EditableViewSet
from rosters.api.bodies import read, read_query
from rosters.api.sheets import FILE, Import, TeamExport, carry_out_import
from rosters.display.sheets.downloads import download
from rosters.domain.common.access import STAFF, companies_of, require, teams_of
from rosters.domain.common.writing import locks_late
from rosters.domain.drafts.rosters import next_starts
from rosters.domain.exchange import exports
from rosters.domain.organisation import staff
from rosters.models import (
    Company,
    FormerContract,
    Holiday,
    Role,
    RuleSet,
    SkillClass,
    Team,
    User,
    Worker,
)
from rosters.models.fields import validate_day

LISTS = ("classes", "shifts", "apart_from")  # Of a worker.


class CompanyField(serializers.PrimaryKeyRelatedField[Company]):
    def get_queryset(self) -> QuerySet[Company]:
        return Company.objects.filter(memberships__user=self.context["request"].user)


class OwnedSerializer(DomainSerializer):
    """Belongs to a company, which only those with several need to name."""

    company = CompanyField(required=False)
    fixed = ("company",)

    def create(self, validated_data: dict[str, Any]) -> Any:
        if "company" not in validated_data:
            companies = companies_of(self.context["request"].user, Role.SCHEDULER)
            if not companies:
                raise PermissionDenied(_("This needs the role of scheduler for every team."))
            if len(companies) > 1:
                raise serializers.ValidationError({"company": [_("Say which of your companies.")]})
            validated_data["company"] = companies[0]
        return super().create(validated_data)

    def store(self, instance: Any, by: User) -> Any:
        return staff.save_shared(shared=instance, by=by)


class TeamSerializer(OwnedSerializer):
    next_start = serializers.SerializerMethodField()

    class Meta:
        model = Team
        fields = [
            "id",
            "company",
            "name",
            "next_start",
            "plans_by",
            "holiday_region",
            "holidays_are_extra",
            *Team.PRIORITIES,
            *Team.SHIFT_PRIORITIES,
        ]

    def get_next_start(self, team: Team) -> date:
        return self._next_starts[team.pk]

    @cached_property
    def _next_starts(self) -> dict[int, date]:
        """In a list, those of the whole page at once."""
        shown: Any = self.parent.instance if self.parent else [self.instance]
        return next_starts(shown)

    def store(self, instance: Team, by: User) -> Team:
        return staff.save_team(team=instance, by=by)


class SkillClassSerializer(OwnedSerializer):
    class Meta:
        model = SkillClass
        fields = ["id", "company", "name"]


class RuleSetSerializer(OwnedSerializer):
    class Meta:
        model = RuleSet
        fields = [
            *("id", "company", "name", "min_days_off", "max_work_run", "min_work_run"),
            *("min_off_run", "max_weekends", "max_weekend_run", "averaged", "short_part_time_runs"),
            *RuleSet.SHIFT_RULES,
        ]


class HolidaySerializer(OwnedSerializer):
    class Meta:
        model = Holiday
        fields = ["id", "company", "date", "name"]


def weekdays_field() -> serializers.ListField:
    return serializers.ListField(child=serializers.IntegerField(), required=False)


def allowance_field() -> serializers.DecimalField:
    options: dict[str, Any] = {"required": False, "allow_null": True, "coerce_to_string": False}
    return serializers.DecimalField(max_digits=5, decimal_places=2, **options)


class FormerContractSerializer(serializers.ModelSerializer[FormerContract]):
    always_off = weekdays_field()
    always_on = weekdays_field()
    allowance = allowance_field()

    class Meta:
        model = FormerContract
        fields = ["last_day", *FormerContract.TERMS]


class WorkerSerializer(DomainSerializer):
    allowance = allowance_field()
    contract_from = serializers.DateField(
        write_only=True,
        required=False,
        allow_null=True,
        validators=[validate_day],
        help_text="The terms that you send hold from this day. Earlier days keep the old ones.",
    )
    former_contracts = FormerContractSerializer(many=True, read_only=True)
    always_off = weekdays_field()
    always_on = weekdays_field()
    shifts_by_weekday = serializers.DictField(
        child=serializers.ListField(child=serializers.IntegerField()),
        required=False,
        help_text='In place of `shifts` on these weekdays, such as {"0": [3]} for Mondays.',
    )

    class Meta:
        model = Worker
        fields = [
            *("id", "team", "name", "email", "staff_number", "classes", "days_off", "rule_set"),
            *("days_off_per_month", "hours_per_week", "carry_hours_from", "shifts"),
            *("shifts_by_weekday", "preferred_shift", "avoided_shift", "apart_from"),
            *("always_off", "always_on", "first_day", "last_day", "archived_on"),
            *("allowance", "contract_from", "former_contracts"),
        ]
        extra_kwargs = {"rule_set": {"required": False}}

    def update(self, instance: Model, validated_data: dict[str, Any]) -> Model:
        validated_data.pop("contract_from", None)  # It is no field of the worker.
        return super().update(instance, validated_data)

    def store(self, instance: Worker, by: User) -> Worker:
        given = {name: self.validated_data.get(name) for name in (*LISTS, "contract_from")}
        return staff.save_worker(worker=instance, by=by, **given)


class TeamViewSet(EditableViewSet[Team]):
    serializer_class = TeamSerializer
    filterset_class = filters.OfCompany
    queryset = Team.objects.none()

    def get_queryset(self) -> QuerySet[Team]:
        return teams_of(self.user, *STAFF).select_related("company")

    @extend_schema(request=Import, responses=responses.ImportReport)
    @action(detail=True, methods=["post"], url_path="import", parser_classes=[MultiPartParser])
    @locks_late
    def import_sheet(self, request: Request, pk: int) -> Response:
        """Nothing is imported while a doubt lacks its answer in `people`: an id, or 0 for new."""
        require(self.user, (team := self.get_object()), Role.SCHEDULER)
        return Response(carry_out_import(team, read(Import, request), self.user).data)

    @extend_schema(parameters=[TeamExport], responses=FILE)
    @action(detail=True)
    def export(self, request: Request, pk: int) -> HttpResponse:
        team, asked = self.get_object(), read_query(TeamExport, request)
        return download(exports.TEAM_SHEETS[asked["what"]](team), asked["what"], asked["type"])


class WorkerViewSet(mixins.DestroyModelMixin, EditableViewSet[Worker]):
    serializer_class = WorkerSerializer
    filterset_class = filters.Workers
    queryset = Worker.objects.none()

    def get_queryset(self) -> QuerySet[Worker]:
        workers = self.of_my_teams(Worker.objects.order_by("pk"), "team")
        return workers.prefetch_related(*LISTS, "former_contracts")

    def perform_destroy(self, instance: Worker) -> None:
        """People are archived, so that old rosters stay whole."""
        staff.set_archived(worker=instance, archived=True, by=self.user)


class SharedViewSet(mixins.DestroyModelMixin, EditableViewSet[Any]):
    filterset_class = filters.OfCompany

    def get_queryset(self) -> QuerySet[Any]:
        of_a_team = Q(company__in=teams_of(self.user, *STAFF).values("company"))
        of_all = Q(company__in=companies_of(self.user, *STAFF))
        return super().get_queryset().model.objects.filter(of_a_team | of_all).order_by("pk")  # type: ignore[no-any-return]

    def perform_destroy(self, instance: staff.Shared) -> None:
        staff.delete_shared(shared=instance, by=self.user)


class SkillClassViewSet(SharedViewSet):
    serializer_class = SkillClassSerializer
    queryset = SkillClass.objects.none()


class RuleSetViewSet(SharedViewSet):
    serializer_class = RuleSetSerializer
    queryset = RuleSet.objects.none()


class HolidayViewSet(SharedViewSet):
    serializer_class = HolidaySerializer
    filterset_class = filters.Holidays
    queryset = Holiday.objects.none()
