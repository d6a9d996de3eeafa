"""Rosters, and the jobs that plan them."""

from django.db.models import QuerySet
from rest_framework import status
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from rosters.api.base import ScopedViewSet
from rosters.api.bodies import Absence, Cells, NewRoster, Plan, Repair, Seen, read
from rosters.api.payloads import job_payload, roster_heading, roster_payload
from rosters.domain import planning, repairs
from rosters.domain.access import require
from rosters.domain.briefing import brief_of
from rosters.domain.editing import Cell, edit_cells
from rosters.domain.lines import lines_of
from rosters.domain.review import review_of
from rosters.domain.rosters import create_roster, delete_draft
from rosters.domain.steps import reverse_step
from rosters.models import Job, Role, Roster


class RosterViewSet(ScopedViewSet[Roster]):
    filters = {"team": "team"}

    def get_queryset(self) -> QuerySet[Roster]:
        return self.of_my_teams(Roster.objects.select_related("team__company"), "team")

    def roster_as(self, role: Role) -> Roster:
        """The role is asked for before the body is read, so a refusal never depends on that."""
        require(self.user, (roster := self.get_object()).team, role)
        return roster

    def list(self, request: Request) -> Response:
        page = self.paginate_queryset(self.filter_queryset(self.get_queryset().defer("snapshot")))
        return self.get_paginated_response([roster_heading(roster) for roster in page or ()])

    def create(self, request: Request) -> Response:
        roster = create_roster(**read(NewRoster, request), by=self.user)
        return Response(roster_payload(roster, review_of(roster)), status.HTTP_201_CREATED)

    def retrieve(self, request: Request, pk: int) -> Response:
        roster = self.get_object()
        return Response(roster_payload(roster, review_of(roster)))

    def destroy(self, request: Request, pk: int) -> Response:
        delete_draft(roster=self.roster_as(Role.SCHEDULER), by=self.user)
        return Response(status=status.HTTP_204_NO_CONTENT)

    @action(detail=True)
    def problem(self, request: Request, pk: int) -> Response:
        roster = self.get_object()
        problem = brief_of(roster).pinned_problem(lines_of(roster))
        return Response(problem.model_dump(mode="json", exclude_none=True))

    @action(detail=True, methods=["post"])
    def plan(self, request: Request, pk: int) -> Response:
        job = planning.start_plan(
            roster=self.roster_as(Role.SCHEDULER), by=self.user, **read(Plan, request)
        )
        return Response(job_payload(job), status.HTTP_202_ACCEPTED)

    @action(detail=True, methods=["patch"])
    def cells(self, request: Request, pk: int) -> Response:
        roster, body = self.roster_as(Role.SCHEDULER), read(Cells, request)
        cells = [Cell(**cell) for cell in body["cells"]]
        edited = edit_cells(roster=roster, revision=body["revision"], cells=cells, by=self.user)
        return Response(roster_payload(*edited))

    @action(detail=True, methods=["post"])
    def undo(self, request: Request, pk: int) -> Response:
        reverse_step(roster=self.roster_as(Role.SCHEDULER), by=self.user, **read(Seen, request))
        return self.retrieve(request, pk)

    @action(detail=True, methods=["post"])
    def redo(self, request: Request, pk: int) -> Response:
        reverse_step(
            roster=self.roster_as(Role.SCHEDULER), redo=True, by=self.user, **read(Seen, request)
        )
        return self.retrieve(request, pk)

    @action(detail=True, methods=["post"])
    def repair(self, request: Request, pk: int) -> Response:
        job = repairs.start_repair(
            roster=self.roster_as(Role.SCHEDULER), by=self.user, **read(Repair, request)
        )
        return Response(job_payload(job), status.HTTP_202_ACCEPTED)

    @action(detail=True, methods=["post"])
    def absence(self, request: Request, pk: int) -> Response:
        job = repairs.report_absence(
            roster=self.roster_as(Role.SCHEDULER), by=self.user, **read(Absence, request)
        )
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

    @action(detail=True, methods=["post"])
    def accept(self, request: Request, pk: int) -> Response:
        repairs.accept_repair(job=self.get_object(), by=self.user)
        return self.retrieve(request, pk)

    @action(detail=True, methods=["post"])
    def discard(self, request: Request, pk: int) -> Response:
        repairs.dismiss_job(job=self.get_object(), by=self.user)
        return self.retrieve(request, pk)
