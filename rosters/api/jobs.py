"""Plans and repairs under way, and their results."""

from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from rosters.api import filters, responses
from rosters.api.base import ScopedViewSet
from rosters.api.bodies import Acceptance, read
from rosters.display.planning.trade_offs import TradeOff
from rosters.domain.calendars.lines import read_lines
from rosters.domain.solving import planning, repairs
from rosters.domain.solving.job_kinds import accept_job
from rosters.domain.workflow.repair_approval import publish_repair
from rosters.models import Job


class JobViewSet(ScopedViewSet[Job]):
    serializer_class = responses.JobReport
    filterset_class = filters.Jobs
    queryset = Job.objects.none()

    def get_queryset(self) -> QuerySet[Job]:
        jobs = Job.objects.select_related("roster").defer(*Job.INPUTS, "roster__snapshot")
        return self.of_my_teams(jobs, "roster__team")

    def list(self, request: Request) -> Response:
        page = self.paginate_queryset(self.filter_queryset(self.get_queryset()))
        return self.get_paginated_response(responses.JobReport(page, many=True).data)

    def retrieve(self, request: Request, pk: int) -> Response:
        return Response(responses.JobReport(self.get_object()).data)

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def cancel(self, request: Request, pk: int) -> Response:
        planning.cancel_job(job=self.get_object(), by=self.user)
        return self.retrieve(request, pk)

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def stop(self, request: Request, pk: int) -> Response:
        planning.stop_job(job=self.get_object(), by=self.user)
        return self.retrieve(request, pk)

    @extend_schema(request=Acceptance)
    @action(detail=True, methods=["post"])
    def accept(self, request: Request, pk: int) -> Response:
        job = self.get_object()
        choice = read(Acceptance, request) if job.kind == Job.Kind.COMPARE else {}
        accept_job(job=job, by=self.user, **choice)
        return self.retrieve(request, pk)

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def publish(self, request: Request, pk: int) -> Response:
        """Accept a repair of a published roster and publish it, for somebody who may approve."""
        publish_repair(job=self.get_object(), by=self.user)
        return self.retrieve(request, pk)

    @extend_schema(request=None, responses=responses.Comparison)
    @action(detail=True)
    def comparison(self, request: Request, pk: int) -> Response:
        """The figures of a job of `compare`. Its lists are empty until it is done."""
        job = self.get_object()
        return Response(responses.Comparison(TradeOff(job, read_lines(job.roster))).data)

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def discard(self, request: Request, pk: int) -> Response:
        repairs.dismiss_job(job=self.get_object(), by=self.user)
        return self.retrieve(request, pk)
