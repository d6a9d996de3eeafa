"""Programs that were written against a release still find every name that it offered."""

import inspect
import re
from importlib import import_module

from django_scopes import scopes_disabled

from rosters.domain.old_paths import MOVED_MODULES, RENAMED
from rosters.models import Job
from tests.support.outside import ROOT, shared
from tests.support.world import World

MANUAL = (ROOT / "docs" / "python.md").read_text()


def offered():
    """Each line's module, and its name and arguments where it has them."""
    for release in sorted(shared("releases").glob("*-names.txt")):
        for line in release.read_text().splitlines():
            module, name, arguments = re.fullmatch(r"([\w.]+):?(\w*)(\(.*\))?", line).groups()
            yield module, name, arguments and re.findall(r"\w+", arguments)


def test_every_offered_name_imports_and_takes_its_arguments():
    lines = list(offered())
    assert len(lines) > 150
    for path, name, arguments in lines:
        module = import_module(path)
        assert not name or hasattr(module, name), (path, name)
        if arguments is not None:
            signature = inspect.signature(getattr(module, name))
            signature.bind(**dict.fromkeys(arguments))  # So nothing new is required.
            kept = [each for each in signature.parameters if each in arguments]
            assert kept == arguments, (path, name)


def test_an_old_path_gives_the_very_module_that_took_its_place():
    for old, new in MOVED_MODULES.items():
        module = import_module(f"rosters.domain.{old}")
        assert module is import_module(f"rosters.domain.{new}")
        assert module.__spec__.name == f"rosters.domain.{new}"
        assert all(hasattr(module, name) for name in RENAMED.get(old, ()))


def test_the_manual_lists_every_offered_name_where_it_is_now():
    rows = re.findall(r"^\| `([\w.]+)` \|(.*)", MANUAL, re.MULTILINE)
    listed = [
        getattr(import_module(path), name)
        for path, names in rows
        for name in re.findall(r"`(\w+)`", names)
    ]
    for path, name, _arguments in offered():
        assert not name or getattr(import_module(path), name) in listed, (path, name)


def test_the_manuals_example_starts_a_plan(db):
    with scopes_disabled():
        (world := World()).worker()
    exec(re.search(r"```python(.*?)```", MANUAL, re.DOTALL)[1], {})  # Outside any scope.
    with scopes_disabled():
        job = Job.objects.get()
        assert (job.state, job.roster.weeks, job.started_by) == ("queued", 4, world.scheduler)
