"""Rosters, and the jobs that plan them."""

from collections.abc import Callable

from django.db.models import QuerySet
from rest_framework import status
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from rosters.api.base import ScopedViewSet
from rosters.api.bodies import Absence, Cells, Decision, NewRoster, Plan, Repair, Seen, read
from rosters.api.payloads import job_payload, roster_heading, roster_payload
from rosters.domain import approval, planning, repairs, versions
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
        rosters = Roster.objects.select_related("team__company")
        # To act needs a role, and those in the company who lack it are told so.
        return self.of_my_teams(rosters, "team") if self.request.method == "GET" else rosters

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

    @action(detail=True, methods=["post"])
    def submit(self, request: Request, pk: int) -> Response:
        return self._move(approval.submit, Role.SCHEDULER)

    @action(detail=True, methods=["post"], url_path="take-back")
    def take_back(self, request: Request, pk: int) -> Response:
        return self._move(approval.take_back, Role.SCHEDULER)

    @action(detail=True, methods=["post"])
    def approve(self, request: Request, pk: int) -> Response:
        return self._move(approval.approve, Role.MANAGER)

    @action(detail=True, methods=["post"])
    def reject(self, request: Request, pk: int) -> Response:
        return self._move(approval.reject, Role.MANAGER)

    @action(detail=True, methods=["post"])
    def revise(self, request: Request, pk: int) -> Response:
        draft = versions.revise(roster=self.get_object(), by=self.user)
        return Response(roster_payload(draft, review_of(draft)), status.HTTP_201_CREATED)

    @action(detail=True, methods=["post"])
    def restore(self, request: Request, pk: int) -> Response:
        draft = versions.restore(roster=self.get_object(), by=self.user)
        return Response(roster_payload(draft, review_of(draft)), status.HTTP_201_CREATED)

    def _move(self, move: Callable[..., Roster], role: Role) -> Response:
        roster = move(roster=self.roster_as(role), by=self.user, **read(Decision, self.request))
        return Response(roster_payload(roster, review_of(roster)))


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
