import os
import shutil

import pytest
from hypothesis import HealthCheck, settings

from tests.support.once import made_once
from tests.support.server import running

pytest_plugins = ["tests.support.fixtures", "tests.support.interpreter"]

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Tests that share the demo go to one process, and those that mostly wait go first."""
    for item in items:
        if "demo" in item.fixturenames:
            item.add_marker(pytest.mark.xdist_group("demo"))
    items.sort(key=lambda item: "install" not in item.fixturenames)


@pytest.fixture(scope="session")
def data_after(tmp_path_factory):
    """Gives a new data folder, as the first start of `restday web` or `restday demo` leaves it."""

    def copy(command):
        def make(folder):
            with running(command, folder / "data"):
                pass

        made = made_once(tmp_path_factory, f"after-{command}", make)
        return shutil.copytree(made / "data", tmp_path_factory.mktemp(command) / "data")

    return copy


@pytest.fixture(scope="session")
def demo(data_after):
    with running("demo", data_after("demo")) as server:
        yield server
