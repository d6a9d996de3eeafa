"""Backups, and the data that each release stored."""

import gzip
import json
import stat
import subprocess
from io import BytesIO
from pathlib import Path
from zipfile import ZipFile

import pytest

from benchmarks.stack import RESTDAY, ROOT, environment
from tests.production.jobs import assert_planned_once
from tests.support.server import restday

RELEASES = sorted((Path(__file__).parent / "releases").iterdir())


def tables(backup):
    with ZipFile(backup) as archive:
        names = [name for name in archive.namelist() if name.endswith(".jsonl")]
        return {name: [*map(json.loads, archive.read(name).splitlines())] for name in names}


@pytest.mark.services
def test_a_backup_of_a_running_sqlite_restores_into_postgresql(install, demo, tmp_path):
    token, first, second = demo.token, tmp_path / "first", tmp_path / "second"
    assert restday("backup", first, data=demo.data).returncode == 0
    assert stat.S_IMODE(first.stat().st_mode) == 0o600
    stack = install(production=True, only=["web"])
    refused = stack.run("-m", "config", "restore", first)
    assert (refused.returncode, "--overwrite" in refused.stderr) == (2, True)

    (broken := tmp_path / "broken").write_bytes(first.read_bytes()[:-300])
    assert (
        "nothing was changed" in stack.run("-m", "config", "restore", broken, "--overwrite").stderr
    )
    assert stack.api("teams/")["count"] == 3

    assert stack.run("-m", "config", "restore", first, "--overwrite").returncode == 0
    assert stack.run("-m", "config", "backup", second).returncode == 0
    assert tables(second) == tables(first)
    stack.token = token
    assert stack.api("rosters/1/") == demo.api("rosters/1")
    ward = stack.api("rosters/4/")
    assert (ward["has_shifts"], ward) == (True, demo.api("rosters/4"))
    assert stack.api("teams/", {"name": "New"})["id"] > 2


def test_a_backup_replaces_no_other_file_and_needs_data(tmp_path):
    (precious := tmp_path / "notes.txt").write_text("Keep me")
    assert restday("backup", precious, data=tmp_path / "data").returncode == 2
    assert "no data here" in restday("backup", tmp_path / "new", data=tmp_path / "data").stderr
    assert (precious.read_text(), (tmp_path / "new").exists()) == ("Keep me", False)


def test_empty_tables_replace_no_backup(tmp_path):
    (good := tmp_path / "good.zip").write_bytes(before := (RELEASES[0] / "backup.zip").read_bytes())
    restday("token", "nobody@example.com", data=tmp_path / "data")  # It migrates.
    refused = restday("backup", good, data=tmp_path / "data")
    assert (refused.returncode, "no data here" in refused.stderr) == (1, True)
    assert good.read_bytes() == before


@pytest.mark.parametrize("stored", ["database", "backup"])
@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.name)
def test_what_a_release_stored_opens_whole(install, data_after, release, stored):
    stack = install(production=False, seeded=False, started=False, command="web")
    if stored == "backup":
        data_after("web").rename(stack.folder / "data")
        assert stack.run("-m", "config", "restore", release / "backup.zip").returncode == 0
    else:
        (data := stack.folder / "data").mkdir()
        (data / "restday.sqlite3").write_bytes(
            gzip.decompress((release / "restday.sqlite3.gz").read_bytes())
        )
    stack.commands["solver"] = ["worker"]
    stack.commands["mailer"], stack.commands["beat"] = ["worker", "--queue", "mail"], ["beat"]
    # With no worker yet, a queued job stays as it was stored.
    stack.start("web").token = stack.run(
        "-m", "config", "token", "owner@example.com"
    ).stdout.strip()
    answers = json.loads((release / "answers.json").read_text())
    for path, then in answers.items():
        assert_holds(stack.api(path), then)
    annual, *others = stack.api("leave-types/")["results"]
    leave = stack.api("requests/?kind=leave")["results"]
    assert ({each["leave_type"] for each in leave}, len(others)) == ({annual["id"]}, 2)
    if release == RELEASES[0]:  # Its teams keep their priorities.
        assert {team["regular_weekends"] for team in stack.api("teams/")["results"]} == {0}
    for job in (each for each in answers.values() if each.get("state") == "queued"):
        assert_planned_once(stack.start("solver", "mailer", "beat"), job)


@pytest.mark.services
def test_names_that_only_sqlite_let_in_restore_into_postgresql(install, tmp_path):
    names = ["Îngrijitor", "îngrijitor"]
    with ZipFile(RELEASES[-1] / "backup.zip") as old, ZipFile(tmp_path / "new", "w") as new:
        for table in old.namelist():
            rows = [{"id": 90 + n, "company_id": 1, "name": name} for n, name in enumerate(names)]
            more = "".join(f"{json.dumps(row)}\n" for row in rows if "skillclass" in table)
            new.writestr(table, old.read(table) + more.encode())
    stack = install(production=True, seeded=False, only=["web"])
    assert stack.run("-m", "config", "restore", tmp_path / "new").stderr == ""
    stack.token = stack.run("-m", "config", "token", "owner@example.com").stdout.strip()
    assert [each["name"] for each in stack.api("skill-classes/")["results"]][-2:] == names
    assert stack.api("skill-classes/91/", {"name": names[1]}, "PUT")["name"] == names[1]


def test_a_backup_goes_through_a_pipe(tmp_path):
    def run(command, data):
        pipe = {"input": data, "capture_output": True, "env": environment(tmp_path), "cwd": ROOT}
        return subprocess.run([*RESTDAY, command, "-"], check=True, **pipe).stdout

    run("restore", stored := (RELEASES[-1] / "backup.zip").read_bytes())
    now, then = (tables(BytesIO(each)) for each in (run("backup", b""), stored))
    assert_holds(now["rosters.worker.jsonl"], then["rosters.worker.jsonl"])


def assert_holds(now, then):
    """A later release may add fields."""
    if isinstance(then, dict):
        for key in then:
            assert_holds(now[key], then[key])
    elif isinstance(then, list):
        for pair in zip(now, then, strict=True):
            assert_holds(*pair)
    else:
        assert now == then
