import os

import pytest
from hypothesis import HealthCheck, settings

from tests.support.server import running

pytest_plugins = ["tests.support.fixtures"]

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
def demo(tmp_path_factory):
    with running("demo", tmp_path_factory.mktemp("demo") / "data") as server:
        yield server
