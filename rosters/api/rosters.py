"""Rosters, and the jobs that plan them."""

from collections.abc import Callable

from django.db.models import QuerySet
from django.http import HttpResponse
from drf_spectacular.utils import extend_schema
from rest_framework import status
from rest_framework.decorators import action
from rest_framework.permissions import SAFE_METHODS
from rest_framework.request import Request
from rest_framework.response import Response

from rosters.api import filters, responses
from rosters.api.base import ScopedViewSet
from rosters.api.bodies import (
    Absence,
    Approval,
    Cells,
    Compare,
    Decision,
    NewRoster,
    Plan,
    Repair,
    Seen,
    read,
    read_query,
)
from rosters.api.rotations import RotationSerializer
from rosters.api.sheets import FILE, RosterExport
from rosters.display.sheets.downloads import download
from rosters.domain.calendars.lines import read_lines
from rosters.domain.common.access import STAFF, require
from rosters.domain.common.writing import locks_late
from rosters.domain.drafts import versions
from rosters.domain.drafts.editing import Cell, edit_cells
from rosters.domain.drafts.rosters import create_roster, delete_draft
from rosters.domain.drafts.undo import undo_or_redo
from rosters.domain.evaluation.later_leave import shown_review
from rosters.domain.evaluation.loading import inputs_of
from rosters.domain.evaluation.review import review_of
from rosters.domain.exchange import exports
from rosters.domain.rotations.designing import rotate_week
from rosters.domain.solving import planning, repairs, trade_offs
from rosters.domain.workflow import approval
from rosters.models import Role, Roster


class RosterViewSet(ScopedViewSet[Roster]):
    serializer_class = responses.WholeRoster
    filterset_class = filters.Rosters
    queryset = Roster.objects.none()

    def get_queryset(self) -> QuerySet[Roster]:
        rosters = Roster.objects.select_related("team__company")
        # To act needs a role, and those in the company who lack it are told so.
        reads = self.request.method in SAFE_METHODS
        return self.of_my_teams(rosters, "team") if reads else rosters

    def roster_as(self, *roles: Role) -> Roster:
        """The role is asked for before the body is read, so a refusal never depends on that."""
        require(self.user, (roster := self.get_object()).team, *roles)
        return roster

    @extend_schema(request=None, responses=responses.RosterHeading(many=True))
    def list(self, request: Request) -> Response:
        page = self.paginate_queryset(self.filter_queryset(self.get_queryset().defer("snapshot")))
        return self.get_paginated_response(responses.RosterHeading(page, many=True).data)

    @extend_schema(request=NewRoster, responses={201: responses.WholeRoster})
    def create(self, request: Request) -> Response:
        roster = create_roster(**read(NewRoster, request), by=self.user)
        return Response(
            responses.WholeRoster(roster, shown_review(roster)).data, status.HTTP_201_CREATED
        )

    def retrieve(self, request: Request, pk: int) -> Response:
        roster = self.get_object()
        return Response(responses.WholeRoster(roster, shown_review(roster)).data)

    def destroy(self, request: Request, pk: int) -> Response:
        delete_draft(roster=self.roster_as(Role.SCHEDULER), by=self.user)
        return Response(status=status.HTTP_204_NO_CONTENT)

    @extend_schema(request=None, responses=dict)
    @action(detail=True)
    def problem(self, request: Request, pk: int) -> Response:
        roster = self.get_object()
        inputs = inputs_of(roster)
        problem = inputs.less_outside_cover(inputs.pinned_problem(read_lines(roster)))
        return Response(problem.model_dump(mode="json", exclude_none=True))

    @extend_schema(request=Plan, responses={202: responses.JobReport})
    @action(detail=True, methods=["post"])
    def plan(self, request: Request, pk: int) -> Response:
        job = planning.start_plan(
            roster=self.roster_as(Role.SCHEDULER), by=self.user, **read(Plan, request)
        )
        return Response(responses.JobReport(job).data, status.HTTP_202_ACCEPTED)

    @extend_schema(request=Compare, responses={202: responses.JobReport})
    @action(detail=True, methods=["post"])
    def compare(self, request: Request, pk: int) -> Response:
        job = trade_offs.start_trade_off(
            roster=self.roster_as(Role.SCHEDULER), by=self.user, **read(Compare, request)
        )
        return Response(responses.JobReport(job).data, status.HTTP_202_ACCEPTED)

    @extend_schema(request=None, responses={202: RotationSerializer})
    @action(detail=True, methods=["post"])
    def rotate(self, request: Request, pk: int) -> Response:
        """A new rotation from a repeating week. It has its cycles once its `job` is done."""
        rotation = rotate_week(roster=self.roster_as(Role.SCHEDULER), by=self.user)
        return Response(RotationSerializer(rotation).data, status.HTTP_202_ACCEPTED)

    @extend_schema(request=Cells, responses=responses.WholeRoster)
    @action(detail=True, methods=["patch"])
    @locks_late
    def cells(self, request: Request, pk: int) -> Response:
        roster, body = self.roster_as(Role.SCHEDULER), read(Cells, request)
        cells = [Cell(**cell) for cell in body["cells"]]
        edited = edit_cells(roster=roster, revision=body["revision"], cells=cells, by=self.user)
        return Response(responses.WholeRoster(*edited).data)

    @extend_schema(request=Seen, responses=responses.WholeRoster)
    @action(detail=True, methods=["post"])
    def undo(self, request: Request, pk: int) -> Response:
        undo_or_redo(roster=self.roster_as(Role.SCHEDULER), by=self.user, **read(Seen, request))
        return self.retrieve(request, pk)

    @extend_schema(request=Seen, responses=responses.WholeRoster)
    @action(detail=True, methods=["post"])
    def redo(self, request: Request, pk: int) -> Response:
        undo_or_redo(
            roster=self.roster_as(Role.SCHEDULER), redo=True, by=self.user, **read(Seen, request)
        )
        return self.retrieve(request, pk)

    @extend_schema(request=Repair, responses={202: responses.JobReport})
    @action(detail=True, methods=["post"])
    def repair(self, request: Request, pk: int) -> Response:
        job = repairs.start_repair(
            roster=self.roster_as(Role.SCHEDULER), by=self.user, **read(Repair, request)
        )
        return Response(responses.JobReport(job).data, status.HTTP_202_ACCEPTED)

    @extend_schema(request=Absence, responses={202: responses.JobReport})
    @action(detail=True, methods=["post"])
    def absence(self, request: Request, pk: int) -> Response:
        job = repairs.report_absence(
            roster=self.roster_as(*STAFF), by=self.user, **read(Absence, request)
        )
        return Response(responses.JobReport(job).data, status.HTTP_202_ACCEPTED)

    @extend_schema(request=Decision, responses=responses.WholeRoster)
    @action(detail=True, methods=["post"])
    def submit(self, request: Request, pk: int) -> Response:
        return self._move(approval.submit, Role.SCHEDULER)

    @extend_schema(request=Decision, responses=responses.WholeRoster)
    @action(detail=True, methods=["post"], url_path="take-back")
    def take_back(self, request: Request, pk: int) -> Response:
        return self._move(approval.take_back, Role.SCHEDULER)

    @extend_schema(request=Approval, responses=responses.WholeRoster)
    @action(detail=True, methods=["post"])
    def approve(self, request: Request, pk: int) -> Response:
        return self._move(approval.approve, Role.MANAGER, Approval)

    @extend_schema(request=Decision, responses=responses.WholeRoster)
    @action(detail=True, methods=["post"])
    def reject(self, request: Request, pk: int) -> Response:
        return self._move(approval.reject, Role.MANAGER)

    @extend_schema(request=None, responses={201: responses.WholeRoster})
    @action(detail=True, methods=["post"])
    def revise(self, request: Request, pk: int) -> Response:
        draft = versions.revise(roster=self.get_object(), by=self.user)
        return Response(
            responses.WholeRoster(draft, review_of(draft)).data, status.HTTP_201_CREATED
        )

    @extend_schema(request=None, responses={201: responses.WholeRoster})
    @action(detail=True, methods=["post"])
    def restore(self, request: Request, pk: int) -> Response:
        draft = versions.restore(roster=self.get_object(), by=self.user)
        return Response(
            responses.WholeRoster(draft, review_of(draft)).data, status.HTTP_201_CREATED
        )

    @extend_schema(parameters=[RosterExport], responses=FILE)
    @action(detail=True)
    def export(self, request: Request, pk: int) -> HttpResponse:
        roster, asked = self.get_object(), read_query(RosterExport, request)
        return download(exports.ROSTER_SHEETS[asked["what"]](roster), asked["what"], asked["type"])

    def _move(
        self, move: Callable[..., Roster], role: Role, body: type[Decision] = Decision
    ) -> Response:
        roster = move(roster=self.roster_as(role), by=self.user, **read(body, self.request))
        return Response(responses.WholeRoster(roster, shown_review(roster)).data)
