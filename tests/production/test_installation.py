"""The package, built here and installed elsewhere."""

import re
import shutil
import subprocess
import sys
import sysconfig
from urllib.request import ProxyHandler, Request, build_opener

import pytest

from benchmarks.services import until
from benchmarks.stack import ROOT
from tests.support import server
from tests.support.outside import program

PIP = [sys.executable, "-m", "pip"]


def run(*command):
    done = subprocess.run([*map(str, command)], capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr


@pytest.mark.installation
def test_a_wheel_and_a_git_url_each_give_a_working_demo(tmp_path, monkeypatch):
    run(program("git"), "clone", ROOT, clone := tmp_path / "clone")
    run(
        *PIP, "wheel", "--no-deps", "--wheel-dir", tmp_path, image_source(clone, tmp_path / "image")
    )
    run(sys.executable, "-m", "venv", "--without-pip", home := tmp_path / "venv")
    # The dependencies are borrowed. The checkout is not: it is on the path only by a .pth file.
    packages = next(home.glob("lib/*/site-packages"))
    (packages / "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    install = [*PIP, "--python", home / "bin/python", "install", "--no-deps", "--ignore-installed"]
    run(*install, next(tmp_path.glob("*.whl")))
    run(*install, "--target", from_git := tmp_path / "from-git", f"git+{clone.as_uri()}")
    for name, inside in (("static", "static"), ("templates", "templates"), ("docs", "manual")):
        (clone / name).rename(clone / "rosters" / inside)
    assert contents(packages) == contents(from_git) == contents(clone)

    monkeypatch.setattr(server, "RESTDAY", [home / "bin" / "restday"])
    monkeypatch.setattr(server, "ROOT", tmp_path)
    monkeypatch.delenv("PYTHONPATH", raising=False)
    (tmp_path / "config.py").write_text("raise SystemExit('the config of another program')")
    with server.running("demo", tmp_path / "data") as demo:
        assert_works(demo)


def image_source(clone, folder):
    """Only what `.dockerignore` lets through, so the wheel is the one that the image installs."""
    folder.mkdir()
    for name in re.findall(r"(?m)^!(.*)", (clone / ".dockerignore").read_text()):
        (shutil.copytree if (clone / name).is_dir() else shutil.copy)(clone / name, folder / name)
    return folder


def contents(root):
    files = (file for name in ("config", "rosters", "solver") for file in (root / name).rglob("*"))
    shipped = (file for file in files if file.is_file() and "__pycache__" not in file.parts)
    return {file.relative_to(root): file.read_bytes() for file in shipped}


def assert_works(demo):
    team = demo.api("teams")["results"][0]
    roster = demo.api("rosters", {"team": team["id"], "start": team["next_start"], "weeks": 4})
    job = demo.api(f"rosters/{roster['id']}/plan", {"time_limit": 3})
    until(lambda: demo.api(f"jobs/{job['id']}")["applied"], "the plan")
    for path, text in (
        ("/accounts/login/", "Sari la pagină"),
        ("/static/rosters/js/editor/keys.js", "ArrowLeft"),
        ("/help/leave/", "The sick call"),
        ("/static/manual/roster.png", "PNG"),
        ("/api/v1/docs/", "Restday API"),
    ):
        request = Request(demo.url + path, headers={"Accept-Language": "ro"})
        with build_opener(ProxyHandler({})).open(request) as answer:
            assert text in answer.read().decode(errors="replace")
