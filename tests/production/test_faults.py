"""Things that break, in real processes. Nothing is lost, or done twice."""

import time
from concurrent.futures import ThreadPoolExecutor

import psutil
import pytest
from aiosmtpd.controller import Controller

from benchmarks.services import free_port, until
from tests.production.conftest import LARGE, MEDIUM
from tests.production.jobs import assert_planned_once, ended, mid_solve, plan
from tests.support.world import day

BOTH = pytest.mark.parametrize(
    "production", [False, pytest.param(True, marks=pytest.mark.services)], ids=["embedded", "redis"]
)
WAKE_TWICE = (
    "from rosters.domain.common.dispatch import *; wake_worker(RUN_JOB); wake_worker(RUN_JOB)"
)


@BOTH
def test_the_worker_is_killed_in_mid_solve(install, production):
    job = mid_solve(stack := install(production=production))
    if production:
        stack.kill("solver")
        stack.start("solver")
    else:
        children = psutil.Process(stack.processes["web"].pid).children()
        next(child for child in children if "worker" in child.cmdline()).kill()
    assert stack.api(f"jobs/{job['id']}/")["state"] == "running"
    assert_planned_once(stack, job)


def test_all_of_serve_is_killed_and_started_again(install):
    job = mid_solve(stack := install(production=False))
    stack.kill("web")
    assert stack.start().api(f"jobs/{job['id']}/")["state"] == "running"
    assert_planned_once(stack, job)


@pytest.mark.services
def test_redis_is_down_when_plan_is_pressed_and_comes_back_empty(install):
    stack = install(production=True)
    assert_planned_once(stack, plan(stack))
    stack.redis.stop()
    job = plan(stack)
    assert job["state"] == "queued"
    stack.redis.start()
    assert_planned_once(stack, job)


def test_the_embedded_broker_loses_its_queue(install):
    stack = install(production=False)
    busy, job = mid_solve(stack), plan(stack)
    messages = [*(stack.folder / "data" / "broker").glob("*.msg")]
    assert messages
    for message in messages:
        message.unlink()
    assert_planned_once(stack, busy)
    assert_planned_once(stack, job)


@BOTH
def test_plan_pressed_twice_and_messages_twice_then_the_caps(install, production):
    stack = install(production=production, RESTDAY_SOLVE_SECONDS="5")
    if production:
        stack.commands["second"] = stack.commands["solver"]
        stack.start("second")
    roster = stack.api("rosters/", {"team": MEDIUM, "start": day(0), "weeks": 53})["id"]
    with ThreadPoolExecutor(4) as pool:
        jobs = [
            *pool.map(lambda _: stack.api(f"rosters/{roster}/plan/", {"time_limit": 2}), range(4))
        ]
    assert len({job["id"] for job in jobs}) == 1
    assert stack.run("manage.py", "shell", "-c", WAKE_TWICE).returncode == 0
    assert_planned_once(stack, jobs[0])

    assert "limit of 5 seconds" in ended(stack, plan(stack, MEDIUM, 53, 60))["error"]
    assert_planned_once(stack, plan(stack))


@BOTH
def test_a_solve_that_passes_its_memory_cap_fails_and_the_next_runs(install, production):
    stack = install(production=production, RESTDAY_SOLVE_MB="300")
    failed = ended(stack, plan(stack, LARGE, 53, 50))
    assert (failed["state"], "300 MB of memory" in failed["error"]) == ("failed", True)
    assert_planned_once(stack, plan(stack))


@pytest.mark.services
def test_the_database_restarts(install):
    job = mid_solve(stack := install(production=True))
    stack.postgres.stop()
    assert stack.request("GET", "/healthz")[0] == 503
    time.sleep(5)  # The solve ends meanwhile, with nowhere to write.
    stack.postgres.start()
    assert_planned_once(stack, job)
    for name in ("solve", "mail", "beat"):
        assert stack.run("-m", "config", "health", name).returncode == 0


@pytest.mark.services
def test_with_no_worker_the_page_says_so_and_mail_still_goes(install):
    class Inbox(list):
        async def handle_DATA(self, server, session, envelope):  # noqa: N802
            self.append(envelope.content.decode())
            return "250 OK"

    smtp = Controller(inbox := Inbox(), "127.0.0.1", free_port())
    url = f"smtp://127.0.0.1:{smtp.port}"
    stack = install(production=True, only=("web", "mailer", "beat"), EMAIL_URL=url)
    job = plan(stack)

    def page():
        return stack.request("GET", f"/rosters/{job['roster']}/", Cookie=stack.cookie)[2]

    until(lambda: "The planner is not running" in page(), "the page to say so")
    assert stack.run("-m", "config", "health", "solve").returncode == 1
    smtp.start()
    token = "x" * 32
    form = f"csrfmiddlewaretoken={token}&email=owner@example.com".encode()
    headers = {"Cookie": f"csrftoken={token}", "Content_Type": "application/x-www-form-urlencoded"}
    stack.request("POST", "/accounts/password/reset/", form, **headers)
    assert "/accounts/password/reset/key/" in until(lambda: inbox, "the mail")[0]
    smtp.stop()
    assert_planned_once(stack.start("solver"), job)
    until(lambda: stack.run("-m", "config", "health", "solve").returncode == 0, "its health")


def test_a_solver_that_cannot_start_is_reported(install, tmp_path):
    (tmp_path / "numba.py").write_text("raise ImportError('a broken install')")
    stack = install(production=False, PYTHONPATH=str(tmp_path))
    assert "could not start" in ended(stack, plan(stack))["error"]
    assert stack.run("-m", "config", "health", "solve").returncode == 1


def test_a_full_disk_is_reported(install):
    stack = install(production=False, command="web")
    serving = psutil.Process(stack.processes["web"].pid).children()
    usual = serving[0].rlimit(psutil.RLIMIT_FSIZE)
    for web in serving:
        web.rlimit(psutil.RLIMIT_FSIZE, (0, usual[1]))  # From now on it can write to no file.
    assert stack.request("GET", "/healthz")[0] == 503
    with pytest.raises(RuntimeError, match=r'503 {"code": "unavailable"'):
        stack.api("teams/", {"name": "New"})
    for web in serving:
        web.rlimit(psutil.RLIMIT_FSIZE, usual)
    assert (stack.request("GET", "/healthz")[0], stack.api("teams/")["count"]) == (200, 3)
