from rest_framework.routers import SimpleRouter

from rosters.api import demand, me, requests, rosters, staff

router = SimpleRouter(use_regex_path=False)
router.register("teams", staff.TeamViewSet, "team")
router.register("workers", staff.WorkerViewSet, "worker")
router.register("skill-classes", staff.SkillClassViewSet, "skill-class")
router.register("rule-sets", staff.RuleSetViewSet, "rule-set")
router.register("demand", demand.DemandViewSet, "demand")
router.register("requests", requests.RequestViewSet, "request")
router.register("swaps", requests.SwapViewSet, "swap")
router.register("me", me.MeViewSet, "me")
router.register("rosters", rosters.RosterViewSet, "roster")
router.register("jobs", rosters.JobViewSet, "job")

app_name = "api"
urlpatterns = router.urls
