"""Programs that were written against a release still find every name that it offered."""

import inspect
import re
from importlib import import_module

from rosters.domain.old_paths import MOVED_MODULES
from tests.support.outside import shared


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
