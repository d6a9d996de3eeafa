"""Keep this release's data for later ones to open: `python -m tests.production.keep_release N`."""

import gzip
import json
import sqlite3
import sys
import tempfile
from contextlib import closing
from pathlib import Path

from benchmarks.services import until
from tests.server import restday, running

ROUTES = ("workers", "demand", "requests", "skill-classes", "rule-sets", "holidays", "rosters")


def keep(demo, folder):
    roster = demo.api("rosters/1/revise", {})
    first = {"worker": roster["lines"][0]["worker"], "date": roster["start"], "pinned": True}
    demo.api(
        f"rosters/{roster['id']}/cells", {"revision": roster["revision"], "cells": [first]}, "PATCH"
    )
    job = demo.api(f"rosters/{roster['id']}/plan", {"time_limit": 1})["id"]
    until(lambda: demo.api(f"jobs/{job}")["state"] == "done", "the plan")
    demo.api("holidays", {"name": "Founding day", "date": roster["end"]})
    paths = [*ROUTES, "rosters/1", "rosters/2", f"jobs/{job}"]
    answers = {f"{path}/": demo.api(path) for path in paths}
    answers[f"rosters/{roster['id']}/"] = {"lines": demo.api(f"rosters/{roster['id']}")["lines"]}
    folder.mkdir(parents=True)
    (folder / "answers.json").write_text(json.dumps(answers) + "\n")
    with closing(sqlite3.connect(demo.data / "restday.sqlite3")) as database:
        database.executescript("DELETE FROM rosters_apitoken")
        database.execute("VACUUM INTO ?", [str(demo.data / "copy")])
    (folder / "restday.sqlite3.gz").write_bytes(gzip.compress((demo.data / "copy").read_bytes()))
    restday("backup", folder / "backup.zip", data=demo.data, check=True)


if __name__ == "__main__":
    with (
        tempfile.TemporaryDirectory() as scratch,
        running("demo", Path(scratch) / "data") as server,
    ):
        keep(server, Path(__file__).resolve().parent / "releases" / sys.argv[1])
