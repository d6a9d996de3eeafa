"""Who did what, and when."""

from django.db.models import QuerySet
from rest_framework import mixins, serializers

from rosters.api import filters
from rosters.api.base import ScopedViewSet
from rosters.models import Event


class EventSerializer(serializers.ModelSerializer[Event]):
    user = serializers.CharField(allow_null=True, read_only=True)

    class Meta:
        model = Event
        fields = [
            *("id", "at", "user", "action", "team", "roster"),
            *("subject_type", "subject_id", "subject", "details"),
        ]


class EventViewSet(mixins.ListModelMixin, ScopedViewSet[Event]):
    serializer_class = EventSerializer
    filterset_class = filters.Events
    queryset = Event.objects.none()

    def get_queryset(self) -> QuerySet[Event]:
        return self.of_my_teams(Event.objects.select_related("user"), "team")
