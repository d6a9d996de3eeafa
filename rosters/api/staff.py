"""Teams, workers, skill classes and rule sets."""

from datetime import date
from typing import Any

from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet
from django.utils.translation import gettext as _
from rest_framework import serializers

from rosters.api.base import DomainSerializer, EditableViewSet
from rosters.domain import staff
from rosters.domain.access import STAFF, companies_of, teams_of
from rosters.domain.rosters import next_start
from rosters.models import Company, Role, RuleSet, SkillClass, Team, User, Worker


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
            *("id", "company", "name", "next_start"),
            *("long_breaks", "wishes", "fair_weekends", "even_cover"),
        ]

    def get_next_start(self, team: Team) -> date:
        return next_start(team)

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
            *("id", "company", "name", "max_work_run", "min_work_run"),
            *("min_off_run", "max_weekends", "averaged"),
        ]


def weekdays_field() -> serializers.ListField:
    return serializers.ListField(child=serializers.IntegerField(), required=False)


class WorkerSerializer(DomainSerializer):
    always_off = weekdays_field()
    always_on = weekdays_field()

    class Meta:
        model = Worker
        fields = [
            *("id", "team", "name", "email", "staff_number", "classes", "days_off", "rule_set"),
            *("always_off", "always_on", "first_day", "last_day", "archived_on"),
        ]
        extra_kwargs = {"rule_set": {"required": False}}

    def store(self, instance: Worker, by: User) -> Worker:
        return staff.save_worker(worker=instance, classes=self.validated_data.get("classes"), by=by)


class TeamViewSet(EditableViewSet[Team]):
    serializer_class = TeamSerializer
    filters = {"company": "company"}

    def get_queryset(self) -> QuerySet[Team]:
        return teams_of(self.user, *STAFF).select_related("company")


class WorkerViewSet(EditableViewSet[Worker]):
    serializer_class = WorkerSerializer
    filters = {"team": "team", "class": "classes"}

    def get_queryset(self) -> QuerySet[Worker]:
        return self.of_my_teams(Worker.objects.order_by("pk"), "team").prefetch_related("classes")


class SkillClassViewSet(EditableViewSet[SkillClass]):
    serializer_class = SkillClassSerializer
    filters = {"company": "company"}

    def get_queryset(self) -> QuerySet[SkillClass]:
        return SkillClass.objects.filter(company__in=staffed_by(self.user)).order_by("pk")


class RuleSetViewSet(EditableViewSet[RuleSet]):
    serializer_class = RuleSetSerializer
    filters = {"company": "company"}

    def get_queryset(self) -> QuerySet[RuleSet]:
        return RuleSet.objects.filter(company__in=staffed_by(self.user))


def staffed_by(user: User) -> QuerySet[Company]:
    of_some_team = Company.objects.filter(pk__in=teams_of(user, *STAFF).values("company"))
    return companies_of(user, *STAFF) | of_some_team
