"""Rosters, and the jobs that plan them."""

from typing import Any

from django.db.models import QuerySet
from rest_framework import serializers, status
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

import solver
from rosters.api.base import ScopedViewSet, Strict
from rosters.api.payloads import job_payload, roster_heading, roster_payload
from rosters.domain import planning
from rosters.domain.briefing import brief_of
from rosters.domain.review import lines_of, review_of
from rosters.domain.rosters import create_roster, delete_draft
from rosters.models import Job, Roster, Team


class NewRoster(Strict):
    team = serializers.PrimaryKeyRelatedField(queryset=Team.objects)
    start = serializers.DateField()
    weeks = serializers.IntegerField()
    repeating = serializers.BooleanField(default=False)


class Plan(Strict):
    time_limit = serializers.FloatField(default=planning.DEFAULT_TIME_LIMIT)
    method = serializers.ChoiceField(solver.METHODS, default="tight")
    kind = serializers.ChoiceField([Job.Kind.PLAN, Job.Kind.CLOSEST], default=Job.Kind.PLAN)


def read(shape: type[Strict], request: Request) -> dict[str, Any]:
    body = shape(data=request.data)
    body.is_valid(raise_exception=True)
    return dict(body.validated_data)


class RosterViewSet(ScopedViewSet[Roster]):
    filters = {"team": "team"}

    def get_queryset(self) -> QuerySet[Roster]:
        return self.of_my_teams(Roster.objects.select_related("team__company"), "team")

    def list(self, request: Request) -> Response:
        page = self.paginate_queryset(self.filter_queryset(self.get_queryset().defer("snapshot")))
        return self.get_paginated_response([roster_heading(roster) for roster in page or ()])

    def create(self, request: Request) -> Response:
        roster = create_roster(**read(NewRoster, request), by=self.user)
        return Response(roster_payload(roster, None), status.HTTP_201_CREATED)

    def retrieve(self, request: Request, pk: int) -> Response:
        roster = self.get_object()
        return Response(roster_payload(roster, review_of(roster)))

    def destroy(self, request: Request, pk: int) -> Response:
        delete_draft(roster=self.get_object(), by=self.user)
        return Response(status=status.HTTP_204_NO_CONTENT)

    @action(detail=True)
    def problem(self, request: Request, pk: int) -> Response:
        roster = self.get_object()
        problem = brief_of(roster).pinned_problem(lines_of(roster))
        return Response(problem.model_dump(mode="json", exclude_none=True))

    @action(detail=True, methods=["post"])
    def plan(self, request: Request, pk: int) -> Response:
        job = planning.start_plan(roster=self.get_object(), by=self.user, **read(Plan, request))
        return Response(job_payload(job), status.HTTP_202_ACCEPTED)


class JobViewSet(ScopedViewSet[Job]):
    def get_queryset(self) -> QuerySet[Job]:
        return self.of_my_teams(Job.objects.defer("brief", "problem"), "roster__team")

    def retrieve(self, request: Request, pk: int) -> Response:
        return Response(job_payload(self.get_object()))

    @action(detail=True, methods=["post"])
    def cancel(self, request: Request, pk: int) -> Response:
        planning.cancel_job(job=self.get_object(), by=self.user)
        return self.retrieve(request, pk)

    @action(detail=True, methods=["post"])
    def stop(self, request: Request, pk: int) -> Response:
        planning.stop_job(job=self.get_object(), by=self.user)
        return self.retrieve(request, pk)
