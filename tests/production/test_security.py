"""The production settings, behind a proxy."""

import logging
from collections import Counter
from concurrent.futures import ThreadPoolExecutor

import psutil
import pytest
import yaml

from benchmarks.services import until
from benchmarks.stack import ROOT
from config.logs import Formatter
from rosters.domain.sample import PASSWORD
from tests.support.server import restday

HTTPS = {"RESTDAY_URL": "https://rota.example.com", "RESTDAY_SECRET_KEY": "0123456789abcdef" * 4}
PROXIED = {"Host": "rota.example.com", "X_Forwarded_Proto": "https"}


def sign_in(stack, email, password, **headers):
    token = "x" * 32
    form = f"csrfmiddlewaretoken={token}&login={email}&password={password}".encode()
    headers |= {"Cookie": f"csrftoken={token}", "Content_Type": "application/x-www-form-urlencoded"}
    return stack.request("POST", "/accounts/login/", form, **headers)


@pytest.mark.services
def test_behind_a_tls_proxy(install):
    stack = install(production=True, only=["web"], **HTTPS)
    assert stack.run("manage.py", "check", "--deploy", "--fail-level", "WARNING").returncode == 0
    status, headers, _ = stack.request("GET", "/account/")
    assert (status, headers["Location"]) == (301, "https://rota.example.com/account/")
    assert stack.request("GET", "/", **PROXIED | {"Host": "other.example.com"})[0] == 400

    def attempt(email, password, client):
        extra = {"Origin": HTTPS["RESTDAY_URL"], "X_Forwarded_For": client}
        return sign_in(stack, email, password, **PROXIED, **extra)

    # The proxy appends the true address to whatever the client claims.
    for guess in range(30):
        attempt(f"nobody{guess}@example.com", "guess", f"198.51.100.{guess}, 203.0.113.1")
    assert "Too many" in attempt("owner@example.com", "a+long+password", "203.0.113.1")[2]
    status, headers, _ = attempt("owner@example.com", "a+long+password", "203.0.113.2")
    assert (status, "Secure" in headers["Set-Cookie"]) == (302, True)
    assert "max-age" in headers["Strict-Transport-Security"]
    assert "unsafe" not in headers["Content-Security-Policy"]

    feed = stack.request("GET", "/api/v1/me/", **PROXIED, Authorization=f"Token {stack.token}")[2]
    key = feed.partition("https://rota.example.com/calendar/")[2].partition(".ics")[0]
    stack.postgres.stop()
    for path in (f"/calendar/{key}.ics", "/api/v1/me/"):
        assert stack.request("GET", path, **PROXIED, Authorization=f"Token {stack.token}")[0] >= 500
    assert ("/calendar/" in stack.log, key in stack.log, stack.token in stack.log) == (
        True,
        False,
        False,
    )


def test_rate_limits_hold_across_web_processes_and_outlast_them(install):
    settings = {"RESTDAY_WEB_PROCESSES": "3", "RESTDAY_API_RATE": "20/hour"}
    stack = install(production=False, command="web", **settings)

    def ask(_number):
        return stack.request("GET", "/api/v1/me/", Authorization=f"Token {stack.token}")

    with ThreadPoolExecutor(12) as pool:
        assert Counter(answer[0] for answer in pool.map(ask, range(36))) == {200: 20, 429: 16}
    for _ in range(5):
        sign_in(stack, "owner@example.com", "guess")
    serving = psutil.Process(stack.processes["web"].pid).children()
    assert len(serving) == 3
    for process in serving:
        process.kill()
    until(lambda: "starting another" in stack.log, "new web processes")
    assert "Too many" in sign_in(stack, "owner@example.com", "a+long+password")[2]
    assert 3000 < int(ask(0)[1]["Retry-After"]) <= 3600


def test_other_secret_addresses_are_not_logged():
    for path in ("/join/", "/setup/", "/accounts/password/reset/key/"):
        record = logging.makeLogRecord(
            {"msg": "Error: %s", "args": (f"{path}1-abcdef0123456789/",)}
        )
        assert Formatter().format(record) == f"Error: {path}…/"


def test_the_demos_logins_do_not_work_in_a_real_installation(install, demo, data_after, tmp_path):
    stack = install(production=False, seeded=False, started=False, command="web")
    data_after("web").rename(stack.folder / "data")
    backup = tmp_path / "backup"
    stack.start()
    assert "Use `restday demo`" in stack.run("manage.py", "load_sample").stderr
    restday("backup", backup, data=demo.data)
    assert stack.run("-m", "config", "restore", backup).returncode == 0
    status, headers, page = sign_in(stack, "owner@example.com", PASSWORD)
    assert (status, 'name="password"' in page) == (200, True)
    assert "sessionid" not in headers.get("Set-Cookie", "")


def test_the_compose_file_has_health_checks_and_no_default_secret():
    services = yaml.safe_load((ROOT / "docker-compose.yml").read_text())["services"]
    assert all("healthcheck" in service for service in services.values())
    secrets = [
        value
        for service in services.values()
        for name, value in service.get("environment", {}).items()
        if name in ("RESTDAY_SECRET_KEY", "POSTGRES_PASSWORD", "DATABASE_URL")
    ]
    assert (len(secrets), all(":?" in value for value in secrets)) == (9, True)
