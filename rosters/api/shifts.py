"""The shifts that teams work."""

from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema_field
from rest_framework import mixins, serializers

from rosters.api import filters
from rosters.api.base import DomainSerializer, EditableViewSet
from rosters.domain.organisation.shifts import remove_shift, save_shift
from rosters.models import Shift, User


# The schema's own format for a time would ask for seconds and an offset.
@extend_schema_field({"type": "string", "pattern": "^[0-2][0-9]:[0-5][0-9]$", "example": "21:30"})
class ClockField(serializers.TimeField):
    format = "%H:%M"


class ShiftSerializer(DomainSerializer):
    start = ClockField()
    end = ClockField(help_text="On the next day, unless after `start`.")
    minutes = serializers.IntegerField(read_only=True, help_text="Without the break.")
    letter = serializers.CharField(read_only=True, help_text="Its id in a roster's problem.")
    is_night = serializers.BooleanField(source="times.is_night", read_only=True)
    fixed = ("team",)

    class Meta:
        model = Shift
        fields = [
            *("id", "team", "name", "code", "colour", "start", "end", "break_minutes"),
            *("minutes", "letter", "is_night"),
        ]

    def store(self, instance: Shift, by: User) -> Shift:
        return save_shift(shift=instance, by=by)


class ShiftViewSet(mixins.DestroyModelMixin, EditableViewSet[Shift]):
    serializer_class = ShiftSerializer
    filterset_class = filters.Shifts
    queryset = Shift.objects.none()

    def get_queryset(self) -> QuerySet[Shift]:
        return self.of_my_teams(Shift.objects.filter(removed=None).order_by("pk"), "team")

    def perform_destroy(self, instance: Shift) -> None:
        remove_shift(shift=instance, by=self.user)
