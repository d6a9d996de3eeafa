"""Starting a plan in a running installation, and waiting for it."""

from benchmarks.services import until
from tests.production.conftest import MEDIUM, SMALL
from tests.support.world import day


def plan(stack, team=SMALL, weeks=1, seconds=2):
    roster = stack.api("rosters/", {"team": team, "start": day(0), "weeks": weeks})
    return stack.api(f"rosters/{roster['id']}/plan/", {"time_limit": seconds})


def mid_solve(stack, seconds=4):
    """A plan that cannot be proved in its time, and so uses all of it."""
    job = plan(stack, MEDIUM, 53, seconds)
    until(lambda: stack.api(f"jobs/{job['id']}/")["progress"].get("seconds"), "the solve")
    return job


def ended(stack, job):
    def report():
        now = stack.api(f"jobs/{job['id']}/")
        return now["state"] not in ("queued", "running") and now

    return until(report, "the job", seconds=60)


def assert_planned_once(stack, job):
    assert (ended(stack, job)["state"], ended(stack, job)["applied"]) == ("done", True)
    roster = stack.api(f"rosters/{job['roster']}/")
    assert (roster["revision"], roster["breaches"]) == (1, [])
    assert stack.api(f"events/?roster={job['roster']}&action=planned")["count"] == 1
