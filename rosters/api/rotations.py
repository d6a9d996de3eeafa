"""Rotations, their cycles, and who is on them."""

from typing import Any

from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import mixins, serializers, status
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from rosters.api import filters
from rosters.api import rotation_fields as fields
from rosters.api.base import DomainSerializer, EditableViewSet, ScopedViewSet
from rosters.api.bodies import read, read_query
from rosters.domain.calendars.lines import whole_days
from rosters.domain.common.access import require
from rosters.domain.rotations import cycles, designing
from rosters.domain.rotations.patterns import CLASSICS
from rosters.domain.rotations.places import Places, place_people
from rosters.domain.rotations.review import RotationReview
from rosters.domain.rotations.rotations import delete_rotation, save_rotation
from rosters.models import Cycle, Role, Rotation, User
from rosters.period import Period


class RotationSerializer(DomainSerializer):
    cycles = fields.ShownCycle(many=True, read_only=True)
    job = serializers.SerializerMethodField(help_text="The last search for its cycles, if any.")
    fixed = ("team",)

    class Meta:
        model = Rotation
        fields = [
            *("id", "team", "name", "anchor", "first_day", "last_day"),
            *("revision", "cycles", "job"),
        ]
        read_only_fields = ["revision"]
        extra_kwargs = {"name": {"required": False}}

    @extend_schema_field(fields.DesignReport(allow_null=True))
    def get_job(self, rotation: Rotation) -> Any:
        return next((fields.DesignReport(job).data for job in rotation.jobs.all()), None)

    def store(self, instance: Rotation, by: User) -> Rotation:
        return save_rotation(rotation=instance, by=by)


class RotationViewSet(mixins.DestroyModelMixin, EditableViewSet[Rotation]):
    serializer_class = RotationSerializer
    filterset_class = filters.Rotations
    queryset = Rotation.objects.none()

    def get_queryset(self) -> QuerySet[Rotation]:
        rotations = self.of_my_teams(Rotation.objects.order_by("pk"), "team")
        if self.action not in ("list", "retrieve"):  # What a write changes must be read after it.
            return rotations
        return rotations.prefetch_related("cycles__placements", "team__shifts", "jobs")

    def perform_destroy(self, instance: Rotation) -> None:
        delete_rotation(rotation=instance, by=self.user)

    @extend_schema(request=fields.RotationDesign, responses={202: RotationSerializer})
    @action(detail=False, methods=["post"])
    def design(self, request: Request) -> Response:
        """A new rotation. It has its cycles once its `job` is done, and is not in use yet."""
        rotation = designing.design_rotation(**read(fields.RotationDesign, request), by=self.user)
        return Response(RotationSerializer(rotation).data, status.HTTP_202_ACCEPTED)

    @extend_schema(request=fields.RotationSearch, responses={202: RotationSerializer})
    @action(detail=True, methods=["post"], url_path="design-again")
    def design_again(self, request: Request, pk: int) -> Response:
        """For one that has no cycles."""
        rotation = self._to_change()
        designing.design_again(
            rotation=rotation, **read(fields.RotationSearch, request), by=self.user
        )
        return Response(RotationSerializer(rotation).data, status.HTTP_202_ACCEPTED)

    @extend_schema(request=fields.RotationStop)
    @action(detail=True, methods=["post"])
    def stop(self, request: Request, pk: int) -> Response:
        rotation = self._to_change()
        designing.stop_design(rotation=rotation, **read(fields.RotationStop, request), by=self.user)
        return Response(RotationSerializer(rotation).data)

    @extend_schema(request=fields.NewPlaces)
    @action(detail=True, methods=["post"])
    def places(self, request: Request, pk: int) -> Response:
        """Those not named stay where they are. A joiner takes a leaver's place by sharing it."""
        rotation, body = self._to_change(), read(fields.NewPlaces, request)
        places = {
            each["worker"].pk: None if each["cycle"] is None else (each["cycle"], each["crew"] - 1)
            for each in body["places"]
        }
        place_people(rotation=rotation, places=places, revision=body.get("revision"), by=self.user)
        return Response(RotationSerializer(rotation).data)

    @extend_schema(request=None, responses=fields.RotationCheck)
    @action(detail=True)
    def review(self, request: Request, pk: int) -> Response:
        """Its cover and its breaches, with the team as it is now."""
        return Response(fields.RotationCheck(RotationReview(self.get_object())).data)

    @extend_schema(parameters=[fields.WholeSpan], responses=fields.PatternLines)
    @action(detail=True)
    def days(self, request: Request, pk: int) -> Response:
        """Everybody's pattern on these dates, whether or not it is in use then."""
        rotation, span = self.get_object(), read_query(fields.WholeSpan, request)
        ids = {shift.letter: shift.pk for shift in rotation.team.current_shifts()}
        lines = [
            {"worker": worker, "days": whole_days(line), "shifts": [*map(ids.get, line)]}
            for worker, line in Places.of(rotation).lines(Period(span["from"], span["to"])).items()
        ]
        return Response(fields.PatternLines({"lines": lines}).data)

    @extend_schema(request=None, responses=fields.ClassicPattern(many=True))
    @action(detail=False, pagination_class=None, filterset_class=None)
    def classics(self, request: Request) -> Response:
        classics = [{"key": key} | each._asdict() for key, each in CLASSICS.items()]
        return Response(fields.ClassicPattern(classics, many=True).data)

    def _to_change(self) -> Rotation:
        """The role is asked for before the body is read, so a refusal never depends on that."""
        require(self.user, (rotation := self.get_object()).team, Role.SCHEDULER)
        return rotation


class CycleViewSet(mixins.RetrieveModelMixin, mixins.DestroyModelMixin, ScopedViewSet[Cycle]):
    serializer_class = fields.ShownCycle
    queryset = Cycle.objects.none()

    def get_queryset(self) -> QuerySet[Cycle]:
        return self.of_my_teams(Cycle.objects.all(), "rotation__team")

    @extend_schema(request=fields.NewCycle, responses={201: fields.ShownCycle})
    def create(self, request: Request) -> Response:
        body = read(fields.NewCycle, request)
        cycle = cycles.save_cycle(cycle=Cycle(rotation=body.pop("rotation")), **body, by=self.user)
        return Response(fields.ShownCycle(cycle).data, status.HTTP_201_CREATED)

    @extend_schema(request=fields.CyclePattern)
    def update(self, request: Request, pk: int) -> Response:
        require(self.user, (cycle := self.get_object()).rotation.team, Role.SCHEDULER)
        cycles.save_cycle(cycle=cycle, **read(fields.CyclePattern, request), by=self.user)
        return Response(fields.ShownCycle(cycle).data)

    def perform_destroy(self, instance: Cycle) -> None:
        cycles.delete_cycle(cycle=instance, by=self.user)
