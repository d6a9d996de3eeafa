"""Leave, wishes and swaps. Staff see their teams', and an employee their own."""

from typing import Any

from django.db.models import Model, Q, QuerySet
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers, status
from rest_framework.decorators import action
from rest_framework.request import Request as Call
from rest_framework.response import Response

from rosters.api import filters
from rosters.api.base import DomainSerializer, EditableViewSet, ScopedViewSet
from rosters.api.bodies import Answer, Charge, HalfField, LeaveAnswer, Withdrawal, read
from rosters.domain.common.access import STAFF, require, teams_of
from rosters.domain.leave import requests
from rosters.domain.leave.withdrawal import keep_leave
from rosters.domain.workflow import swaps
from rosters.domain.workflow.request_entry import (
    decide_and_repair,
    enter_and_repair,
    withdraw_and_repair,
)
from rosters.models import Request, Swap, User, Worker


class OwnSerializer(DomainSerializer):
    """`worker` may be left out by somebody who is one worker."""

    fixed: tuple[str, ...] = ("worker",)

    def create(self, validated_data: dict[str, Any]) -> Any:
        if "worker" not in validated_data:
            own: list[Worker] = list(self.context["request"].user.workers.all())
            if len(own) != 1:
                raise serializers.ValidationError({"worker": [_("Say which worker.")]})
            validated_data["worker"] = own[0]
        return super().create(validated_data)

    def update(self, instance: Model, validated_data: dict[str, Any]) -> Model:
        """Sending back what was read is fine. Setting what only a decision sets is refused."""
        before = self.to_representation(instance) if instance.pk else {}
        after = self.to_representation(saved := super().update(instance, validated_data))
        for name in sorted({"state", "answer", "charged"} & set(self.initial_data)):
            if self.initial_data[name] not in (before.get(name), after[name]):
                raise serializers.ValidationError({name: [_("Only a decision sets this.")]})
        return saved


class RequestSerializer(OwnSerializer):
    charged = serializers.ListField(child=serializers.DateField(), read_only=True)
    given_back = serializers.ListField(
        child=serializers.DateField(), read_only=True, help_text="Not charged, for sickness."
    )
    half = HalfField()
    fixed = ("worker", "kind")

    class Meta:
        model = Request
        fields = [
            *("id", "worker", "kind", "state", "first_day", "last_day"),
            *("shift", "charged", "note", "answer", "leave_type", "half", "open_ended"),
            *("given_back", "withdraw_from", "withdraw_to"),
        ]
        read_only_fields = ["state", "answer", "withdraw_from", "withdraw_to"]
        extra_kwargs = {"worker": {"required": False}}

    def store(self, instance: Request, by: User) -> Request:
        enter_and_repair(request=instance, by=by)
        return instance


class SwapSerializer(OwnSerializer):
    colleague_name = serializers.CharField(source="colleague.name", read_only=True)
    shifts = serializers.DictField(
        child=serializers.ListField(child=serializers.CharField(allow_blank=True)),
        read_only=True,
        help_text="By date, the worker's new shift and the colleague's. Blank is a day off.",
    )

    class Meta:
        model = Swap
        fields = [
            *("id", "worker", "colleague", "colleague_name"),
            *("wanted", "given", "length", "shifts", "state", "answer"),
        ]
        read_only_fields = ["state", "answer"]
        extra_kwargs = {"worker": {"required": False}}

    def store(self, instance: Swap, by: User) -> Swap:
        return swaps.offer_swap(swap=instance, by=by)


class RequestViewSet(mixins.DestroyModelMixin, EditableViewSet[Request]):
    serializer_class = RequestSerializer
    filterset_class = filters.Requests
    queryset = Request.objects.none()

    def get_queryset(self) -> QuerySet[Request]:
        seen = Q(worker__team__in=teams_of(self.user, *STAFF)) | Q(worker__user=self.user)
        return Request.objects.filter(seen).order_by("pk")

    @extend_schema(responses={204: None, 202: RequestSerializer})
    def destroy(self, request: Call, *args: Any, **kwargs: Any) -> Response:
        """202 if the company wants an approver for that. The leave then stands meanwhile."""
        withdraw_and_repair(request=(entry := self.get_object()), by=self.user)
        if entry.days_to_withdraw:
            return Response(RequestSerializer(entry).data, status.HTTP_202_ACCEPTED)
        return Response(status=status.HTTP_204_NO_CONTENT)

    @extend_schema(request=Withdrawal)
    @action(detail=True, methods=["post"])
    def withdraw(self, request: Call, pk: int) -> Response:
        """Some days. Those after them become a second request. It also approves a withdrawal."""
        entry = self.get_object()
        body = read(Withdrawal, request)
        if not {"first_day", "last_day"} & body.keys():
            body |= {"first_day": entry.withdraw_from, "last_day": entry.withdraw_to}
        withdraw_and_repair(request=entry, by=self.user, **body)
        return self.retrieve(request, pk)

    @extend_schema(request=Answer)
    @action(detail=True, methods=["post"])
    def keep(self, request: Call, pk: int) -> Response:
        """Decline what the worker has asked to withdraw."""
        keep_leave(request=self.get_object(), by=self.user, **read(Answer, request))
        return self.retrieve(request, pk)

    @extend_schema(request=LeaveAnswer)
    @action(detail=True, methods=["post"])
    def approve(self, request: Call, pk: int) -> Response:
        """Leave inside a published roster also starts a repair of it."""
        asked, answer = self.get_object(), read(LeaveAnswer, request)
        decide_and_repair(request=asked, approved=True, by=self.user, **answer)
        return self.retrieve(request, pk)

    @extend_schema(request=Answer)
    @action(detail=True, methods=["post"])
    def decline(self, request: Call, pk: int) -> Response:
        asked, answer = self.get_object(), read(Answer, request)
        decide_and_repair(request=asked, approved=False, by=self.user, **answer)
        return self.retrieve(request, pk)

    @extend_schema(request=Charge)
    @action(detail=True, methods=["post"])
    def charge(self, request: Call, pk: int) -> Response:
        """Change which days of approved leave are charged."""
        require(self.user, (leave := self.get_object()).worker.team, *STAFF)
        requests.change_charged(request=leave, by=self.user, **read(Charge, request))
        return self.retrieve(request, pk)


class SwapViewSet(
    mixins.ListModelMixin,
    mixins.CreateModelMixin,
    mixins.RetrieveModelMixin,
    mixins.DestroyModelMixin,
    ScopedViewSet[Swap],
):
    serializer_class = SwapSerializer
    filterset_class = filters.Swaps
    queryset = Swap.objects.none()

    def get_queryset(self) -> QuerySet[Swap]:
        own = Q(worker__user=self.user) | Q(colleague__user=self.user)
        seen = own | Q(team__in=teams_of(self.user, *STAFF))
        return Swap.objects.filter(seen).select_related("colleague").order_by("pk")

    def perform_destroy(self, instance: Swap) -> None:
        swaps.withdraw_swap(swap=instance, by=self.user)

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def agree(self, request: Call, pk: int) -> Response:
        swaps.answer_swap(swap=self.get_object(), agreed=True, by=self.user)
        return self.retrieve(request, pk)

    @extend_schema(request=Answer)
    @action(detail=True, methods=["post"])
    def approve(self, request: Call, pk: int) -> Response:
        swap, answer = self.get_object(), read(Answer, request)
        swaps.decide_swap(swap=swap, approved=True, by=self.user, **answer)
        return self.retrieve(request, pk)

    @extend_schema(request=Answer)
    @action(detail=True, methods=["post"])
    def decline(self, request: Call, pk: int) -> Response:
        """By the colleague while it waits for them, and then by a manager."""
        swap, answer = self.get_object(), read(Answer, request)
        if swap.state == Swap.State.OFFERED:
            swaps.answer_swap(swap=swap, agreed=False, by=self.user)
        else:
            swaps.decide_swap(swap=swap, approved=False, by=self.user, **answer)
        return self.retrieve(request, pk)
