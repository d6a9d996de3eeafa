"""The API's routes."""

from typing import Any

from django.urls import path
from drf_spectacular.views import SpectacularJSONAPIView, SpectacularSwaggerSplitView
from rest_framework.routers import SimpleRouter

from rosters.api import (
    cover,
    demand,
    errors,
    events,
    jobs,
    leave,
    me,
    requests,
    rosters,
    rotations,
    shifts,
    staff,
)

READ: dict[str, Any] = {"get": "retrieve"}

router = SimpleRouter(use_regex_path=False)
router.register("teams", staff.TeamViewSet, "team")
router.register("workers", staff.WorkerViewSet, "worker")
router.register("skill-classes", staff.SkillClassViewSet, "skill-class")
router.register("rule-sets", staff.RuleSetViewSet, "rule-set")
router.register("shifts", shifts.ShiftViewSet, "shift")
router.register("demand", demand.DemandViewSet, "demand")
router.register("requests", requests.RequestViewSet, "request")
router.register("leave-types", leave.LeaveTypeViewSet, "leave-type")
router.register("adjustments", leave.AdjustmentViewSet, "adjustment")
router.register("open-shifts", cover.OpenShiftViewSet, "open-shift")
router.register("outside-cover", cover.OutsideCoverViewSet, "outside-cover")
router.register("swaps", requests.SwapViewSet, "swap")
router.register("me", me.MeViewSet, "me")
router.register("rosters", rosters.RosterViewSet, "roster")
router.register("rotations", rotations.RotationViewSet, "rotation")
router.register("cycles", rotations.CycleViewSet, "cycle")
router.register("jobs", jobs.JobViewSet, "job")
router.register("holidays", staff.HolidayViewSet, "holiday")
router.register("events", events.EventViewSet, "event")

app_name = "api"
urlpatterns = [
    *router.urls,
    path("workers/<int:pk>/allowance/", leave.AllowanceView.as_view(READ), name="worker-allowance"),
    path("teams/<int:pk>/report/", leave.ReportView.as_view(READ), name="team-report"),
    path(
        "requests/<int:pk>/cover/",
        cover.CoverView.as_view(READ | {"post": "create"}),
        name="request-cover",
    ),
    path("schema/", SpectacularJSONAPIView.as_view(), name="schema"),
    path("docs/", SpectacularSwaggerSplitView.as_view(url_name="api:schema"), name="docs"),
    path("<path:rest>", errors.no_such_route, name="unknown"),
]
