"""Things that the tests need from outside the project."""

import importlib.util
import json
import os
import sys
from functools import cache
from pathlib import Path

import pytest

from benchmarks.services import find_program

ROOT = Path(__file__).parents[2]
SHARED = Path(os.environ.get("RESTDAY_TEST_DATA", ROOT.parent / "shared"))


def missing(what):
    """A user may lack it. CI may not."""
    (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)(f"{what} is not there")


def program(*names):
    for name in names:
        if path := find_program(name):
            return path
    return missing(names[0])


def chromium():
    """The headless shell has no window to build for each page, so it takes a third of the time."""
    return program("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome")


def shared(path):
    return SHARED / path if (SHARED / path).exists() else missing(f"the reference file {path}")


def shared_problem(name):
    return json.loads(shared(f"problems/{name}.json").read_text())


@cache
def shared_tool(name):
    if name != "score":
        shared_tool("score")  # The other tools import it.
    spec = importlib.util.spec_from_file_location(name, shared(f"tools/{name}.py"))
    sys.modules[name] = module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


def assert_accepted(problem, result):
    """The format's reference scorer agrees with a result."""
    score, faults = shared_tool("score").evaluate(problem, result["lines"])
    assert (score, faults) == (result["score"], [])
    assert result["bound"] is None or result["bound"] >= score
