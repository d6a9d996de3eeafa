from rest_framework.routers import SimpleRouter

from rosters.api import needs, rosters, staff

router = SimpleRouter(use_regex_path=False)
router.register("teams", staff.TeamViewSet, "team")
router.register("workers", staff.WorkerViewSet, "worker")
router.register("skill-classes", staff.SkillClassViewSet, "skill-class")
router.register("rule-sets", staff.RuleSetViewSet, "rule-set")
router.register("demand", needs.DemandViewSet, "demand")
router.register("requests", needs.RequestViewSet, "request")
router.register("rosters", rosters.RosterViewSet, "roster")
router.register("jobs", rosters.JobViewSet, "job")

app_name = "api"
urlpatterns = router.urls
