"""Keep this release's data for later ones to open: `python -m tests.production.keep_release N`."""

import gzip
import json
import sqlite3
import sys
import tempfile
from contextlib import closing
from pathlib import Path

from benchmarks.services import until
from tests.support.server import restday, running

ROUTES = ("workers", "demand", "requests", "skill-classes", "rule-sets", "holidays", "rosters")


def plan(server, roster):
    job = server.api(f"rosters/{roster['id']}/plan", {"time_limit": 1})["id"]
    until(lambda: server.api(f"jobs/{job}")["state"] == "done", "the plan")
    return job


def new_draft(server):
    start = server.api("teams/1")["next_start"]
    return server.api("rosters", {"team": 1, "start": start, "weeks": 4})


def use(demo):
    """Adds an edited new version and a planned draft. Returns the paths that show them."""
    version = demo.api("rosters/1/revise", {})
    first = {"worker": version["lines"][0]["worker"], "date": version["start"], "pinned": True}
    edit = {"revision": version["revision"], "cells": [first]}
    demo.api(f"rosters/{version['id']}/cells", edit, "PATCH")
    demo.api("holidays", {"name": "Founding day", "date": version["end"]})
    jobs = [plan(demo, version), plan(demo, draft := new_draft(demo))]
    return [f"rosters/{draft['id']}", *(f"jobs/{job}" for job in jobs)], version["id"]


def keep(data, folder):
    with running("demo", data) as demo:
        paths, version = use(demo)
    with running("web", data) as web:  # No worker runs, so this job stays queued.
        queued = web.api(f"rosters/{new_draft(web)['id']}/plan", {"time_limit": 1})["id"]
        paths += [*ROUTES, "rosters/1", "rosters/2", f"jobs/{queued}"]
        answers = {f"{path}/": web.api(path) for path in paths}
        # The rest of this answer depends on how many of its days have passed.
        answers[f"rosters/{version}/"] = {"lines": web.api(f"rosters/{version}")["lines"]}
    folder.mkdir(parents=True)
    (folder / "answers.json").write_text(json.dumps(answers) + "\n")
    with closing(sqlite3.connect(data / "restday.sqlite3")) as database:
        database.executescript("DELETE FROM rosters_apitoken")
        database.execute("VACUUM INTO ?", [str(data / "copy")])
    (folder / "restday.sqlite3.gz").write_bytes(gzip.compress((data / "copy").read_bytes()))
    restday("backup", folder / "backup.zip", data=data, check=True)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        keep(Path(scratch) / "data", Path(__file__).resolve().parent / "releases" / sys.argv[1])
