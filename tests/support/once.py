"""Data that is slow to make. One test process makes it, and every test takes a copy."""

import os
import shutil

from filelock import FileLock


def made_once(tmp_path_factory, name, make):
    """The folder that `make` has filled, during this run of the tests."""
    base = tmp_path_factory.getbasetemp()
    shared = base.parent if "PYTEST_XDIST_WORKER" in os.environ else base
    with FileLock(shared / f"{name}.lock"):
        if not (folder := shared / name).exists():
            make(unfinished := tmp_path_factory.mktemp(name))
            shutil.move(unfinished, folder)
    return folder
