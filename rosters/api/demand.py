"""How many people each day needs."""

from django.db.models import QuerySet
from rest_framework import mixins

from rosters.api import filters
from rosters.api.base import DomainSerializer, EditableViewSet
from rosters.domain.organisation.demand import delete_demand, save_demand
from rosters.models import Demand, User


class DemandSerializer(DomainSerializer):
    fixed = ("team",)

    class Meta:
        model = Demand
        fields = [
            *("id", "team", "skill_class", "shift", "weekday", "date"),
            *("least", "ideal", "most", "everyone"),
        ]

    def store(self, instance: Demand, by: User) -> Demand:
        return save_demand(demand=instance, by=by)


class DemandViewSet(mixins.DestroyModelMixin, EditableViewSet[Demand]):
    serializer_class = DemandSerializer
    filterset_class = filters.Demands
    queryset = Demand.objects.none()

    def get_queryset(self) -> QuerySet[Demand]:
        return self.of_my_teams(Demand.objects.all(), "team")

    def perform_destroy(self, instance: Demand) -> None:
        delete_demand(demand=instance, by=self.user)
