"""The package, built here and installed elsewhere."""

import subprocess
import sys
from urllib.request import ProxyHandler, Request, build_opener

import pytest

from benchmarks.services import until
from benchmarks.stack import ROOT
from tests import server
from tests.outside import program


def run(*command):
    done = subprocess.run([*map(str, command)], capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr


@pytest.mark.installation
def test_a_wheel_and_a_git_url_each_give_a_working_demo(tmp_path, monkeypatch):
    run(program("git"), "clone", ROOT, clone := tmp_path / "clone")
    run(sys.executable, "-m", "pip", "wheel", "--no-deps", "--wheel-dir", tmp_path, clone)
    run(sys.executable, "-m", "venv", home := tmp_path / "venv")
    monkeypatch.setattr(server, "RESTDAY", [home / "bin" / "restday"])
    monkeypatch.setattr(server, "ROOT", tmp_path)
    (tmp_path / "config.py").write_text("raise SystemExit('somebody else\\'s config')")
    for number, source in enumerate((next(tmp_path.glob("*.whl")), f"git+{clone.as_uri()}")):
        run(home / "bin" / "pip", "uninstall", "--yes", "restday")
        run(home / "bin" / "pip", "install", "--no-compile", "-c", ROOT / "constraints.txt", source)
        with server.running("demo", tmp_path / f"data{number}") as demo:
            assert_works(demo)


def assert_works(demo):
    team = demo.api("teams")["results"][0]
    roster = demo.api("rosters", {"team": team["id"], "start": team["next_start"], "weeks": 4})
    job = demo.api(f"rosters/{roster['id']}/plan", {"time_limit": 3})
    until(lambda: demo.api(f"jobs/{job['id']}")["applied"], "the plan")
    for path, text in (
        ("/accounts/login/", "Sari la pagină"),
        ("/static/rosters/js/editor/keys.js", "ArrowLeft"),
        ("/api/v1/docs/", "Restday API"),
    ):
        request = Request(demo.url + path, headers={"Accept-Language": "ro"})
        with build_opener(ProxyHandler({})).open(request) as answer:
            assert text in answer.read().decode()
