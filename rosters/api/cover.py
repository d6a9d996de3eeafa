"""Covering leave in a published roster: by a colleague, as an open shift, or from outside."""

from typing import Any

from django.db.models import Q, QuerySet
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import mixins, serializers, status
from rest_framework.decorators import action
from rest_framework.request import Request as Call
from rest_framework.response import Response

from rosters.api import filters, responses
from rosters.api.base import ScopedViewSet, Strict
from rosters.api.bodies import read
from rosters.display.leave.cover import CoverPlan
from rosters.domain.common.access import STAFF, teams_of
from rosters.domain.cover import arranging, open_shifts
from rosters.domain.cover.gaps import Gap
from rosters.domain.cover.ways import best_ways, ranked_ways
from rosters.models import OpenShift, OutsideCover, Request, SkillClass, Worker

Serializer = serializers.Serializer[Any]

DAYS_WITH_WAYS = 7  # Finding them takes a moment for each day.


class CoverWay(Serializer):
    worker = serializers.IntegerField()
    extra = serializers.BooleanField(help_text="On top of their contract.")
    instead = serializers.DateField(allow_null=True, help_text="The day off that they get for it.")
    costs = serializers.ListField(child=serializers.CharField())


class CoverGap(Serializer):
    date = serializers.DateField()
    shift = serializers.IntegerField(source="shift_id", allow_null=True)
    classes = serializers.ListField(child=serializers.CharField(), help_text="Those left short.")
    ways = serializers.SerializerMethodField(help_text="For the first seven gaps; null after them.")

    @extend_schema_field(CoverWay(many=True, allow_null=True))
    def get_ways(self, gap: Gap) -> Any:
        has_ways = gap.date in self.context["with_ways"]
        return CoverWay(best_ways(ranked_ways(gap)), many=True).data if has_ways else None


class CoverGaps(Serializer):
    gaps = CoverGap(many=True)


class ChosenWay(Strict):
    date = serializers.DateField(source="day")
    worker = serializers.PrimaryKeyRelatedField(queryset=Worker.objects)
    extra = serializers.BooleanField(default=False)
    instead = serializers.DateField(default=None, allow_null=True)


class CalledIn(Serializer):
    roster = responses.RosterHeading()


class NewOpenShift(Strict):
    request = serializers.PrimaryKeyRelatedField(queryset=Request.objects, source="leave")
    date = serializers.DateField(source="day")


class NewOutsideCover(NewOpenShift):
    name = serializers.CharField(max_length=60)
    classes = serializers.PrimaryKeyRelatedField(
        queryset=SkillClass.objects, many=True, required=False
    )


class OpenShiftSerializer(serializers.ModelSerializer[OpenShift]):
    """It does not say whose absence it is for, since colleagues read it."""

    class Meta:
        model = OpenShift
        fields = ["id", "team", "date", "shift", "state", "taken_by"]


class OutsideCoverSerializer(serializers.ModelSerializer[OutsideCover]):
    class Meta:
        model = OutsideCover
        fields = ["id", "team", "date", "shift", "name", "classes"]


class CoverView(ScopedViewSet[Request]):
    queryset = Request.objects.none()

    def get_queryset(self) -> QuerySet[Request]:
        return self.of_my_teams(Request.objects.filter(kind=Request.Kind.LEAVE), "worker__team")

    @extend_schema(responses=CoverGaps)
    def retrieve(self, request: Call, pk: int) -> Response:
        """The days that this leave leaves short, each with up to three ways to cover it."""
        gaps = CoverPlan(self.get_object(), self.user).gaps
        context = {"with_ways": [gap.date for gap in gaps[:DAYS_WITH_WAYS]]}
        return Response(CoverGaps({"gaps": gaps}, context=context).data)

    @extend_schema(request=ChosenWay, responses=CalledIn)
    def create(self, request: Call, pk: int) -> Response:
        """Take one of the ways. The version is published if you may approve, or else submitted."""
        version = arranging.call_in(
            leave=self.get_object(), by=self.user, **read(ChosenWay, request)
        )
        return Response(CalledIn({"roster": version}).data)


class OpenShiftViewSet(
    mixins.ListModelMixin,
    mixins.RetrieveModelMixin,
    mixins.DestroyModelMixin,
    ScopedViewSet[OpenShift],
):
    serializer_class = OpenShiftSerializer
    filterset_class = filters.OpenShifts
    queryset = OpenShift.objects.none()

    def get_queryset(self) -> QuerySet[OpenShift]:
        to_me = Q(pk__in=OpenShift.objects.filter(offered_to__user=self.user).values("pk"))
        return OpenShift.objects.filter(to_me | Q(team__in=teams_of(self.user, *STAFF))).order_by(
            "pk"
        )

    @extend_schema(request=NewOpenShift, responses={201: OpenShiftSerializer})
    def create(self, request: Call) -> Response:
        offer = open_shifts.offer_open_shift(by=self.user, **read(NewOpenShift, request))
        return Response(OpenShiftSerializer(offer).data, status.HTTP_201_CREATED)

    def perform_destroy(self, instance: OpenShift) -> None:
        open_shifts.withdraw_open_shift(offer=instance, by=self.user)

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def accept(self, request: Call, pk: int) -> Response:
        """For somebody to whom it is offered. All but the first get 409."""
        offer = self.get_object()
        worker = get_object_or_404(offer.offered_to, user=self.user)
        open_shifts.take_open_shift(offer=offer, worker=worker, by=self.user)
        return self.retrieve(request, pk)


class OutsideCoverViewSet(
    mixins.ListModelMixin,
    mixins.RetrieveModelMixin,
    mixins.DestroyModelMixin,
    ScopedViewSet[OutsideCover],
):
    serializer_class = OutsideCoverSerializer
    filterset_class = filters.OnDates
    queryset = OutsideCover.objects.none()

    def get_queryset(self) -> QuerySet[OutsideCover]:
        noted = OutsideCover.objects.order_by("pk").prefetch_related("classes")
        return self.of_my_teams(noted, "team")

    @extend_schema(request=NewOutsideCover, responses={201: OutsideCoverSerializer})
    def create(self, request: Call) -> Response:
        cover = arranging.cover_from_outside(by=self.user, **read(NewOutsideCover, request))
        return Response(OutsideCoverSerializer(cover).data, status.HTTP_201_CREATED)

    def perform_destroy(self, instance: OutsideCover) -> None:
        arranging.remove_outside_cover(cover=instance, by=self.user)
