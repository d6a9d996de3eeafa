"""Demand and requests."""

from django.db.models import QuerySet
from rest_framework import mixins

from rosters.api.base import DomainSerializer, EditableViewSet
from rosters.domain.demand import delete_demand, save_demand
from rosters.domain.requests import enter_request, withdraw_request
from rosters.models import Demand, Request, User


class DemandSerializer(DomainSerializer):
    fixed = ("team",)

    class Meta:
        model = Demand
        fields = [
            *("id", "team", "skill_class", "weekday", "date"),
            *("least", "ideal", "most", "everyone"),
        ]

    def store(self, instance: Demand, by: User) -> Demand:
        return save_demand(demand=instance, by=by)


class RequestSerializer(DomainSerializer):
    fixed = ("worker",)

    class Meta:
        model = Request
        fields = ["id", "worker", "kind", "state", "first_day", "last_day", "charged", "note"]
        read_only_fields = ["state", "charged"]

    def store(self, instance: Request, by: User) -> Request:
        return enter_request(request=instance, by=by)


class DemandViewSet(mixins.DestroyModelMixin, EditableViewSet[Demand]):
    serializer_class = DemandSerializer
    filters = {"team": "team"}

    def get_queryset(self) -> QuerySet[Demand]:
        return self.of_my_teams(Demand.objects.all(), "team")

    def perform_destroy(self, instance: Demand) -> None:
        delete_demand(demand=instance, by=self.user)


class RequestViewSet(mixins.DestroyModelMixin, EditableViewSet[Request]):
    serializer_class = RequestSerializer
    filters = {"team": "worker__team", "worker": "worker"}

    def get_queryset(self) -> QuerySet[Request]:
        return self.of_my_teams(Request.objects.order_by("pk"), "worker__team")

    def perform_destroy(self, instance: Request) -> None:
        withdraw_request(request=instance, by=self.user)
