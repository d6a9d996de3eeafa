"""Backups, and the data that each release stored."""

import gzip
import json
import stat
from pathlib import Path
from zipfile import ZipFile

import pytest

from tests.server import restday

RELEASES = sorted((Path(__file__).parent / "releases").iterdir())


def tables(backup):
    with ZipFile(backup) as archive:
        names = [name for name in archive.namelist() if name.endswith(".jsonl")]
        return {name: [*map(json.loads, archive.read(name).splitlines())] for name in names}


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
def test_what_a_release_stored_opens_whole(install, release, stored):
    stack = install(production=False, seeded=False, started=False)
    if stored == "backup":
        assert stack.run("-m", "config", "restore", release / "backup.zip").returncode == 0
    else:
        (data := stack.folder / "data").mkdir()
        (data / "restday.sqlite3").write_bytes(
            gzip.decompress((release / "restday.sqlite3.gz").read_bytes())
        )
    stack.commands["web"][0] = "web"  # No planning, so no worker.
    stack.start().token = stack.run("-m", "config", "token", "owner@example.com").stdout.strip()
    for path, then in json.loads((release / "answers.json").read_text()).items():
        assert_holds(stack.api(path), then)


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
