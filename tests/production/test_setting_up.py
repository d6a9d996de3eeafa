"""What an operator types: make, settings, and the first commands."""

import json
import os
import re
import shutil
import subprocess
import sys

import pytest
from environ import Env

from benchmarks.stack import RESTDAY, ROOT, environment
from config.environment import database
from tests.support.outside import program
from tests.support.server import restday

AWKWARD = "p/a#s?s@w:o[r]d"
SHOW = """
import json, sys
from kombu.utils.url import parse_url
from config import settings as s
print(json.dumps(eval(sys.argv[1])))
"""


def setting(tmp_path, expression, **variables):
    command = [sys.executable, "-c", SHOW, expression]
    done = subprocess.run(
        command, env=environment(tmp_path, **variables), cwd=ROOT, capture_output=True
    )
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


@pytest.mark.parametrize("typed", [AWKWARD, "p%2Fa%23s%3Fs%40w%3Ao%5Br%5Dd"])
def test_a_password_may_be_pasted_as_it_is(tmp_path, typed):
    database, mail, redis = setting(
        tmp_path,
        "[s.DATABASES['default'], [s.EMAIL_HOST_USER, s.EMAIL_HOST_PASSWORD, s.EMAIL_HOST],"
        " parse_url(s.CELERY_BROKER_URL)]",
        DATABASE_URL=f"postgres://restday:{typed}@db:5433/rota?sslmode=require",
        EMAIL_URL=f"smtp+tls://me@example.com:{typed}@mail:587",
        REDIS_URL=f"redis://:{typed}@redis:6379/0",
    )
    found = [database[name] for name in ("PASSWORD", "HOST", "PORT", "NAME")]
    assert (found, database["OPTIONS"]["sslmode"]) == ([AWKWARD, "db", 5433, "rota"], "require")
    assert mail == ["me@example.com", AWKWARD, "mail"]
    assert (redis["password"], redis["hostname"]) == (AWKWARD, "redis")


@pytest.mark.parametrize(
    "url",
    [
        "postgres://u:p@h:5432/db?application_name=a@b&sslrootcert=/etc/x.pem",
        "postgres://u:p@h/db?sslrootcert=/home/a@corp/x.pem",
        "postgres://u:p@[::1]:5432/db?application_name=a@b",
        "postgres://h1:5432,h2:5433/db?user=a@b",
        "postgres://u:p@h/db@x",
    ],
)
def test_an_at_sign_after_the_host_is_no_part_of_the_password(monkeypatch, url):
    monkeypatch.setenv("SOME_URL", url)
    assert database("SOME_URL") == Env.db_url_config(url)


@pytest.mark.parametrize(
    ("url", "way"),
    [("smtps://mail:465", "SSL"), ("smtps://mail", "SSL"), ("smtps://mail:587", "TLS")],
)
def test_smtps_is_tls_from_the_start_unless_the_port_says_otherwise(tmp_path, url, way):
    ways = setting(tmp_path, "[n for n in dir(s) if n.startswith('EMAIL_USE')]", EMAIL_URL=url)
    assert ways == [f"EMAIL_USE_{way}"]


def test_secrets_may_begin_with_a_dollar_and_domains_can_be_trusted(tmp_path):
    key, [app] = setting(
        tmp_path,
        "[s.SECRET_KEY, s.SOCIALACCOUNT_PROVIDERS['openid_connect']['APPS']]",
        RESTDAY_SECRET_KEY="$" + "k" * 40,
        RESTDAY_OIDC_URL="https://sso.example.com",
        RESTDAY_OIDC_CLIENT_ID="restday",
        RESTDAY_OIDC_SECRET="$ecret",
        RESTDAY_OIDC_TRUSTED_DOMAINS="example.com, example.org",
    )
    assert (key, app["secret"]) == ("$" + "k" * 40, "$ecret")
    assert app["settings"]["verified_email"] == ["example.com", "example.org"]


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("DATABASE_URL", "postgres://restday:hunter2/rota"),
        ("DATABASE_URL", "hunter2"),
        ("EMAIL_URL", "smpt://me:hunter2@mail"),
        ("REDIS_URL", "redis://:hunter2"),
        ("RESTDAY_URL", "https://me:hunter2@rota.example.com/path"),
        ("RESTDAY_SOLVE_MB", "hunter2"),
        ("RESTDAY_API_RATE", "hunter2"),
    ],
)
def test_a_bad_setting_is_refused_by_name_and_not_shown(tmp_path, name, value):
    command, variables = [*RESTDAY, "health", "beat"], environment(tmp_path, **{name: value})
    done = subprocess.run(command, env=variables, cwd=ROOT, capture_output=True, text=True)
    assert (done.returncode, "hunter2" in done.stdout + done.stderr) == (2, False)
    assert done.stderr.startswith(f"restday: {name} must be")


def fake_python(path, version, system=("linux", "x86_64")):
    """It reports this version and machine, and notes being asked for a virtual environment."""
    pretend = (
        f"import platform, sys; sys.version_info = {version}; sys.platform = '{system[0]}'; "
        f"platform.machine = lambda: '{system[1]}'; exec(sys.argv[2]) if sys.argv[1] == '-c' "
        f"else print('venv by {path.name}')"
    )
    path.write_text(f'#!/bin/sh\nexec {sys.executable} -c "{pretend}" "$@"\n')
    path.chmod(0o755)


@pytest.mark.parametrize(
    ("pythons", "said"),
    [
        ({"python3": [(3, 15)], "python3.13": [(3, 13)]}, "venv by python3.13"),
        ({"python3": [(3, 15)]}, "needs Python 3.11 to 3.14"),
        ({"python3": [(3, 12), ("darwin", "x86_64")]}, "Intel Mac"),
    ],
)
def test_make_picks_a_python_that_works_or_says_what_it_needs(tmp_path, pythons, said):
    for name, facts in pythons.items():
        fake_python(tmp_path / name, *facts)
    command = [program("make"), "--file", ROOT / "Makefile", ".venv/bin/pip"]
    only_those = {"PATH": str(tmp_path)}
    done = subprocess.run(command, cwd=tmp_path, env=only_those, capture_output=True, text=True)
    assert (done.returncode == 0, said in done.stdout + done.stderr) == ("venv" in said, True)


def test_a_read_only_install_keeps_its_compiled_solver_with_the_data(tmp_path):
    """A file in each cache folder's place stops even root from writing there."""
    for name in ("config", "solver"):
        shutil.copytree(ROOT / name, tmp_path / name, ignore=shutil.ignore_patterns("__pycache__"))
    for package in (tmp_path / "solver").rglob("__init__.py"):
        (package.parent / "__pycache__").touch()
    (tmp_path / "solver" / "small.py").write_text(
        "from solver.compiled import compiled\n@compiled\ndef twice(n): return 2 * n"
    )
    variables = environment(tmp_path / "data", HOME=os.devnull, XDG_CACHE_HOME=os.devnull)
    variables.pop("NUMBA_CACHE_DIR", None)
    for first, kept in (("", False), ("import config.settings; ", True)):
        command = [sys.executable, "-c", f"{first}from solver.small import *; print(twice(21))"]
        done = subprocess.run(command, cwd=tmp_path, env=variables, capture_output=True, text=True)
        assert (done.stdout, any(tmp_path.glob("data/**/*.nbi"))) == ("42\n", kept), done.stderr


def test_a_command_adds_a_company(install):
    stack = install(production=False, command="web")

    def add(*arguments):
        return restday("add-company", *arguments, data=stack.folder / "data")

    link = re.search(r"http://[^/]+(/\S+)", add("Birch House", "New@example.com").stdout)[1]
    assert stack.request("GET", link)[1]["Location"].endswith("set-password/")
    assert "http" not in add("Elm House", "owner@example.com").stdout
    refused = add("Oak House", "owner@example.com", "--time-zone", "Mars")
    assert (refused.returncode, "time zone" in refused.stderr) == (2, True)
    assert [each["name"] for each in stack.api("me/")["companies"]] == ["Acme", "Elm House"]


def test_the_manuals_compose_steps_rebuild_and_need_no_file_in_a_container():
    manual = (ROOT / "docs" / "operations.md").read_text()
    starts = re.findall(r"docker compose up.*", manual)
    assert starts
    assert all("--build" in step for step in starts)
    assert re.search(r"restore - .*< ", manual)
    assert "manage.py" not in manual
